// The one place that decides whether a difference is zero.
//
// A term is rounding if it is within its noise, a floor if it is within the tolerance of the terms
// that cancelled in it, and otherwise a defect, however small.
#pragma once

#include "clausius/properties/detail/residuals/calculus.hpp"
#include "clausius/properties/finding.hpp"

namespace clausius::detail {

/// Left side minus right side, for one entry of an identity.
struct Residual {
  Jet value;
  const char* what = "";                 // the difference, as marked() takes it
  std::array<int, 3> entry{-1, -1, -1};  // state variables that index it
  double unit = 1;                       // makes the entries of one identity comparable
  // The most that the terms may count for in a resolution: an offset in E or S makes them large,
  // and makes no defect easier to see. Zero leaves the entry out.
  double span = std::numeric_limits<double>::infinity();
  std::string_view of{};  // a name that completes `what`
};
using Residuals = std::vector<Residual>;

/// What one case shows.
struct Outcome {
  enum class Status : std::uint8_t { satisfied, undecided, violated };
  Status status = Status::satisfied;
  Message reason{};
  std::optional<int> power{};  // of h, in the leading term of the defect
  double defect = 0;
  double relative = 0;      // the defect, over the terms that cancelled
  double floor = 0;         // the same, for the largest term that was tolerated
  double resolution = 0;    // the noise, over the terms that cancelled, in the highest power read
  double extent = 0;        // the defect, in its entry's unit
  double noise = 0;         // the most rounding in any entry, likewise
  bool is_suspect = false;  // undecided because something was seen that is not explained
  bool is_excused = false;  // satisfied only because the case says nothing, for `reason`

  [[nodiscard]] bool satisfied() const { return status == Status::satisfied; }
  [[nodiscard]] bool violated() const { return status == Status::violated; }
  [[nodiscard]] bool is_not_finite() const { return std::isnan(defect); }
  [[nodiscard]] bool shows_breach() const { return is_suspect || (violated() && !is_not_finite()); }
  static Outcome violation(Message why, double defect);
  static Outcome not_finite(Message why = "the step is not finite");
  static Outcome undecided(Message why);
  static Outcome excused(Message why);
  static Outcome suspect(Message why);
  /// Keeps the worse of the two, and the larger floor.
  Outcome& operator+=(const Outcome& other);
};

/// Thrown for a step, or a declaration, that returns NaN or infinity.
struct NotFinite : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Thrown where a property has no meaning in one case. That excuses the case.
struct SaysNothing : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Reads the residuals' terms up to and including h^through; at a finite h there is only h^0.
Outcome judge(const System& system, const Residuals& residuals, double tolerance, int through = 0);

/// One residual for each component of a vector shaped like the state.
void add_components(Residuals& residuals, const System& system, const Vector<Jet>& difference,
                    const char* what);
/// One residual for each pair i <= j of a - sign * transpose(a).
Residuals asymmetry(const Sparse& a, int sign, const char* what);

}  // namespace clausius::detail
