#include <fmt/format.h>

#include <numeric>

#include "clausius/cli/output/scheme_toml.hpp"
#include "clausius/cli/subject/equations.hpp"
#include "clausius/cli/typeset/formula_math.hpp"
#include "clausius/files/document.hpp"

namespace clausius::detail {
namespace {

Markup formula_equation(std::string_view left, const auto& right) {
  return Markup::displayed(formula_math(left) + math::sign("=") + formula_math(right));
}

class CoefficientPrinter {
 public:
  CoefficientPrinter(const Coefficients& data, std::string suspect, Glossary& into)
      : data_(data), suspect_(std::move(suspect)), all_(into) {}

  void print() {
    switch (data_.kind) {
      case Coefficients::Kind::runge_kutta: return runge_kutta();
      case Coefficients::Kind::additive:
        return pair("reversible", "irreversible", "where $f = L grad E$ and $g = M grad S$");
      case Coefficients::Kind::partitioned:
        return pair("q", "p", "where $g$ has the rates of the momenta, and $f$ has all others");
      case Coefficients::Kind::nystrom: return nystrom();
      case Coefficients::Kind::low_storage: return low_storage();
      case Coefficients::Kind::splitting: return splitting();
      case Coefficients::Kind::composition:
        all_.add("step", {"steps of the base, from left to right:", sequence("weights")});
    }
  }

 private:
  static Markup update(const char* name, const char* value) {
    return Markup::displayed(formula_math(name) + math::sign("to") + formula_math(value));
  }
  static Markup tuple_equation(const Math& name, std::vector<Math> entries) {
    entries.front() = name + math::sign("=") + math::sign("(") + entries.front();
    entries.back() += math::sign(")");
    return Markup::series(entries);
  }

  [[nodiscard]] const Coefficients::List& list(const std::string& key) const {
    static const Coefficients::List none;
    return data_.lists.contains(key) ? data_.lists.at(key) : none;
  }

  // What nobody typed is 1/2 rather than 0.5.
  [[nodiscard]] std::string spelt(const std::string& entry, const Quad& value) const {
    constexpr int largest_bottom = 1024;
    for (int bottom = 2; !data_.source && value != floor(value) && bottom <= largest_bottom;
         bottom *= 2) {
      if (const Quad top = value * bottom; top == floor(top))
        return fmt::format("{}/{}", to_string(top), bottom);
    }
    return as_typed(data_, entry, value);
  }

  [[nodiscard]] Math boxed_if_suspect(const std::string& entry, const Math& math) const {
    const bool has_own_name = data_.source && data_.source->spellings.contains(entry) &&
                              data_.source->spellings.at(entry).entry == suspect_;
    return !suspect_.empty() && (entry == suspect_ || has_own_name) ? math::marked(math) : math;
  }

  [[nodiscard]] std::vector<Math> numbers(const std::string& key,
                                          const Coefficients::List& values) const {
    std::vector<Math> all;
    for (const Quad& value : values) {
      const std::string entry = entry_name(key, all.size());
      all.push_back(boxed_if_suspect(entry, formula_math(spelt(entry, value))));
    }
    return all;
  }

  // Each row of weights is labelled by its symbol. An array too wide for paper is a list there, and
  // one too large for a screen is so on both.
  [[nodiscard]] Markup tableau(const std::string& part,
                               const std::vector<std::pair<std::string, Math>>& weights) const {
    constexpr std::size_t most_stages = 20;
    constexpr std::size_t widest_latex = 110;  // as printed_width counts
    const Coefficients::Rows& a = data_.matrices.at(part + "a");
    const std::vector<Math> c = numbers(part + "c", list(part + "c"));
    math::Rows rows;
    Markup listed;
    const auto add = [&](const Math& name, const std::vector<Math>& entries) {
      if (entries.empty()) return;
      listed += tuple_equation(name, entries).in("div");
      listed.latex += "\\par\n";
      if (!rows.empty()) rows.back().insert(rows.back().end(), entries.begin(), entries.end());
    };
    add(math::symbol("c"), c);
    for (std::size_t i = 0; i < a.size(); ++i) {
      rows.push_back({i < c.size() ? c[i] : Math{}});
      add(math::symbol(fmt::format("a{}", i + 1)),
          numbers(entry_name(part + "a", i), a[i].empty() ? Coefficients::List{0} : a[i]));
    }
    for (const auto& [key, name] : weights) {
      if (list(part + key).empty()) continue;
      rows.push_back({name});
      add(name, numbers(part + key, list(part + key)));
    }
    if (a.size() > most_stages) return listed;
    std::vector<std::size_t> widths(std::max(a.size() + 1, rows.back().size()));
    for (std::vector<Math>& row : rows) {
      row.resize(widths.size());
      for (std::size_t j = 0; j < row.size(); ++j)
        widths[j] = std::max(widths[j], printed_width(row[j]));
    }
    Markup array = Markup::displayed(math::butcher_array(rows, a.size()));
    if (std::accumulate(widths.begin(), widths.end(), std::size_t{0}) > widest_latex)
      array.latex = listed.latex;
    return array;
  }

