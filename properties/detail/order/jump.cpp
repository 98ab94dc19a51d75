// Why a step does not tend to no step: it wraps a variable, or projects, and the system does not
// say so.
#include <numbers>

#include "clausius/properties/detail/order/witnesses.hpp"
#include "clausius/properties/detail/search/gauge.hpp"

namespace clausius::detail {
namespace {

constexpr double tiny_share = 0x1p-16;  // of a step
constexpr double least_jump = 1e-3;     // of the scales
constexpr double same_size = 1e-3;

// Is the field the same a `shift` further along this variable?
bool repeats(const Probe& at, int variable, double shift) {
  Vector<double> turned = at.x;
  turned[variable] += shift;
  const Vector<double> field = at.model.field(at.x);
  return at.size_of(at.model.field(turned) - field) <= same_size * at.size_of(field);
}

std::string as_period(double period) {
  const double turn = 2 * std::numbers::pi;
  return std::abs(period / turn - 1) < same_size ? "2*pi" : to_string(period, 4);
}

}  // namespace

// A step may wrap only where it leaves the box, so it is also tried from where the flow ends.
std::string describe_jump(const Trial& trial, const Case& failing) {
  const System& system = trial.system();
  std::string periodic;
  std::string miswrapped;
  bool projects = false;
  const Test look = [&](const Case& where, bool /*thorough*/) {
    const Probe at(trial, where, Friction::on);
    for (const Vector<double>& x : {at.x, at.model.exact_flow(at.x, at.h)}) {
      const Vector<double> jump =
          at.step(x, tiny_share) - at.model.exact_flow(x, tiny_share * at.h);
      int i = 0;
      if (!(jump.cwiseQuotient(system.scales()).cwiseAbs().maxCoeff(&i) > least_jump)) continue;
      if (std::ranges::count(system.derivation().periodic(), i) > 0)
        miswrapped = system.coordinates()[i].name;
      // A state close by is wrapped by as much.
      const Vector<double> close = x + least_jump * system.scales();
      const double other =
          (at.step(close, tiny_share) - at.model.exact_flow(close, tiny_share * at.h))[i];
      const bool wraps =
          std::abs(other / jump[i] - 1) < same_size * least_jump && repeats(at, i, jump[i]);
      projects = projects || !wraps;
      if (wraps && periodic.empty())
        periodic = system.coordinates()[i].name + " = \"" + as_period(std::abs(jump[i])) + "\"";
    }
    return Outcome{};
  };
  std::ignore = trial.attempt(look, failing, false);
  for (int k = 0; k < Trial::thorough_cases && periodic.empty(); ++k)
    std::ignore = trial.attempt(look, {failing.h, system.sample(k)}, false);
  if (!miswrapped.empty()) {
    return "; however short it is, a step moves " + miswrapped +
           " by what is no whole period. Is it wrapped rightly?";
  }
  if (!periodic.empty() && !projects) {
    return "; however short it is, a step jumps by a constant. If that is a period, give the "
           "system [periodic] " +
           periodic;
  }
  if (!projects || !system.constraints().empty()) return {};
  return "; however short it is, a step moves the state. If it projects onto constraints, give the "
         "system [constraints]";
}

}  // namespace clausius::detail
