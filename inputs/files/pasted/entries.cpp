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
  return {line, fmt::format("{} has another value in line {}: if the file has two tables, keep one",
                            title, before)};
}

bool is_all_zero(const Value& value) {
  return value.estimate == 0 && std::ranges::all_of(value.items, is_all_zero);
}

class EntryPlacer {
 public:
  EntryPlacer(const Family& family, bool as_matrix, std::vector<Doubt>& warnings)
      : entries_{family.title(), family.numbered}, rank_(as_matrix ? 2 : 1), warnings_(warnings) {
    for (const Family::Member& member : family.members) {
      assignment_ = member.assignment;
      place(member.label, &member == &family.members.back());
    }
    if (entries_.all.empty()) refuse("it has no numbers");
    place_named_rows();
  }

  Entries result() { return std::move(entries_); }

 private:
  [[noreturn]] void refuse(const std::string& why, std::size_t line = 0) const {
    throw Doubt{line == 0 ? assignment_->line : line,
                "cannot read " + quote(assignment_->target.spelling()) + ": " + why};
  }

  // Before its entries, an array may be made, and filled with zeros.
  [[nodiscard]] bool only_prepares(bool whole, bool computed) const {
    const std::optional<Value>& value = assignment_->value;
    if (!entries_.all.empty()) return false;
    return value ? (whole || computed) && is_all_zero(*value) : whole && assignment_->allocates;
  }

  void place(const std::vector<std::string>& label, bool last) {
    std::vector<int> subscripts = assignment_->target.subscripts;
    const std::optional<Value>& value = assignment_->value;
    const bool whole = label.empty() && subscripts.empty();
    const bool computed = std::ranges::any_of(subscripts, [](int i) { return i < 0; });
    if (!last && only_prepares(whole, computed)) return;
    if (assignment_->mention && computed) return;
    if (!value) refuse(assignment_->doubt.cause, assignment_->doubt.line);
    if (value->is_list() && computed && subscripts.back() == Reference::all) subscripts.pop_back();
    std::vector<Place> places = places_in(label, value->is_list() || !subscripts.empty());
    for (const int i : subscripts) {
      if (i < 0) refuse("its subscripts are not plain numbers");
      places.push_back({i, true});
    }
    if (rank_ == 2 && label.size() == 1 && places.size() == 1 && !value->is_list()) {
      warnings_.push_back({assignment_->line,
                           quote(assignment_->target.name) + " has one index, and is left aside"});
      return;
    }
    if (whole && value->is_list()) {
      if (list_ != nullptr && same(*list_, *value)) return;
      if (list_ != nullptr) throw given_twice(entries_.title, list_->line, assignment_->line);
      if (value->items.size() > limits::tableau_stages) throw too_many_stages(value->line);
      list_ = &*value;
      entries_.length = value->items.size();
    }
    const std::size_t start = entries_.all.size();
    add(places, *value);
    if (rank_ == 2 && label.size() == 1 && (value->is_list() || !subscripts.empty())) {
      for (std::size_t i = start; i < entries_.all.size(); ++i) {
        named_rows_[places[0].index].push_back(i);
      }
    }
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

  void add(std::vector<Place> places, const Value& value) {
    if (value.is_list()) {
      places.push_back({0, false});
      for (const Value& item : value.items) {
        add(places, item);
        ++places.back().index;
      }
      return;
    }
    if (places.size() != rank_) {
      refuse(rank_ == 2 ? "it is not made of rows of numbers" : "it is not one row of numbers");
    }
    if (rank_ == 1) places.insert(places.begin(), {0, false});
    // Found here, a second table is named before the troubles that it causes further on.
    const auto [known, is_new] = seen_.emplace(std::pair(places[0], places[1]), &value);
    if (is_new) return entries_.all.push_back({places[0], places[1], value});
    if (!same(*known->second, value))
      throw given_twice(quote(assignment_->target.spelling()), known->second->line,
                        assignment_->line);
  }

  // Libraries number the rows a1, a2, ... from the first stage or the second, so the lengths
  // decide.
  void place_named_rows() {
    std::optional<int> offset;
    for (const auto& [number, members] : named_rows_) {
      const int length = static_cast<int>(members.size());
      if (offset.value_or(number - length) != number - length || number - length > 1 ||
          number < length) {
        throw Doubt{entries_.all[members[0]].value.line,
                    "the rows " + entries_.title + " do not grow by one entry each"};
      }
      offset = number - length;
      for (const std::size_t i : members) entries_.all[i].row = {length, false};
    }
    entries_.may_be_shifted = offset == 0;
  }

  Entries entries_;
  std::size_t rank_;
  std::vector<Doubt>& warnings_;
  const Assignment* assignment_ = nullptr;
  const Value* list_ = nullptr;
  std::map<std::pair<Place, Place>, const Value*> seen_;
  std::map<int, std::vector<std::size_t>> named_rows_;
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
      throw given_twice("this entry of " + title, rows[i][j]->line, value.line);
    }
    if (!rows[i][j]) rows[i][j] = value;
  }
  return rows;
}

}  // namespace clausius::detail::pasted