  // In half digits, roughly: a fraction is set small, and half of it is below the other half.
  static std::size_t printed_width(const Math& cell) {
    const auto digits = std::ranges::count_if(cell.latex, [](char c) {
      return std::string_view("0123456789+-.").find(c) != std::string_view::npos;
    });
    return 4 + (cell.tall ? 1 : 2) * digits;
  }

  void runge_kutta() {
    all_.add("step",
             {formula_equation("Y[i]", "x + h*sum(j, a[i][j]*f(Y[j]))") + ", " +
              formula_equation("y", "x + h*sum(i, b[i]*f(Y[i]))") + marked(", for $x' = f(x)$")});
    if (!list("c").empty())
      all_.entries.back().second.push_back(Markup("where there is a time, ") +
                                           formula_math("Y[i]") + " is taken at " +
                                           formula_math("t + c[i]*h"));
    all_.add("tableau", {tableau("", {{"b", math::symbol("b")},
                                      {"b_embedded", math::accented(math::symbol("b"), "hat")},
                                      {"b_error", math::symbol("e")}})});
    if (!data_.matrices.contains("dense") || data_.matrices.at("dense").empty()) return;
    std::vector<Markup> lines;
    for (const Coefficients::List& row : data_.matrices.at("dense")) {
      std::string sum;
      for (std::size_t k = 0; k < row.size(); ++k) {
        if (row[k] == 0) continue;
        sum += "+" + factor_of(entry_name(entry_name("dense", lines.size()), k), row[k]) +
               (k == 0 ? "theta" : fmt::format("theta^{}", k + 1));
      }
      lines.push_back(Markup::displayed(math::symbol(fmt::format("b{}", lines.size() + 1)) +
                                        math::fenced(math::symbol("theta")) + math::sign("=") +
                                        formula_math(sum.empty() ? "0" : sum)));
    }
    all_.add("dense output", lines);
  }

  [[nodiscard]] std::string factor_of(const std::string& entry, const Quad& value) const {
    return value == 1 ? "" : value == -1 ? "-" : "(" + spelt(entry, value) + ")*";
  }

  void pair(const std::string& first, const std::string& second, const char* parts) {
    const Symbols hats{
        {"A", math::subscripted(math::accented(math::symbol("a"), "hat"),
                                math::joined({math::symbol("i"), math::symbol("j")}))},
        {"B", math::subscripted(math::accented(math::symbol("b"), "hat"), math::symbol("i"))}};
    const auto line = [&](const char* left, const char* right) {
      return Markup::displayed(formula_math(left) + math::sign("=") + formula_math(right, hats));
    };
    all_.add("step", {line("Y[i]", "x + h*sum(j, a[i][j]*f(Y[j]) + A*g(Y[j]))"),
                      line("y", "x + h*sum(i, b[i]*f(Y[i]) + B*g(Y[i]))"), marked(parts)});
    all_.add(first, {tableau(first + ".", {{"b", math::symbol("b")}})});
    all_.add(second, {tableau(second + ".", {{"b", math::accented(math::symbol("b"), "hat")}})});
  }

