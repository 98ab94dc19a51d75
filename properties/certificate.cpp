#include "clausius/properties/certificate.hpp"

#include <mutex>

#include "clausius/convergence/trajectory.hpp"
#include "clausius/properties/applicability.hpp"
#include "clausius/properties/detail/trial/requirement.hpp"
#include "clausius/properties/detail/trial/trial.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius {
namespace {

using detail::Trial;
using detail::Workers;

void validate(const Options& options) {
  const auto require = [](bool condition, const char* why) {
    if (!condition) throw InputError(why);
  };
  require(options.cases >= 1, "the number of cases must be at least 1: no case decides nothing");
  require(options.cases <= 10'000'000, "the number of cases must be at most 10000000");
  require(options.tolerance >= 0 && options.tolerance <= 1e-4,
          "the tolerance must be between 0 and 1e-4: a larger one would hide real defects");
  require(options.jobs >= 0, "the number of jobs must not be negative");
  require(!options.require.empty(), "at least one property must be required");
}

std::vector<PropertyStatement> statements(bool of_scheme) {
  return detail::collected(detail::all_properties(of_scheme), [](const detail::Property* x) {
    return PropertyStatement{x->name, detail::marked(x->statement), x->requirement};
  });
}

void require_generic(const System& system, const Options& options, const Workers& workers) {
  detail::require_finite(system);
  Trial trial(nullptr, system, options, workers);
  for (const PropertyStatement& law : system_properties()) {
    const Finding& finding = trial.finding(law.name);
    if (finding.verdict == Verdict::holds || finding.verdict == Verdict::not_applicable) continue;
    std::string message =
        system.description().source + " " + detail::find_property(law.name, false).breach +
        ", so no scheme can be judged on it: it breaks " + law.name + " (" + finding.reason + ")";
    if (finding.counterexample) {
      message += " at " + describe(system, finding.counterexample->at) +
                 "\n  replay: " + finding.counterexample->replay;
    }
    throw InputError(message);
  }
}

std::optional<Cost> count_cost(const Scheme& scheme, const System& system) {
  constexpr int steps = 8;
  try {
    Trajectory run(scheme, system, nominal_case(system).h, Arithmetic::double_precision);
    run.advance();
    const Evaluations before = run.evaluations();
    for (int n = 0; n < steps; ++n) run.advance();
    return Cost{static_cast<double>(run.evaluations().force - before.force) / steps,
                static_cast<double>(run.evaluations().friction - before.friction) / steps};
  } catch (const Breakdown&) {
    return std::nullopt;
  } catch (const NotApplicable&) {
    return std::nullopt;
  }
}

std::vector<SystemFindings> examine_all(const Scheme* scheme, const std::vector<System>& systems,
                                        const Options& options) {
  std::vector<std::string> properties = detail::collected(
      scheme != nullptr ? scheme_properties() : system_properties(), &PropertyStatement::name);
  if (scheme != nullptr && !options.only.empty())
    properties = required_properties(*scheme, options, systems);
  const Workers workers(options.jobs);
  const int count = static_cast<int>(systems.size());
  workers.for_each(count, [&](int i) {
    if (scheme == nullptr) return detail::require_finite(systems[i]);
    require_generic(systems[i], options, workers);
  });

  auto all = detail::collected(systems, [](const System& x) { return SystemFindings{x}; });
  std::mutex reporting;
  int done = 0;
  workers.for_each(count, [&](int i) {
    Trial trial(scheme, systems[i], options, workers);
    for (const std::string& property : properties) {
      all[i].findings.push_back(trial.finding(property));
      const std::lock_guard lock(reporting);
      if (options.progress) options.progress(++done, count * static_cast<int>(properties.size()));
    }
    all[i].system = trial.system();
    all[i].inapplicable = trial.inapplicable();
    all[i].precision = trial.precision();
    all[i].branches = trial.branches();
    all[i].conduct = trial.conduct();
    if (scheme != nullptr && !scheme->outside) all[i].cost = count_cost(*scheme, systems[i]);
  });
  return all;
}

std::optional<int> claimed_order(const Scheme& scheme, const Options& options) {
  const std::optional<int> order = options.order ? options.order : scheme.order;
  if (order && (*order < 1 || *order > 30)) throw InputError("an order must be between 1 and 30");
  return order;
}

}  // namespace

