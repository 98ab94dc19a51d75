#include "clausius/files/pasted/roles/sections.hpp"

#include <algorithm>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

constexpr std::size_t most_arrays = 10'000;

// Of a number that takes the place of an array, as in a method of one stage.
bool is_an_array_elsewhere(const Binding& binding) {
  const std::vector<Binding*>& all = binding.variable->bindings;
  return all.size() < 1000 && std::ranges::any_of(all, [&](const Binding* x) {
           return x->scope != binding.scope && x->value && x->value->is_list() &&
                  x->value->has_numbers();
         });
}

std::vector<Part> parts_in(const Section& section, Language language) {
  std::vector<Part> parts;
  for (Family& family : families_of(section.bindings)) {
    const Binding& first = family.front();
    const bool is_number = !family.numbered && first.value && !first.value->is_list();
    if (first.amends || (is_number && !is_an_array_elsewhere(first))) continue;
    const std::vector<std::string> words = collected(words_of(family.stem), lower_case);
    Part& part = parts.emplace_back(Part{std::move(family), &section, words});
    try {
      part.entries = entries_of(part, language);
    } catch (const Doubt& doubt) {
      part.doubt = doubt;
    }
  }
  return parts;
}

bool may_be_of_a_table(const Family& family) {
  const auto is_letter = [](auto& word) { return among(lower_case(word), "a b c beta alpha β α"); };
  if (family.stem.empty() || !std::ranges::any_of(words_of(family.stem), is_letter))
    return !family.stem.empty() && family.has_numbers() && family.is_matrix();
  return family.has_numbers() || !family.front().value;
}

// A table ends where a part of it is assigned again. If only one of several is, that is a change.
void add_sections(std::deque<Section>& sections, const Scope* scope,
                  const std::vector<const Binding*>& bindings) {
  std::map<const Binding*, std::string> stems;
  std::set<std::string> different;
  for (const Family& family : families_of(bindings)) {
    if (!may_be_of_a_table(family)) continue;
    different.insert(family.stem);
    for (const Family::Member& member : family.members) {
      if (member.binding->is_assigned) stems[member.binding] = family.stem;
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
    if (i == 0 || repeated[i].size() > 1 || different.size() == 1) sections.push_back({scope});
    std::ranges::copy(runs[i].bindings, std::back_inserter(sections.back().bindings));
  }
  for (std::size_t i = start; i < sections.size(); ++i)
    sections[i].is_one_of_several = sections.size() > start + 1;
}

}  // namespace

bool Part::is_called(std::string_view any) const {
  return std::ranges::any_of(words, [&](auto& word) { return among(word, any); });
}

bool Part::is_accessory() const {
  return is_called("predictor dense interp interpolation extra mid") ||
         stem.find("interp") != stem.npos;
}

bool Part::stands_with(const Part& other) const {
  return std::ranges::any_of(front().brackets,
                             [&](const void* x) { return other.front().brackets.contains(x); });
}

bool Part::takes_in(const Part& other) const {
  return std::ranges::any_of(members, [&](const Member& own) {
    return std::ranges::any_of(other.members, [&](const Member& x) {
      return x.binding == own.binding || own.binding->inputs.contains(x.binding);
    });
  });
}

std::deque<Section> sections_of(const Variables& variables, Language language) {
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
  std::size_t count = 0;
  for (Section& section : sections) {
    section.parts = parts_in(section, language);
    count += std::ranges::count_if(section.parts, &Part::has_numbers);
    if (count > most_arrays) throw Doubt{section.bindings[0]->line, "the file has too many arrays"};
  }
  return sections;
}

}  // namespace clausius::detail::pasted
