#include <iostream>

#include "clausius/files/inputs.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/scope.hpp"
#include "clausius/ranges/domain.hpp"

namespace clausius {
namespace {

using detail::collected;
using detail::Item;
using detail::quote;
using detail::Scope;
namespace limits = detail::limits;

std::vector<std::string> top_keys() {
  return {"name",        "state",    "energy",      "entropy",   "poisson", "friction",
          "damping",     "t_end",    "steps",       "define",    "values",  "ranges",
          "positive",    "format",   "invariants",  "field",     "time",    "indices",
          "constraints", "periodic", "temperature", "boltzmann", "noise",   "calculus"};
}

Interval read_range(const Item& item) {
  const auto& ends = item.tuple(2, "[low, high], with decimal points and not decimal commas");
  Interval range{ends[0].number(), ends[1].number()};
  if (range.low > range.high) item.refuse("the range is reversed: write the lower end first");
  return range;
}

class SystemReader {
 public:
  SystemReader(const std::filesystem::path& path, const Warn& warn, const std::string* bytes)
      : file_(detail::with_indices_written_out(Item::read(path, bytes))), warn_(warn) {
    if (file_.find("kind") != nullptr && file_.find("state") == nullptr) {
      file_["kind"].refuse("this is a scheme, where a system is wanted");
    }
    file_.allow(top_keys());
    description_.name = file_["name"].title();
    description_.source = detail::source_of(path);
  }

  System read() {
    read_coordinates();
    read_ranges();
    description_.steps = read_range(file_["steps"]);
    if (!(description_.steps.low > 0)) file_["steps"].refuse("step sizes must be positive");
    description_.t_end = file_["t_end"].number();
    if (!(description_.t_end > 0)) file_["t_end"].refuse("the time must be positive");

    System system(description_, [this](detail::Graph& graph) { return read_laws(graph); });
    if (const auto fault = detail::find_domain_fault(system)) {
      (fault->culprit ? file_["ranges"][names_[*fault->culprit]] : file_[fault->part])
          .refuse(fault->message);
    }
    warn_if_off_manifold(system);
    return system;
  }

 private:
  void declare(const Item& item, const std::string& name, const Quad& value) {
    if (!detail::is_name(name)) item.refuse(quote(name) + " cannot be a name in a formula");
    if (!places_.emplace(name, names_.size()).second) item.refuse(quote(name) + " is named twice");
    names_.push_back(name);
    description_.coordinates.push_back({name, value, {value, value}});
  }

  Coordinate& coordinate(const Item& item, const std::string& name) {
    const auto found = places_.find(name);
    if (found == places_.end()) item.refuse(detail::unknown_name("name", name, names_));
    return description_.coordinates[found->second];
  }

  void read_coordinates() {
    const Item& values = file_["values"];
    const auto& entries = values.entries(limits::values);
    for (const Item& item : file_["state"].list(limits::state_variables)) {
      if (item.text().ends_with(']') && !item.indices().is_declared())
        item.refuse("an index needs the table [indices]");
      const Item* value = values.find(item.text());
      if (value == nullptr) values.refuse("the value of " + quote(item.text()) + " is missing");
      declare(item, item.text(), value->number());
    }
    description_.dimension = static_cast<int>(names_.size());
    if (names_.empty()) file_["state"].refuse("a system needs at least one state variable");
    for (const Item& entry : entries) {
      if (!places_.contains(entry.key())) declare(entry, entry.key(), entry.number());
    }
  }

  void read_ranges() {
    if (const Item* ranges = file_.find("ranges")) {
      for (const Item& entry : ranges->entries(limits::values)) {
        if (!places_.contains(entry.key())) {
          if (std::ranges::count(top_keys(), entry.key()) > 0)
            entry.refuse("this key belongs before the first [table]");
          entry.refuse("there is a range but no value: " +
                       detail::unknown_name("name", entry.key(), names_));
        }
        coordinate(entry, entry.key()).range = read_range(entry);
      }
    }
    if (const Item* listed = file_.find("positive")) {
      for (const Item& item : listed->list(limits::values)) {
        Coordinate& x = coordinate(item, item.text());
        x.positive = true;
        if (!(x.value > 0 && x.range.low > 0))
          item.refuse("the value or range of " + x.name + " is not positive");
      }
    }
  }

  FormulaMatrix read_matrix(Scope& scope, const Item& item) const {
    const std::size_t n = description_.dimension;
    const auto read_row = [&](const Item& row) {
      return collected(row.tuple(n, "a row of " + std::to_string(n) + " entries"),
                       [&](const Item& entry) { return scope.formula(entry); });
    };
    return collected(item.tuple(n, std::to_string(n) + " rows, one for each state variable"),
                     read_row);
  }

  // A matrix is given whole, or in the short `forms`.
  const Item& matrix_table(const char* key, std::vector<std::string> forms) const {
    const Item& table = file_[key];
    const std::string choice =
        "give either " + forms.front() + " or matrix" +
        (forms.size() > 1 ? "; " + forms.back() + " may join or replace " + forms.front() : "");
    forms.emplace_back("matrix");
    table.allow(forms);
    const std::size_t count = table.entries(forms.size()).size();
    if (count == 0 || (count > 1 && table.find("matrix") != nullptr)) table.refuse(choice);
    return table;
  }

