#include "clausius/files/tableau_file.hpp"

#include <fmt/format.h>

#include "clausius/files/limits.hpp"
#include "clausius/schemes/from_data.hpp"

namespace clausius::detail {
namespace {

// The arrays of one table of a file, each with an entry for each stage.
class StageArrays {
 public:
  /// The list `weights`, which is called `counter`, sets the number of stages.
  StageArrays(const Item& table, CoefficientReader& numbers, const Item& weights,
              std::string counter)
      : stages(some_of(weights, limits::tableau_stages).size()),
        table_(table),
        numbers_(numbers),
        prefix_(table.key().empty() ? "" : table.key() + "."),
        counter_(std::move(counter)) {}

  Coefficients::List list(const std::string& key) {
    return numbers_.list(one_each(key, key == "c" ? "nodes" : "entries"), prefix_ + key);
  }
  Coefficients::List optional_list(const std::string& key) {
    return table_.find(key) != nullptr ? list(key) : Coefficients::List();
  }

  /// These may have one more, for the rate at the new state.
  Coefficients::List second_weights(const std::string& key) {
    const Item& item = table_[key];
    const bool has_more = item.is_list() && item.list(limits::file_bytes).size() == stages + 1;
    return has_more ? numbers_.list(item.list(stages + 1), key) : list(key);
  }

  Coefficients::Rows rows(const std::string& key) {
    Coefficients::Rows all;
    for (const Item& row : one_each(key, "rows")) {
      const auto& entries = row.list(key == "a" ? limits::stages : limits::tableau_stages);
      if (key == "a" && entries.size() > stages) {
        row.refuse(fmt::format("row {} has {} entries, but there are only {} stages",
                               all.size() + 1, entries.size(), stages));
      }
      all.push_back(numbers_.list(entries, entry_name(prefix_ + key, all.size())));
    }
    return all;
  }

  Tableau tableau(const Warn& warn) {
    Tableau read{rows("a"), list("b"), optional_list("c")};
    for (std::size_t i = 0; i < read.c.size(); ++i) {
      const std::string warning = row_sum_warning(read.a[i], read.c[i], i);
      if (!warning.empty()) warn(table_["c"].list(stages)[i].located(warning));
    }
    return read;
  }

  std::size_t stages;

 private:
  [[nodiscard]] const std::vector<Item>& one_each(const std::string& key, const char* what) const {
    const Item& item = table_[key];
    const bool lacks_a_row =
        key == "a" && item.is_list() && item.list(limits::file_bytes).size() + 1 == stages;
    return item.tuple(stages,
                      fmt::format("{} {}, one for each weight in {}{}", stages, what, counter_,
                                  lacks_a_row ? " (an explicit method's first is [])" : ""));
  }

  const Item& table_;
  CoefficientReader& numbers_;
  std::string prefix_;
  std::string counter_;
};

ReadTableau read_runge_kutta(const Item& file, CoefficientReader& numbers, const Warn& warn) {
  StageArrays arrays(file, numbers, file["b"], "b");
  const Tableau plain = arrays.tableau(warn);
  RungeKutta method{{}, {}, plain.a, plain.b, plain.c};
  method.embedded_order = claimed_order(file, "embedded_order");
  method.dense_order = claimed_order(file, "dense_order");
  if (const Item* error = file.find("b_error")) {
    if (file.find("b_embedded") != nullptr) error->refuse("give either b_embedded or b_error");
    method.b_error = arrays.second_weights("b_error");
  } else if (method.embedded_order || file.find("b_embedded") != nullptr) {
    method.b_embedded = arrays.second_weights("b_embedded");
  }
  if (method.dense_order || file.find("dense") != nullptr) method.dense = arrays.rows("dense");
  return {method, arrays.stages};
}

template <class Method>
ReadTableau read_pair(const Item& first, const Item& second, CoefficientReader& numbers,
                      const Warn& warn) {
  const auto part = [&](const Item& table) {
    table.allow({"a", "b", "c"});
    return StageArrays(table, numbers, first["b"], first.key() + ".b").tableau(warn);
  };
  const Tableau leading = part(first);
  return {Method{{}, {}, leading, part(second)}, leading.b.size()};
}

}  // namespace

ReadTableau read_tableau(Coefficients::Kind kind, const Item& file, CoefficientReader& numbers,
                         const Warn& warn) {
  using enum Coefficients::Kind;
  if (kind == runge_kutta) return read_runge_kutta(file, numbers, warn);
  if (kind == additive)
    return read_pair<Additive>(file["reversible"], file["irreversible"], numbers, warn);
  if (kind == partitioned) return read_pair<Partitioned>(file["q"], file["p"], numbers, warn);
  if (kind == nystrom) {
    StageArrays arrays(file, numbers, file["b"], "b");
    return {Nystrom{{},
                    {},
                    arrays.rows("a"),
                    arrays.list("c"),
                    arrays.list("b"),
                    arrays.list("b_velocity")},
            arrays.stages};
  }
  StageArrays arrays(file, numbers, file["B"], "B");
  return {LowStorage{{}, {}, arrays.list("A"), arrays.list("B"), arrays.optional_list("c")},
          arrays.stages};
}

}  // namespace clausius::detail
