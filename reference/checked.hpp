// The reference, with a measure of its global error.
//
// A system may amplify errors, as a chaotic one does. So a second solution takes shorter steps,
// and rounds another way. The two part as fast as each leaves the true one.
#pragma once

#include "clausius/model/model.hpp"
#include "clausius/reference/taylor.hpp"

namespace clausius {

class CheckedReference {
 public:
  /// What the reference is good to, relative to the size of the state, unless loss() says
  /// otherwise.
  static constexpr double accuracy = 1e-28;

  explicit CheckedReference(const System& system);

  /// As Reference::at().
  Vector<Quad> at(const Quad& t);

  /// The largest error of any state returned, relative to its size.
  [[nodiscard]] double error() const { return error_; }
  /// From when the accuracy was missed, and what was reached, in words. Empty if it never was.
  [[nodiscard]] std::string loss() const;
  /// The first jump of the energy or the entropy that the solution has crossed, in words, or empty.
  [[nodiscard]] const std::string& jump() const { return jump_; }

 private:
  double error_at(const Quad& t, const Vector<Quad>& x);
  Vector<Quad> advance_to(const Quad& t);

  Model<Quad> model_;
  Vector<Quad> last_state_;
  std::string jump_;
  Reference first_;
  Reference second_;
  double error_ = 0;
  std::optional<Quad> first_miss_;
};

}  // namespace clausius
