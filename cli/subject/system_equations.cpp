#include <set>

#include "clausius/cli/subject/equations.hpp"
#include "clausius/cli/subject/written_laws.hpp"

namespace clausius::detail {
namespace {

// Two names must not look the same, as q1 and q_1 would.
void tell_apart(const std::vector<std::string>& names, Symbols& symbols) {
  std::map<std::string, std::set<std::string>> by_look;
  for (const std::string& name : names) {
    if (is_name(name)) by_look[math::symbol(name).latex].insert(name);
  }
  for (const auto& [look, alike] : by_look) {
    for (const std::string& name : alike) {
      if (alike.size() > 1) symbols[name] = math::literal(name);
    }
  }
}

class LawPrinter {
 public:
  LawPrinter(const System& system, WrittenLaws laws) : system_(system), laws_(std::move(laws)) {
    std::vector<std::string> names = system.names();
    for (const auto& definition : laws_.definitions) names.push_back(definition.name);
    tell_apart(names, laws_.symbols);
  }

  [[nodiscard]] Glossary print() const {
    Glossary all;
    all.add("state", {state()});
    all.add("motion", motion());
    if (laws_.energy) all.add("energy", {equation(of_state("E"), *laws_.energy)});
    if (laws_.entropy) all.add("entropy", {equation(of_state("S"), *laws_.entropy)});
    if (system_.has(Part::poisson)) {
      all.add(system_.derivation().is_held() ? "Poisson matrix, without the constraints"
                                             : "Poisson matrix",
              matrix("L", laws_.poisson));
    }
    if (system_.has(Part::friction))
      all.add("friction", laws_.factors.empty() ? matrix("M", laws_.friction) : factors());
    if (laws_.damping) all.add("damping rate", {Markup::displayed(set(*laws_.damping))});
    all.add("noise", noise());
    const auto named = [&](const WrittenLaws::Named& x) {
      return Markup(x.name + ": ") + Markup::displayed(set(x.formula));
    };
    all.add("invariants", collected(laws_.invariants, named));
    all.add(system_.derivation().is_held() ? "held at zero by forces" : "zero throughout",
            collected(laws_.constraints, named));
    all.add("periods", collected(laws_.periods, named));
    all.add("where", definitions());
    return all;
  }

 private:
  static constexpr int largest_matrix = 6;

  [[nodiscard]] Math set(const auto& formula) const { return formula_math(formula, laws_.symbols); }
  [[nodiscard]] Markup equation(const Math& left, const Formula& right) const {
    return Markup::displayed(left + math::sign("=") + set(right));
  }
  static Math of_state(const char* name) {
    return math::symbol(name) + math::fenced(math::bold('x'));
  }
  [[nodiscard]] bool is_small() const {
    return laws_.indices.empty() && system_.dimension() <= largest_matrix;
  }

  [[nodiscard]] Markup state() const {
    constexpr std::size_t most_variables = 24;
    std::vector<Math> names;
    for (const std::string& name : laws_.state) {
      if (names.size() < most_variables || &name == &laws_.state.back()) names.push_back(set(name));
    }
    if (names.size() < laws_.state.size()) names.insert(names.end() - 1, math::sign("..."));
    return Markup::displayed(math::bold('x') + math::sign("=") +
                             math::fenced(math::joined(names))) +
           (is_small() ? "" : ", " + std::to_string(system_.dimension()) + " variables");
  }

  [[nodiscard]] std::vector<Markup> motion() const {
    const auto rate_of = [&](auto& x) { return equation(math::primed(set(x.name)), x.formula); };
    if (!laws_.field.empty()) return collected(laws_.field, rate_of);
    const auto part = [](const char* matrix, const char* function) {
      return math::symbol(matrix) + math::thin_space() + math::sign("grad") +
             math::symbol(function);
    };
    const Math rate = !system_.has(Part::poisson) ? part("M", "S")
                      : !system_.has(Part::friction)
                          ? part("L", "E")
                          : part("L", "E") + math::sign("+") + part("M", "S");
    return {math::primed(math::bold('x')) + math::sign("=") + rate};
  }

  // Entries in one place are added, as they are in the system.
  [[nodiscard]] Math entry_at(const std::vector<WrittenLaws::Entry>& entries,
                              const std::string& row, const std::string& column) const {
    std::optional<Formula> sum;
    for (const WrittenLaws::Entry& entry : entries) {
      if (entry.row == row && entry.column == column)
        sum = sum ? joined(*sum, '+', entry.formula) : entry.formula;
    }
    return set(sum.value_or(Formula{}));
  }

  [[nodiscard]] std::vector<Markup> matrix(const char* name,
                                           const std::vector<WrittenLaws::Entry>& entries) const {
    if (entries.empty()) return {equation(math::symbol(name), {})};
    if (is_small()) {
      math::Rows rows;
      for (const std::string& row : laws_.state) {
        rows.emplace_back();
        for (const std::string& column : laws_.state)
          rows.back().push_back(entry_at(entries, row, column));
      }
      return {Markup::displayed(math::symbol(name) + math::sign("=") + math::matrix(rows))};
    }
    std::vector<Markup> lines{"zero, but for"};
    for (const auto& [row, column, formula] : entries)
      lines.push_back(equation(math::symbol(name, {set(row), set(column)}), formula));
    return lines;
  }

