clausius_find(Eigen3 REQUIRED NO_MODULE)  # to ask for 3.4 would turn 5 down
if(Eigen3_VERSION AND Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Clausius needs Eigen 3.4 or later, and found ${Eigen3_VERSION}")
endif()
clausius_find(Boost 1.74 REQUIRED CONFIG)
clausius_find(Threads REQUIRED)
clausius_align_eigen(${CLAUSIUS_EIGEN_ALIGNMENT})
clausius_find_quadmath(quadmath_option)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
set(CMAKE_REQUIRED_FLAGS "${quadmath_option}")
check_cxx_source_compiles("#include <quadmath.h>\nint main() { return sqrtq(1) < 0; }" CLAUSIUS_HAS_FLOAT128)
unset(CMAKE_REQUIRED_LIBRARIES)
unset(CMAKE_REQUIRED_FLAGS)
option(CLAUSIUS_PORTABLE_QUAD "Use cpp_bin_float_quad even where float128 exists" OFF)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 18
   AND Boost_VERSION VERSION_GREATER_EQUAL 1.84)
  set(CLAUSIUS_PORTABLE_QUAD ON)  # quad.hpp says why
endif()

clausius_library(integrators EXCEPT "/misuse/")
# In a large batch, the compiler stops inlining before it comes to these.
if(NOT CMAKE_BUILD_TYPE STREQUAL Instrumented)
  set_source_files_properties(scalar/jet.cpp scalar/series.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# The catalogue sees every scheme and system, so a new one takes its file and its entry there.
file(GLOB definitions RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS schemes/*.hpp systems/*.hpp)
list(TRANSFORM definitions REPLACE ".+" "#include \"clausius/\\0\"\n")
string(CONCAT definitions ${definitions})
file(CONFIGURE OUTPUT generated/definitions.hpp CONTENT "${definitions}")
target_include_directories(clausius_integrators PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")

target_compile_features(clausius_integrators PUBLIC cxx_std_20)
target_link_libraries(clausius_integrators PUBLIC Eigen3::Eigen Boost::headers Threads::Threads)
target_compile_definitions(clausius_integrators PUBLIC CLAUSIUS_EIGEN_ALIGNMENT=${CLAUSIUS_EIGEN_ALIGNMENT}
                                                       EIGEN_MAX_ALIGN_BYTES=${CLAUSIUS_EIGEN_ALIGNMENT})
target_compile_options(clausius_integrators PUBLIC "$<BUILD_INTERFACE:${quadmath_option}>")
if(CLAUSIUS_HAS_FLOAT128)
  target_link_libraries(clausius_integrators PUBLIC quadmath)  # cpp_bin_float uses it too, if it is there
endif()
if(CLAUSIUS_HAS_FLOAT128 AND NOT CLAUSIUS_PORTABLE_QUAD)
  # All that float128 needs of the GNU dialect, for a project that has turned extensions off.
  set(extensions "$<TARGET_PROPERTY:CXX_EXTENSIONS>")
  set(strict "$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<STREQUAL:${extensions},>>,$<NOT:$<BOOL:${extensions}>>>")
  target_compile_options(clausius_integrators INTERFACE "$<${strict}:-fext-numeric-literals>")
else()
  target_compile_definitions(clausius_integrators PUBLIC CLAUSIUS_PORTABLE_QUAD)
endif()

# What every library includes is compiled once for each level of optimisation.
file(CONFIGURE OUTPUT generated/empty.cpp CONTENT "")
add_library(clausius_cold_header OBJECT EXCLUDE_FROM_ALL "${CMAKE_CURRENT_BINARY_DIR}/generated/empty.cpp")
clausius_configure(clausius_cold_header)
target_compile_options(clausius_cold_header PRIVATE -fno-semantic-interposition ${clausius_cold})
target_link_libraries(clausius_cold_header PRIVATE clausius_integrators)
set_target_properties(clausius_cold_header PROPERTIES POSITION_INDEPENDENT_CODE ON)
foreach(target clausius_integrators clausius_cold_header)
  target_precompile_headers(${target} PRIVATE <clausius/stepping/scheme.hpp>)
endforeach()

clausius_tests(integrators clausius::integrators)

# expect_refusal(NAME MESSAGE OPTIONS...): with these options, the compiler must give this message.
function(expect_refusal name message)
  add_test(NAME ${name} COMMAND_EXPAND_LISTS
           COMMAND "${CMAKE_CXX_COMPILER}" -std=gnu++20 -fsyntax-only -DCLAUSIUS_PORTABLE_QUAD ${quadmath_option}
                   "-I$<JOIN:$<TARGET_PROPERTY:clausius_integrators,INCLUDE_DIRECTORIES>,;-I>" ${ARGN}
                   "${CMAKE_CURRENT_SOURCE_DIR}/misuse/contracts.cpp")
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${message}")
endfunction()

if(CLAUSIUS_BUILD_TESTS)
  expect_refusal(Contracts.NameWhatIsMissing
    "scheme needs: static constexpr auto name.*scheme needs: void step.*modified_friction must take.*system needs: static constexpr Laws")
  foreach(flag -Ofast -ffast-math -ffinite-math-only -funsafe-math-optimizations)
    expect_refusal(Headers.Refuse${flag} "with -fno-fast-math" ${flag} -Wfatal-errors)
  endforeach()
  expect_refusal(Headers.RefuseAnotherAlignment "EIGEN_MAX_ALIGN_BYTES must be" -include Eigen/Core -Wfatal-errors)
endif()