  static std::vector<Couple> read_pairs(const Scope& scope, const Item& item) {
    std::vector<Couple> pairs;
    std::set<std::string> seen;
    for (const Item& pair : item.list(limits::state_variables)) {
      const auto& two = pair.tuple(2, "a pair [position, momentum]");
      pairs.push_back(
          {scope.variable(two[0], two[0].text()), scope.variable(two[1], two[1].text())});
      for (const Item& one : two) {
        if (!seen.insert(one.text()).second) one.refuse(quote(one.text()) + " is paired twice");
      }
    }
    return pairs;
  }

  void read_poisson(Scope& scope, Laws& laws) const {
    const Item& table = matrix_table("poisson", {"pairs", "entries"});
    if (const Item* matrix = table.find("matrix")) laws.poisson = read_matrix(scope, *matrix);
    std::set<std::set<std::string>> given;
    if (const Item* pairs = table.find("pairs")) {
      laws.pairs = read_pairs(scope, *pairs);
      for (const Item& pair : pairs->list(limits::state_variables)) {
        given.insert({pair.list(2)[0].text(), pair.list(2)[1].text()});
      }
    }
    if (table.find("entries") == nullptr) return;
    for (const Item& entry : table["entries"].list(limits::entries)) {
      const auto& parts = entry.tuple(3, "an entry [row, column, formula]");
      if (parts[0].text() == parts[1].text()) entry.refuse("the diagonal of L is zero");
      if (!given.insert({parts[0].text(), parts[1].text()}).second) {
        entry.refuse("this entry, or its mirror image, is given already");
      }
      laws.entries.push_back({scope.variable(parts[0], parts[0].text()),
                              scope.variable(parts[1], parts[1].text()), scope.formula(parts[2])});
    }
  }

  static std::vector<Couple> read_vector(Scope& scope, const Item& table) {
    return collected(table.entries(limits::state_variables), [&](const Item& entry) {
      return Couple{scope.variable(entry, entry.key()), scope.formula(entry)};
    });
  }

  static std::vector<std::vector<Couple>> read_vectors(Scope& scope, const Item& list) {
    return collected(list.list(limits::values),
                     [&](const Item& x) { return read_vector(scope, x); });
  }

  void read_friction(Scope& scope, Laws& laws) const {
    const Item& table = matrix_table("friction", {"factors"});
    if (const Item* matrix = table.find("matrix")) {
      laws.friction = read_matrix(scope, *matrix);
      return;
    }
    laws.factors = read_vectors(scope, table["factors"]);
  }

  // The laws are traced after each key, so that a refusal has its line.
  void read_noise(Scope& scope, detail::Graph& graph, Laws& laws) const {
    const auto read = [&](const char* key, const auto& into_laws) {
      const Item* item = file_.find(key);
      if (item == nullptr) return;
      into_laws(*item);
      item->blame([&] { return detail::TracedLaws(graph, laws, description_.dimension); });
    };
    read("temperature", [&](const Item& x) { laws.temperature = scope.formula(x); });
    read("boltzmann", [&](const Item& x) { laws.boltzmann = scope.formula(x); });
    read("noise", [&](const Item& x) {
      laws.noise = read_vectors(scope, x);
      if (laws.noise.empty()) x.refuse("the list is empty");
    });
    read("calculus", [&](const Item& x) {
      if (x.text() == "stratonovich") {
        laws.calculus = Calculus::stratonovich;
      } else if (x.text() != "ito") {
        x.refuse(detail::unknown_name("calculus", x.text(), {"ito", "stratonovich"}));
      }
    });
  }

  void read_field(Scope& scope, const Item& field, Laws& laws) const {
    for (const char* key : {"poisson", "friction", "damping"}) {
      if (file_.find(key) != nullptr) file_[key].refuse("a system with a [field] has no such key");
    }
    laws.field = read_vector(scope, field);
    const Item* time = file_.find("time");
    if (time != nullptr) laws.time = scope.variable(*time, time->text());
    for (int i = 0; i < description_.dimension; ++i) {
      const Item* rate = field.find(names_[i]);
      if (time != nullptr && time->text() == names_[i]) {
        if (rate != nullptr && rate->text() != "1") rate->refuse("the rate of time is 1");
      } else if (rate == nullptr) {
        field.refuse("the rate of " + quote(names_[i]) + " is missing");
      }
    }
  }

  static Expr read_energy(Scope& scope, const Item& item, std::vector<Expr>& terms) {
    if (!item.is_list()) return scope.formula(item);
    if (item.list(limits::entries).empty()) item.refuse("the list is empty");
    Expr sum;
    for (const Item& term : item.list(limits::entries))
      sum += terms.emplace_back(scope.formula(term));
    return sum;
  }

