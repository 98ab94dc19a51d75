find_package(Eigen3 3.4 REQUIRED NO_MODULE GLOBAL)
find_package(Boost 1.74 REQUIRED CONFIG GLOBAL)
find_package(Threads REQUIRED GLOBAL)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES quadmath)
check_cxx_source_compiles("#include <quadmath.h>\nint main() { return sqrtq(1) < 0; }" CLAUSIUS_HAS_FLOAT128)
unset(CMAKE_REQUIRED_LIBRARIES)
option(CLAUSIUS_PORTABLE_QUAD "Use cpp_bin_float_quad even where float128 exists" OFF)

clausius_library(integrators)

# The catalogue sees every scheme and system, so a new one takes its file and its entry there.
file(GLOB definitions RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS
     clausius/schemes/*.hpp clausius/systems/*.hpp)
list(TRANSFORM definitions REPLACE ".+" "#include \"\\0\"\n")
string(CONCAT definitions ${definitions})
file(CONFIGURE OUTPUT generated/definitions.hpp CONTENT "${definitions}")
target_include_directories(clausius_integrators PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/generated")

target_compile_features(clausius_integrators PUBLIC cxx_std_20)
target_link_libraries(clausius_integrators PUBLIC Eigen3::Eigen Boost::headers Threads::Threads)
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

clausius_tests(integrators clausius::integrators)

if(CLAUSIUS_BUILD_TESTS)
  add_test(NAME Contracts.NameWhatIsMissing
           COMMAND "${CMAKE_CXX_COMPILER}" -std=gnu++20 -fsyntax-only -DCLAUSIUS_PORTABLE_QUAD
                   "-I$<JOIN:$<TARGET_PROPERTY:clausius_integrators,INCLUDE_DIRECTORIES>,;-I>"
                   "${CMAKE_CURRENT_SOURCE_DIR}/misuse/contracts.cpp" COMMAND_EXPAND_LISTS)
  set_tests_properties(Contracts.NameWhatIsMissing PROPERTIES PASS_REGULAR_EXPRESSION
    "scheme needs: static constexpr auto name.*scheme needs: void step.*modified_friction must take.*system needs: static constexpr Laws")
endif()
