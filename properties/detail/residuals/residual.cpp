#include "clausius/properties/detail/residuals/residual.hpp"

namespace clausius::detail {
namespace {

Message name_entry(const System& system, const Residual& residual) {
  std::string indices;
  for (const int i : residual.entry) {
    if (i >= 0) indices += (indices.empty() ? "" : ", ") + system.coordinates()[i].name;
  }
  return marked(residual.what) + (residual.of.empty() ? "" : " of " + std::string(residual.of)) +
         " is not zero" + (indices.empty() ? "" : " in entry (" + indices + ")");
}

}  // namespace

Outcome Outcome::violation(Message why, double defect) {
  return {.status = Status::violated, .reason = std::move(why), .defect = defect, .relative = 1};
}

Outcome Outcome::not_finite(Message why) {
  return violation(std::move(why), std::numeric_limits<double>::quiet_NaN());
}

Outcome Outcome::undecided(Message why) { return {Status::undecided, std::move(why)}; }

Outcome Outcome::excused(Message why) { return {.reason = std::move(why), .is_excused = true}; }

Outcome Outcome::suspect(Message why) {
  return {.status = Status::undecided, .reason = std::move(why), .is_suspect = true};
}

Outcome& Outcome::operator+=(const Outcome& other) {
  const double larger_floor = std::max(floor, other.floor);
  const double coarser = std::max(resolution, other.resolution);
  if (other.status > status || (satisfied() && other.is_excused)) *this = other;
  floor = larger_floor;
  resolution = coarser;
  return *this;
}

Outcome judge(const System& system, const Residuals& residuals, double tolerance, int through) {
  Outcome outcome;
  int lowest = 0;
  for (const Residual& residual : residuals) {
    lowest = std::min(lowest, residual.value.series().valuation());
  }
  for (int power = lowest; power <= through; ++power) {
    const Residual* worst = nullptr;
    double noise = 0;
    double size = 0;
    bool unknown = false;
    for (const Residual& residual : residuals) {
      const Series& series = residual.value.series();
      const Term term = series[power];
      unknown = unknown || power >= series.known() || !term.finite();
      if (!term.finite()) continue;
      if (residual.span > 0) {
        noise = std::max(noise, term.noise / residual.unit);
        const bool spanned = through == 0 && std::isfinite(residual.span);
        size = std::max(
            size, (spanned ? residual.span : std::min(term.size, residual.span)) / residual.unit);
      }
      if (term.is_noise()) continue;
      const double relative = magnitude(term.value) / term.size;
      if (term.vanishes(tolerance)) {
        outcome.floor = std::max(outcome.floor, relative);
        continue;
      }
      outcome.relative = std::max(outcome.relative, relative);
      if (worst == nullptr || magnitude(term.value) / residual.unit > outcome.extent) {
        worst = &residual;
        outcome.defect = magnitude(term.value);
        outcome.extent = outcome.defect / residual.unit;
      }
    }
    outcome.noise = noise;
    if (worst != nullptr) {
      outcome.status = Outcome::Status::violated;
      outcome.reason = name_entry(system, *worst);
      if (through > 0) outcome.power = power;
      return outcome;
    }
    if (unknown) {
      return Outcome::undecided(through > 0 ? "the step has no expansion in powers of h"
                                            : "a value or a derivative is not finite");
    }
    outcome.resolution = noise > 0 ? std::min(1.0, noise / size) : 0;
  }
  return outcome;
}

void add_components(Residuals& residuals, const System& system, const Vector<Jet>& difference,
                    const char* what) {
  for (int i = 0; i < difference.size(); ++i) {
    residuals.push_back({difference[i], what, {i, -1, -1}, system.scales()[i], system.scales()[i]});
  }
}

Residuals asymmetry(const Sparse& a, int sign, const char* what) {
  Residuals residuals;
  for (const auto& [place, entry] : plus(a, -sign, transposed(a))) {
    if (place[0] <= place[1]) residuals.push_back({entry, what, {place[0], place[1], -1}});
  }
  return residuals;
}

}  // namespace clausius::detail
