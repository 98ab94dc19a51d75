// Certifying a scheme and auditing a system, with the results as data.
#pragma once

#include "clausius/catalogue.hpp"
#include "clausius/properties/analysis/analysis.hpp"
#include "clausius/properties/finding.hpp"
#include "clausius/properties/options.hpp"

namespace clausius {

/// Evaluations in each step of a long run in double, from the nominal case.
struct Cost {
  double force = 0;
  double friction = 0;
};

/// The two sides of each kink in a system's formulas.
struct Branches {
  int count = 0;
  std::vector<std::string> unreached{};  ///< the conditions of those on which no case starts
  int cases = 0;                         ///< added to the drawn ones, for branches and plateaus
  std::string jump{};  ///< where E, S, L or an invariant jumps on the way, in words
};

struct SystemFindings {
  System system;
  std::vector<Finding> findings{};
  std::string inapplicable{};  ///< why the scheme does not apply to this system, if it does not
  std::optional<Cost> cost{};
  std::optional<Precision> precision{};  ///< of an outside program
  Branches branches{};
  Conduct conduct{};  ///< of an outside program

  /// Throws InputError for an unknown property.
  const Finding& operator[](std::string_view property) const;
};

struct Certificate {
  std::string scheme;  ///< empty for an audit
  std::optional<int> claimed_order;
  Options options;
  std::vector<std::string> required;  ///< property names, with "generic" spelt out
  std::vector<SystemFindings> systems;
  std::vector<SystemFindings> skipped;  ///< systems left out because the scheme does not apply
  std::optional<Analysis> analysis{};   ///< if the scheme has coefficients

  /// Over all systems: fails or is inconclusive if it is so on any; else holds if it does on one.
  [[nodiscard]] Verdict verdict(std::string_view property) const;
  [[nodiscard]] bool is_required(std::string_view property) const;
  [[nodiscard]] bool passed() const;
  /// The findings on one system. Throws InputError for an unknown name.
  const SystemFindings& operator[](std::string_view system) const;
};

/// Throws InputError for options that make no sense, and for a system that is not GENERIC.
Certificate certify(const Scheme& scheme, const std::vector<System>& systems,
                    const Options& options = {});
/// On those of `candidates` that the scheme applies to.
Certificate certify_where_applicable(const Scheme& scheme,
                                     const std::vector<System>& candidates = built_in().systems,
                                     const Options& options = {});
/// One property alone, as certify() would find it.
Finding check(const Scheme& scheme, const System& system, std::string_view property,
              const Options& options = {});

/// Is each system GENERIC? Every law that applies must hold, unless `options.require` names some.
Certificate audit(const std::vector<System>& systems, const Options& options = {});

struct PropertyStatement {
  std::string name;
  Message statement;
  std::string requirement;  ///< "(i)" to "(iv)", for those that make up "generic"
};
const std::vector<PropertyStatement>& scheme_properties();
const std::vector<PropertyStatement>& system_properties();

/// Has it a meaning only for a system with noise? Throws InputError for an unknown name.
bool is_about_noise(std::string_view property, bool of_scheme = true);

/// `options.require`, spelt out for this scheme. Throws InputError for an unknown name.
/// The default also has what one of `systems` declares, such as its invariants.
std::vector<std::string> required_properties(const Scheme& scheme, const Options& options,
                                             const std::vector<System>& systems = {});

}  // namespace clausius
