#include "clausius/cli/command.hpp"

int main(int argc, char** argv) { return clausius::run_command(argc, argv); }
