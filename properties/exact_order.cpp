#include "clausius/properties/exact_order.hpp"

#include <span>

#include "clausius/properties/detail/trial/trial.hpp"

namespace clausius {
namespace {

using detail::Friction;
using detail::LocalOrder;

OrderReading read_order_of(detail::Trial& trial) {
  if (trial.system().has_noise()) {
    const Finding& weak = trial.finding("weak-order");
    if (!weak.value) return {{}, "is unknown: " + weak.reason};
    return {ExactOrder{*weak.value, weak.value_is_bound}, {}};
  }
  LocalOrder order = trial.local_order(Friction::on);
  if (!order.trouble.empty()) return {{}, "is unknown: " + order.trouble};
  if (trial.precision()) {
    if (order.is_bound) return {{}, "is unknown: the program's noise hides its error"};
  } else {
    // Stiff friction can push a low term under the tolerance, but a term that is there without
    // friction is there with it. Order 0 means only that the scheme cannot turn friction off.
    const LocalOrder& bare = trial.local_order(Friction::off);
    if (bare.trouble.empty() && bare.value > 0 && bare.value < order.value) order = bare;
  }
  OrderReading reading{ExactOrder{order.value, order.is_bound}, {}};
  if (!order.is_bound && order.relative < detail::suspiciously_small_term) {
    reading.caveat = "rests on a term of relative size " + to_string(order.relative, 2) +
                     "; check the coefficients' digits, or raise the tolerance";
  }
  return reading;
}

}  // namespace

OrderReading read_exact_order(const Scheme& scheme, const System& system, Options options) {
  options.cases = system.has_noise() ? detail::Trial::thorough_cases : 1;
  const detail::Workers workers(1);
  try {
    System nominal = system.with_values(system.values());
    if (system.has_noise()) {  // whose order is read from the cases, so their states must vary
      nominal = system;
      for (const Coordinate& x : std::span(system.coordinates()).subspan(system.dimension()))
        nominal = nominal.with(x.name, x.value);
    }
    detail::Trial trial(&scheme, nominal, options, workers);
    return read_order_of(trial);
  } catch (const InputError& error) {
    // A run does not need the whole of the ranges, so it stands without them.
    return {{}, std::string("is unknown: ") + error.what()};
  }
}

}  // namespace clausius
