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
        moments_(trial, at, std::max(order, 2), step_within_branch(trial, at).value_or(at.h)),
        power_(power) {}

  // Of the wrong means or variances the first is named, unless a covariance is far more wrong.
  Message describe() {
    constexpr double far_more = 100;
    constexpr std::array kinds{"mean", "variance", "third cumulant", "fourth cumulant",
                               "fifth cumulant"};
    const auto singles =
        collected(all_variables(system_.dimension()), [&](int i) { return terms_along(unit(i)); });
    const auto [joint, joint_error] = worst_covariance();
    for (const int r : {1, 0, 2, 3, 4}) {
      for (int i = 0; i < system_.dimension() && r < std::ssize(singles[i]); ++i) {
        if (!is_wrong(singles[i][r])) continue;
        if (r == 1 && joint_error > far_more * error_of(singles[i][r], i, i)) return joint;
        return in_words("the " + std::string(kinds.at(r)) + " of " + name(i), singles[i][r], r) +
               (r == 0 && power_ == 2 ? wrong_calculus(singles) : "");
      }
      if (r == 0 && joint_error > 0) return joint;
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

  // The two directions must weigh about the same.
  Terms covariance(const Vector<Jet>& u, const Vector<Jet>& v, const Jet& weight = 1) {
    const Terms sum = terms_along(u + v)[1];
    const Terms difference = terms_along(u - v)[1];
    const Term bottom(4 * weight.constant());
    return {(sum.found - difference.found) / bottom, (sum.due - difference.due) / bottom};
  }

  [[nodiscard]] double error_of(const Terms& x, int i, int j) const {
    return is_wrong(x) ? magnitude(x.found.value - x.due.value) /
                             (system_.scales()[i] * system_.scales()[j])
                       : 0;
  }

  std::pair<Message, double> worst_covariance() {
    const std::vector<int> all = all_variables(system_.dimension());
    const Vector<Jet> mixture = moments_.mixture(1);
    const auto in_row = collected(all, [&](int i) {
      Vector<Jet> others = mixture;
      others[i] = 0;
      return error_of(covariance(unit(i) * mixture[i], others), 0, 0);
    });
    const auto i = static_cast<int>(std::ranges::max_element(in_row) - in_row.begin());
    std::pair<Message, double> worst;
    for (const int j : all) {
      const Terms terms =
          covariance(unit(i) * mixture[i], unit(j) * mixture[j], mixture[i] * mixture[j]);
      if (j != i && error_of(terms, i, j) > worst.second)
        worst = {
            in_words("the covariance of " + name(std::min(i, j)) + " and " + name(std::max(i, j)),
                     terms, 1),
            error_of(terms, i, j)};
    }
    return worst;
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
           (abs(ratio - 1) < 1e-2 ? ", a relative error of " + formula(to_string(abs(ratio - 1), 2))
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
    const auto& [low, high] = system.original().coordinates[i].range;
    if (drawn.values[i] != 1 && low < 100 && high > 0.01)
      families[name.substr(0, name.find_last_not_of("0123456789_") + 1)].push_back(i);
  }
  std::vector<std::string> cures;
  const auto is_cured_by = [&](const std::vector<int>& members, const Quad& value) {
    Case at = drawn;
    for (const int i : members) at.values[i] = value;
    if (!is_finite_at(system, at)) return false;
    const Outcome outcome = trial.attempt(
        [&](const Case& where, bool) { return read_moments(trial, where, order, false).outcome; },
        at, false);
    return outcome.power > power ||
           (outcome.satisfied() && !outcome.is_excused && outcome.resolution < least_visible_share);
  };
  if (families.size() > most_tried || is_cured_by({}, 1)) return "";
  for (const auto& [stem, members] : families) {
    if (!is_cured_by(members, 1)) continue;
    cures.push_back(members.size() == 1 ? system.coordinates()[members[0]].name + " = 1"
                    : is_cured_by(members, drawn.values[members[0]]) ? "equal " + stem
                                                                     : "every " + stem + " = 1");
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