  static Markup sum_of_squares(const Math& before, const Math& y) {
    return Markup::displayed(math::symbol("M") + math::sign("=") + before + y +
                             math::power(y, math::sign("transpose")));
  }

  [[nodiscard]] std::vector<Markup> factors() const {
    if (!is_small() || laws_.factors.size() > largest_matrix) return sparse_factors();
    const bool is_one = laws_.factors.size() == 1;
    const auto y = [&](const Math& k) {
      return is_one ? math::bold('y') : math::subscripted(math::bold('y'), k);
    };
    const Math k = math::symbol("k");
    Markup line = sum_of_squares(is_one ? Math{} : math::sum_over(k), y(k)) + ", with ";
    for (std::size_t i = 0; i < laws_.factors.size(); ++i) {
      line += Markup(i > 0 ? ", " : "") +
              Markup::displayed(y(math::number(std::to_string(i + 1))) + math::sign("=") +
                                column(laws_.factors[i].entries));
    }
    return {line};
  }

  [[nodiscard]] std::vector<Markup> noise() const {
    if (laws_.temperature) {
      return {Markup(marked("each momentum gains $-gamma p dt + sqrt(2 gamma m T) dW$, with its "
                            "mass $m$, the damping rate $gamma$ and the temperature ")) +
              Markup::displayed(set(*laws_.temperature))};
    }
    if (laws_.boltzmann) {
      return {Markup(marked("the drift gains $k$ times the divergence of $M$, and each factor $y$ "
                            "adds $sqrt(2 k) y dW$, in Itô's sense, where $k$ is ")) +
              Markup::displayed(set(*laws_.boltzmann))};
    }
    if (laws_.noise.empty()) return {};
    const char* sense = system_.derivation().is_stratonovich() ? "Stratonovich" : "Itô";
    return sparse_vectors(Markup(marked("$g dW$ is added, in ") + sense +
                                 "'s sense, for vectors that are zero but for"),
                          math::bold('g'), laws_.noise);
  }

  [[nodiscard]] std::vector<Markup> sparse_factors() const {
    const Math y = math::bold('y');
    return sparse_vectors(
        sum_of_squares(math::sum_over(y), y) + ", over vectors that are zero but for", y,
        laws_.factors);
  }

  [[nodiscard]] std::vector<Markup> sparse_vectors(
      const Markup& heading, const Math& y, const std::vector<WrittenLaws::Factor>& vectors) const {
    std::vector<Markup> lines{heading};
    for (const auto& [entries, indices] : vectors) {
      const std::vector<Math> parts = collected(entries, [&](const WrittenLaws::Named& x) {
        return math::subscripted(y, set(x.name)) + math::sign("=") + set(x.formula);
      });
      Markup& line = lines.emplace_back(Markup::displayed(math::joined(parts)));
      for (const std::string& index : indices)
        line += Markup(&index == &indices.front() ? ", one for each " : " and ") + set(index);
    }
    return lines;
  }

  [[nodiscard]] Math column(const std::vector<WrittenLaws::Named>& factor) const {
    const auto entries = collected(factor, [](auto& x) {
      return WrittenLaws::Entry{x.name, {}, x.formula};
    });
    math::Rows rows;
    for (const std::string& row : laws_.state) rows.push_back({entry_at(entries, row, {})});
    return math::matrix(rows);
  }

  [[nodiscard]] std::vector<Markup> definitions() const {
    std::vector<Math> ranges;
    ranges.reserve(laws_.indices.size());
    for (const auto& [name, first, last] : laws_.indices) {
      ranges.push_back(!last ? set(name) + math::sign("=") + set(first)
                             : set(first) + math::sign("<=") + set(name) + math::sign("<=") +
                                   set(*last));
    }
    std::vector<Markup> lines;
    if (!ranges.empty()) lines.push_back(Markup::series(ranges));
    for (const auto& [name, formula] : laws_.definitions)
      lines.push_back(equation(set(name), formula));
    return lines;
  }

  const System& system_;
  WrittenLaws laws_;
};

}  // namespace

Math decimal_math(const Quad& value, int digits) { return formula_math(to_string(value, digits)); }

Glossary system_equations(const System& system, const InputFiles& inputs) {
  const InputFile* file = find_input(inputs, system.description().source);
  return LawPrinter(system, file != nullptr ? laws_in_file(*file) : laws_in_graph(system)).print();
}

Markup system_ranges(const System& system) {
  const auto between = [](const Math& name, const Interval& range) {
    const Math low = decimal_math(range.low);
    return range.is_point()
               ? name + math::sign("=") + low
               : low + math::sign("<=") + name + math::sign("<=") + decimal_math(range.high);
  };
  std::vector<Math> listed;
  for (const Quad& h : system.description().listed_steps) listed.push_back(decimal_math(h));
  const Math h = math::symbol("h");
  std::vector<Math> ranges{listed.empty() ? between(h, system.description().steps)
                                          : h + math::sign("=") + math::joined(listed)};
  std::vector<Math> values;
  Symbols symbols;
  tell_apart(system.names(), symbols);
  for (const Coordinate& x : system.coordinates()) {
    const Math name = is_name(x.name) ? formula_math(x.name, symbols) : math::literal(x.name);
    ranges.push_back(between(name, x.range));
    values.push_back(between(name, {x.value, x.value}));
  }
  Glossary all;
  all.add("ranges", {Markup::series(ranges)});
  all.add("nominal values", {Markup::series(values)});
  return all.markup();
}

}  // namespace clausius::detail
