find_package(rapidcheck REQUIRED GLOBAL)

clausius_library(properties EXCEPT "/gtest\\.cpp$")
target_link_libraries(clausius_properties PUBLIC clausius::convergence rapidcheck)

if(NOT TARGET GTest::gtest)
  find_package(GTest GLOBAL)
endif()
if(TARGET GTest::gtest)
  clausius_export(gtest clausius/properties/gtest.cpp)
  target_link_libraries(clausius_gtest PUBLIC clausius::properties GTest::gtest)
endif()

clausius_tests(properties clausius::gtest)
