#include <clausius/cli/command.hpp>

#include "morse.hpp"
#include "myabay.hpp"

int main(int argc, char** argv) {
  return clausius::run_command(argc, argv, {.schemes = {Myabay{}}, .systems = {Morse{}}});
}
