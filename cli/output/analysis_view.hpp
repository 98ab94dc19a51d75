// The parts of an analysis that its formats share.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/remarks.hpp"
#include "clausius/cli/output/table.hpp"

namespace clausius::detail {

std::string suspect_sentence(const Suspect& suspect);
/// A sentence for each claim that is not met.
std::vector<Message> shortfalls_of(const Analysis& analysis);
std::string outcome_of(const Analysis& analysis);
std::string title_of(const Analysis& analysis);
Table analysis_table(const Analysis& analysis);
/// The claims that are not met, and the suspects: a sentence for each.
std::vector<std::string> faults_of(const Analysis& analysis);
/// The outcome, the faults and the notes.
std::vector<std::string> conclusions_of(const Analysis& analysis);

std::string render(const Analysis& analysis, Format format, const Remarks& remarks);

}  // namespace clausius::detail
