#include "clausius/files/pasted/family.hpp"

#include <algorithm>
#include <set>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

// Removes the digits at the end of a name, or those before a last "hat" as in b1hat.
std::vector<std::string> take_label(std::string& name) {
  std::string mark;
  for (const std::string_view word : {"_hat", "hat", "_star", "star"}) {
    if (!mark.empty() || !name.ends_with(word)) continue;
    mark = word;
    name.resize(name.size() - word.size());
  }
  std::vector<std::string> label;
  while (label.size() < 2) {
    const std::size_t start = name.find_last_not_of("0123456789") + 1;
    if (start == 0 || start == name.size() || name.size() - start > 4) break;
    label.insert(label.begin(), name.substr(start));
    name.resize(start);
    if (!name.ends_with('_')) break;
    name.pop_back();
  }
  name += mark;
  return label;
}

Family family_named(const std::string& stem, bool numbered) {
  std::size_t start = stem.rfind('_') + 1;
  if (start > 1 && among(lower_case(stem.substr(start)), "hat star embedded embed sol error err")) {
    start = stem.rfind('_', start - 2) + 1;
  }
  std::string word = lower_case(stem.substr(start));
  std::erase_if(word, [](char x) { return x == '_' || x == '\\'; });
  return {stem, stem.substr(0, start), word, numbered};
}

// A lone number called b or c is some other variable.
bool gives_entries(const Family::Member& member) {
  const Assignment& assignment = *member.assignment;
  const std::vector<int>& subscripts = assignment.target.subscripts;
  if (!assignment.value) return false;
  if (assignment.value->is_list()) return !assignment.value->items.empty();
  return std::ranges::all_of(subscripts, [](int i) { return i >= 0; }) &&
         member.label.size() + subscripts.size() > 0;
}

}  // namespace

bool Family::has_numbers() const { return std::ranges::any_of(members, gives_entries); }

bool Family::is_matrix() const {
  std::set<std::string> labels;
  for (const Member& member : members) {
    if (!gives_entries(member)) continue;
    const Value& value = *member.assignment->value;
    const std::size_t indices = member.label.size() + member.assignment->target.subscripts.size();
    const bool sliced =
        std::ranges::count(member.assignment->target.subscripts, Reference::all) > 0;
    if (value.is_matrix() || indices + (value.is_list() && !sliced ? 1 : 0) > 1) return true;
    if (numbered) labels.insert(member.label[0]);
  }
  // a21 is a matrix's entry, unless it ends a count from a1.
  if (labels.contains("21") && !labels.contains("19")) return true;
  return !labels.empty() && std::ranges::none_of(labels, [](auto& x) { return x.size() == 1; });
}

std::size_t Family::line() const {
  const auto first = std::ranges::find_if(members, gives_entries);
  return (first == members.end() ? members.front() : *first).assignment->line;
}

std::string Family::title() const {
  const auto first = std::ranges::find_if(members, gives_entries);
  return numbered && first != members.end() ? quote(first->assignment->target.name) + " etc."
                                            : quote(stem);
}

std::vector<Family> group_families(const std::vector<Assignment>& assignments) {
  std::set<std::string> assigned;
  for (const Assignment& assignment : assignments) {
    if (assignment.mention) continue;
    assigned.insert(assignment.target.spelling());
    if (assignment.value && assignment.target.subscripts.size() < 2 &&
        (assignment.value->is_list() || is_digit(assignment.target.name.back()))) {
      assigned.insert(assignment.target.name);
    }
  }
  std::vector<Family> families;
  std::map<std::pair<std::string, bool>, std::size_t> places;
  for (const Assignment& assignment : assignments) {
    std::string stem = assignment.target.name;
    if (assignment.mention &&
        (assigned.contains(assignment.target.spelling()) ||
         (assigned.contains(stem) && !assignment.target.subscripts.empty()))) {
      continue;
    }
    const std::vector<std::string> label = take_label(stem);
    const auto [place, is_new] = places.insert({{stem, !label.empty()}, families.size()});
    if (is_new) families.push_back(family_named(stem, !label.empty()));
    families[place->second].members.push_back({&assignment, label});
  }
  return families;
}

}  // namespace clausius::detail::pasted
