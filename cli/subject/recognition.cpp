#include "clausius/cli/subject/recognition.hpp"

#include "clausius/files/splitting_scheme.hpp"
#include "clausius/ranges/case.hpp"

namespace clausius::detail {
namespace {

Splitting strang_splitting(std::string_view flows, Solver solver) {
  Splitting method{{}, {}, {}, solver};
  for (std::size_t k = 0; k < flows.size(); ++k) {
    method.stages.push_back({static_cast<Flow>(std::string_view("ABYR").find(flows[k])),
                             2 * k + 1 == flows.size() ? 1.0 : 0.5});
  }
  return method;
}

bool takes_same_steps(const Scheme& scheme, const Splitting& plain, bool modified,
                      const System& system) {
  constexpr int points = 3;
  constexpr double rounding = 1e-28;
  const Quad h = nominal_case(system).h;
  try {
    const Scheme candidate = splitting_scheme(plain, modified);
    for (int k = 0; k < points; ++k) {
      const Model<Quad> model(system, system.sample(k));
      Vector<Quad> x = model.initial_state();
      Vector<Quad> y = x;
      scheme.step(model, x, h);
      candidate.step(model, y, h);
      for (int i = 0; i < system.dimension(); ++i) {
        if (!(abs(x[i] - y[i]) <= rounding * (abs(x[i]) + system.scales()[i]))) return false;
      }
    }
  } catch (const std::exception&) {
    return false;  // one of the two does not apply here
  }
  return true;
}

}  // namespace

std::optional<RecognisedSplitting> recognise_splitting(const Scheme& scheme,
                                                       const std::vector<System>& systems) {
  constexpr int largest_system = 100;
  const auto is_large = [](const System& system) { return system.dimension() > largest_system; };
  if (scheme.outside || systems.empty() || std::ranges::any_of(systems, is_large)) return {};
  for (const std::string_view flows :
       {"BAB", "ABA", "YBABY", "YABAY", "BAYAB", "ABYBA", "BYAYB", "AYBYA"}) {
    for (const bool modified : {false, true}) {
      RecognisedSplitting found{*strang_splitting(flows, Solver::exact).coefficients(), modified};
      const auto fits = [&](const System& system) {
        for (const auto& [solver, name] : {std::pair{Solver::exact, "exact"},
                                           {Solver::midpoint, "midpoint"},
                                           {Solver::rk4, "rk4"}}) {
          if (!takes_same_steps(scheme, strang_splitting(flows, solver), modified, system))
            continue;
          if (system.has(Part::friction)) found.solvers[name].push_back(system.name());
          return true;
        }
        return false;
      };
      if (std::ranges::all_of(systems, fits)) return found;
    }
  }
  return {};
}

}  // namespace clausius::detail
