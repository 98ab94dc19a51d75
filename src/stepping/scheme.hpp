// Any scheme behind one type, so that the certifier is compiled once and not for each scheme.
#pragma once

#include <tuple>

#include "clausius/stepping/coefficients.hpp"
#include "clausius/stepping/driver.hpp"

namespace clausius {

/// How finely a scheme that is seen only from outside computes.
struct Precision {
  std::string name;  ///< "single", "double", "quad" or "N digits"
  double noise = 0;  ///< relative, in one reply
  std::string hint;
  /// Below this step size the noise grows as 1 / h, as where a velocity is a change over h.
  double short_step = 0;

  [[nodiscard]] double noise_at(double h) const {
    return noise * std::max(1.0, short_step / std::abs(h));
  }
};

/// What an outside program has shown of itself so far.
struct Conduct {
  /// Known only if it is asked for runs: do n steps differ from n single ones?
  std::optional<bool> memory{};
  std::vector<std::string> limits{};  ///< each kind of request that it does not take, in words
  std::string no_step_back{};         ///< the one of them that is about a negative h
  std::string warning{};              ///< where it answers such a request, and wrongly
  int late_refusals = 0;              ///< of a kind of request that it had been taking
};

class Scheme {
 public:
  template <class T>
  using Stepper = std::function<void(Vector<T>&)>;
  template <class Result>
  using Declaration = std::function<Result(const Model<Jet>&, const Vector<Jet>&, const Jet&)>;

  template <class Definition>
    requires(!std::same_as<Definition, Scheme>)
  Scheme(Definition definition) {
    if constexpr (detail::check_scheme<Definition>()) adopt(std::move(definition));
  }

  std::string name;
  /// The words that select it on the command line: its name, its file, or --exec and a command.
  std::vector<std::string> source;
  std::optional<int> order;
  Declaration<Jet> declared_energy;
  Declaration<Matrix<Jet>> declared_friction;
  // These four are set only for an outside program, whose derivatives are measured.
  /// How finely it computes.
  std::function<Precision(const System&)> outside;
  /// Throws InputError if its replies so far are not to be trusted.
  std::function<void(const System&)> vouch;
  std::function<Conduct(const System&)> conduct;
  /// The scheme whose step is a run of so many steps from a fresh start, if it takes runs.
  std::function<Scheme(std::int64_t)> run_of;
  /// Has no effect: a program is asked for one step at a time.
  std::function<void(const System&, const std::function<void()>&)> rehearse = [](auto&&...) {};
  /// Null for a scheme that is only code.
  std::shared_ptr<const Coefficients> coefficients;
  /// Its stages as it states them, if it does.
  std::vector<std::string> outline;

  [[nodiscard]] bool has_memory(const System& system) const {
    return run_of && conduct(system).memory.value_or(false);
  }

  /// One step, by a fresh copy of the definition. It is continuous in a periodic variable, even if
  /// the definition wraps that.
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const auto& advance = std::get<Arithmetic<T>>(arithmetics_).step;
    const detail::DrawSource::Step drawing(system.draws());
    if (system.system().derivation().periodic().empty()) return advance(system, x, h);
    const Vector<double> near = detail::converted<double>(x) +
                                detail::to_double(h) * detail::converted<double>(system.evaluate(
                                                           detail::Quantity::field, x));
    advance(system, x, h);
    x = system.nearest_image(std::move(x), near);
  }
  /// What a long run uses. `system` must outlive it.
  template <class T>
  [[nodiscard]] Stepper<T> stepper(const Model<T>& system, const Vector<T>& x, const T& h) const {
    return std::get<Arithmetic<T>>(arithmetics_).stepper(system, x, h);
  }

 private:
  template <class T>
  struct Arithmetic {
    std::function<void(const Model<T>&, Vector<T>&, const T&)> step;
    std::function<Stepper<T>(const Model<T>&, const Vector<T>&, const T&)> stepper;
  };

  template <class T, class Definition>
  static Arithmetic<T> instantiate(const Definition& definition) {
    Arithmetic<T> arithmetic;
    arithmetic.step = [definition](const Model<T>& system, Vector<T>& x, const T& h) {
      detail::take_step(Definition(definition), system, x, h);
    };
    if constexpr (!std::same_as<T, Jet>) {  // jets take single steps only
      arithmetic.stepper = [definition](const Model<T>& system, const Vector<T>& x, const T& h) {
        const auto owner = std::make_shared<Definition>(definition);
        return [owner, &system, advance = stepper_for(*owner, system, x, h)](Vector<T>& y) mutable {
          const detail::DrawSource::Step drawing(system.draws());
          advance(y);
        };
      };
    }
    return arithmetic;
  }

  template <class Definition>
  void adopt(Definition definition);

  std::tuple<Arithmetic<double>, Arithmetic<Quad>, Arithmetic<Jet>> arithmetics_;
};

/// With a coordinate for each draw that a step takes on it.
System with_draws_of(const Scheme& scheme, const System& system);

template <class Definition>
void Scheme::adopt(Definition definition) {
  name = definition.name;
  source = {name};
  if constexpr (requires { definition.order; }) order = definition.order;
  arithmetics_ = {instantiate<double>(definition), instantiate<Quad>(definition),
                  instantiate<Jet>(definition)};
  if constexpr (detail::HasCoefficients<Definition>) {
    if (std::optional<Coefficients> data = definition.coefficients())
      coefficients = std::make_shared<const Coefficients>(std::move(*data));
  }
  if constexpr (detail::HasOutline<Definition>) outline = definition.outline();
  if constexpr (detail::DeclaresEnergy<Definition>) {
    declared_energy = [definition](const auto&... at) -> Jet {
      return Definition(definition).modified_energy(at...);
    };
  }
  if constexpr (detail::DeclaresFriction<Definition>) {
    declared_friction = [definition](const auto&... at) -> Matrix<Jet> {
      return Definition(definition).modified_friction(at...);
    };
  }
}

}  // namespace clausius
