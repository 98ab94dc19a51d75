#include <clausius/cli/command.hpp>

int run_plugin(int argc, char** argv) { return clausius::run_command(argc, argv, {}); }
