#include "clausius/properties/generators.hpp"

#include "clausius/properties/detail/trial/cases.hpp"

namespace clausius {
namespace {

Quad draw_decimal(const Interval& range, rc::Random& random) {
  const std::uint64_t bits = random.next();
  double fraction = static_cast<double>(bits >> 11) * 0x1p-53;
  if (range.low > 0 && range.high >= 100 * range.low && bits % 4 == 0) {
    const double ratio = detail::magnitude(range.high / range.low);
    fraction = (std::pow(ratio, fraction) - 1) / (ratio - 1);
  }
  return detail::decimal_in(range, fraction);
}

rc::Seq<Case> rounder_cases(const System& system, const Case& at) {
  const auto& coordinates = system.coordinates();
  const int count = static_cast<int>(coordinates.size());
  const auto options = [&](int i) {
    return detail::rounder_values(at.values[i], coordinates[i].value, coordinates[i].range);
  };
  std::vector<Case> rounder;
  // Whole blocks first, so that a system of many variables shrinks in few trials.
  for (int block = count; block > 2; block /= 2) {
    for (int first = 0; first < count; first += block) {
      Case changed = at;
      for (int i = first; i < std::min(count, first + block); ++i) {
        if (const auto values = options(i); !values.empty()) changed.values[i] = values.front();
      }
      if (changed.values != at.values) rounder.push_back(std::move(changed));
    }
  }
  const Interval& steps = system.description().steps;
  for (const Quad& h : detail::rounder_values(at.h, nominal_case(system).h, steps)) {
    if (system.description().listed_steps.empty()) rounder.push_back({h, at.values});
  }
  for (int i = count - 1; i >= 0; --i) {
    for (const Quad& value : options(i)) rounder.emplace_back(at).values[i] = value;
  }
  return rc::seq::fromContainer(std::move(rounder));
}

rc::Shrinkable<Case> shrinkable(const System& system, Case at) {
  return rc::shrinkable::shrinkRecur(
      std::move(at), [system](const Case& from) { return rounder_cases(system, from); });
}

}  // namespace

rc::Gen<Quad> decimals(const Interval& range, const Quad& nominal) {
  return [=](rc::Random random, int /*size*/) {
    return rc::shrinkable::shrinkRecur(draw_decimal(range, random), [=](const Quad& value) {
      return rc::seq::fromContainer(detail::rounder_values(value, nominal, range));
    });
  };
}

rc::Gen<Case> cases(const System& system) {
  return [system](rc::Random random, int /*size*/) {
    const SystemDescription& description = system.description();
    Case at{detail::allowed_step(description, draw_decimal(description.steps, random)), {}};
    for (const Coordinate& x : system.coordinates()) {
      at.values.push_back(draw_decimal(x.range, random));
    }
    return shrinkable(system, std::move(at));
  };
}

// These two drive the generator and its shrink tree directly. RapidCheck's runner keeps global
// state, and obeys RC_PARAMS, under which a property can pass with no case at all.
std::vector<Case> detail::draw_cases(const System& system, int count, std::uint64_t seed) {
  const rc::Gen<Case> generator = cases(system);
  rc::Random random(seed);
  std::vector<Case> drawn;
  drawn.reserve(count);
  while (std::ssize(drawn) < count) drawn.push_back(generator(random.split()).value());
  return drawn;
}

Case detail::shrink(const System& system, const Case& start,
                    const std::function<bool(const Case&)>& fails) {
  constexpr std::size_t most_trials = 500;
  std::vector<Case> passed;  // the search offers the same ones again after each success
  const auto still_fails = [&](const Case& at) {
    const auto same = [&](const Case& seen) { return seen.h == at.h && seen.values == at.values; };
    if (passed.size() >= most_trials || std::ranges::any_of(passed, same)) return false;
    if (fails(at)) return true;
    passed.push_back(at);
    return false;
  };
  return rc::shrinkable::findLocalMin(shrinkable(system, start), still_fails).first;
}

}  // namespace clausius
