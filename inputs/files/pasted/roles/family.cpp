#include "clausius/files/pasted/roles/family.hpp"

#include <algorithm>
#include <set>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

struct Numbering {
  std::string stem;
  std::vector<std::string> label;
  bool follows_a_letter;  // that stands alone
};

// Each group of digits that may be a place: a last one, or as in A21_f64 and b1hat.
std::vector<Numbering> numberings_of(const std::string& name) {
  std::vector<Numbering> found;
  const auto end_of_digits = [&](std::size_t from) {
    return std::min(name.find_first_not_of("0123456789", from), name.size());
  };
  for (std::size_t start = name.rfind('.') + 2, end = 0; start < name.size();
       start = std::max(end, start + 1)) {
    end = end_of_digits(start);
    if (end == start || end - start > 4 || is_digit(name[start - 1])) continue;
    std::vector label{name.substr(start, end - start)};
    if (const std::size_t next = end_of_digits(end + 1);
        next > end + 1 && next - end <= 5 && name[end] == '_') {
      label.push_back(name.substr(end + 1, next - end - 1));
      end = next;
    }
    const std::string before = name.substr(0, start - (name[start - 1] == '_' ? 1 : 0));
    const std::vector<std::string> words = words_of(before);
    const bool follows_a_letter = !words.empty() && words.back().size() == 1;
    if (end == name.size() || follows_a_letter)
      found.push_back(
          {end == name.size() ? before : before + '_' + name.substr(end), label, follows_a_letter});
  }
  return found;
}

// Beside c21 and c31, the numbers c1 and c2 are a vector.
void split_off_vector(std::vector<Family>& families, std::size_t which) {
  std::vector<Family::Member>& members = families[which].members;
  const auto is_list = [](auto& x) { return x.binding->value && x.binding->value->is_list(); };
  if (!families[which].numbered || !families[which].is_matrix() ||
      std::ranges::any_of(members, is_list))
    return;
  const auto single = std::ranges::stable_partition(
      members, [](auto& x) { return x.label.size() > 1 || x.label[0].size() > 1; });
  if (single.empty() || single.size() == members.size()) return;
  Family vector{families[which].stem, true, {single.begin(), single.end()}};
  members.erase(single.begin(), single.end());
  families.push_back(std::move(vector));
}

}  // namespace

// At underscores, dots, capitals and numbers.
std::vector<std::string> words_of(const std::string& name) {
  const auto is_lower = [](char x) { return x >= 'a' && x <= 'z'; };
  const auto is_upper = [](char x) { return x >= 'A' && x <= 'Z'; };
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool parts = std::string_view("_.\\").find(name[i]) != std::string_view::npos;
    if (parts || (i > 0 && is_lower(name[i - 1]) && is_upper(name[i])) ||
        (i > 0 && is_digit(name[i - 1]) && !is_digit(name[i])) ||
        (words.back().size() == 1 && is_digit(name[i]) && !is_digit(name[i - 1]))) {
      words.emplace_back();
    }
    if (!parts) words.back() += name[i];
  }
  std::erase_if(words, [](const std::string& word) {
    return word.empty() || among(lower_case(word),
                                 "ij mat matrix vec vector arr array coef coefs coeff coeffs "
                                 "coefficients values vals data get static");
  });
  if (words.size() > 1 && among(words.back(), "i j")) words.pop_back();
  return words;
}

// A lone number called b or c is some other variable.
bool Family::has_numbers() const {
  return std::ranges::any_of(members, [&](const Member& member) {
    const std::optional<Value>& value = member.binding->value;
    return value ? value->has_numbers() && (numbered || value->is_list())
                 : member.binding->is_numeric;
  });
}

bool Family::is_matrix() const {
  std::set<std::string> labels;
  for (const auto& [binding, label] : members) {
    if (!binding->is_assigned) continue;
    const std::optional<Value>& value = binding->value;
    if (label.size() > 1 || (value && (numbered ? value->is_list() : value->is_matrix())))
      return true;
    if (numbered) labels.insert(label[0]);
  }
  // a21 is a matrix's entry, unless it ends a count from a1.
  if (labels.contains("21") && !labels.contains("19")) return true;
  return labels.size() > (among(name(), "b B") ? 1U : 0U) &&
         std::ranges::none_of(labels, [](auto& x) { return x.size() == 1; });
}

std::string Family::title() const {
  if (stem.empty()) {
    const std::string& place = front().place;
    const std::string which = front().brackets.empty() || place.empty()
                                  ? "a list"
                                  : "item " + place.substr(place.find('#') + 1);
    return which + " in line " + std::to_string(front().line);
  }
  const std::string name = quote(front().variable->name());
  return numbered ? name + " etc." : name;
}

std::vector<Family> families_of(const std::vector<const Binding*>& bindings) {
  std::vector<Family> families;
  std::map<std::pair<std::string, bool>, std::size_t> places;
  const auto add = [&](const std::string& stem, const Family::Member& member) {
    const auto [place, is_new] = places.insert({{stem, !member.label.empty()}, families.size()});
    if (is_new || stem.empty()) families.push_back({stem, !member.label.empty()});
    (stem.empty() ? families.back() : families[place->second]).members.push_back(member);
  };
  // The digits that tell the most names apart are their places.
  std::map<std::string, std::set<std::string>> names;
  for (const Binding* binding : bindings) {
    for (const Numbering& x : numberings_of(binding->variable->path))
      names[x.stem].insert(binding->variable->path);
  }
  for (const Binding* binding : bindings) {
    const std::vector<Numbering> all = numberings_of(binding->variable->path);
    const auto best = std::ranges::max_element(all, {}, [&](const Numbering& x) {
      return std::pair(names[x.stem].size(), x.follows_a_letter);
    });
    const bool is_list = binding->value ? binding->value->is_list() : binding->is_numeric;
    if (all.empty() || is_list) add(binding->variable->path, {binding, {}});
    if (!all.empty() && !(binding->value && binding->value->is_matrix()))
      add(best->stem, {binding, best->label});
  }
  for (std::size_t i = 0, count = families.size(); i < count; ++i) split_off_vector(families, i);
  std::ranges::stable_sort(families, {}, [](const Family& x) { return x.front().time; });
  return families;
}

}  // namespace clausius::detail::pasted
