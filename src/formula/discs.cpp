#include "clausius/formula/discs.hpp"

#include <numbers>

namespace clausius::detail {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

// top / gap, where the gap is what is left of the distance to a singularity.
double over_gap(double top, double gap) { return gap > 0 ? top / gap : unbounded; }

double swing_of_logarithm(double distance, double r) {
  return std::log1p(over_gap(r, distance - r));
}

// tan(a + w) - tan a = tan w (1 + y^2) / (1 - y tan w), and likewise for tanh.
double swing_of_tangent(double y, double slope, double r) {
  if (r >= std::numbers::pi / 2) return unbounded;
  return over_gap(std::tan(r) * slope, 1 - std::abs(y) * std::tan(r));
}

double swing_of_tanh(double a, double y, double r) {
  const double decay = std::exp(-2 * (std::abs(a) - r));  // tanh z = 1 - 2 / (exp(2 z) + 1)
  return std::min(over_gap(-2 * decay * std::expm1(-2 * r), 1 - decay),
                  swing_of_tangent(y, std::pow(std::cosh(a), -2), r));
}

double swing_of_erf(double a, double r) {
  const double inward = std::min(r, std::abs(a) / 2);  // where the real part of z^2 is least
  const double least_square = std::pow(std::abs(a) - inward, 2) + inward * inward - r * r;
  return 2 * std::numbers::inv_sqrtpi * r * std::exp(-least_square);
}

double swing(Op op, double a, double b, double y, double r) {
  const auto of_power = [&](double exponent) {
    return std::abs(y) * std::expm1(std::abs(exponent) * swing_of_logarithm(std::abs(a), r));
  };
  switch (op) {
    case Op::pow: return of_power(b);
    case Op::sqrt: return of_power(0.5);
    case Op::cbrt: return of_power(1.0 / 3);
    case Op::log: return swing_of_logarithm(a, r);
    case Op::log1p: return swing_of_logarithm(std::exp(y), r);
    case Op::asinh: return swing_of_logarithm(std::hypot(1, a), r);
    case Op::atan: return over_gap(r / std::hypot(1, a), std::hypot(1, a) - r);
    case Op::exp:
    case Op::expm1: return -std::exp(a + r) * std::expm1(-r);
    case Op::sin:
    case Op::cos: return std::expm1(r);
    case Op::sinh:
    case Op::cosh: return std::cosh(a) * std::expm1(r);
    case Op::tan: return swing_of_tangent(y, 1 + y * y, r);
    case Op::tanh: return swing_of_tanh(a, y, r);
    case Op::erf: return swing_of_erf(a, r);
    default: return r < std::abs(a) ? 0 : 1;  // a gate
  }
}

}  // namespace

double swing_of(const Program& program, const std::vector<double>& values, int slot,
                double radius) {
  if (radius == 0) return 0;
  const Node& node = program.code[slot];
  const double bound =
      swing(node.op, values[node.a], values[std::max(node.b, 0)], values[slot], radius);
  return bound >= 0 ? bound : unbounded;
}

std::vector<double> radii_of(const Program& program, const std::vector<double>& values,
                             std::span<const double> of_state, Gates gates, double epsilon) {
  std::vector<double> radii(values.size());
  const auto radius_of = [&](int slot) -> double {
    const Node& node = program.code[slot];
    if (node.op == Op::input)
      return node.index() < std::ssize(of_state) ? of_state[node.index()] : 0;
    const double ra = radii[node.a];
    const double rb = node.b < 0 ? 0 : radii[node.b];
    const double a = std::abs(values[node.a]);
    const double b = node.b < 0 ? 0 : std::abs(values[node.b]);
    switch (node.op) {
      case Op::add:
      case Op::subtract:
      case Op::negate: return ra + rb;
      case Op::multiply: return bound_product(a + ra, rb) + bound_product(b, ra);
      case Op::divide: return over_gap(ra + bound_product(std::abs(values[slot]), rb), b - rb);
      default: return swing_of(program, values, slot, ra);
    }
  };
  for (int slot = program.prelude; slot < std::ssize(radii); ++slot) {
    if (gates == Gates::held && program.code[slot].op == Op::step) continue;
    radii[slot] = radius_of(slot) + epsilon * std::abs(values[slot]);
  }
  return radii;
}

}  // namespace clausius::detail