  std::vector<Invariant> read_named(Scope& scope, const char* key, const std::string& kind) const {
    if (file_.find(key) == nullptr) return {};
    return collected(file_[key].entries(limits::state_variables), [&](const Item& entry) {
      if (!detail::is_name(entry.key())) entry.refuse("this cannot be the name of " + kind);
      return Invariant{entry.key(), scope.formula(entry)};
    });
  }

  // Each entry is traced alone, so that a refusal has its line.
  void check_manifold(detail::Graph& graph, const Laws& laws) const {
    const auto check = [&](const Item& entry, Laws part) {
      part.energy = Expr();
      part.pairs = laws.entries.empty() ? laws.pairs : std::vector<Couple>();
      entry.blame([&] { return detail::TracedLaws(graph, part, description_.dimension); });
    };
    for (const Constraint& one : laws.constraints)
      check(file_["constraints"][one.name], {.constraints = {one}});
    for (std::size_t k = 0; k < laws.periodic.size(); ++k)
      check(file_["periodic"].entries(limits::state_variables)[k],
            {.periodic = {laws.periodic[k]}});
  }

  void warn_if_off_manifold(const System& system) const {
    constexpr double typed_digits = 1e-6;
    const std::vector<Quad> projected = system.values();
    for (int i = 0; i < system.dimension() && !system.constraints().empty(); ++i) {
      if (abs(projected[i] - system.coordinates()[i].value) > typed_digits * system.scales()[i])
        return warn_(
            file_["constraints"].located("the values do not meet them, so runs start at " +
                                         describe(system, {0, projected}, system.dimension())));
    }
  }

  Laws read_laws(detail::Graph& graph) const {
    Scope scope(graph, names_, description_.dimension, file_.find("define"));
    const auto has = [&](const char* key) { return file_.find(key) != nullptr; };
    Laws laws;
    if (has("energy") || !has("field"))
      laws.energy = read_energy(scope, file_["energy"], laws.energy_terms);
    if (has("entropy") || (has("friction") && !has("field")))
      laws.entropy = scope.formula(file_["entropy"]);
    if (has("field")) {
      read_field(scope, file_["field"], laws);
    } else {
      if (has("time")) file_["time"].refuse("time needs a [field]: write the system's rates there");
      if (!has("poisson") && !has("friction"))
        file_.refuse("nothing moves: give poisson, friction or [field]");
      laws.gradient_flow = !has("poisson");
      if (has("poisson")) read_poisson(scope, laws);
      if (has("entropy")) read_friction(scope, laws);
    }
    if (const Item* damping = file_.find("damping")) {
      const Expr rate = scope.formula(*damping);
      if (laws.pairs.empty() || !laws.entries.empty())
        damping->refuse("a damping rate needs poisson.pairs alone");
      if (!has("friction") && !has("temperature"))
        damping->refuse("a damping rate needs friction, or a temperature");
      if (graph[rate.node(graph)].varies) damping->refuse("the rate must not depend on the state");
      laws.damping = rate;
    }
    laws.invariants = read_named(scope, "invariants", "an invariant");
    laws.constraints = read_named(scope, "constraints", "a constraint");
    if (has("periodic")) laws.periodic = read_vector(scope, file_["periodic"]);
    check_manifold(graph, laws);
    read_noise(scope, graph, laws);
    warn_of_unused(scope);
    return laws;
  }

  void warn_of_unused(const Scope& scope) const {
    int warnings = 0;
    for (const char* table : {"values", "define"}) {
      if (file_.find(table) == nullptr) continue;
      for (const Item& entry : file_[table].entries(limits::definitions)) {
        const auto place = places_.find(entry.key());
        const bool in_state =
            place != places_.end() && std::cmp_less(place->second, description_.dimension);
        if (!in_state && !scope.is_used(entry.key()) && ++warnings <= 10) {
          warn_(entry.located("no formula uses this"));
        }
      }
    }
  }

  Item file_;
  const Warn& warn_;
  SystemDescription description_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

void warn_on_standard_error(const std::string& message) {
  std::cerr << "warning: " << message << '\n';
}

System load_system(const std::filesystem::path& path, const Warn& warn) {
  return SystemReader(path, warn, nullptr).read();
}

System find_system(const std::string& name_or_path, const Catalogue& catalogue, const Warn& warn) {
  detail::InputFiles inputs;
  return detail::find_system_keeping(inputs, name_or_path, catalogue, warn);
}

System detail::find_system_keeping(InputFiles& inputs, const std::string& name_or_path,
                                   const Catalogue& catalogue, const Warn& warn) {
  const bool named = std::ranges::count(catalogue.systems, name_or_path, &System::name) > 0;
  if (named || !detail::means_file(name_or_path, name_or_path))
    return catalogue.system(name_or_path);
  try {
    inputs.push_back({source_of(name_or_path), read_bytes(name_or_path)});
  } catch (const InputError& error) {
    throw InputError(name_or_path + ": " + error.what());
  }
  return SystemReader(name_or_path, warn, &inputs.back().bytes).read();
}

}  // namespace clausius
