# The whole command inside a shared library, as a binding to another language would have it.
cmake_minimum_required(VERSION 3.22)
project(plugin LANGUAGES CXX)
find_package(clausius REQUIRED COMPONENTS cli)

add_library(plugin SHARED plugin.cpp)
target_link_libraries(plugin PRIVATE clausius::cli)

add_executable(host host.cpp)
target_link_libraries(host PRIVATE plugin)
