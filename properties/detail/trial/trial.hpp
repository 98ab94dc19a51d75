// One scheme on one system: the cases, and the steps that every property is built from.
#pragma once

#include <map>
#include <mutex>

#include "clausius/convergence/parallel.hpp"
#include "clausius/properties/detail/branches/reach.hpp"
#include "clausius/properties/detail/residuals/residual.hpp"
#include "clausius/properties/detail/trial/property.hpp"

namespace clausius::detail {

/// `thorough` is set for the first few cases, and so for a replay. It has the last word on a
/// failure.
using Test = std::function<Outcome(const Case&, bool thorough)>;
/// Residuals of a case, for a step size that is either a number or a series.
using Identity = std::function<Residuals(const Case&, const Jet& h)>;

enum class Friction : std::uint8_t { off, on };

/// Expansions are read through this power: the local error of a method of order 12.
inline constexpr int usual_power = 13;
/// A method's own error is rarely so small a part of what cancels in it. A slip in a late digit is.
inline constexpr double suspiciously_small_term = 1e-6;

struct LocalOrder {
  int value = 0;
  bool is_bound = false;  // no error shows, through the highest power that was read
  Message trouble;        // why there is no order
  double relative = 0;    // the leading error, over the terms that cancel in it
};

class Trial {
 public:
  static constexpr int thorough_cases = 3;
  static constexpr int most_shrinks = 100'000;
  /// The steps in which a method with a memory is seen: well past a starter, and a prime number.
  static constexpr int run_length = 11;

  /// An audit has no scheme.
  Trial(const Scheme* scheme, System system, const Options& options, const Workers& workers);

  /// Each property is checked once, so one may build on another.
  const Finding& finding(std::string_view property);

  /// The step of a method with a memory is a run of `span()` steps.
  [[nodiscard]] const Scheme& scheme() const { return run_ ? *run_ : *scheme_; }
  [[nodiscard]] bool has_memory() const { return run_.has_value(); }
  [[nodiscard]] int span() const { return run_ ? run_length : 1; }
  [[nodiscard]] Conduct conduct() const {
    return scheme_ != nullptr && scheme_->conduct ? scheme_->conduct(system_) : Conduct{};
  }
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Options& options() const { return options_; }
  /// A replay only has to find the verdict.
  [[nodiscard]] bool is_replay() const { return is_replay_; }
  [[nodiscard]] const Workers& workers() const { return workers_; }
  [[nodiscard]] const std::vector<Case>& cases() const { return reach_.cases; }
  /// How many cases from the first on it takes to have `drawn` drawn ones, and the branches'
  /// delegates.
  [[nodiscard]] int first_cases(int drawn) const {
    return std::min(drawn + reach_.delegates, static_cast<int>(cases().size()));
  }
  [[nodiscard]] const Branches& branches() const { return reach_.branches; }
  [[nodiscard]] const std::string& inapplicable() const { return inapplicable_; }
  [[nodiscard]] const std::optional<Precision>& precision() const { return precision_; }
  /// The largest step that the system was defined with: the natural scale for an expansion.
  [[nodiscard]] const Quad& full_step() const { return system_.original().steps.high; }

  /// The step size to which an expansion about `h` is scaled.
  [[nodiscard]] Quad expansion_scale(const Quad& h) const;

  [[nodiscard]] Model<Jet> model(const Case& at, const Jet& friction_scale = 1) const;
  /// The state after so many steps from the model's own. More than one need a program that runs.
  template <class T>
  [[nodiscard]] Vector<T> state_after(int steps, const Model<T>& model, const T& h) const {
    Vector<T> x = model.initial_state();
    if (steps == 1) scheme_->step(model, x, h);
    if (steps > 1) scheme_->run_of(steps).step(model, x, h);
    return x;
  }
  [[nodiscard]] Jet step_size(const Quad& h) const;
  /// One step. Throws NotFinite, and whatever the scheme throws.
  [[nodiscard]] Vector<Jet> step(const Model<Jet>& model, Vector<Jet> x, const Jet& h) const;
  /// The same from the case's own state, with friction on. The properties of a case share it.
  [[nodiscard]] Vector<Jet> step_of(const Case& at, const Jet& h) const;
  /// The friction that the scheme declares. Throws NotFinite.
  [[nodiscard]] Sparse declared_friction(const Model<Jet>& model, const Vector<Jet>& x,
                                         const Jet& h) const;
  /// The step minus the exact flow, from the model's initial state.
  [[nodiscard]] Residuals local_error(const Case& at, const Jet& h, Friction friction) const;
  [[nodiscard]] Outcome judge(const Residuals& residuals, int through = 0) const;
  /// The identity's expansion in h through h^through, scaled to the step `scale`.
  [[nodiscard]] Outcome expand(const Identity& identity, const Case& at, const Quad& scale,
                               int through, std::optional<double> tolerance = {}) const;
  /// The same, by ever longer expansions, since most defects show early.
  [[nodiscard]] Outcome leading_term(const Identity& identity, const Case& at, const Quad& scale,
                                     int through, std::optional<double> tolerance = {}) const;

  /// Is there friction, and yet the step is the same with it and without?
  [[nodiscard]] bool ignores_friction(const Quad& h) const;
  /// No expansion about such a state is on one branch.
  [[nodiscard]] bool is_at_kink(const std::vector<Quad>& values) const;

  /// The order of the map at unremarkable states, and on each branch.
  const LocalOrder& local_order(Friction friction);
  /// The highest power of h that the search for an order reads.
  [[nodiscard]] int deepest_power() const;

  /// Runs a test. A scheme that throws, or is not finite, violates it. A solve that does not
  /// converge leaves it undecided.
  [[nodiscard]] Outcome attempt(const Test& test, const Case& at, bool thorough) const;
  /// The verdict of a test on first_cases(count), or on all. A failure is shrunk by trying at most
  /// `shrinks` rounder cases.
  [[nodiscard]] Finding check(const Test& test, std::optional<int> count = {},
                              int thorough = thorough_cases, int shrinks = most_shrinks) const;
  /// The failure that starts from a violating case: shrunk, and with its replay command.
  [[nodiscard]] Finding failure(const Test& test, const Case& violating,
                                int shrinks = most_shrinks) const;

 private:
  [[nodiscard]] std::vector<Quad> representable(std::vector<Quad> values) const;
  [[nodiscard]] Outcome confirm(const Test& test, const Case& at) const;
  [[nodiscard]] Finding replayed(Finding failed);
  [[nodiscard]] Finding examine(const Property& property);

  const Scheme* scheme_;
  std::optional<Scheme> run_;
  System system_;
  const Options& options_;
  const Workers& workers_;
  Reach reach_;
  // By a case's values: its latest h and step, plain and in powers of h.
  mutable std::map<std::vector<Quad>, std::array<std::pair<Jet, Vector<Jet>>, 2>> taken_;
  mutable std::mutex taking_;
  bool is_replay_ = false;
  std::string inapplicable_;
  std::optional<Precision> precision_;
  std::map<std::string, Finding, std::less<>> findings_;
  std::array<std::optional<LocalOrder>, 2> local_orders_;
};

Finding not_applicable(Message reason);
Finding inconclusive(Message reason);
/// A failure if either is one, else a doubt if either is one. Of two alike, the first.
Finding graver(Finding first, Finding second);

}  // namespace clausius::detail
