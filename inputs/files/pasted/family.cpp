#include "clausius/files/pasted/family.hpp"

#include <algorithm>
#include <set>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/shapes.hpp"

namespace clausius::detail::pasted {
namespace {

// Removes the digits at the end of a name, or those before a last "hat" as in b1hat.
std::vector<std::string> take_label(std::string& name) {
  std::string mark;
  for (const std::string_view word : {"_hat", "hat", "_star", "star", "_tilde", "tilde"}) {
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

// At underscores, dots, capitals and numbers. Words that only say what kind of thing it is go.
std::vector<std::string> words_of(const std::string& name) {
  const auto is_lower = [](char x) { return x >= 'a' && x <= 'z'; };
  const auto is_upper = [](char x) { return x >= 'A' && x <= 'Z'; };
  std::vector<std::string> words(1);
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool parts = std::string_view("_.\\").find(name[i]) != std::string_view::npos;
    if (parts || (i > 0 && is_lower(name[i - 1]) && is_upper(name[i])) ||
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

}  // namespace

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
  return labels.size() > (key == "b" ? 1U : 0U) &&
         std::ranges::none_of(labels, [](auto& x) { return x.size() == 1; });
}

bool Family::is_called(std::string_view any) const {
  return std::ranges::any_of(words, [&](auto& word) { return among(lower_case(word), any); });
}

std::string Family::title() const {
  if (stem.empty()) return "a list in line " + std::to_string(front().line);
  const std::string name = quote(front().variable->name());
  return numbered ? name + " etc." : name;
}

std::vector<Family> families_of(const std::vector<const Binding*>& bindings) {
  std::vector<Family> families;
  std::map<std::pair<std::string, bool>, std::size_t> places;
  const auto add = [&](const std::string& stem, const Family::Member& member) {
    const auto [place, is_new] = places.insert({{stem, !member.label.empty()}, families.size()});
    if (is_new || stem.empty()) {
      Family& family =
          families.emplace_back(Family{stem, words_of(stem), "", !member.label.empty()});
      for (const std::string& word : family.words) family.key += lower_case(word);
    }
    (stem.empty() ? families.back() : families[place->second]).members.push_back(member);
  };
  for (const Binding* binding : bindings) {
    std::string stem = binding->variable->path;
    const std::vector<std::string> label = take_label(stem);
    const bool is_list = binding->value ? binding->value->is_list() : binding->is_numeric;
    if (label.empty() || is_list) add(binding->variable->path, {binding, {}});
    if (!label.empty() && !(binding->value && binding->value->is_matrix()))
      add(stem, {binding, label});
  }
  // Lists such as b4 and b5, of one length and with sums of 1, are sets of weights and no rows.
  std::erase_if(families, [](const Family& family) {
    const auto is_weights = [&](const Family::Member& member) {
      const std::optional<Value>& value = member.binding->value;
      return value && is_vector(*value) && may_be_weights(row_of(*value)) &&
             value->items.size() == family.front().value->items.size();
    };
    return family.members.size() > 1 && family.is_called("b") &&
           std::ranges::all_of(family.members, is_weights);
  });
  return families;
}

}  // namespace clausius::detail::pasted
