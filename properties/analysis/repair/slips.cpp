#include "clausius/properties/analysis/repair/slips.hpp"

namespace clausius::detail::proof {
namespace {

// Every number is within 1 / q^2 of fractions p / q. One this much closer is no accident.
constexpr double closeness_of_simple_fraction = 1e-5;
constexpr double largest_denominator = 1e14;  // quad could not show that of a larger one
constexpr std::size_t longest_edited_text = 200;

std::optional<Reading> simple_fraction(const Quad& value, const Quad& error) {
  std::array<Quad, 2> p{0, 1};
  std::array<Quad, 2> q{1, 0};
  for (Quad rest = abs(value); q[1] < largest_denominator; rest = 1 / (rest - floor(rest))) {
    p = {p[1], floor(rest) * p[1] + p[0]};
    q = {q[1], floor(rest) * q[1] + q[0]};
    const Quad distance = abs(abs(value) - p[1] / q[1]);
    if (!(distance <= error && distance * q[1] * q[1] < closeness_of_simple_fraction) ||
        !(q[1] < largest_denominator))
      continue;
    const Quad top = value < 0 && p[1] != 0 ? -p[1] : p[1];
    return Reading{to_string(top) + (q[1] == 1 ? "" : "/" + to_string(q[1])), top / q[1]};
  }
  return std::nullopt;
}

// A decimal, or a quotient of two.
std::optional<Quad> plain_value(const std::string& text) {
  const std::size_t bar = text.find('/');
  std::optional<Quad> top = parse_decimal(text.substr(0, bar));
  if (!top || bar == std::string::npos) return top;
  const std::optional<Quad> bottom = parse_decimal(text.substr(bar + 1));
  return bottom ? std::optional<Quad>(*top / *bottom) : std::nullopt;
}

// Each text that one slip turns into `typed`.
std::vector<Reading> edits_of(const std::string& typed) {
  std::vector<Reading> all;
  const auto edit = [&](std::size_t at, std::size_t count, const std::string& with,
                        const char* slip) {
    all.push_back({std::string(typed).replace(at, count, with), 0, slip});
  };
  const auto is_digit_at = [&](std::size_t at) {
    return at < typed.size() && typed[at] >= '0' && typed[at] <= '9';
  };
  edit(0, typed.starts_with('-') ? 1 : 0, typed.starts_with('-') ? "" : "-", "a sign");
  for (std::size_t at = 0; at <= typed.size(); ++at) {
    if (typed[at] == '-' || typed[at] == '+') edit(at, 1, typed[at] == '-' ? "+" : "-", "a sign");
    if (is_digit_at(at) && is_digit_at(at + 1))
      edit(at, 2, {typed[at + 1], typed[at]}, "two digits swapped");
    if (is_digit_at(at)) edit(at, 1, "", "a digit too many");
    for (char digit = '0'; digit <= '9'; ++digit) {
      if (is_digit_at(at)) edit(at, 1, {digit}, "a wrong digit");
      if (is_digit_at(at) || is_digit_at(at - 1)) edit(at, 0, {digit}, "a digit dropped");
    }
  }
  return all;
}

}  // namespace

std::string written(const Quad& value) {
  std::string brief = to_string(value, 30);
  constexpr std::size_t short_decimal = 22;
  if (brief.size() < short_decimal && parse_decimal(brief) == value) return brief;
  const std::optional<Reading> fraction = simple_fraction(value, 2 * epsilon<Quad> * abs(value));
  return fraction ? fraction->text : to_string(value, 36);
}

std::vector<Reading> readings_of(const Quad& value, const Quad& error, const std::string& typed,
                                 const Coefficients::Source* source) {
  std::vector<Reading> all;
  Quad nearest = error;
  for (Reading& edit :
       typed.size() <= longest_edited_text ? edits_of(typed) : std::vector<Reading>()) {
    std::optional<Quad> meant = plain_value(edit.text);
    if (!meant && source != nullptr && source->evaluate) meant = source->evaluate(edit.text);
    if (!meant || !(abs(*meant - value) < nearest)) continue;
    nearest = abs(*meant - value);
    edit.value = *meant;
    all = {std::move(edit)};
  }
  if (std::optional<Reading> fraction = simple_fraction(value, error)) {
    // A last digit that is merely rounded better is no slip, if the fraction is known.
    const bool rounds = !all.empty() && abs(fraction->value - value) < nearest / 2;
    all.insert(rounds && all.front().slip == "a digit dropped" ? all.begin() : all.end(),
               *fraction);
  }
  for (const int digits : {17, 34}) {
    const std::string text = to_string(value, digits);
    all.push_back({text, parse_decimal(text).value_or(value), "", false});
  }
  return all;
}

}  // namespace clausius::detail::proof
