#include "clausius/cli/command.hpp"

#include <unistd.h>

#include <csignal>
#include <iostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/formats.hpp"

namespace clausius {
namespace {

template <class Entry, class Name>
void extend(std::vector<Entry>& known, const std::vector<Entry>& own, Name name_of) {
  for (const Entry& entry : own) {
    const std::string& name = std::invoke(name_of, entry);
    if (std::ranges::count(known, name, name_of) > 0)
      throw InputError("the name " + detail::quote(name) + " is taken");
    known.push_back(entry);
  }
}

int dispatch(const std::vector<std::string>& words, const detail::Streams& streams,
             const Catalogue& own) {
  const auto arguments = detail::parse_arguments(
      words.empty() ? std::vector<std::string>{"clausius"} : words, version(), streams.out);
  if (!arguments) return 0;
  detail::Call call{*arguments, built_in(), streams};
  extend(call.catalogue.schemes, own.schemes, &Scheme::name);
  extend(call.catalogue.systems, own.systems, &System::name);
  const std::map<std::string, int (*)(const detail::Call&)> commands{
      {"certify", detail::certify_command},     {"audit", detail::audit_command},
      {"converge", detail::converge_command},   {"run", detail::trajectory_command},
      {"reproduce", detail::reproduce_command}, {"list", detail::list_command},
      {"analyse", detail::analyse_command},     {"export", detail::export_command}};
  return commands.at(arguments->command)(call);
}

int run_on(const std::vector<std::string>& words, const detail::Streams& streams,
           const Catalogue& own) {
  try {
    const int status = dispatch(words, streams, own);
    if (!streams.out.flush()) throw InputError("cannot write the output; is the disk full?");
    return status;
  } catch (const std::exception& error) {
    streams.err << (streams.progress ? "\r\033[K" : "") << "clausius: " << error.what() << '\n';
    return 2;
  }
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return value != nullptr ? value : "";
}

}  // namespace

int run_command(int argc, const char* const* argv, const Catalogue& own) {
  // An ignored SIGCHLD is inherited, and would discard a program's exit status.
  struct sigaction child {};
  sigaction(SIGCHLD, nullptr, &child);
  if (child.sa_handler == SIG_IGN) std::signal(SIGCHLD, SIG_DFL);
  const bool capable = environment("TERM") != "dumb";
  const bool to_terminal = isatty(STDOUT_FILENO) == 1;
  return run_on(
      {argv, argv + argc},
      {std::cout, std::cerr, to_terminal, capable && to_terminal && environment("NO_COLOR").empty(),
       capable && isatty(STDERR_FILENO) == 1},
      own);
}

int run_command(const std::vector<std::string>& words, std::ostream& out, std::ostream& err,
                const Catalogue& own) {
  return run_on(words, {out, err}, own);
}

namespace detail {
int run_built_in_command(int argc, const char* const* argv) { return run_command(argc, argv); }
}  // namespace detail

}  // namespace clausius
