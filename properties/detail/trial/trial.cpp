// The half of a trial that turns cases into findings.
#include "clausius/properties/detail/trial/trial.hpp"

#include "clausius/properties/applicability.hpp"
#include "clausius/properties/detail/trial/cases.hpp"
#include "clausius/properties/replay.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius::detail {

Finding not_applicable(Message reason) {
  Finding finding = inconclusive(std::move(reason));
  finding.verdict = Verdict::not_applicable;
  return finding;
}

Finding inconclusive(Message reason) {
  Finding finding;
  finding.reason = std::move(reason);
  return finding;
}

Finding graver(Finding first, Finding second) {
  const auto weight = [](Verdict verdict) {
    return verdict == Verdict::fails ? 2 : verdict == Verdict::holds ? 0 : 1;
  };
  return std::move(weight(second.verdict) > weight(first.verdict) ? second : first);
}

Trial::Trial(const Scheme* scheme, System system, const Options& options, const Workers& workers)
    : scheme_(scheme),
      system_(scheme != nullptr ? with_draws_of(*scheme, system) : std::move(system)),
      options_(options),
      workers_(workers),
      reach_(add_reached_cases(system_, draw_cases(system_, options.cases, options.seed),
                               options.seed, scheme == nullptr)) {
  if (scheme == nullptr) return;
  if (scheme->outside) precision_ = scheme->outside(system_);
  if (scheme->has_memory(system_)) run_ = scheme->run_of(run_length);
  inapplicable_ = why_inapplicable(*scheme, system_);
}

// Which cases came before a program's refusal depends on the threads, so all are taken again.
Finding Trial::examine(const Property& property) {
  if (run_ && !property.is_of_runs)
    return not_applicable("it is about the map of one step, and the method has a memory");
  for (;;) {
    const int refusals = conduct().late_refusals;
    Finding found = property.check(*this);
    if (conduct().late_refusals == refusals) return found;
    taken_.clear();
    local_orders_ = {};
  }
}

const Finding& Trial::finding(std::string_view property) {
  if (const auto known = findings_.find(property); known != findings_.end()) return known->second;
  const Property& definition = find_property(property, scheme_ != nullptr);
  const std::string why =
      inapplicable_.empty() ? why_meaningless(definition, system_) : inapplicable_;
  const auto is_built_in = [&](const Absence* absence) {
    return absence != nullptr && absence->is_by_construction &&
           absence_in(*this, *absence) != nullptr;
  };
  Finding found = not_applicable(why);
  if (why.empty() && std::ranges::any_of(definition.trivial_given, is_built_in)) {
    found.verdict = Verdict::holds;
  } else if (why.empty()) {
    found = examine(definition);
  }
  found.property = property;
  if (scheme_ != nullptr && scheme_->vouch) scheme_->vouch(system_);
  if (!precision_) found.resolution.reset();
  if (found.counterexample && !is_replay_) found = replayed(std::move(found));
  for (const Absence* absence : definition.trivial_given) {
    if (absence == nullptr || found.verdict != Verdict::holds || found.trivial) continue;
    const char* words = absence_in(*this, *absence);
    found.trivial = words != nullptr;
    if (found.trivial) found.reason = marked(words);
  }
  return findings_.emplace(property, std::move(found)).first->second;
}

// A failure is printed only if its replay fails too. Shrinking can end on a case that only just
// shows the fault, so less round ones are tried after it.
Finding Trial::replayed(Finding failed) {
  const Options one{.cases = 1, .tolerance = options_.tolerance, .order = options_.order};
  Counterexample& example = *failed.counterexample;
  const Case& drawn = cases()[std::clamp<std::size_t>(failed.cases, 1, cases().size()) - 1];
  const Case longest{system_.description().steps.high, example.at.values};
  for (const Case& at : {example.at, longest, drawn}) {
    Trial alone(scheme_, system_.with_values(at.values).with_steps({at.h, at.h}), one, workers_);
    alone.is_replay_ = true;
    const std::optional<Counterexample>& again = alone.finding(failed.property).counterexample;
    if (!again) continue;
    if (at.h != example.at.h || at.values != example.at.values) example = *again;
    example.replay = replay_command(scheme_, system_, at, failed.property, options_);
    example.at.values = on_manifold<Quad>(system_, at.values);
    return failed;
  }
  Finding doubt = inconclusive(
      "a violation was seen, but not again when its case was taken alone: " + failed.reason +
      " at " + describe(system_, example.at));
  doubt.property = failed.property;
  return doubt;
}

