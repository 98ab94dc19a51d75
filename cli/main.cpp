// Without command.hpp, whose headers would take longer to compile than many a library.
namespace clausius::detail {
int run_built_in_command(int argc, const char* const* argv);
}

int main(int argc, char** argv) { return clausius::detail::run_built_in_command(argc, argv); }
