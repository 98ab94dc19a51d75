// The parts of a certificate that its formats share.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/remarks.hpp"
#include "clausius/cli/output/table.hpp"

namespace clausius::detail {

/// Those that were checked.
std::vector<PropertyStatement> properties_of(const Certificate& certificate);

/// Would this keep a certificate from passing, if it were required?
inline bool is_obstacle(const Finding& finding) {
  return finding.verdict == Verdict::fails || finding.verdict == Verdict::inconclusive;
}

inline bool holds_trivially(const Finding& finding) {
  return finding.verdict == Verdict::holds && finding.trivial;
}

/// The verdict in words, which may be "holds trivially".
std::string verdict_of(const Finding& finding);

/// The same with its order or its sense, as in "fails h^3".
Message cell_of(const Finding& finding);

/// The findings that keep a certificate from passing, each with its system.
std::vector<std::pair<System, Finding>> obstacles_of(const Certificate& certificate);

std::string title_of(const Certificate& certificate);
/// Properties against systems.
Table verdict_table(const Certificate& certificate);
/// Which of the paper's four requirements hold, and which of those only trivially. Empty if they
/// were not all checked, or no system has friction.
std::string requirements_sentence(const Certificate& certificate);
/// Whether all that is required holds, in one sentence.
std::string outcome_sentence(const Certificate& certificate);
/// What qualifies the verdicts: trivial ones, floors, rescaled temperatures, programs, systems
/// left out.
std::vector<Message> notes_of(const Certificate& certificate);
/// The names of the numbers that a program is sent, in order.
std::vector<std::string> request_of(const SystemFindings& found);
/// "h 0.01:0.5, q -3:3, ...", with at most `most` coordinates.
std::string ranges_of(const System& system, std::size_t most);
/// "at h = ..., q = ...: defect ..."
std::string counterexample_of(const Certificate& certificate, const System& system,
                              const Counterexample& example);

std::string render(const Certificate& certificate, Format format, bool colour,
                   const Remarks& remarks = {});

}  // namespace clausius::detail