Outcome Trial::attempt(const Test& test, const Case& at, bool thorough) const {
  Outcome outcome;
  try {
    outcome = test(at, thorough);
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const NotFinite& error) {
    outcome = Outcome::not_finite(error.what());
  } catch (const SaysNothing& error) {
    outcome = Outcome::excused(error.what());
  } catch (const Declined& error) {
    outcome = Outcome::excused(error.what());
  } catch (const NoConvergence& error) {
    outcome = Outcome::undecided(error.what());
  } catch (const std::exception& error) {
    outcome = Outcome::not_finite("the scheme throws " + quote(error.what(), 200));
  } catch (...) {
    outcome = Outcome::not_finite("the scheme throws");
  }
  if (!outcome.satisfied()) require_finite(system_, at);  // the scheme is not to blame
  return outcome;
}

// From outside, a defect could be rounding that the step has amplified, or a difference quotient
// across a kink. Neither comes back with the same size a little to one side.
Outcome Trial::confirm(const Test& test, const Case& at) const {
  constexpr double agreement = 0.25;
  {
    const std::lock_guard lock(taking_);
    taken_.erase(at.values);  // so that its steps are taken afresh
  }
  Outcome outcome = attempt(test, at, true);
  if (!precision_ || !outcome.violated() || outcome.is_not_finite()) return outcome;
  const double shift = std::max(0x1p-17, 64 * precision_->noise);
  for (const int side : {1, -1}) {
    Case near = at;
    for (int i = 0; i < system_.dimension(); ++i) {
      near.values[i] += side * shift * system_.scales()[i] / std::sqrt(2 + i);
    }
    if (!is_finite_at(system_, near)) continue;
    const Outcome again = attempt(test, near, true);
    if (again.violated() && std::abs(again.defect / outcome.defect - 1) < agreement) return outcome;
  }
  return Outcome::undecided("a defect is not the same at states close by, so it may be rounding: " +
                            outcome.reason);
}

Finding Trial::check(const Test& test, std::optional<int> count, int thorough, int shrinks) const {
  std::vector<Outcome> outcomes(count ? first_cases(*count) : cases().size());
  if (thorough > 0) thorough = first_cases(thorough);
  const int total = static_cast<int>(outcomes.size());
  const int first = workers_.find_first(total, [&](int i) {
    outcomes[i] = attempt(test, cases()[i], i < thorough);
    if (outcomes[i].violated() && (i >= thorough || precision_)) {
      outcomes[i] = confirm(test, cases()[i]);
    }
    return outcomes[i].violated();
  });
  if (first < total) {
    Finding finding = failure(test, cases()[first], shrinks);
    finding.cases = first + 1;
    return finding;
  }

  Finding finding;
  finding.cases = total;
  Outcome all;
  for (int i = 0; i < total; ++i) {
    if (all.satisfied() && !outcomes[i].satisfied()) {
      finding.reason = outcomes[i].reason + " at " + describe(system_, cases()[i]);
    }
    all += outcomes[i];
  }
  if (all.satisfied() && total > 0) finding.verdict = Verdict::holds;
  if (total > 0 && std::ranges::all_of(outcomes, &Outcome::is_excused)) {
    return inconclusive("no case decides it: " + all.reason);
  }
  if (all.floor > 0) finding.floor = all.floor;
  // On a branch such as free flight there is nothing to resolve.
  const auto is_idle = [](const Outcome& one) { return one.resolution >= 1 || one.is_excused; };
  if (branches().count > 0 && !std::ranges::all_of(outcomes, is_idle))
    std::erase_if(outcomes, is_idle);
  if (total > 0) {
    const auto median = outcomes.begin() + std::ssize(outcomes) / 2;
    std::ranges::nth_element(outcomes, median, {}, &Outcome::resolution);
    finding.resolution = median->resolution;
  }
  return finding;
}

Finding Trial::failure(const Test& test, const Case& violating, int shrinks) const {
  const bool shows_quickly = attempt(test, violating, false).violated();
  Outcome outcome = confirm(test, violating);
  if (outcome.satisfied())
    return inconclusive("a violation did not repeat: the step is not a function");
  if (!outcome.violated())
    return inconclusive(outcome.reason + " at " + describe(system_, violating));
  const Case shrunk = shrink(system_, violating, [&](const Case& at) {
    if (shrinks-- <= 0 || (shows_quickly && !attempt(test, at, false).violated())) return false;
    Outcome again = confirm(test, at);
    // Keep to the same kind of fault.
    if (!again.violated() || again.is_not_finite() != outcome.is_not_finite()) return false;
    outcome = std::move(again);
    return true;
  });
  Finding finding = inconclusive(outcome.reason);
  finding.verdict = Verdict::fails;
  finding.cases = static_cast<int>(cases().size());
  finding.defect_order = outcome.power;
  finding.counterexample = {shrunk, outcome.defect, {}};
  return finding;
}

}  // namespace clausius::detail