const std::vector<PropertyStatement>& scheme_properties() {
  static const std::vector<PropertyStatement> all = statements(true);
  return all;
}

const std::vector<PropertyStatement>& system_properties() {
  static const std::vector<PropertyStatement> all = statements(false);
  return all;
}

bool is_about_noise(std::string_view property, bool of_scheme) {
  return detail::find_property(property, of_scheme).why_not == detail::needs_noise;
}

const Finding& SystemFindings::operator[](std::string_view property) const {
  return detail::look_up(findings, &Finding::property, "property", property);
}

const SystemFindings& Certificate::operator[](std::string_view system) const {
  const auto name_of = [](const SystemFindings& found) { return found.system.name(); };
  return detail::look_up(systems, name_of, "system", system);
}

Verdict Certificate::verdict(std::string_view property) const {
  for (const Verdict strongest : {Verdict::fails, Verdict::inconclusive, Verdict::holds}) {
    for (const SystemFindings& found : systems) {
      if (found[property].verdict == strongest) return strongest;
    }
  }
  return Verdict::not_applicable;
}

bool Certificate::is_required(std::string_view property) const {
  return std::ranges::count(required, property) > 0;
}

bool Certificate::passed() const {
  return !required.empty() && std::ranges::all_of(required, [&](const std::string& property) {
    return verdict(property) == Verdict::holds;
  });
}

std::vector<std::string> required_properties(const Scheme& scheme, const Options& options,
                                             const std::vector<System>& systems) {
  return detail::spell_out_required(scheme, options, systems);
}

Certificate certify(const Scheme& scheme, const std::vector<System>& systems,
                    const Options& options) {
  validate(options);
  Certificate certificate{scheme.name,
                          claimed_order(scheme, options),
                          options,
                          required_properties(scheme, options, systems),
                          examine_all(&scheme, systems, options),
                          {}};
  if (scheme.coefficients)
    certificate.analysis = analyse(scheme, {options.order, options.tolerance});
  std::erase_if(certificate.required, [&](const std::string& property) {
    return certificate.verdict(property) == Verdict::not_applicable &&
           detail::may_apply_nowhere(property, options);
  });
  return certificate;
}

Certificate certify_where_applicable(const Scheme& scheme, const std::vector<System>& candidates,
                                     const Options& options) {
  std::vector<System> systems;
  std::vector<SystemFindings> skipped;
  for (const System& system : candidates) {
    detail::require_finite(system);
    std::string why = why_inapplicable(scheme, system);
    if (why.empty()) {
      systems.push_back(system);
    } else {
      skipped.push_back({system, {}, std::move(why)});
    }
  }
  Certificate certificate = certify(scheme, systems, options);
  certificate.skipped = std::move(skipped);
  return certificate;
}

Finding check(const Scheme& scheme, const System& system, std::string_view property,
              const Options& options) {
  validate(options);
  claimed_order(scheme, options);
  const Workers workers(options.jobs);
  require_generic(system, options, workers);
  return Trial(&scheme, system, options, workers).finding(property);
}

Certificate audit(const std::vector<System>& systems, const Options& options) {
  validate(options);
  const bool everything = options.require == Options{}.require ||
                          std::ranges::count(options.require, "generic") > 0 ||
                          std::ranges::count(options.require, "all") > 0;
  if (options.require != Options{}.require) {
    detail::require_known(options.require, false);
  }
  Certificate certificate{{}, {}, options, options.require, examine_all(nullptr, systems, options),
                          {}};
  if (everything) {
    certificate.required = detail::collected(system_properties(), &PropertyStatement::name);
    std::erase_if(certificate.required, [&](const std::string& law) {
      return certificate.verdict(law) == Verdict::not_applicable;
    });
  }
  return certificate;
}

}  // namespace clausius
