cmake_minimum_required(VERSION 3.22)
project(clausius VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Verifies integrators for dissipative (GENERIC) systems")

option(CLAUSIUS_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CLAUSIUS_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(CLAUSIUS_BUILD_FUZZER "Build the fuzzer of the file readers; needs Clang" OFF)
option(CLAUSIUS_INTEGRATORS_ONLY "Build only what needs nothing but Eigen and Boost" OFF)
option(CLAUSIUS_INSTALL "Make install rules" ${PROJECT_IS_TOP_LEVEL})
option(CLAUSIUS_WERROR "Treat warnings in our own code as errors" OFF)
set(CLAUSIUS_EIGEN_ALIGNMENT 64 CACHE STRING "EIGEN_MAX_ALIGN_BYTES, here and in all that links to us")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")  # as fast, sooner
endif()

include(GNUInstallDirs)
include(ci/cmake/dependencies.cmake)
include(ci/cmake/targets.cmake)

add_subdirectory(src)
add_subdirectory(reference)
add_subdirectory(convergence)
if(NOT CLAUSIUS_INTEGRATORS_ONLY)
  clausius_find(fmt REQUIRED)
  add_subdirectory(inputs/files)
  add_subdirectory(inputs/outside)
  add_subdirectory(properties)
  add_subdirectory(properties/paper)
  add_subdirectory(cli)
  add_subdirectory(python)
  add_subdirectory(examples)
endif()

if(CLAUSIUS_INSTALL)
  include(ci/cmake/package.cmake)
endif()
