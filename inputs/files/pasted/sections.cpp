#include "clausius/files/pasted/sections.hpp"

#include <algorithm>

namespace clausius::detail::pasted {
namespace {

// Butcher's letters, Fehlberg's older ones, and those of Prince and Dormand.
constexpr std::array conventions{butcher, Convention{"b beta β", "c csol", "a ah alpha α", ""},
                                 Convention{"b", "abar", "ah", "a"}};

const Family* weights_named_with(const Candidate& candidate) {
  const std::vector<Family>& families = candidate.section->families;
  const auto found = std::ranges::find_if(families, [&](const Family& x) {
    return candidate.names(x, candidate.convention->weights) && !x.is_matrix() &&
           x.front().is_assigned && (x.has_numbers() || !x.front().value);
  });
  return found == families.end() ? nullptr : &*found;
}

// Each way in which its name may be that of a matrix, the plainest first.
std::vector<Candidate> readings_of(const Section& section, const Family& family,
                                   const Convention& convention) {
  std::vector<Candidate> readings;
  const std::vector<std::string>& words = family.words;
  for (std::size_t length = 2; length > 0; --length) {
    for (std::size_t from = words.size(); from-- > 0;) {
      Candidate reading{&section, &family, &convention};
      std::string word;
      for (std::size_t i = 0; i < words.size(); ++i) {
        const bool is_inside = i >= from && i < from + length;
        (is_inside ? word : i < from ? reading.prefix : reading.suffix) += lower_case(words[i]);
        if (!is_inside) reading.tag += (reading.tag.empty() ? "" : "_") + words[i];
      }
      if (among(word, convention.matrix)) readings.push_back(reading);
    }
  }
  // As in ARKE and bRKE. Such a name says too little without its weights.
  const std::string last = words.empty() ? "" : lower_case(words.back());
  const std::string start = family.key.substr(0, family.key.size() - last.size());
  if (convention.matrix != butcher.matrix || last.size() < 2) return readings;
  for (const Candidate& glued :
       {Candidate{&section, &family, &convention, start, last.substr(1), family.stem},
        Candidate{&section, &family, &convention, family.key.substr(0, family.key.size() - 1), "",
                  family.stem}}) {
    if (glued.names(family, "a") && weights_named_with(glued) != nullptr) readings.push_back(glued);
  }
  return readings;
}

bool is_role(const Family& family) {
  return family.is_called("a b c beta alpha β α") &&
         (family.has_numbers() || !family.front().value);
}

// A table ends where a part of it is assigned again. If only one is, that is a change to it.
void add_sections(std::deque<Section>& sections, const Scope* scope,
                  const std::vector<const Binding*>& bindings) {
  std::map<const Binding*, std::string> stems;
  for (const Family& family : families_of(bindings)) {
    for (const Family::Member& member : family.members) {
      if (is_role(family) && member.binding->is_assigned) stems[member.binding] = family.stem;
    }
  }
  std::vector<Section> runs(1, {scope});
  std::vector<std::set<std::string>> repeated(1);
  std::set<const Variable*> in_run;
  std::set<const Variable*> in_scope;
  for (const Binding* binding : bindings) {
    if (stems.contains(binding) && !in_run.insert(binding->variable).second) {
      runs.push_back({scope});
      repeated.emplace_back();
      in_run = {binding->variable};
    }
    if (stems.contains(binding) && !in_scope.insert(binding->variable).second)
      repeated.back().insert(stems[binding]);
    runs.back().bindings.push_back(binding);
  }
  const std::size_t start = sections.size();
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (i == 0 || repeated[i].size() > 1) sections.push_back({scope});
    std::ranges::copy(runs[i].bindings, std::back_inserter(sections.back().bindings));
  }
  for (std::size_t i = start; i < sections.size(); ++i) {
    sections[i].families = families_of(sections[i].bindings);
    sections[i].is_one_of_several = sections.size() > start + 1;
  }
}

// A matrix that is flat or unreadable is known only by its weights.
bool is_table_like(const Candidate& candidate) {
  const Family& matrix = *candidate.matrix;
  const Binding& first = matrix.front();
  const Family* weights = weights_named_with(candidate);
  const bool has_weights = weights != nullptr;
  const bool is_butchers = candidate.convention->matrix == butcher.matrix;
  const bool has_numbers = matrix.has_numbers() || (has_weights && weights->has_numbers());
  const bool is_list = first.value && first.value->is_list();
  if (first.amends) return false;
  if (matrix.is_matrix()) {
    const bool is_one_row = matrix.numbered && matrix.members.size() == 1 && is_list;
    if (is_one_row && !(has_weights && is_butchers)) return false;
    return has_numbers && (has_weights || candidate.suffix.empty());
  }
  if (!is_butchers || matrix.numbered || !first.is_assigned || (first.value && !is_list))
    return false;
  if (!has_weights || (weights->numbered && !matrix.has_numbers()))
    return first.is_numeric && !first.value && candidate.suffix.empty();
  // A class may take all three parts from elsewhere.
  const auto is_unread_nodes = [&](const Family& x) {
    return candidate.names(x, "c") && !x.front().value;
  };
  return has_numbers || (candidate.section->scope->kind == Scope::Kind::type && !first.value &&
                         std::ranges::any_of(candidate.section->families, is_unread_nodes));
}

// A list that is made of a21 and the like is their table. One that only hands it on is none.
bool is_superseded(const Candidate& candidate, const Candidate& other) {
  const auto is_input = [&](const Candidate& of, const Family& family) {
    return std::ranges::any_of(
        family.members, [&](auto& x) { return of.matrix->front().inputs.contains(x.binding); });
  };
  if (&candidate == &other) return false;
  if (candidate.matrix->numbered)
    return !other.matrix->numbered && is_input(other, *candidate.matrix);
  const auto is_handed_on = [](const Family& x) {
    const Binding& binding = x.front();
    return !is_role(x) || !binding.value ||
           std::ranges::any_of(binding.inputs, [&](const Binding* input) {
             return input->value && same(*input->value, *binding.value);
           });
  };
  return !other.matrix->numbered && is_input(candidate, *other.matrix) &&
         candidate.matrix->front().value &&
         (candidate.section == other.section
              ? is_handed_on(*candidate.matrix) && weights_named_with(candidate) == nullptr
              : std::ranges::all_of(candidate.section->families, is_handed_on));
}

}  // namespace

