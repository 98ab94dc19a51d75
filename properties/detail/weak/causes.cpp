// Names the wrong moment, and what its author may have done.
#include <boost/algorithm/string/join.hpp>

#include "clausius/properties/detail/weak/reading.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius::detail {
namespace {

class WrongMoment {
 public:
  WrongMoment(const Trial& trial, const Case& at, int order, int power)
      : trial_(trial),
        system_(trial.system()),
        moments_(trial, at, std::max(order, 2)),
        power_(power) {}

  Message describe() {
    const auto singles =
        collected(all_variables(system_.dimension()), [&](int i) { return terms_along(unit(i)); });
    for (const int r : {1, 0, 2, 3}) {
      for (int i = 0; i < system_.dimension() && r < std::ssize(singles[i]); ++i) {
        constexpr std::array kinds{"mean", "variance", "third cumulant", "fourth cumulant"};
        if (!is_wrong(singles[i][r])) continue;
        return in_words("the " + std::string(kinds.at(r)) + " of " + name(i), singles[i][r], r) +
               (r == 0 && power_ == 2 ? wrong_calculus(singles) : "");
      }
    }
    for (int i = 0; i < system_.dimension(); ++i) {
      if (!is_wrong(covariance(unit(i), covector(system_, -1)))) continue;
      for (int j = 0; j < system_.dimension(); ++j) {
        if (const Terms terms = covariance(unit(i), unit(j)); is_wrong(terms))
          return in_words("the covariance of " + name(i) + " and " + name(j), terms, 1);
      }
    }
    return "a joint moment of several variables is wrong in " + power_of_h();
  }

 private:
  struct Terms {
    Term found;
    Term due;
  };

  [[nodiscard]] Vector<Jet> unit(int i) const { return Vector<Jet>::Unit(system_.dimension(), i); }
  [[nodiscard]] Message name(int i) const { return system_.coordinates()[i].name; }
  [[nodiscard]] bool vanishes(const Term& x) const {
    return x.vanishes(trial_.options().tolerance);
  }
  [[nodiscard]] bool is_wrong(const Terms& x) const { return !vanishes(x.found - x.due); }
  [[nodiscard]] Message power_of_h() const {
    return formula(power_ == 2       ? "h"
                   : power_ % 2 == 0 ? "h^" + std::to_string(power_ / 2)
                                     : "h^(" + std::to_string(power_) + "/2)");
  }

  // The coefficient of the power of h in each cumulant.
  std::vector<Terms> terms_along(const Vector<Jet>& u) {
    const Cumulants exact = moments_.exact(u);
    Term factor(pow(moments_.increments().step(), Quad(-power_) / 2));
    std::vector<Terms> all;
    for (const Jet& found : moments_.of_step(u)) {
      factor = factor * Term(all.size() + 1);
      all.push_back({factor * found.series()[power_], factor * exact[all.size()].series()[power_]});
    }
    return all;
  }

  Terms covariance(const Vector<Jet>& u, const Vector<Jet>& v) {
    const Terms sum = terms_along(u + v)[1];
    const Terms difference = terms_along(u - v)[1];
    return {(sum.found - difference.found) / Term(4), (sum.due - difference.due) / Term(4)};
  }

  [[nodiscard]] Message in_words(const Message& moment, const Terms& terms, int r) const {
    const auto number = [&](const Term& x) {
      return formula(vanishes(x) ? "0" : to_string(x.value, 6));
    };
    if (power_ == 0) return moment + marked(" does not shrink with $h$");
    if (power_ == 2 && r == 1 && vanishes(terms.found))
      return moment + marked(" lacks its term $h$: noise must go with $sqrt(h)$");
    const Quad ratio = terms.found.value / terms.due.value;
    if (power_ == 2 && r == 1 && !vanishes(terms.due) && abs(ratio - 1) > 1e-4)
      return moment + " is " + formula(to_string(ratio, 6)) + " times what it should be";
    return moment + " has " + number(terms.found) + " for its term in " + power_of_h() +
           ", where " + number(terms.due) + " is due" +
           (abs(ratio - 1) < 1e-4 ? ", a relative error of " + formula(to_string(abs(ratio - 1), 2))
                                  : "");
  }

  // Itô's drift exceeds Stratonovich's by half of (g . grad) g.
  [[nodiscard]] Message wrong_calculus(const std::vector<std::vector<Terms>>& singles) const {
    const Model<Jet>& model = moments_.increments().model();
    const Vector<Jet> x = model.initial_state();
    const Vector<Jet> excess = model.field(x) - model.stratonovich_field(x);
    const auto errs_by = [&](int sign) {
      return std::ranges::all_of(all_variables(x.size()), [&](int i) {
        return vanishes(singles[i][0].found - singles[i][0].due -
                        Term(sign) * excess[i].series()[0]);
      });
    };
    const bool is_ito = !system_.derivation().is_stratonovich();
    if (errs_by(1)) {
      return is_ito ? "; this solves Stratonovich's equation, and the system's is Itô's"
                    : "; this solves Stratonovich's equation, but with Itô's drift: take "
                      "stratonovich_field";
    }
    if (!errs_by(-1)) return "";
    return is_ito ? "; its drift lacks Itô's correction"
                  : "; this solves Itô's equation, and the system's is Stratonovich's";
  }

  const Trial& trial_;
  const System& system_;
  mutable StepMoments moments_;
  int power_;
};

// Parameters such as m1 and m2 count as one.
Message right_only_for(const Trial& trial, const Case& drawn, int order, int power) {
  constexpr std::size_t most_tried = 12;
  const System& system = trial.system();
  std::map<std::string, std::vector<int>> families;
  for (int i = system.dimension(); i + system.description().draws < std::ssize(drawn.values); ++i) {
    const std::string& name = system.coordinates()[i].name;
    if (drawn.values[i] != 1)
      families[name.substr(0, name.find_last_not_of("0123456789_") + 1)].push_back(i);
  }
  std::vector<std::string> cures;
  for (const auto& [stem, members] : families) {
    Case at = drawn;
    for (const int i : members) at.values[i] = 1;
    if (families.size() > most_tried || !is_finite_at(system, at)) continue;
    const Outcome outcome = trial.attempt(
        [&](const Case& where, bool) { return read_moments(trial, where, order, false).outcome; },
        at, false);
    if ((outcome.satisfied() && !outcome.is_excused) || outcome.power > power)
      cures.push_back(
          (members.size() > 1 ? "every " + stem : system.coordinates()[members[0]].name) + " = 1");
  }
  return cures.empty() ? "" : "; it is right only for " + boost::join(cures, " or ");
}

}  // namespace

Message describe_wrong_moment(const Trial& trial, const Case& failing, const Case& drawn,
                              int order) {
  const int power = read_moments(trial, failing, order, true).outcome.power.value_or(0);
  if (power == 2 && trial.system().description().draws == 0)
    return trial.precision() ? "the step takes no draws: give --draws, or in Python a parameter rng"
                             : "the step takes no draws, so it has no noise";
  return WrongMoment(trial, failing, order, power).describe() +
         right_only_for(trial, drawn, order, power);
}

}  // namespace clausius::detail
