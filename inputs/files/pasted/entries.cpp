// Puts each number of a family in its place.
#include <fmt/format.h>

#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/family.hpp"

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
  EntryPlacer(const Family& family, bool as_matrix, std::vector<Doubt>& warnings)
      : entries_{family.title(), family.numbered}, rank_(as_matrix ? 2 : 1), warnings_(warnings) {
    for (const Family::Member& member : family.members) {
      binding_ = member.binding;
      if (!binding_->value) refuse(binding_->doubt.cause, binding_->doubt.line);
      std::ranges::copy(binding_->warnings, std::back_inserter(warnings));
      const Value& value = *binding_->value;
      if (!family.numbered)
        place_array(value);
      else
        place_member(member.label, is_first_row(member, family) ? Value{.items = {value}} : value);
    }
    if (entries_.all.empty()) refuse("it has no numbers");
    place_named_rows();
  }

  Entries result() { return std::move(entries_); }

 private:
  [[noreturn]] void refuse(const std::string& why, std::size_t line = 0) const {
    throw Doubt{line == 0 ? binding_->line : line,
                "cannot read " + quote(binding_->variable->name()) + ": " + why};
  }

  void place_array(const Value& array) {
    const bool is_one_list = array.line > 0;
    std::size_t length = array.items.size();
    while (!array.is_sized && length > 0 && array.items[length - 1].line == 0 &&
           !array.items[length - 1].has_numbers())
      --length;
    if (is_one_list && !entries_.all.empty() && entries_.length != length)
      throw given_twice(entries_.title, entries_.line(), array.line);
    if (is_one_list) entries_.length = length;
    entries_.room = is_one_list || array.is_sized ? array.items.size() : limits::tableau_stages;
    add({}, array, !is_one_list);
  }

  void place_member(const std::vector<std::string>& label, const Value& value) {
    const std::vector<Place> places = places_in(label, value.is_list());
    if (rank_ == 2 && places.size() == 1 && !value.is_list()) {
      warnings_.push_back({binding_->line, quote(binding_->variable->name()) +
                                               " has one index, and is left aside"});
      return;
    }
    const std::size_t start = entries_.all.size();
    add(places, value, false);
    if (!value.is_list()) return;
    const NamedRow row{start, entries_.all.size(), static_cast<int>(value.items.size())};
    if (!named_rows_.emplace(places[0].index, row).second) refuse("it is given twice");
  }

  // a21, a0201 and a1110 split in the middle. a101 is row 10, as no row is called 1 with column 01.
  std::vector<Place> places_in(const std::vector<std::string>& label, bool names_row) {
    std::vector<std::string> parts = label;
    if (rank_ == 2 && label.size() == 1 && !names_row && label[0].size() > 1) {
      const std::size_t middle = (label[0].size() + 1) / 2;
      parts = {label[0].substr(0, middle), label[0].substr(middle)};
      above_diagonal_ = above_diagonal_ || std::stoi(parts[1]) > std::stoi(parts[0]);
      three_digits_ = three_digits_ || label[0].size() == 3;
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
    if (value.has_numbers()) return entries_.all.push_back({places[0], places[1], value});
    entries_.has_blanks = true;
  }

  // Libraries number the rows a1, a2, ... from the first stage or the second, so the lengths
  // decide.
  void place_named_rows() {
    std::optional<int> offset;
    for (const auto& [number, row] : named_rows_) {
      const int shortfall = number - row.length;
      if (offset.value_or(shortfall) != shortfall || shortfall > 1 || shortfall < 0)
        throw Doubt{entries_.line(),
                    "the rows " + entries_.title + " do not grow by one entry each"};
      offset = shortfall;
      for (std::size_t i = row.from; i < row.to; ++i) entries_.all[i].row = {row.length, false};
    }
    entries_.may_be_shifted = offset == 0;
  }

  struct NamedRow {
    std::size_t from, to;  // among the entries
    int length;
  };

  Entries entries_;
  std::size_t rank_;
  std::vector<Doubt>& warnings_;
  const Binding* binding_ = nullptr;
  std::map<int, NamedRow> named_rows_;
  bool above_diagonal_ = false;
  bool three_digits_ = false;
};

}  // namespace

Entries entries_of(const Family& family, bool as_matrix, std::vector<Doubt>& warnings) {
  return EntryPlacer(family, as_matrix, warnings).result();
}

std::vector<Row> Entries::rows(int first_index) const {
  std::vector<Row> rows;
  for (const auto& [row, column, value] : all) {
    const std::size_t i = row.index - (row.typed ? first_index : 0);
    const std::size_t j = column.index - (column.typed ? first_index : 0);
    if (std::max(i, j) >= limits::tableau_stages) {
      throw too_many_stages(value.line);
    }
    rows.resize(std::max(rows.size(), i + 1));
    rows[i].resize(std::max(rows[i].size(), j + 1));
    if (rows[i][j] && !same(*rows[i][j], value)) {
      throw given_twice("an entry of " + title, rows[i][j]->line, value.line);
    }
    if (!rows[i][j]) rows[i][j] = value;
  }
  return rows;
}

}  // namespace clausius::detail::pasted
