// A step of -h undoes a step of h.
#include "clausius/properties/detail/identities/identity.hpp"
#include "clausius/properties/detail/identities/round_trip.hpp"

namespace clausius::detail {
namespace {

Finding check_symmetry(Trial& trial) {
  const Identity identity = [&](const Case& at, const Jet& h) {
    const Model<Jet> model = trial.model(at);
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> there = trial.step_of(at, h);
    try {
      return round_trip_residuals(trial, model, there, trial.step(model, there, -h) - x,
                                  "the error of a step there and back");
    } catch (const NoConvergence& error) {  // undoing stiff friction, a root soon goes to infinity
      throw SaysNothing(std::string("there is no step back: ") + error.what());
    }
  };
  const auto gauge = [](const Probe& at) {
    return (at.step(at.y, -1) - at.x).cwiseQuotient(at.sizes()).norm();
  };
  const Test glance = [&](const Case& at, bool /*thorough*/) {
    return trial.judge(identity(at, trial.step_size(at.h)));
  };
  if (trial.precision()) std::ignore = trial.attempt(glance, trial.cases().front(), false);
  if (const std::string why = trial.conduct().no_step_back; !why.empty())
    return not_applicable(why);
  return check_identity(trial, identity, Friction::on, {gauge});
}

}  // namespace

const Property symmetry_property{.name = "symmetry",
                                 .statement = "a step of $-h$ undoes a step of $h$",
                                 .check = check_symmetry,
                                 .trivial_given = {&no_motion},
                                 .why_not = needs_no_noise};

}  // namespace clausius::detail
