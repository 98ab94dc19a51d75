// Why a scheme has too low an order: the rate (step - x) / h, as h goes to 0, is not the field, or
// the field is read at the wrong times.
#include "clausius/properties/detail/order/witnesses.hpp"

#include "clausius/ranges/domain.hpp"

namespace clausius::detail {
namespace {

// A part is said to be scaled if one factor explains the error this well at every state. It is
// loose enough for a program in single precision.
constexpr double same_factor = 1e-3;
constexpr std::size_t most_named_variables = 6;

// Of one variable, at several states.
struct Rates {
  std::vector<double> error;
  std::array<std::vector<double>, 3> parts;  // reversible, irreversible, and their sum
  bool is_wrong = false;
};

// error = factor part, but for the relative misfit.
struct Proportion {
  double factor = 0;
  double misfit = same_factor;
};

Proportion proportion_of(const std::vector<double>& error, const std::vector<double>& part) {
  const Eigen::Map<const Vector<double>> left(error.data(), std::ssize(error));
  const Eigen::Map<const Vector<double>> right(part.data(), std::ssize(part));
  const double factor = left.dot(right) / right.squaredNorm();
  return {factor, (left - factor * right).norm() / left.norm()};
}

// Beside weak friction the whole field is nearly its reversible part, so the best fit counts.
std::string fault_in(const Rates& rates, bool has_parts) {
  constexpr std::array names{"the reversible part", "the irreversible part", "the whole field"};
  Proportion best;
  std::string name;
  for (std::size_t part = has_parts ? 0 : 2; part < names.size(); ++part) {
    const Proportion fit = proportion_of(rates.error, rates.parts.at(part));
    if (!(fit.misfit < best.misfit)) continue;
    best = fit;
    name = std::string(": ") + names.at(part);
  }
  if (name.empty()) return {};
  if (std::abs(1 + best.factor) < same_factor) return name + " is missing";
  if (std::abs(2 + best.factor) < same_factor) return name + " has the wrong sign";
  if (std::abs(best.factor) < same_factor)
    return name + " is off by a relative " + to_string(best.factor, 2);
  return name + " is scaled by " + to_string(1 + best.factor, 4);
}

std::vector<Rates> measure_rates(const Trial& trial, const Case& at) {
  const int n = trial.system().dimension();
  std::vector<Rates> all(n);
  const Test measure = [&](const Case& where, bool /*thorough*/) {
    const Residuals errors = trial.local_error(where, Jet::expansion(where.h, 4), Friction::on);
    const Model<double> model(trial.system(), where.values);
    const Vector<double> reversible = model.reversible(model.initial_state());
    const Vector<double> irreversible = model.irreversible(model.initial_state());
    for (int i = 0; i < n; ++i) {
      const Term error = errors[i].value.series()[1];
      all[i].is_wrong |= error.finite() && !error.vanishes(trial.options().tolerance);
      all[i].error.push_back(to_double(error.value / where.h));
      all[i].parts[0].push_back(reversible[i]);
      all[i].parts[1].push_back(irreversible[i]);
      all[i].parts[2].push_back(reversible[i] + irreversible[i]);
    }
    return Outcome{};
  };
  for (int k = 0; k < Trial::thorough_cases; ++k) {
    Case where{trial.full_step(), at.values};
    std::copy_n(trial.system().sample(k).begin(), n, where.values.begin());
    if (!is_finite_at(trial.system(), where) || !trial.attempt(measure, where, true).satisfied())
      return {};
  }
  return all;
}

// The field's derivative by time.
Vector<double> change_in_time(const System& system, const std::vector<Quad>& values) {
  const Model<Jet> model(system, values);
  const Vector<Jet> x = seeded(model.initial_state(), unit_vectors({*system.time()}));
  return converted<double>(slopes_along(model.field(x), 0));
}

// A field that is read d h too late adds d h^2 times its derivative by time.
std::string describe_delay(const Trial& trial, const Case& at) {
  std::vector<double> errors;
  std::vector<double> changes;
  const Test measure = [&](const Case& where, bool /*thorough*/) {
    const Vector<double> change = change_in_time(trial.system(), where.values);
    for (int i = 0; const Residual& error :
                    trial.local_error(where, Jet::expansion(where.h, 5), Friction::on)) {
      errors.push_back(to_double(error.value.series()[2].value / (where.h * where.h)) / error.unit);
      changes.push_back(change[i++] / error.unit);
    }
    return Outcome{};
  };
  for (int k = 0; k < Trial::thorough_cases; ++k)
    std::ignore = trial.attempt(measure, {at.h, trial.system().sample(k)}, true);
  const Proportion delay = proportion_of(errors, changes);
  if (!(delay.misfit < same_factor)) return {};
  return ": the field is read " + to_string(std::abs(delay.factor), 3) + " h too " +
         (delay.factor > 0 ? "late" : "early") + ", in the mean";
}

// The order rises where a parameter of 0 takes time out of the field.
std::string describe_timeless_order(const Trial& trial, const Case& at, int order) {
  const System& system = trial.system();
  const Identity error = [&](const Case& where, const Jet& h) {
    return trial.local_error(where, h, Friction::on);
  };
  const Test test = [&](const Case& where, bool /*thorough*/) {
    return trial.leading_term(error, where, where.h, trial.deepest_power());
  };
  for (std::size_t i = system.dimension(); i < at.values.size(); ++i) {
    Case timeless{at.h, system.sample(0)};
    timeless.values[i] = 0;
    if (!change_in_time(system, timeless.values).isZero(0) || !is_finite_at(system, timeless))
      continue;
    const std::optional<int> power = trial.attempt(test, timeless, true).power;
    if (power > order + 1)
      return ": with " + system.coordinates()[i].name + " = 0 it is " + std::to_string(*power - 1);
  }
  return {};
}

}  // namespace

std::string describe_wrong_time(const Trial& trial, const Case& at, int order) {
  if (!trial.system().time()) return {};
  const Case longest{trial.full_step(), at.values};
  std::string how = order == 1 ? describe_delay(trial, longest) : "";
  if (how.empty()) how = describe_timeless_order(trial, longest, order);
  return how.empty() ? how
                     : "; it is lost only through time" + how + ". Check the times of the stages";
}

std::string describe_wrong_rate(const Trial& trial, const Case& at) {
  const System& system = trial.system();
  const std::vector<Rates> all = measure_rates(trial, at);
  std::map<std::string, std::vector<std::string>> variables;  // by fault
  std::size_t named = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!all[i].is_wrong || ++named > most_named_variables) continue;
    const bool has_parts = system.has(Part::poisson) || system.has(Part::friction);
    variables[fault_in(all[i], has_parts)].push_back(system.coordinates()[i].name);
  }
  std::string text;
  for (const auto& [fault, names] : variables) {
    text += (names.size() > 1 ? "; the rates of " + listed(names) + " are wrong"
                              : "; the rate of " + names.front() + " is wrong") +
            fault;
  }
  return named > most_named_variables ? text + "; so are others" : text;
}

}  // namespace clausius::detail
