clausius_find(rapidcheck REQUIRED)

clausius_library(properties EXCEPT "/gtest\\.cpp$")
target_link_libraries(clausius_properties PUBLIC clausius::convergence rapidcheck)

if(NOT TARGET GTest::gtest)
  clausius_find(GTest)
endif()
if(TARGET GTest::gtest)
  clausius_export(gtest gtest.cpp)
  target_link_libraries(clausius_gtest PUBLIC clausius::properties GTest::gtest)
endif()

clausius_tests(properties clausius::gtest)
