#include "clausius/properties/analysis/tableau/structure.hpp"

#include <numeric>

namespace clausius::detail::proof {
namespace {

using Indices = std::vector<std::size_t>;

Indices all_stages(std::size_t count) {
  Indices all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

// The test of whether a defect vanishes for each pair of stages.
auto for_all_pairs(const ColouredTableau& tableau, double tolerance) {
  return [stages = tableau.stages(), tolerance](const auto& defect) {
    for (std::size_t k = 0; k < stages * stages; ++k) {
      if (!defect(k / stages, k % stages).vanishes(tolerance)) return false;
    }
    return true;
  };
}

ColouredTableau with_stages(ColouredTableau tableau, const Indices& stages) {
  const auto pick = [&](auto& list) {
    list = collected(stages, [&](std::size_t i) { return list[i]; });
  };
  if (tableau.is_nystrom()) pick(tableau.b_position);
  for (Colour& colour : tableau.colours) {
    pick(colour.a);
    std::ranges::for_each(colour.a, pick);
    pick(colour.b);
    pick(colour.c);
  }
  return tableau;
}

// Does reversing the stages give the adjoint?
bool is_mirrored(const ColouredTableau& tableau, double tolerance) {
  const std::size_t last = tableau.stages() - 1;
  const auto holds = for_all_pairs(tableau, tolerance);
  return std::ranges::all_of(tableau.colours, [&](const Colour& m) {
    const Terms& position = tableau.b_position;
    if (!holds([&](auto i, auto) { return m.b[i] - m.b[last - i]; }) ||
        !holds([&](auto i, auto) { return m.c[i] + m.c[last - i] - whole(1); }))
      return false;
    if (!tableau.is_nystrom())
      return holds([&](auto i, auto j) { return m.a[i][j] + m.a[last - i][last - j] - m.b[j]; });
    return holds([&](auto i, auto) { return position[i] + position[last - i] - m.b[i]; }) &&
           holds([&](auto i, auto j) {
             return m.a[i][j] - m.a[last - i][last - j] + m.c[last - i] * m.b[j] - position[j];
           });
  });
}

// The largest k for which `holds(j, c^(j - 1))` for j = 1 to k.
int powers_that_hold(const Terms& c, const auto& holds) {
  Terms power(c.size(), whole(1));
  int k = 0;
  for (; k < 2 * std::ssize(c) && holds(whole(k + 1), power); ++k) {
    for (std::size_t i = 0; i < c.size(); ++i) power[i] = power[i] * c[i];
  }
  return k;
}

// B: b integrates polynomials of degree below k. Legendre's are taken, since the error in a power
// falls as 4^-k, and would pass for a floor.
int quadrature_order(const Colour& m, const Terms& c, double tolerance) {
  Terms before(c.size());
  Terms legendre(c.size(), whole(1));
  int k = 0;
  for (; k < 2 * std::ssize(c) && (dot(m.b, legendre) - whole(k == 0 ? 1 : 0)).vanishes(tolerance);
       ++k) {
    for (std::size_t i = 0; i < c.size(); ++i) {
      const Quad x = 2 * c[i].value - 1;
      const Quad next = ((2 * k + 1) * x * legendre[i].value - k * before[i].value) / (k + 1);
      // A floor in c comes back times the slope, which is at most k^2 on [0, 1].
      const double size = (k + 1.0) * (k + 1.0) * std::max(1.0, c[i].size);
      before[i] = std::exchange(legendre[i], Term(next, size, unit_noise * size));
    }
  }
  return k;
}

// C: a c^(k-1) = c^k / k.
int row_order(const Colour& m, const Terms& c, double tolerance) {
  return powers_that_hold(c, [&](const Term& k, const Terms& power) {
    return std::ranges::all_of(all_stages(c.size()), [&](std::size_t i) {
      return (dot(m.a[i], power) - power[i] * c[i] / k).vanishes(tolerance);
    });
  });
}

// D: (b c^(k-1))' a = b (1 - c^k) / k.
int column_order(const Colour& m, const Terms& c, double tolerance) {
  return powers_that_hold(c, [&](const Term& k, const Terms& power) {
    return std::ranges::all_of(all_stages(c.size()), [&](std::size_t j) {
      Term defect = m.b[j] * (power[j] * c[j] - whole(1)) / k;
      for (std::size_t i = 0; i < c.size(); ++i) defect = defect + m.b[i] * power[i] * m.a[i][j];
      return defect.vanishes(tolerance);
    });
  });
}

}  // namespace

ColouredTableau without_idle_stages(const ColouredTableau& tableau) {
  Indices used;
  const auto use = [&](const Terms& weights) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
      if (weights[j].value != 0 && std::ranges::count(used, j) == 0) used.push_back(j);
    }
  };
  use(tableau.b_position);
  for (const Colour& colour : tableau.colours) use(colour.b);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read
  for (std::size_t done = 0; done < used.size(); ++done) {
    for (const Colour& colour : tableau.colours) use(colour.a[used[done]]);
  }
  std::ranges::sort(used);
  return with_stages(tableau, used);
}

