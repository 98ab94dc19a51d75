// Eigen's vectors and matrices over the three scalars: double, Quad and Jet.
#pragma once

#include "clausius/scalar/eigen.hpp"
#include "clausius/scalar/jet.hpp"

namespace clausius::detail {

// Boost 1.74's own traits for Eigen lack infinity() and quiet_NaN().
template <class T>
struct RealTraits : Eigen::GenericNumTraits<T> {
  enum { RequireInitialization = 1, ReadCost = 4, AddCost = 40, MulCost = 40 };
  static T dummy_precision() { return 1e-28; }
};

}  // namespace clausius::detail

template <>
struct Eigen::NumTraits<clausius::Quad> : clausius::detail::RealTraits<clausius::Quad> {};
template <>
struct Eigen::NumTraits<clausius::Jet> : clausius::detail::RealTraits<clausius::Jet> {};

/// For a template that the library compiles once, in each arithmetic.
#define CLAUSIUS_EACH_SCALAR(EACH) EACH(double) EACH(Quad) EACH(Jet)

namespace clausius {

template <class T>
using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

/// The scalar that a state is made of.
template <class State>
using ScalarOf = typename std::remove_cvref_t<State>::Scalar;

/// A coefficient, given in quad, in the arithmetic of a step.
template <class T>
T coefficient(const Quad& value) {
  return static_cast<T>(value);
}

template <class Values>
bool all_finite(const Values& values) {
  using std::isfinite;
  return std::all_of(values.data(), values.data() + values.size(),
                     [](const auto& value) { return static_cast<bool>(isfinite(value)); });
}

namespace detail {

template <class To, class From>
Vector<To> converted(const From& from) {
  Vector<To> to(from.size());
  for (Eigen::Index i = 0; i < to.size(); ++i) {
    if constexpr (std::same_as<To, double>) {
      to[i] = to_double(from[i]);
    } else {
      to[i] = To(from[i]);
    }
  }
  return to;
}

template <class Jets>
std::size_t directions_of(const Jets& x) {
  std::size_t most = 0;
  for (const Jet& component : x) most = std::max(most, component.slopes().size());
  return most;
}

/// A variable far from zero rounds this many times more coarsely than its scale suggests, and so
/// does all that depends on it.
template <class Values>
double coarseness(const Values& x, const Vector<double>& scales) {
  return std::max(1.0, converted<double>(x).cwiseAbs().cwiseQuotient(scales).maxCoeff());
}

/// The most roundings in any component; NaN if one is not finite. `scales` repeats, if shorter.
template <class Values>
double most_roundings(const Values& change, const Values& reference, const Vector<double>& scales) {
  double worst = 0;
  for (Eigen::Index i = 0; i < change.size(); ++i) {
    const double count = roundings(change[i], reference[i], scales[i % scales.size()]);
    if (std::isnan(count)) return count;
    worst = std::max(worst, count);
  }
  return worst;
}

}  // namespace detail
}  // namespace clausius
