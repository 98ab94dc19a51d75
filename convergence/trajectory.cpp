#include "clausius/convergence/trajectory.hpp"

#include <variant>

namespace clausius {
namespace detail {

template <class T>
struct Run {
  Run(const System& system, const Quad& step) : model(system), h(coefficient<T>(step)) {}
  Model<T> model;
  T h;
  Vector<T> x = model.initial_state();
  Scheme::Stepper<T> stepper;
};

}  // namespace detail

using detail::Run;

struct Trajectory::Runs {
  template <class T>
  Runs(std::in_place_type_t<Run<T>> type, const System& system, const Quad& step)
      : run(type, system, step), h(step) {}

  [[noreturn]] void break_down(const std::string& why) const {
    throw Breakdown(why + " at step " + std::to_string(steps) + ", t = " + to_string(steps * h, 6));
  }

  template <class Action>
  void attempt(const Action& action) {
    try {
      std::visit(action, run);
    } catch (const InputError&) {
      throw;
    } catch (const NotApplicable&) {
      throw;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      break_down(error.what());
    } catch (...) {
      break_down("the scheme throws");
    }
  }

  std::variant<Run<double>, Run<Quad>> run;
  Quad h;
  std::int64_t steps = 0;
  std::function<Scheme(std::int64_t)> run_of;  // only of a method with a memory
};

bool Observation::finite() const {
  return all_finite(state) && isfinite(energy) && isfinite(entropy);
}

Observation observe(const Model<Quad>& model, Vector<Quad> state) {
  const Quad energy = model.energy(state);
  const Quad entropy = model.entropy(state);
  return {std::move(state), energy, entropy};
}

Trajectory::Trajectory(const Scheme& scheme, const System& system, const Quad& h,
                       Arithmetic arithmetic, std::uint64_t seed)
    : runs_(arithmetic == Arithmetic::double_precision
                ? std::make_unique<Runs>(std::in_place_type<Run<double>>, system, h)
                : std::make_unique<Runs>(std::in_place_type<Run<Quad>>, system, h)) {
  runs_->attempt([&](auto& run) {
    run.model.draws().seed(seed);
    run.stepper = scheme.stepper(run.model, run.x, run.h);
  });
  if (scheme.has_memory(system)) runs_->run_of = scheme.run_of;
}

Trajectory::Trajectory(Trajectory&&) noexcept = default;
Trajectory::~Trajectory() = default;

void Trajectory::advance() {
  ++runs_->steps;
  runs_->attempt([this](auto& run) {
    if (runs_->run_of) {
      run.x = run.model.initial_state();
      run.stepper = runs_->run_of(runs_->steps).stepper(run.model, run.x, run.h);
    }
    run.stepper(run.x);
    if (!all_finite(run.x)) throw Breakdown("the state is not finite");
  });
}

void Trajectory::advance_to(std::int64_t step) {
  if (runs_->run_of) runs_->steps = std::max(runs_->steps, step - 1);
  while (runs_->steps < step) advance();
}

Observation Trajectory::observation() const {
  Observation seen = std::visit(
      [](const auto& run) {
        return Observation{detail::converted<Quad>(run.x), run.model.energy(run.x),
                           run.model.entropy(run.x)};
      },
      runs_->run);
  if (!seen.finite()) runs_->break_down("the state has left the system's domain");
  return seen;
}

Evaluations Trajectory::evaluations() const {
  return std::visit(
      [](const auto& run) {
        Evaluations count = run.model.evaluations();
        const Model<double>& twin = run.model.in_double();
        if (static_cast<const void*>(&twin) != &run.model) {
          count.force += twin.evaluations().force;
          count.friction += twin.evaluations().friction;
        }
        return count;
      },
      runs_->run);
}

std::int64_t step_count(const Quad& t_end, const Quad& h) {
  const Quad count = floor(t_end / h * (1 + 8 * Quad(detail::epsilon<Quad>)));
  if (count >= 1 && count < 1e15) return static_cast<std::int64_t>(count);
  throw InputError("t_end = " + to_string(t_end) + " with h = " + to_string(h) + " gives " +
                   (count >= 1 ? "too many steps" : "no step"));
}

}  // namespace clausius
