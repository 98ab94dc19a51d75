// What a page says of the run that made it.
#pragma once

#include "clausius/cli/report/page.hpp"
#include "clausius/files/inputs.hpp"

namespace clausius::detail {

struct Record {
  std::string command;  ///< which repeats it
  std::vector<Scheme> schemes;
  std::vector<System> systems;
  InputFiles inputs;
  std::vector<std::string> warnings;
  bool embeds_sources = false;
};

void add_warnings(Page& page, const Record& run);
/// The equations of each scheme and system, and the same as equations.tex.
void add_subject(Page& page, const std::string& heading, const Record& run,
                 const std::string& suspect = {});
/// The version, the command, `settings`, and each input file: its text if it is ours or if that was
/// asked for, and otherwise its hash.
void add_record(Page& page, const Record& run, const Glossary& settings = {});

}  // namespace clausius::detail
