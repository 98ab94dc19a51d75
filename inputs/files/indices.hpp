// Indexed names and sums.
//
//   [indices]       N = 20 is a size, and i = [1, "N"] an index with its first and last value
//   q[i + 1]        the name q_3, where i is 2
//   sum(i, term)    the terms for each value of i, added
//
// An entry of a list that has a free index, or a key that has one, stands for one for each value.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "clausius/files/formula.hpp"

namespace clausius::detail {

class Item;

/// The table [indices], with the values that they have in one place. Members throw InputError.
class Indices {
 public:
  Indices() = default;
  explicit Indices(const Item& file);

  [[nodiscard]] bool is_declared() const { return table_ != nullptr; }
  /// Of a size, or of an index in use. Nothing for any other name.
  [[nodiscard]] std::optional<int> value_of(const std::string& name) const;
  /// "q_3" for q[i + 1].
  [[nodiscard]] std::string written_out(const Formula& name) const;
  [[nodiscard]] const Item& index_of(const Formula& sum) const;
  /// Those that have no value yet and are not summed over, in the order of the table.
  [[nodiscard]] std::vector<const Item*> free_in(const Item& entry) const;
  void for_each_value(const Item& index, const std::function<void()>& action);
  /// Towards the limit of what a file may grow to.
  void spend(std::size_t bytes) const;

  /// `item`, with its lists and keys repeated for each value of their free indices.
  Item expand(const Item& item);

 private:
  struct Table;
  [[nodiscard]] const Item* range_of(const std::string& name) const;
  [[nodiscard]] int whole_number(const Formula& formula) const;
  [[nodiscard]] int whole_number(const Item& item) const;
  void collect_free(const Formula& formula, std::set<const Item*>& free) const;
  void collect_free(const Item& item, bool with_value, std::set<const Item*>& free) const;
  void for_all_values(std::set<const Item*> free, const std::function<void()>& action);
  [[nodiscard]] std::string key_of(const Item& entry) const;

  std::shared_ptr<Table> table_;
  std::map<std::string, int> values_;
};

/// The file itself, if it has no [indices].
Item with_indices_written_out(Item file);

}  // namespace clausius::detail