bool Candidate::names(const Family& family, std::string_view words) const {
  const std::string_view key = family.key;
  return key.size() > prefix.size() + suffix.size() && key.starts_with(prefix) &&
         key.ends_with(suffix) &&
         among(key.substr(prefix.size(), key.size() - prefix.size() - suffix.size()), words);
}

bool is_accessory(const Family& family) {
  return family.is_called("predictor dense interp interpolation extra mid");
}

std::deque<Section> sections_of(const Variables& variables) {
  std::vector<const Scope*> scopes;
  std::map<const Scope*, std::vector<const Binding*>> by_scope;
  for (const Binding& binding : variables.bindings) {
    const bool is_entry =
        !binding.value &&
        is_digit(binding.variable->path.empty() ? 0 : binding.variable->path.back());
    if (!binding.is_assigned && !is_entry) continue;
    if (!by_scope.contains(binding.scope)) scopes.push_back(binding.scope);
    by_scope[binding.scope].push_back(&binding);
  }
  std::deque<Section> sections;
  for (const Scope* scope : scopes) add_sections(sections, scope, by_scope[scope]);
  return sections;
}

std::vector<Candidate> candidates_in(std::deque<Section>& sections) {
  constexpr std::size_t most_tables = 1000;
  std::vector<Candidate> all;
  for (Section& section : sections) {
    const std::size_t start = all.size();
    for (const Family& family : section.families) {
      std::vector<Candidate> readings;
      for (const Convention& convention : conventions)
        std::ranges::copy_if(readings_of(section, family, convention), std::back_inserter(readings),
                             is_table_like);
      if (readings.empty() || is_accessory(family)) continue;
      const auto weighted = std::ranges::find_if(readings, weights_named_with);
      all.push_back(weighted != readings.end() ? *weighted : readings.front());
      if (all.size() > most_tables)
        throw Doubt{family.front().line, "the file has too many tables"};
    }
    // Beside a, the letter b is no matrix of a second table. And a row is no table.
    const std::vector<Candidate> own(all.begin() + static_cast<std::ptrdiff_t>(start), all.end());
    all.resize(start);
    std::ranges::copy_if(own, std::back_inserter(all), [&](const Candidate& x) {
      return std::ranges::none_of(own, [&](const Candidate& other) {
        const bool has_it = std::ranges::count(other.matrix->members, &x.matrix->front(),
                                               &Family::Member::binding) > 0;
        const bool goes_first = x.matrix->is_matrix() == other.matrix->is_matrix()
                                    ? other.convention < x.convention
                                    : other.matrix->is_matrix();
        return goes_first && (has_it || (x.prefix == other.prefix && x.suffix == other.suffix));
      });
    });
  }
  std::vector<Candidate> kept;
  std::ranges::copy_if(all, std::back_inserter(kept), [&](const Candidate& x) {
    return std::ranges::none_of(all, std::bind_front(is_superseded, std::cref(x)));
  });
  for (Section& section : sections)
    section.has_matrix = std::ranges::count(kept, &section, &Candidate::section) > 0;
  return kept;
}

}  // namespace clausius::detail::pasted
