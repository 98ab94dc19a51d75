#include "clausius/ranges/domain.hpp"

#include "clausius/model/model.hpp"
#include "clausius/ranges/cube.hpp"

namespace clausius::detail {
namespace {

std::string part_not_finite(const System& system, const std::vector<Quad>& values) {
  const Model<double> model(system, values);
  const Vector<double> x = model.initial_state();
  if (!system.constraints().empty() && !all_finite(x)) return "constraints";
  if (!system.derivation().periodic().empty()) {
    const Vector<double> periods = model.evaluate(Quantity::periods, x);
    if (!all_finite(periods) || periods.minCoeff() <= 0) return "periodic";
  }
  if (!all_finite(model.evaluate(Quantity::invariants, x))) return "invariants";
  if (!std::isfinite(model.energy(x)) || !all_finite(model.energy_gradient(x))) return "energy";
  if (!std::isfinite(model.entropy(x)) || !all_finite(model.entropy_gradient(x))) return "entropy";
  const bool has_finite_noise = std::ranges::all_of(model.noise(x), all_finite<Vector<double>>);
  if (system.derivation().is_plain())
    return !has_finite_noise ? "noise" : all_finite(model.field(x)) ? "" : "field";
  const Vector<double> probe = system.scales().cwiseInverse();
  if (!all_finite(model.poisson_times(x, probe))) return "poisson";
  if (!all_finite(model.friction_times(x, probe))) return "friction";
  if (has_finite_noise) return {};
  return system.derivation().has_temperature() ? "temperature" : "boltzmann";
}

std::string fault_of(const System& system, const std::string& part) {
  const std::string of_system = " of " + system.name();
  if (part == "constraints")
    return "the constraints" + of_system + " cannot be met, or are not independent, near ";
  if (part == "temperature" || part == "boltzmann")
    return "the noise" + of_system + " has a variance that is negative or not finite at ";
  if (part == "periodic") return "a period" + of_system + " is not a positive number at ";
  return "the " + part + (part == "poisson" || part == "friction" ? " matrix" : "") + of_system +
         (part[0] == 'e' ? ", or its gradient," : "") + " is not finite at ";
}

std::optional<DomainFault> fault_at(const System& system, Case at) {
  if (is_finite_at(system, at)) return std::nullopt;
  std::optional<int> culprit;
  for (int i = 0; i < std::ssize(at.values); ++i) {
    const Quad drawn = std::exchange(at.values[i], system.coordinates()[i].value);
    if (!part_not_finite(system, at.values).empty()) continue;
    at.values[i] = drawn;
    if (!culprit) culprit = i;
  }
  const std::string part = part_not_finite(system, at.values);
  std::string message = fault_of(system, part) + describe(system, at);
  if (culprit) message += "; narrow the range of " + system.coordinates()[*culprit].name;
  return DomainFault{std::move(at), part, culprit, std::move(message)};
}

}  // namespace

std::optional<DomainFault> find_domain_fault(const System& system) {
  if (auto fault = fault_at(system, nominal_case(system))) return fault;
  const Cube cube(system, false);
  for (const Cube::Point& point : cube.survey(256, 1)) {
    if (auto fault = fault_at(system, cube.decimal_case(point))) return fault;
  }
  return std::nullopt;
}

bool is_finite_at(const System& system, const Case& at) {
  return part_not_finite(system, at.values).empty();
}

void require_finite(const System& system) {
  if (const auto fault = find_domain_fault(system)) throw InputError(fault->message);
}

void require_finite(const System& system, const Case& at) {
  if (const auto fault = fault_at(system, at)) throw InputError(fault->message);
}

}  // namespace clausius::detail
