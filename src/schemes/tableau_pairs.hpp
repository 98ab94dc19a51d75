// Two tableaus on the same stages, for a field in two parts, f = f1 + f2:
//   Y_i = x + h sum_j (a1_ij f1(Y_j) + a2_ij f2(Y_j)),   and y likewise, with b1 and b2.
#pragma once

#include "clausius/stepping/stages.hpp"

namespace clausius {

struct Tableau {
  std::vector<std::vector<Quad>> a;  ///< rows may omit trailing zeros
  std::vector<Quad> b;
  std::vector<Quad> c{};  ///< the times of this part
};

namespace detail {

/// `parts(model, y)` is f1 and f2, end to end.
template <class T>
Vector<T> step_pair(const Tableau& first, const Tableau& second, const Model<T>& model,
                    const Vector<T>& x, const T& h, const auto& parts) {
  const auto stage = [&](const auto& in, const auto& from, const auto& dt, std::size_t i,
                         const auto& k) {
    const auto y = advanced(advanced(from, dt, first.a[i], k), dt, second.a.at(i), k, from.size());
    return at_node(y, in, from, dt, second.c, i);  // a field with time is all in the second part
  };
  const bool is_explicit = reach_of(first.a) == 0 && reach_of(second.a) == 0;
  const Slopes<T> k = solve_stages(model, x, h, first.a.size(), is_explicit, parts, stage);
  return advanced(advanced(x, h, first.b, k), h, second.b, k, x.size());
}

inline Coefficients pair_coefficients(Coefficients::Kind kind,
                                      const std::map<std::string, Tableau>& parts) {
  Coefficients all{kind};
  for (const auto& [name, part] : parts) {
    all.matrices[name + ".a"] = part.a;
    all.lists[name + ".b"] = part.b;
    all.lists[name + ".c"] = part.c;
  }
  return all;
}

}  // namespace detail

/// The parts are L grad E and M grad S.
struct Additive {
  std::string name;
  std::optional<int> order;
  Tableau reversible;
  Tableau irreversible;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    const auto parts = []<class T>(const Model<T>& model, const Vector<T>& y) {
      Vector<T> both(2 * y.size());
      both.head(y.size()) = model.reversible(y);
      both.tail(y.size()) = model.irreversible(y);
      return both;
    };
    x = detail::step_pair<ScalarOf<State>>(reversible, irreversible, system, x, h, parts);
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    return detail::pair_coefficients(Coefficients::Kind::additive,
                                     {{"reversible", reversible}, {"irreversible", irreversible}});
  }
};

/// `p` is for the rates of the momenta, and `q` for those of every other variable.
struct Partitioned {
  std::string name;
  std::optional<int> order;
  Tableau q;
  Tableau p;

  template <class State>
  void step(const auto& system, State& x, const ScalarOf<State>& h) const {
    if (system.pairs().empty()) throw NotApplicable("a partitioned method needs canonical pairs");
    const auto parts = []<class T>(const Model<T>& model, const Vector<T>& y) {
      Vector<T> both = Vector<T>::Zero(2 * y.size());
      both.head(y.size()) = model.field(y);
      for (const Pair& pair : model.pairs()) std::swap(both[pair.p], both[y.size() + pair.p]);
      return both;
    };
    x = detail::step_pair<ScalarOf<State>>(q, p, system, x, h, parts);
  }

  [[nodiscard]] std::optional<Coefficients> coefficients() const {
    return detail::pair_coefficients(Coefficients::Kind::partitioned, {{"q", q}, {"p", p}});
  }
};

}  // namespace clausius
