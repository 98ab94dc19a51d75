#include "clausius/properties/applicability.hpp"

namespace clausius {

std::string why_inapplicable(const Scheme& scheme, const System& system) {
  std::string why;
  for (int k = 0; k < 8; ++k) {
    try {
      const Model<double> model(system, system.sample(k));
      Vector<double> x = model.initial_state();
      scheme.step(model, x, detail::magnitude(system.description().steps.low));
      return {};
    } catch (const NotApplicable& refusal) {
      why = refusal.what();
    } catch (const InputError&) {
      throw;
    } catch (...) {
      return {};
    }
  }
  return why.empty() ? "the scheme declines this system" : why;
}

void require_applicable(const Scheme& scheme, const System& system) {
  const std::string why = why_inapplicable(scheme, system);
  if (!why.empty())
    throw InputError(scheme.name + " does not apply to " + system.name() + ": " + why);
}

}  // namespace clausius
