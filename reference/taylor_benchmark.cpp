// The reference beside Odeint's bulirsch_stoer in quad, at tolerance 1e-31, to each system's t_end.
// `ratio` is Odeint's time over ours. The errors are against Taylor's method with every term in
// quad.
#include "clausius/reference/taylor.hpp"

#include "clausius/catalogue.hpp"
#include "clausius/schemes/odeint.hpp"
#include "clausius/timing_benchmark.hpp"

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/bulirsch_stoer.hpp>

namespace clausius {
namespace {

// Odeint gets the fields written by hand, with the nominal parameters folded in.
void pendulum_field(const std::array<Quad, 3>& x, std::array<Quad, 3>& rate, const Quad& /*t*/) {
  static const Quad gamma = Quad(1) / 100;
  const Quad drag = gamma * x[1];
  rate = {x[1], -sin(x[0]) - drag, drag * x[1]};
}

void gas_field(const std::array<Quad, 4>& x, std::array<Quad, 4>& rate, const Quad& /*t*/) {
  static const Quad two_thirds = Quad(2) / 3;
  const Quad cold1 = 0.75 * exp(two_thirds * (log(x[0]) - x[2]));
  const Quad cold2 = 0.75 * exp(two_thirds * (log(2 - x[0]) - x[3]));
  const Quad flux = (cold1 - cold2) / 2;
  rate = {x[1], 1 / (cold1 * x[0]) - 1 / (cold2 * (2 - x[0])), flux * cold1, -flux * cold2};
}

template <std::size_t N>
void against_bulirsch_stoer(benchmark::State& state, const char* name,
                            void (*field)(const std::array<Quad, N>&, std::array<Quad, N>&,
                                          const Quad&)) {
  const System& system = built_in().system(name);
  const Quad& t_end = system.description().t_end;
  const Model<Quad> model(system);
  const auto by_odeint = [&]() -> Vector<Quad> {
    std::array<Quad, N> x;
    std::copy_n(model.values().begin(), N, x.begin());
    boost::numeric::odeint::bulirsch_stoer<std::array<Quad, N>, Quad> stepper(1e-31, 1e-31);
    boost::numeric::odeint::integrate_adaptive(stepper, field, x, Quad(0), t_end, Quad(0.125));
    return Eigen::Map<Vector<Quad>>(x.data(), N);
  };
  const auto ours = [&] { return Reference(system).at(t_end); };
  timing::compare(state, by_odeint, ours);
  const Vector<Quad> truth = model.exact_flow(model.initial_state(), t_end);
  state.SetLabel("errors: ours " + to_string(detail::converted<double>(ours() - truth).norm(), 2) +
                 ", Odeint's " +
                 to_string(detail::converted<double>(by_odeint() - truth).norm(), 2));
}

BENCHMARK_CAPTURE(against_bulirsch_stoer, pendulum, "pendulum", pendulum_field)->Iterations(5);
BENCHMARK_CAPTURE(against_bulirsch_stoer, two_gas, "two-gas", gas_field)->Iterations(5);

}  // namespace
}  // namespace clausius
