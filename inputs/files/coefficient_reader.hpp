// The numbers of a scheme file. Each is remembered as it was typed, so that a wrong one can be
// named.
#pragma once

#include "clausius/files/document.hpp"
#include "clausius/stepping/coefficients.hpp"

namespace clausius::detail {

class CoefficientReader {
 public:
  /// Reads the file's [define].
  explicit CoefficientReader(const Item& file);

  /// `own_name` is the entry's name in the file, where that is not `entry`.
  Quad number(const Item& item, const std::string& entry, const std::string& own_name = {});
  Coefficients::List list(const std::vector<Item>& items, const std::string& key);

  Coefficients::Source source;

 private:
  std::map<std::string, Quad> constants_;
};

/// A list of 1 to `most` items.
const std::vector<Item>& some_of(const Item& item, std::size_t most);
std::optional<int> claimed_order(const Item& file, const char* key);

/// What Source::evaluate needs.
std::optional<Quad> try_to_evaluate(const std::string& text,
                                    const std::map<std::string, Quad>& constants = {});

/// Empty if the row sums to its node.
std::string row_sum_warning(const Coefficients::List& row, const Quad& node, std::size_t index);

}  // namespace clausius::detail
