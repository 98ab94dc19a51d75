find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

clausius_library(cli COLD EXCEPT "/main\\.cpp$")
target_link_libraries(clausius_cli PUBLIC clausius::paper clausius::files clausius::outside PRIVATE fmt::fmt
                      $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_compile_definitions(clausius_cli PRIVATE CLAUSIUS_VERSION="${PROJECT_VERSION}")

# The linker keeps the first copy of each inline function, so the optimised libraries come first.
add_executable(clausius main.cpp $<TARGET_OBJECTS:clausius_integrators> $<TARGET_OBJECTS:clausius_properties>)
clausius_configure(clausius)
target_link_libraries(clausius PRIVATE clausius::cli)
set_target_properties(clausius PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(NOT PROJECT_IS_TOP_LEVEL AND NOT CLAUSIUS_INSTALL)
  set_target_properties(clausius PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# The readers and the programs are tested through the command.
clausius_tests(cli clausius::cli fmt::fmt nlohmann_json::nlohmann_json
               ALSO ../inputs/files/*_test.cpp ../inputs/outside/*_test.cpp)
if(CLAUSIUS_BUILD_TESTS)
  add_dependencies(cli_test clausius specimen served thermostat)
  target_compile_definitions(cli_test PRIVATE CLAUSIUS_PROGRAM="$<TARGET_FILE:clausius>"
                                              CLAUSIUS_SPECIMEN="$<TARGET_FILE:specimen>"
                                              CLAUSIUS_THERMOSTAT="$<TARGET_FILE:thermostat>"
                                              CLAUSIUS_SERVED="$<TARGET_FILE:served>")
endif()

if(CLAUSIUS_BUILD_FUZZER)
  add_executable(files_fuzzer ../inputs/files/files_fuzzer.cpp)
  clausius_configure(files_fuzzer)
  target_link_libraries(files_fuzzer PRIVATE clausius::cli -fsanitize=fuzzer)
endif()
