#include "clausius/cli/report/gnuplot.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "clausius/cli/report/folder.hpp"
#include "clausius/properties/detail/replay.hpp"

namespace clausius::detail {

namespace {

bool succeeds(const std::string& command) {
  return std::system(command.c_str()) == 0;  // NOLINT(concurrency-mt-unsafe): glibc's is safe
}

}  // namespace

bool can_draw() { return succeeds("command -v gnuplot >/dev/null"); }

// gnuplot does not notice a full disk, so the ends of its files are checked.
void draw(const std::filesystem::path& folder, const std::string& name) {
  const std::string log = name + ".log";
  const bool ran = succeeds(fmt::format("cd {} && gnuplot -d {}.gp </dev/null >{} 2>&1",
                                        shell_word(absolute(folder).string()), name, log));
  const std::string said = read_file(folder / log);
  std::filesystem::remove(folder / log);
  if (ran && read_file(folder / (name + ".svg")).find("</svg>") != std::string::npos &&
      read_file(folder / (name + ".pdf")).ends_with("%%EOF\n")) {
    return;
  }
  throw InputError("gnuplot could not write the figure " + name +
                   (said.empty() ? "; is the disk full?" : ": " + quote(said, 400)));
}

}  // namespace clausius::detail
