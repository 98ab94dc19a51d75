#include "clausius/formula/discs.hpp"

#include <numbers>

namespace clausius::detail {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

// top / gap, where the gap is what is left of the distance to a singularity.
double over_gap(double top, double gap) { return gap > 0 ? top / gap : unbounded; }

// What is left of two motions that are equal by symmetry is rounding.
double net(double a, double b) { return std::abs(a + b) < 0x1p-32 * std::abs(a) ? 0 : a + b; }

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
                             const Region& region) {
  struct Spread {
    double linear = 0;
    double rest = 0;
  };
  std::vector<Spread> spreads(values.size());
  std::vector<double> radii(values.size());
  const auto spread_of = [&](int slot) -> Spread {
    const Node& node = program.code[slot];
    const auto entry = [&](const Vector<double>& v) {
      return node.index() < v.size() ? v[node.index()] : 0;
    };
    if (node.op == Op::input) return {entry(region.line), entry(region.box)};
    const int a = node.a;
    const int b = std::max(node.b, 0);
    const Spread &left = spreads[a], &right = spreads[b];
    switch (node.op) {
      case Op::add: return {net(left.linear, right.linear), left.rest + right.rest};
      case Op::subtract: return {net(left.linear, -right.linear), left.rest + right.rest};
      case Op::negate: return {-left.linear, left.rest};
      case Op::multiply:
        return {values[a] * right.linear + values[b] * left.linear,
                bound_product(std::abs(values[a]), right.rest) +
                    bound_product(std::abs(values[b]), left.rest) +
                    bound_product(radii[a], radii[b])};
      case Op::divide:
        return {0, over_gap(radii[a] + bound_product(std::abs(values[slot]), radii[b]),
                            std::abs(values[b]) - radii[b])};
      default: return {0, swing_of(program, values, slot, radii[a])};
    }
  };
  for (int slot = program.prelude; slot < std::ssize(radii); ++slot) {
    if (region.holds_gates && program.code[slot].op == Op::step) continue;
    Spread& spread = spreads[slot] = spread_of(slot);
    spread.rest += region.epsilon * std::abs(values[slot]);
    radii[slot] = std::abs(spread.linear) + spread.rest;
  }
  return radii;
}

bool is_tame(const Program& program, const std::vector<double>& values,
             const std::vector<double>& radii) {
  for (int slot = program.prelude; slot < std::ssize(radii); ++slot) {
    const Node& node = program.code[slot];
    if (node.op == Op::divide && !(radii[node.b] <= std::abs(values[node.b]) / 2)) return false;
    if (node.is_function() && !(radii[slot] < std::max(1.0, std::abs(values[slot])))) return false;
  }
  return true;
}

}  // namespace clausius::detail
