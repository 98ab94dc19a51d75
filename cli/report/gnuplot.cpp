#include "clausius/cli/report/gnuplot.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <system_error>

#include "clausius/cli/report/folder.hpp"
#include "clausius/properties/replay.hpp"

namespace clausius::detail {

namespace {

// The output tells how it went, since a host that ignores SIGCHLD gets no exit status.
std::string output_of(const std::string& command) {
  std::FILE* pipe = popen(command.c_str(), "re");
  if (pipe == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot start the shell");
  std::string output;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output += static_cast<char>(c);
  pclose(pipe);
  return output;
}

}  // namespace

bool can_draw() { return !output_of("command -v gnuplot").empty(); }

// gnuplot does not notice a full disk, so the ends of its files are checked. It stops at a GNUTERM
// that it lacks, though the script sets its own terminals.
void draw(const std::filesystem::path& folder, const std::string& name) {
  constexpr std::string_view success = "[drawn]";
  std::string said = output_of(
      fmt::format("exec </dev/null 2>&1; unset GNUTERM; cd {} && gnuplot -d {}.gp && printf '{}'",
                  shell_word(absolute(folder).string()), name, success));
  const bool ran = said.ends_with(success);
  if (ran) said.resize(said.size() - success.size());
  if (ran && read_file(folder / (name + ".svg")).find("</svg>") != std::string::npos &&
      read_file(folder / (name + ".pdf")).ends_with("%%EOF\n")) {
    return;
  }
  throw InputError("gnuplot could not write the figure " + name +
                   (said.empty() ? "; is the disk full?" : ": " + quote(said, 400)));
}

}  // namespace clausius::detail