bool is_explicit(const ColouredTableau& tableau) {
  return std::ranges::all_of(tableau.colours, [&](const Colour& m) {
    return for_all_pairs(tableau, 0)([&](auto i, auto j) { return j < i ? Term() : m.a[i][j]; });
  });
}

bool has_plain_nodes(const ColouredTableau& tableau, double tolerance) {
  return std::ranges::all_of(tableau.colours, [&](const Colour& m) {
    const Terms sums = row_sums(m.a);
    return for_all_pairs(tableau, tolerance)([&](auto i, auto) { return sums[i] - m.c[i]; });
  });
}

bool is_symmetric(const ColouredTableau& tableau, double tolerance) {
  Indices by_time = all_stages(tableau.stages());
  std::ranges::stable_sort(by_time, {}, [&](std::size_t i) {
    const Quad time = tableau.colours.front().c[i].value + tableau.colours.back().c[i].value;
    return isfinite(time) ? time : Quad(0);
  });
  return is_mirrored(tableau, tolerance) || is_mirrored(with_stages(tableau, by_time), tolerance);
}

bool is_symplectic(const ColouredTableau& tableau, double tolerance) {
  const Colour& q = tableau.colours.front();
  const Colour& p = tableau.colours.back();
  const auto holds = for_all_pairs(tableau, tolerance);
  if (const Terms& position = tableau.b_position; tableau.is_nystrom()) {
    return holds([&](auto i, auto) { return position[i] - p.b[i] + p.b[i] * p.c[i]; }) &&
           holds([&](auto i, auto j) {
             return p.b[i] * (position[j] - p.a[i][j]) - p.b[j] * (position[i] - p.a[j][i]);
           });
  }
  return holds([&](auto i, auto) { return q.b[i] - p.b[i]; }) && holds([&](auto i, auto j) {
           return p.b[i] * q.a[i][j] + q.b[j] * p.a[j][i] - p.b[i] * q.b[j];
         });
}

int stage_order(const ColouredTableau& tableau, double tolerance) {
  const Terms c = row_sums(tableau.colours.front().a);
  int least = 2 * static_cast<int>(c.size());
  for (const Colour& m : tableau.colours)
    least = std::min({least, row_order(m, c, tolerance), quadrature_order(m, c, tolerance)});
  return least;
}

// B(p), C(r) and D(s) give order p if p <= r + s + 1 and p <= 2 r + 2.
std::optional<int> order_by_quadrature(const Colour& method, double tolerance) {
  const Terms c = row_sums(method.a);
  const int p = quadrature_order(method, c, tolerance);
  const int r = row_order(method, c, tolerance);
  if (p <= 2 * r + 2 && p <= r + column_order(method, c, tolerance) + 1) return p;
  return std::nullopt;
}

}  // namespace clausius::detail::proof
