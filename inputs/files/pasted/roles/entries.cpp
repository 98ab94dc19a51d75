// Puts each number of a family in its place.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/roles/family.hpp"

namespace clausius::detail::pasted {
namespace {

using Place = Entries::Place;

Doubt given_twice(const std::string& title, std::size_t before, std::size_t line) {
  return {line, fmt::format("{} has another value in line {}: if these are two tables, part them",
                            title, before)};
}

// As a2 = 0.2 is, before a3 = [0.075, 0.225].
bool is_first_row(const Family::Member& member, const Family& family) {
  return member.label.size() == 1 && !member.binding->value->is_list() &&
         std::ranges::any_of(family.members, [&](const Family::Member& next) {
           return next.binding->value && next.binding->value->items.size() == 2 &&
                  std::stoi(next.label[0]) == std::stoi(member.label[0]) + 1;
         });
}

class EntryPlacer {
 public:
  EntryPlacer(const Family& family, Language language)
      : family_(family), rank_(family.is_matrix() ? 2 : 1) {
    for (const Family::Member& member : family.members) {
      binding_ = member.binding;
      if (!binding_->value) refuse(binding_->doubt.cause, binding_->doubt.line);
      std::ranges::copy(binding_->warnings, std::back_inserter(entries_.warnings));
      const Value& value = *binding_->value;
      const bool is_a_row = !value.is_list() && (!family.numbered || is_first_row(member, family));
      const Value row = is_a_row ? Value{.line = value.line, .items = {value}} : Value{};
      if (!family.numbered)
        place_array(is_a_row ? row : value);
      else
        place_member(member.label, is_a_row ? row : value);
    }
    find_first_index(language);
    static_cast<void>(entries_.rows(0));
  }

  Entries result() { return std::move(entries_); }

 private:
  [[noreturn]] void refuse(const std::string& why, std::size_t line = 0) const {
    throw Doubt{line == 0 ? binding_->line : line,
                family_.stem.empty()
                    ? why
                    : "cannot read " + quote(binding_->variable->name()) + ": " + why};
  }

  void place_array(const Value& array) {
    const bool is_one_list = array.line > 0;
    std::size_t length = array.items.size();
    while (!array.is_sized && length > 0 && array.items[length - 1].line == 0 &&
           !array.items[length - 1].has_numbers())
      --length;
    if (is_one_list && !entries_.all.empty() && entries_.length != length)
      throw given_twice(family_.title(), family_.front().line, array.line);
    if (is_one_list) entries_.length = length;
    entries_.room = is_one_list || array.is_sized ? array.items.size() : limits::tableau_stages;
    add({}, array, !is_one_list);
  }

  void place_member(const std::vector<std::string>& label, const Value& value) {
    const std::vector<Place> places = places_in(label, value.is_list());
    if (value.is_list() && !named_rows_.insert(places[0].index).second) refuse("it is given twice");
    add(places, value, false);
  }

  // a21, a0201 and a1110 split in the middle. a101 is row 10, as no row is called 1 with column 01.
  std::vector<Place> places_in(const std::vector<std::string>& label, bool names_row) {
    std::vector<std::string> parts = label;
    if (rank_ == 2 && label.size() == 1 && !names_row && label[0].size() > 1) {
      // No table has a row 81, so b810 is in row 8.
      const std::size_t middle =
          label[0].size() == 3 && label[0][0] > '4' ? 1 : (label[0].size() + 1) / 2;
      parts = {label[0].substr(0, middle), label[0].substr(middle)};
      above_diagonal_ = above_diagonal_ || std::stoi(parts[1]) > std::stoi(parts[0]);
      three_digits_ = three_digits_ || (label[0].size() == 3 && middle == 2);
      if (above_diagonal_ && three_digits_) refuse("three digits split in two ways: write a1_10");
    }
    std::vector<Place> places;
    places.reserve(parts.size());
    for (const std::string& part : parts) places.push_back({std::stoi(part), true});
    return places;
  }

  void add(std::vector<Place> places, const Value& value, bool by_subscripts) {
    if (value.is_list()) {
      places.push_back({by_subscripts ? value.first : 0, by_subscripts});
      for (const Value& item : value.items) {
        add(places, item, by_subscripts);
        ++places.back().index;
      }
      return;
    }
    if (places.size() != rank_)
      refuse(rank_ == 2 ? "it is not made of rows of numbers" : "it is not one row of numbers");
    if (rank_ == 1) places.insert(places.begin(), {0, false});
    if (value.has_numbers()) return entries_.all.push_back({places[0], places[1], cell_of(value)});
    entries_.has_blanks = true;
  }

  // In C and Python a vector counts from 0, though it may lack that entry. No matrix lacks column
  // 0.
  void find_first_index(Language language) {
    const bool counts_from_one =
        family_.numbered || !is_one_of(language, Language::c, Language::python);
    for (const auto& [row, column, value] : entries_.all) {
      if (!row.typed && !column.typed) continue;
      entries_.has_index_zero |=
          (row.typed && row.index == 0) || (column.typed && column.index == 0);
      const bool is_zero =
          entries_.has_index_zero || (!counts_from_one && !(row.typed && column.typed));
      entries_.first_index = std::min(entries_.first_index.value_or(1), is_zero ? 0 : 1);
    }
    if (named_rows_.contains(0)) entries_.first_index = 0;
  }

  const Family& family_;
  Entries entries_;
  std::size_t rank_;
  const Binding* binding_ = nullptr;
  std::set<int> named_rows_;
  bool above_diagonal_ = false;
  bool three_digits_ = false;
};

}  // namespace

Entries entries_of(const Family& family, Language language) {
  return EntryPlacer(family, language).result();
}

Rows Entries::rows(int first) const {
  Rows rows;
  for (const auto& [row, column, value] : all) {
    const std::size_t i = row.index - (row.typed ? first : 0);
    const std::size_t j = column.index - (column.typed ? first : 0);
    if (i > limits::tableau_stages ||
        j > limits::tableau_stages * (i > 0 ? 1 : limits::tableau_stages))
      throw too_many_stages(value->line);
    rows.resize(std::max(rows.size(), i + 1));
    rows[i].resize(std::max(rows[i].size(), j + 1));
    if (rows[i][j] && !same(*rows[i][j], *value))
      throw given_twice("an entry", rows[i][j]->line, value->line);
    if (!rows[i][j]) rows[i][j] = value;
  }
  return rows;
}

}  // namespace clausius::detail::pasted
