# A parent that has fast math on everywhere, around the example, which fetches Clausius.
cmake_minimum_required(VERSION 3.22)
project(fast_math LANGUAGES CXX)
add_compile_options(-ffast-math)
add_link_options(-ffast-math)
enable_testing()
add_subdirectory("${EXAMPLE}" example)

# Fast math would drop the tests for NaN at any level, and this one compiles soonest.
foreach(library integrators reference convergence properties gtest)
  target_compile_options(clausius_${library} PRIVATE -Og)
endforeach()

add_executable(nan_step nan_step.cpp)
target_link_libraries(nan_step PRIVATE clausius::properties)
add_test(NAME nan_step COMMAND nan_step)

# What our headers ask of the files that include them.
set_property(TARGET certificate_test verify simulate nan_step APPEND PROPERTY COMPILE_OPTIONS -fno-fast-math)