  void nystrom() {
    all_.add("step", {formula_equation("Q[i]", "q + c[i]*h*v + h^2*sum(j, a[i][j]*f(Q[j]))"),
                      update("q", "q + h*v + h^2*sum(i, b[i]*f(Q[i]))"),
                      update("v", "v + h*sum(i, d[i]*f(Q[i]))"),
                      marked("with the velocity $v$ and the acceleration $f$")});
    all_.add("tableau",
             {tableau("", {{"b", math::symbol("b")}, {"b_velocity", math::symbol("d")}})});
  }

  void low_storage() {
    all_.add("step",
             {Markup("from ") + formula_equation("d", "0") + ", for each " + math::symbol("i") +
              ": " + update("d", "A[i]*d + h*f(x)") + ", then " + update("x", "x + B[i]*d")});
    std::vector<Markup> lines;
    for (const char* key : {"A", "B", "c"}) {
      if (list(key).empty()) continue;
      lines.push_back(tuple_equation(math::symbol(key), numbers(key, list(key))));
    }
    all_.add("coefficients", lines);
  }

  [[nodiscard]] Markup sequence(const std::string& key) const {
    constexpr std::size_t most_stages = 64;
    const Coefficients::List& weights = list(key);
    Markup all;
    for (std::size_t k = 0; k < std::min(weights.size(), most_stages); ++k) {
      const std::string entry = entry_name(key, k);
      const Math time = boxed_if_suspect(entry, formula_math(factor_of(entry, weights[k]) + "h"));
      const Math flow = math::symbol(data_.flows.empty() ? "Phi" : data_.flows.substr(k, 1));
      all += Markup(flow + math::fenced(time)) + " ";
    }
    return weights.size() > most_stages
               ? all + fmt::format("and {} more", weights.size() - most_stages)
               : all;
  }

  void splitting() {
    all_.add("stages", {sequence("stages") + "from left to right"});
    std::vector<Markup> lines;
    for (const auto& [flow, words] : {std::pair{"A", " is the drift of the positions"},
                                      {"B", " is the kick of the momenta"},
                                      {"R", " is the exact flow of $L grad E$"},
                                      {"Y", " is the flow of $M grad S$"}}) {
      if (data_.flows.find(flow) != std::string::npos)
        lines.push_back(Markup(math::symbol(flow)) + marked(words));
    }
    all_.add("flows", lines);
  }

  const Coefficients& data_;
  std::string suspect_;
  Glossary& all_;
};

// Those that coefficients are written in.
void add_constants(Glossary& all, const InputFile& input) {
  const Item file = Item::read(input.source, &input.bytes);
  if (file.find("define") == nullptr) return;
  const auto equation = [](const Item& x) { return formula_equation(x.key(), x.formula()); };
  all.add("where", collected(file["define"].entries(std::string::npos), equation));
}

}  // namespace

Glossary scheme_equations(const Scheme& scheme, const InputFiles& inputs,
                          const std::string& suspect) {
  Glossary all;
  const InputFile* file =
      scheme.source.empty() ? nullptr : find_input(inputs, scheme.source.front());
  const Coefficients* data =
      file != nullptr && file->stages ? &*file->stages : scheme.coefficients.get();
  if (scheme.outside) {
    all.add("program",
            {Markup(scheme.source.size() > 1 ? scheme.source[1] : scheme.name).in("code"),
             "It is seen only from outside: derivatives of its step are measured."});
  } else if (data == nullptr) {
    all.add("code", {scheme.outline.empty()
                         ? "C++, compiled into the command. It gives no coefficients."
                         : "C++, compiled into the command. It states its stages thus:"});
  } else {
    CoefficientPrinter(*data, suspect, all).print();
  }
  for (const std::string& line : scheme.outline)
    all.entries.back().second.emplace_back(marked(line));
  if (file != nullptr && file->is_ours) add_constants(all, *file);
  if (data == nullptr || !data->base) return all;
  all.add("base", {Markup(math::symbol("Phi")) + " is " + data->base->name + ", as follows."});
  std::ranges::move(scheme_equations(*data->base, inputs).entries, std::back_inserter(all.entries));
  return all;
}

}  // namespace clausius::detail
