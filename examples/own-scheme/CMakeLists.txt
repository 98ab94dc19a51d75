cmake_minimum_required(VERSION 3.22)
project(own_scheme LANGUAGES CXX)

set(CLAUSIUS_GIT_URL "" CACHE STRING "Fetch Clausius from here, in place of an installed one")
if(CLAUSIUS_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(clausius GIT_REPOSITORY "${CLAUSIUS_GIT_URL}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(clausius)
else()
  find_package(clausius 1.0 REQUIRED COMPONENTS gtest cli)
endif()
find_package(GTest REQUIRED)

# The certificate as tests.
add_executable(certificate_test certificate_test.cpp)
target_link_libraries(certificate_test PRIVATE clausius::gtest GTest::gtest_main)
enable_testing()
include(GoogleTest)
gtest_discover_tests(certificate_test)

# The whole command, with our scheme and our system.
add_executable(verify verify.cpp)
target_link_libraries(verify PRIVATE clausius::cli)
add_test(NAME verify COMMAND verify certify myabay --system morse)

# A production run, which needs neither RapidCheck nor GoogleTest.
add_executable(simulate simulate.cpp)
target_link_libraries(simulate PRIVATE clausius::integrators)
add_test(NAME simulate COMMAND simulate)
