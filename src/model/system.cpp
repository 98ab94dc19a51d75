#include "clausius/model/system.hpp"

#include <mutex>
#include <set>

#include "clausius/model/hidden_terms.hpp"
#include "clausius/model/invariants.hpp"
#include "clausius/model/lazy.hpp"
#include "clausius/model/manifold.hpp"
#include "clausius/model/samples.hpp"
#include "clausius/model/structure.hpp"

namespace clausius {

using detail::Lazy;
using detail::Quantity;

// Each quantity without and with slopes.
using Programs = std::array<Lazy<detail::Program>, 2 * static_cast<std::size_t>(Quantity::count)>;

struct System::Equations {
  Equations(int dimension, const std::function<Laws(detail::Graph&)>& state_laws)
      : derivation(derive(state_laws(graph), dimension)) {}

  detail::Derivation derive(const Laws& laws, int dimension) {
    for (const Invariant& invariant : laws.invariants) invariants.emplace_back(invariant.name);
    for (const Constraint& constraint : laws.constraints) constraints.emplace_back(constraint.name);
    return {graph, laws, dimension};
  }

  detail::Graph graph;
  std::vector<std::string> invariants;
  std::vector<std::string> constraints;
  detail::Derivation derivation;
  std::mutex deriving;
  Programs programs;
};

// What depends on the values and the ranges.
struct System::Setting {
  SystemDescription description;
  Lazy<Vector<double>> scales;
  Lazy<std::vector<std::vector<Quad>>> far_samples;
  Lazy<detail::Structure> structure;
  Lazy<detail::LinearInvariants> linear_invariants;
  Lazy<detail::BendingPlan> bending_plan;
  std::array<Lazy<std::vector<detail::Piece>>, std::tuple_size_v<Programs>> pieces;
  Programs programs;
};

namespace {

void validate(const SystemDescription& description) {
  const auto require = [&](bool condition, const std::string& why) {
    if (!condition) throw InputError(description.name + ": " + why);
  };
  std::set<std::string> seen;
  for (const auto& [name, value, range, must_be_positive] : description.coordinates) {
    require(seen.insert(name).second, "the name " + detail::quote(name) + " is used twice");
    require(std::isfinite(detail::magnitude(value) + detail::magnitude(range.high - range.low)),
            name + " must be a finite number");
    require(range.low <= range.high, "the range of " + name + " is reversed");
    require(!must_be_positive || (value > 0 && range.low > 0),
            name + " must be positive, but is " + to_string(std::min(value, range.low)));
  }
  const auto& [low, high] = description.steps;
  require(detail::magnitude(low) > 0 && low > 0 && std::isfinite(detail::magnitude(high)),
          "a step size must be positive and finite");
  require(low <= high, "the range of step sizes is reversed");
  require(description.t_end > 0, "t_end must be positive");
}

}  // namespace

Coordinate detail::coordinate_of(const Variable& variable) {
  return {std::string(variable.name),
          as_decimal(variable.value),
          {as_decimal(variable.range.low), as_decimal(variable.range.high)},
          variable.positive};
}

System::System(SystemDescription description, const std::function<Laws(detail::Graph&)>& laws)
    : equations_(std::make_shared<Equations>(description.dimension, laws)),
      original_(std::make_shared<SystemDescription>(description)) {
  *this = described_as(std::move(description));
}

System System::described_as(SystemDescription description) const {
  validate(description);
  System changed = *this;
  changed.setting_ = std::make_shared<Setting>();
  changed.setting_->description = std::move(description);
  return changed;
}

const SystemDescription& System::description() const { return setting_->description; }
const SystemDescription& System::original() const { return *original_; }
const std::vector<Pair>& System::pairs() const { return equations_->derivation.pairs(); }
const std::vector<int>& System::unpaired() const { return equations_->derivation.unpaired(); }
bool System::damped() const { return equations_->derivation.damped(); }
const std::vector<std::string>& System::invariants() const { return equations_->invariants; }
const std::vector<std::string>& System::constraints() const { return equations_->constraints; }
const detail::Derivation& System::derivation() const { return equations_->derivation; }

std::vector<std::string> System::names() const {
  return detail::collected(coordinates(), &Coordinate::name);
}

std::optional<int> System::find(std::string_view name) const {
  const auto found = std::ranges::find(coordinates(), name, &Coordinate::name);
  if (found == coordinates().end()) return std::nullopt;
  return static_cast<int>(found - coordinates().begin());
}

std::vector<Quad> System::values() const {
  return detail::on_manifold<Quad>(*this, detail::collected(coordinates(), &Coordinate::value));
}

System System::with(std::string_view name, const Quad& value) const {
  const std::optional<int> place = find(name);
  if (!place)
    throw InputError(this->name() + ": " + detail::unknown_name("variable", name, names()));
  SystemDescription changed = description();
  changed.coordinates[*place].value = value;
  changed.coordinates[*place].range = {value, value};
  return described_as(std::move(changed));
}

System System::with_values(const std::vector<Quad>& values) const {
  SystemDescription changed = description();
  for (std::size_t i = 0; Coordinate & x : changed.coordinates) {
    x.value = x.range.low = x.range.high = values.at(i++);
  }
  return described_as(std::move(changed));
}

System System::with_steps(const Interval& steps) const {
  SystemDescription changed = description();
  changed.steps = steps;
  changed.listed_steps.clear();
  return described_as(std::move(changed));
}

System System::with_listed_steps(std::vector<Quad> steps) const {
  if (steps.empty()) throw InputError("the list of step sizes is empty");
  SystemDescription changed = description();
  changed.steps = {std::ranges::min(steps), std::ranges::max(steps)};
  changed.listed_steps = std::move(steps);
  return described_as(std::move(changed));
}

System System::with_draws(int count) const {
  if (count == description().draws) return *this;
  const auto changed = [count](SystemDescription all) {
    for (; all.draws > count; --all.draws) all.coordinates.pop_back();
    while (all.draws < count)
      all.coordinates.push_back({"draw." + std::to_string(++all.draws), 0, {-3, 3}});
    return all;
  };
  System system = described_as(changed(description()));
  system.original_ = std::make_shared<SystemDescription>(changed(original()));
  return system;
}

const Vector<double>& System::scales() const {
  return setting_->scales.get([&] { return detail::find_scales(*this); });
}

std::vector<Quad> System::sample(int k) const {
  return detail::on_manifold<Quad>(*this, detail::scattered_sample(*this, k));
}

const std::vector<std::vector<Quad>>& System::far_samples() const {
  return setting_->far_samples.get([&] { return detail::reveal_hidden_terms(*this); });
}

const detail::Structure& System::structure() const {
  return setting_->structure.get([&] { return detail::examine(*this); });
}

const detail::LinearInvariants& System::linear_invariants() const {
  return setting_->linear_invariants.get([&] { return detail::LinearInvariants(*this); });
}

const detail::BendingPlan& System::bending_plan() const {
  return setting_->bending_plan.get([&] { return detail::plan_bending(*this); });
}

const std::vector<detail::Piece>& System::pieces(Quantity quantity, bool split) const {
  return setting_->pieces[2 * static_cast<std::size_t>(quantity) + (split ? 1 : 0)].get([&] {
    const detail::Bending bending =
        quantity >= Quantity::modified_friction ? bending_plan().bending : detail::Bending();
    const std::lock_guard lock(equations_->deriving);
    detail::Derivation& derivation = equations_->derivation;
    std::vector<detail::Piece> pieces;
    for (const detail::Nodes& field :
         split ? derivation.summands(quantity, bending)
               : std::vector<detail::Nodes>{derivation.derive(quantity, bending)}) {
      if (pieces.emplace_back(equations_->graph, field).variables.empty()) pieces.pop_back();
    }
    return pieces;
  });
}

const detail::Program& System::program(Quantity quantity, bool with_slopes) const {
  static const detail::Bending usual;
  const detail::Bending& bending =
      quantity >= Quantity::modified_friction ? bending_plan().bending : usual;
  Programs& programs = bending.along_entropy() ? equations_->programs : setting_->programs;
  return programs[2 * static_cast<std::size_t>(quantity) + (with_slopes ? 1 : 0)].get([&] {
    const std::lock_guard lock(equations_->deriving);
    detail::Derivation& derivation = equations_->derivation;
    if (!is_matrix(quantity))
      return compile(equations_->graph, derivation.derive(quantity, bending), with_slopes);
    detail::Nodes formulas;
    std::vector<std::array<int, 2>> places;
    for (const auto& [row, column, formula] : derivation.derive_matrix(quantity, bending)) {
      formulas.push_back(formula);
      places.push_back({row, column});
    }
    detail::Program program = compile(equations_->graph, formulas);
    program.places = std::move(places);
    return program;
  });
}

}  // namespace clausius
