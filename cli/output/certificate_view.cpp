#include "clausius/cli/output/certificate_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

namespace clausius::detail {
namespace {

bool was_checked(const Certificate& certificate, std::string_view property) {
  return !certificate.scheme.empty() &&
         (certificate.options.only.empty() || certificate.is_required(property));
}

// The systems on which a requirement has the verdict. It is as weak as its weakest property.
std::vector<std::string> systems_where(const Certificate& certificate,
                                       const std::string& requirement, Verdict verdict) {
  constexpr std::array weakest_first{Verdict::fails, Verdict::inconclusive, Verdict::not_applicable,
                                     Verdict::holds};
  std::vector<std::string> names;
  for (const SystemFindings& found : certificate.systems) {
    if (!found.inapplicable.empty()) continue;
    const auto* weakest = std::ranges::find_if(weakest_first, [&](Verdict candidate) {
      return std::ranges::any_of(scheme_properties(), [&](const PropertyStatement& property) {
        return property.requirement == requirement && found[property.name].verdict == candidate;
      });
    });
    if (*weakest == verdict) names.push_back(found.system.name());
  }
  return names;
}

// A requirement holds only trivially where none of its properties holds otherwise.
std::string trivial_requirements(const std::vector<SystemFindings>& systems,
                                 const std::vector<std::string>& holding) {
  std::vector<std::string> clauses;
  for (const std::string& requirement : holding) {
    std::vector<std::string> names;
    for (const SystemFindings& found : systems) {
      const auto is_tested = [&](const PropertyStatement& property) {
        return property.requirement == requirement && !holds_trivially(found[property.name]);
      };
      if (std::ranges::none_of(scheme_properties(), is_tested))
        names.push_back(found.system.name());
    }
    if (!names.empty())
      clauses.push_back(requirement + " holds only trivially on " + listed(names));
  }
  return clauses.empty() ? "" : fmt::format(" But {}.", fmt::join(clauses, "; "));
}

void note_branches(std::vector<Message>& notes, const SystemFindings& found) {
  const auto& [count, unreached, cases, jump] = found.branches;
  std::vector<std::string> clauses;
  if (count > 0)
    clauses.push_back(
        fmt::format("{} of {} branches were seen", count - std::ssize(unreached), count));
  if (cases > 0)
    clauses.push_back(fmt::format("{} further case{} from where a step or the nominal run leads",
                                  cases, cases == 1 ? " is" : "s are"));
  if (!unreached.empty())
    clauses.push_back("nothing reached the branch " + unreached.front() +
                      (unreached.size() > 1 ? ", among others" : ""));
  if (!jump.empty()) clauses.push_back(jump + ", and no derivative or verdict takes in that jump");
  if (!clauses.empty())
    notes.push_back(fmt::format("On {}, {}.", found.system.name(), fmt::join(clauses, "; ")));
}

void note_conduct(std::vector<Message>& notes, const SystemFindings& found) {
  const std::string on = "On " + found.system.name() + ", ";
  const Conduct& conduct = found.conduct;
  if (!conduct.limits.empty()) {
    notes.push_back(on + "the program takes " + listed(conduct.limits) +
                    ". It owes none, and the requests then stayed inside.");
  }
  if (found.system.description().draws > 0) {
    notes.push_back(on + "only first steps from a fresh start were seen.");
  } else if (!conduct.memory) {
    notes.push_back(on +
                    "only first steps from a fresh start were seen. A method with a memory needs "
                    "--runs, or in Python a parameter n.");
  } else if (*conduct.memory) {
    notes.push_back(on +
                    "the method has a memory: n steps differ from n single steps. It is judged on "
                    "runs, and what is about the map of one step does not apply.");
  } else {
    notes.push_back(on + "runs equal their single steps, so the method shows no memory.");
  }
}

// One note for each reason.
void note_trivial(std::vector<Message>& notes, const SystemFindings& found) {
  std::vector<Message> reasons;
  std::map<std::string, std::vector<std::string>> properties;
  for (const Finding& finding : found.findings) {
    if (!holds_trivially(finding)) continue;
    if (!properties.contains(finding.reason)) reasons.push_back(finding.reason);
    properties[finding.reason].push_back(finding.property);
  }
  for (const Message& reason : reasons) {
    notes.push_back(fmt::format("On {}, {} {} trivially: ", found.system.name(),
                                listed(properties[reason]),
                                properties[reason].size() == 1 ? "holds" : "hold") +
                    reason + ".");
  }
}

}  // namespace

std::string verdict_of(const Finding& finding) {
  return std::string(to_string(finding.verdict)) + (holds_trivially(finding) ? " trivially" : "");
}

Message cell_of(const Finding& finding) {
  Message cell = verdict_of(finding);
  if (holds_trivially(finding)) return cell;
  if (finding.verdict == Verdict::not_applicable) return "n/a";
  for (const Detail& detail : details_of(finding)) {
    if (!detail.label.empty()) return cell + " " + detail.label;
  }
  return cell;
}

std::vector<PropertyStatement> properties_of(const Certificate& certificate) {
  const bool is_audit = certificate.scheme.empty();
  const bool has_noise =
      std::ranges::any_of(certificate.systems, &System::has_noise, &SystemFindings::system);
  std::vector<PropertyStatement> checked = is_audit ? system_properties() : scheme_properties();
  std::erase_if(checked, [&](const PropertyStatement& property) {
    if (!has_noise && is_about_noise(property.name, !is_audit) &&
        !certificate.is_required(property.name))
      return true;
    return !is_audit && !was_checked(certificate, property.name);
  });
  return checked;
}

std::vector<std::pair<System, Finding>> obstacles_of(const Certificate& certificate) {
  std::vector<std::pair<System, Finding>> obstacles;
  for (const std::string& property : certificate.required) {
    for (const SystemFindings& found : certificate.systems) {
      if (is_obstacle(found[property])) obstacles.emplace_back(found.system, found[property]);
    }
  }
  return obstacles;
}

std::string title_of(const Certificate& certificate) {
  const Options& options = certificate.options;
  return fmt::format("{}: {} case{} for each system, seed {}, tolerance {}",
                     certificate.scheme.empty() ? "Audit" : "Certificate of " + certificate.scheme,
                     options.cases, options.cases == 1 ? "" : "s", options.seed, options.tolerance);
}

Table verdict_table(const Certificate& certificate) {
  Table table{{"property (* required)"}};
  for (const SystemFindings& found : certificate.systems)
    table.header.push_back(found.system.name());
  const auto add_row = [&](std::string label, const auto& cell) {
    auto& row = table.rows.emplace_back(1, std::move(label));
    for (const SystemFindings& found : certificate.systems) row.push_back(cell(found));
  };
  for (const PropertyStatement& property : properties_of(certificate)) {
    add_row(property.name + (property.requirement.empty() ? "" : " " + property.requirement) +
                (certificate.is_required(property.name) ? " *" : ""),
            [&](const SystemFindings& found) { return cell_of(found[property.name]); });
  }
  if (certificate.scheme.empty()) return table;
  if (was_checked(certificate, "order") &&
      (certificate.systems.empty() ||
       !std::ranges::all_of(certificate.systems, &System::has_noise, &SystemFindings::system))) {
    add_row("observed order", [](const SystemFindings& found) {
      return found["order"].observed ? fixed(found["order"].observed, 2) : "none";
    });
  }
  if (std::ranges::any_of(certificate.systems,
                          [](const auto& found) { return found.cost.has_value(); })) {
    add_row("forces, frictions", [](const SystemFindings& found) {
      return found.cost ? fmt::format("{:.4g}, {:.4g}", found.cost->force, found.cost->friction)
                        : "none";
    });
  }
  return table;
}

std::string requirements_sentence(const Certificate& certificate) {
  std::vector<SystemFindings> systems = certificate.systems;
  const auto is_generic = [](const SystemFindings& found) {
    return found.system.has(Part::friction);
  };
  if (!certificate.options.only.empty() ||
      (!systems.empty() && std::ranges::none_of(systems, is_generic)))
    return {};
  std::erase_if(systems, [](const SystemFindings& found) { return !found.inapplicable.empty(); });
  if (systems.empty()) return "The scheme applies to no system, so none of (i) to (iv) is shown.";
  std::vector<std::string> holding;
  std::vector<std::string> clauses;
  for (const std::string requirement : {"(i)", "(ii)", "(iii)", "(iv)"}) {
    std::string state;  // the weakest that it has anywhere
    for (const auto& [verdict, words] : {std::pair{Verdict::fails, "fails"},
                                         {Verdict::inconclusive, "is undecided"},
                                         {Verdict::not_applicable, "does not apply"}}) {
      const std::vector<std::string> names = systems_where(certificate, requirement, verdict);
      if (names.empty() || !state.empty()) continue;
      state = words + (names.size() == systems.size() ? "" : " on " + listed(names));
    }
    if (state.empty()) {
      holding.push_back(requirement);
    } else if (requirement == "(iv)" && systems.front().precision) {
      clauses.emplace_back("(iv) cannot be seen from outside, and generic goes without it");
    } else {
      clauses.push_back(fmt::format("{} {}", requirement, state));
    }
  }
  const std::string trivial = trivial_requirements(systems, holding);
  if (clauses.empty()) {
    return fmt::format("Requirements (i) to (iv) all hold on {}.{}",
                       systems.size() == 1 ? systems.front().system.name()
                       : systems.size() == certificate.systems.size()
                           ? "every system"
                           : "every system that the scheme applies to",
                       trivial);
  }
  if (!holding.empty())
    clauses.insert(clauses.begin(), listed(holding) + (holding.size() == 1 ? " holds" : " hold"));
  return fmt::format("Of the requirements, {}.{}", fmt::join(clauses, "; "), trivial);
}

std::string outcome_sentence(const Certificate& certificate) {
  if (certificate.passed())
    return "PASSED: all that is required holds. This is evidence, not proof.";
  if (std::ranges::count(certificate.systems, "", &SystemFindings::inapplicable) == 0)
    return "NOT PASSED.";
  std::vector<std::string> clauses;
  for (const std::string& property : certificate.required) {
    const Verdict verdict = certificate.verdict(property);
    const bool follows_poisson = (property == "degeneracy" || property == "modified-energy") &&
                                 verdict == Verdict::not_applicable &&
                                 certificate.is_required("poisson");
    if (verdict == Verdict::holds || follows_poisson) continue;
    clauses.push_back(property + (verdict == Verdict::fails          ? " fails"
                                  : verdict == Verdict::inconclusive ? " is inconclusive"
                                                                     : " applies to no system"));
  }
  return "NOT PASSED: " + listed(clauses) + ".";
}

std::vector<Message> notes_of(const Certificate& certificate) {
  std::vector<Message> notes;
  for (const SystemFindings& found : certificate.systems) {
    const std::string& name = found.system.name();
    if (!found.inapplicable.empty())
      notes.push_back("Does not apply to " + name + ": " + found.inapplicable + ".");
    note_trivial(notes, found);
    note_branches(notes, found);
    std::vector<std::string> floors;
    double resolution = 0;
    for (const Finding& finding : found.findings) {
      if (finding.verdict == Verdict::not_applicable && found.system.has_noise() &&
          found.inapplicable.empty() && certificate.is_required(finding.property))
        notes.push_back("On " + name + ", " + finding.property +
                        " does not apply: " + finding.reason + ".");
      if (finding.floor) floors.push_back(finding.property + " " + scientific(finding.floor, 1));
      if (finding.verdict == Verdict::holds)
        resolution = std::max(resolution, finding.resolution.value_or(0));
      for (const Detail& detail : details_of(finding)) {
        if (!detail.note.empty() && !finding.trivial)
          notes.push_back("On " + name + ", " + detail.note + ".");
      }
    }
    if (!floors.empty()) {
      notes.push_back("Floors on " + name +
                      " (defects whose terms are under the tolerance, as from coefficients of "
                      "limited digits): " +
                      listed(floors) + ".");
    }
    if (found.precision) {
      notes.push_back(fmt::format(
          "Precision on {}: {}, with noise {:.1e}{}{}.", name, found.precision->name,
          found.precision->noise,
          resolution > 0 ? "; the smallest defect that every check could have seen is " +
                               scientific(resolution, 1)
                         : "",
          found.precision->hint.empty() ? "" : "; " + found.precision->hint));
      if (const Options& options = certificate.options; options.cases > options.unscreened()) {
        notes.push_back(
            fmt::format("After the first {}, cases were screened, which sees only larger defects.",
                        options.unscreened()));
      }
      note_conduct(notes, found);
      notes.push_back(
          fmt::format("A request on {} is: {}.", name, fmt::join(request_of(found), " ")));
    }
  }
  std::vector<std::string> margins;
  for (const SystemFindings& found : certificate.systems) {
    if (!was_checked(certificate, "entropy") || !found["entropy"].margin) continue;
    margins.push_back(
        fmt::format("{:.2g}", unsigned_zero(std::round(*found["entropy"].margin * 1e3) / 1e3)) +
        " on " + found.system.name());
  }
  if (!margins.empty())
    notes.push_back("Narrowest entropy margin (1 is exact, 0 the limit): " + listed(margins) + ".");
  for (auto first = certificate.skipped.begin(); first != certificate.skipped.end();) {
    std::vector<std::string> names;
    const std::string& reason = first->inapplicable;
    for (; first != certificate.skipped.end() && first->inapplicable == reason; ++first) {
      names.push_back(first->system.name());
    }
    notes.push_back("Left out " + listed(names) + ": " + reason + ".");
  }
  return notes;
}

std::vector<std::string> request_of(const SystemFindings& found) {
  std::vector<std::string> names = found.system.names();
  names.insert(names.begin(), {"h", "friction_scale"});
  if (found.conduct.memory) names.insert(names.begin(), "n");
  return names;
}

std::string ranges_of(const System& system, std::size_t most) {
  const auto spelt = [](const Interval& range) {
    return to_string(range.low, 12) + (range.is_point() ? "" : ":" + to_string(range.high, 12));
  };
  std::string text;
  for (const Quad& h : system.description().listed_steps)
    text += (text.empty() ? "h " : ",") + to_string(h, 12);
  if (text.empty()) text = "h " + spelt(system.description().steps);
  const auto& all = system.coordinates();
  for (std::size_t i = 0; i < std::min(most, all.size()); ++i)
    text += ", " + all[i].name + " " + spelt(all[i].range);
  return all.size() > most ? text + ", ..." : text;
}

std::string counterexample_of(const Certificate& certificate, const System& system,
                              const Counterexample& example) {
  return "at " + (certificate.scheme.empty() ? "" : "h = " + to_string(example.at.h, 17) + ", ") +
         describe(system, example.at) +
         (std::isnan(example.defect) ? "" : ": defect " + scientific(example.defect, 2));
}

}  // namespace clausius::detail
