// What one property says of one scheme on one system.
#pragma once

#include <variant>

#include "clausius/properties/message.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius {

enum class Verdict : std::uint8_t { holds, fails, not_applicable, inconclusive };
std::string_view to_string(Verdict verdict);

struct Counterexample {
  Case at;
  /// The largest entry of the difference between the two sides, or its leading term in h.
  /// NaN where the step is not finite.
  double defect = 0;
  std::string replay;  ///< a shell command that exits 1 on this case and property
};

/// Evidence to draw. The words depend on the property alone, so systems can share a figure.
struct Picture {
  Message caption;
  std::string x_label;
  std::string y_label;
  bool logarithmic = false;
  std::vector<std::array<double, 2>> points{};
  /// In place of `points`, where there are several, each with its name.
  std::vector<std::pair<std::string, std::vector<std::array<double, 2>>>> curves{};
};

/// A result of a property's own. Every format prints it.
struct Detail {
  using Value =
      std::variant<std::nullptr_t, bool, int, double, std::string, std::vector<std::string>>;
  std::string key;  ///< in JSON, where "a.b" is the key b within a
  Value value;
  Message words{};  ///< a clause of the summary
  Message label{};  ///< follows the verdict in the table
  Message note{};   ///< stands under the table
};

struct Finding {
  std::string property;
  Verdict verdict = Verdict::inconclusive;
  Message reason;             ///< why it does not hold, or what qualifies its holding
  int cases = 0;              ///< random cases checked
  std::int64_t searched = 0;  ///< further points tried by the search
  std::optional<int> defect_order;
  std::optional<Counterexample> counterexample;
  std::optional<double> floor;       ///< the largest relative defect between rounding and tolerance
  std::optional<double> resolution;  ///< the smallest relative defect visible in an outside program
  std::optional<Picture> picture;

  std::optional<int> value;          ///< order and weak-order
  bool value_is_bound = false;       ///< order: no error was found, so `value` is "at least"
  std::optional<double> observed;    ///< order: the slope of the global error
  std::string sense;                 ///< conformal: "strong" or "weak"
  std::optional<double> decay_rate;  ///< conformal: -log(c) / h in the nominal case
  std::optional<Quad> smallest_failing_step;  ///< entropy and finite
  std::optional<double> margin;  ///< entropy: the least ratio of what was produced to what was due
  /// degeneracy and modified-energy: c, where they need the temperature scaled by 1 + c h^r.
  std::optional<double> temperature_correction;
  bool trivial = false;  ///< it holds, but no scheme could have failed it; `reason` says why
  std::vector<Detail> details{};
};

/// Its `details`, after those that have fields of their own.
std::vector<Detail> details_of(const Finding& finding);

/// The finding in plain words, on one line, without its counterexample.
Message summarise(const Finding& finding);

}  // namespace clausius
