# Stands in for our own sources under a newer compiler, which finds something to warn of.
cmake_minimum_required(VERSION 3.22)
project(warning LANGUAGES CXX)
include(ci/cmake/targets.cmake)

add_executable(clausius main.cpp)
clausius_configure(clausius)
enable_testing()
add_test(NAME runs COMMAND clausius)
