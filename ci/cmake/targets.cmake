# How each folder becomes a library, with its tests and benchmarks.
#
# Sources are found by name, so a new file needs no line here. Those of a target are compiled as one,
# because Eigen, Boost and the templates that they share cost more than most files do.

include("${CMAKE_CURRENT_LIST_DIR}/headers.cmake")

set(CLAUSIUS_BATCH 0 CACHE STRING "Sources compiled as one, or 0 for all of a target. Fewer rebuild sooner")
set(clausius_cold $<$<OR:$<CONFIG:Release>,$<CONFIG:>>:-Og>)

if(CLAUSIUS_BUILD_TESTS)
  find_package(GTest REQUIRED)
  include(GoogleTest)
  enable_testing()
endif()
if(CLAUSIUS_BUILD_BENCHMARKS)
  find_package(benchmark REQUIRED)
endif()

# find_package, with targets that a parent project sees too. CMake 3.24 has GLOBAL for this.
macro(clausius_find)
  find_package(${ARGN})
  get_directory_property(imported IMPORTED_TARGETS)
  set_property(TARGET ${imported} PROPERTY IMPORTED_GLOBAL ON)
endmacro()

# Everything here is private to the target: nothing reaches a project that uses ours.
function(clausius_configure target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${CLAUSIUS_BATCH})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra $<$<BOOL:${CLAUSIUS_WERROR}>:-Werror>
    # Whatever a parent asks for, verdicts need NaN, and every rounding as it is written.
    -fno-fast-math -fno-math-errno -ffp-contract=off
    $<$<CXX_COMPILER_ID:Clang>:-fconstexpr-steps=100000000>
    $<$<CONFIG:>:-O2>)  # with no build type, a certificate would take minutes
  # A program that is linked with fast math, or with -Ofast last, flushes subnormal numbers to zero.
  target_link_options(${target} PRIVATE -fno-fast-math -fno-unsafe-math-optimizations -O2)
endfunction()

# The files under this folder, but for those of a subfolder that is a library of its own.
function(clausius_files result pattern)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${pattern})
  file(GLOB libraries */CMakeLists.txt)
  foreach(library IN LISTS libraries)
    get_filename_component(folder "${library}" DIRECTORY)
    file(GLOB_RECURSE theirs "${folder}/${pattern}")
    list(REMOVE_ITEM files ${theirs} "")
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# clausius_library(NAME [COLD] [EXCEPT regex]): clausius::NAME, from the sources under this folder.
# Little of a run's time goes into a COLD library, so it is hardly optimised.
function(clausius_library name)
  cmake_parse_arguments(ARG "COLD" "EXCEPT" "" ${ARGN})
  clausius_files(sources *.cpp)
  list(FILTER sources EXCLUDE REGEX "_(test|benchmark|fuzzer)\\.cpp$")
  if(ARG_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "${ARG_EXCEPT}")
  endif()
  clausius_export(${name} ${sources})
  if(ARG_COLD)
    target_compile_options(clausius_${name} PRIVATE ${clausius_cold})
    target_precompile_headers(clausius_${name} REUSE_FROM clausius_cold_header)
  elseif(NOT name STREQUAL integrators)
    target_precompile_headers(clausius_${name} REUSE_FROM clausius_integrators)
  endif()
  clausius_files(headers *.hpp)
  clausius_headers(clausius_${name} ${headers})
endfunction()

function(clausius_export name)
  add_library(clausius_${name} STATIC ${ARGN})
  add_library(clausius::${name} ALIAS clausius_${name})
  set_target_properties(clausius_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(clausius_${name} PRIVATE -fno-semantic-interposition)  # or -fPIC stops inlining
  clausius_configure(clausius_${name})
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT CLAUSIUS_INSTALL)
    set_target_properties(clausius_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()

# clausius_tests(NAME libraries... [ALSO patterns...]): NAME_test and NAME_benchmark, from the files
# under this folder.
function(clausius_tests name)
  cmake_parse_arguments(ARG "" "" "ALSO" ${ARGN})
  clausius_files(tests *_test.cpp)
  clausius_files(benchmarks *_benchmark.cpp)
  if(ARG_ALSO)
    file(GLOB others CONFIGURE_DEPENDS ${ARG_ALSO})
    list(APPEND tests ${others})
  endif()
  if(CLAUSIUS_BUILD_TESTS AND tests)
    add_executable(${name}_test ${tests})
    clausius_configure(${name}_test)
    target_compile_options(${name}_test PRIVATE $<$<CONFIG:Release>:-O1>)
    target_compile_definitions(${name}_test PRIVATE CLAUSIUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${name}_test PRIVATE ${ARG_UNPARSED_ARGUMENTS} GTest::gtest_main)
    gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  endif()
  if(CLAUSIUS_BUILD_BENCHMARKS AND benchmarks)
    add_executable(${name}_benchmark ${benchmarks})
    clausius_configure(${name}_benchmark)
    target_compile_definitions(${name}_benchmark PRIVATE CLAUSIUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${name}_benchmark PRIVATE ${ARG_UNPARSED_ARGUMENTS} benchmark::benchmark_main)
  endif()
endfunction()
