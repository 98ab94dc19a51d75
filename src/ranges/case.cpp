#include "clausius/ranges/case.hpp"

#include <ostream>

namespace clausius {
namespace {

// A correctly rounded quotient of two exact numbers is the quad that the decimal parses to.
Quad rounded_to(const Quad& value, int exponent, int offset = 0) {
  static const std::vector<Quad> powers = [] {
    std::vector<Quad> exact{1};
    while (exact.size() < 48) exact.emplace_back(exact.back() * 10);
    return exact;
  }();
  if (std::abs(exponent) >= std::ssize(powers)) {
    const Quad count = round(value / pow(Quad(10), exponent)) + offset;
    return parse_decimal(to_string(count) + "e" + std::to_string(exponent)).value_or(value);
  }
  const Quad& power = powers[std::abs(exponent)];
  return exponent < 0 ? (round(value * power) + offset) / power
                      : (round(value / power) + offset) * power;
}

int decade(const Quad& x) { return static_cast<int>(std::floor(std::log10(detail::magnitude(x)))); }

bool contains(const Interval& range, const Quad& x) { return range.low <= x && x <= range.high; }

}  // namespace

std::ostream& operator<<(std::ostream& out, const Case& at) {
  out << "h = " << to_string(at.h) << ", values";
  for (const Quad& value : at.values) out << ' ' << to_string(value);
  return out;
}

std::string describe(const System& system, const Case& at, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(at.values.size(), most); ++i) {
    text +=
        (i > 0 ? ", " : "") + system.coordinates()[i].name + " = " + to_string(at.values[i], 17);
  }
  return at.values.size() > most ? text + ", ..." : text;
}

Case nominal_case(const System& system) {
  const Interval& steps = system.description().steps;
  const Quad h = rounded_to(steps.high / 2, decade(steps.high / 2));
  const bool allowed = contains(steps, h) && system.description().listed_steps.empty();
  return {allowed ? h : steps.high, system.values()};
}

bool detail::is_beyond_ranges(const System& system, const Vector<double>& x) {
  for (int i = 0; i < x.size(); ++i) {
    const auto& [low, high] = system.original().coordinates[i].range;
    if ((x[i] < low || x[i] > high) && std::ranges::count(system.derivation().periodic(), i) == 0)
      return true;
  }
  return false;
}

Quad detail::allowed_step(const SystemDescription& system, const Quad& h) {
  if (system.listed_steps.empty() || system.steps.is_point()) return h;
  std::vector<Quad> listed = system.listed_steps;
  std::ranges::sort(listed);
  const double share = magnitude((h - system.steps.low) / (system.steps.high - system.steps.low));
  const auto index = static_cast<std::size_t>(share * static_cast<double>(listed.size()));
  return listed[std::min(index, listed.size() - 1)];
}

Quad detail::decimal_in(const Interval& range, double fraction, int digits) {
  if (range.is_point() || fraction <= 0) return range.low;
  if (fraction >= 1) return range.high;
  const Quad width = range.high - range.low;
  const Quad value = range.low + width * fraction;
  const bool one_sign = range.low > 0 || range.high < 0;
  const int exponent = decade(one_sign ? std::min(width, Quad(abs(value))) : width) - digits + 1;
  return std::clamp(rounded_to(value, exponent), range.low, range.high);
}

Quad detail::decimal_near(const Quad& value, double scale, int digits) {
  return rounded_to(value, decade(scale) - digits + 1);
}

std::vector<Quad> detail::rounder_values(const Quad& value, const Quad& nominal,
                                         const Interval& range) {
  std::vector<Quad> rounder;
  // False once the value itself comes up: nothing after it is rounder, so shrinking ends.
  const auto offer = [&](const Quad& candidate) {
    if (candidate == value) return false;
    if (contains(range, candidate) && std::ranges::count(rounder, candidate) == 0) {
      rounder.push_back(candidate);
    }
    return true;
  };
  if (range.is_point() || !offer(nominal) || !offer(0)) return rounder;
  const int top = decade(std::max(abs(range.low), abs(range.high)));
  for (int exponent = top; exponent > top - 20; --exponent) {
    const Quad nearest = rounded_to(value, exponent);
    if (!offer(nearest)) break;
    offer(rounded_to(value, exponent, nearest < value ? 1 : -1));
  }
  return rounder;
}

}  // namespace clausius
