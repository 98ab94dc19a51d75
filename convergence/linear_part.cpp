#include "clausius/convergence/linear_part.hpp"

#include <numeric>
#include <set>

#include "clausius/formula/scramble.hpp"
#include "clausius/model/samples.hpp"

namespace clausius::detail {
namespace {

Sparse jacobian_at(const Model<Jet>& model, const Vector<Jet>& x) {
  return model.matrix(Quantity::jacobian, x, {1, 1});
}

Sparse diffusion_at(const Model<Jet>& model, const Vector<Jet>& x) {
  const Sparse noise = model.matrix(Quantity::noise, x, {1});
  return product(noise, transposed(noise));
}

// What rounding leaves in a step, in units of the scales.
double rounding_in(const Scheme& scheme, const Model<Quad>& model, const Quad& h) {
  constexpr double safety = 8;
  const double noise =
      scheme.outside
          ? std::max(epsilon<double>, scheme.outside(model.system()).noise_at(to_double(h)))
          : unit_noise;
  return safety * noise * coarseness(model.initial_state(), model.system().scales());
}

}  // namespace

std::vector<int> acting_variables(const System& system) {
  std::set<std::array<int, 2>> links;  // a rate, and what it depends on
  holds_throughout(system, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    for (const auto& [place, entry] : jacobian_at(model, x)) {
      if (!is_rounding(entry)) links.insert(place);
    }
    return true;
  });
  std::set<int> acting;
  do {
    acting.clear();
    for (const auto& [rate, variable] : links) acting.insert(variable);
  } while (std::erase_if(links, [&](const auto& link) { return !acting.contains(link[0]); }) > 0);
  return {acting.begin(), acting.end()};
}

bool is_linear_in(const System& system, const std::vector<int>& variables) {
  if (!system.constraints().empty() || variables.empty()) return false;
  const auto has = [&](int i) { return std::ranges::binary_search(variables, i); };
  if (std::ranges::any_of(system.derivation().periodic(), has)) return false;
  int k = probe_count(system);
  return holds_throughout(system, [&](const Model<Jet>& model, const Vector<Jet>& x) {
    const Vector<Jet> other = Model<Jet>(system, system.sample(k++)).initial_state();
    const Vector<Jet> bend =
        model.field(other) - model.field(x) - product(jacobian_at(model, x), other - x);
    const auto is_constant = [&](const auto& entry) {
      return !has(entry.first[0]) || !has(entry.first[1]) || is_rounding(entry.second);
    };
    return std::ranges::all_of(variables, [&](int i) { return is_rounding(bend[i]); }) &&
           std::ranges::all_of(plus(diffusion_at(model, x), -1, diffusion_at(model, other)),
                               is_constant);
  });
}

LinearLaw<Quad> equation_of(const Model<Quad>& model, const std::vector<int>& variables) {
  const Model<Jet> jets(model.system(), model.values());
  const Vector<Quad> scales = converted<Quad>(model.system().scales());
  const auto block = [&](const Sparse& matrix, const Vector<Quad>& of_column) -> Matrix<Quad> {
    Matrix<Quad> whole = Matrix<Quad>::Zero(scales.size(), scales.size());
    for (const auto& [place, entry] : matrix)
      whole(place[0], place[1]) = entry.constant() * of_column[place[1]] / scales[place[0]];
    return whole(variables, variables);
  };
  return {block(jacobian_at(jets, jets.initial_state()), scales),
          model.field(model.initial_state()).cwiseQuotient(scales)(variables),
          block(diffusion_at(jets, jets.initial_state()), scales.cwiseInverse())};
}

LinearStep linear_step(const Scheme& scheme, const Model<Quad>& model,
                       const std::vector<int>& variables, const Quad& h) {
  constexpr double stride = 0.25;  // of a scale, and towards the middle of the range
  const System& system = model.system();
  const int n = system.dimension();
  const int count = system.description().draws;
  const Vector<Quad> scales = converted<Quad>(system.scales());
  const Vector<Quad> start = model.initial_state();
  // The variables after a step from z, which is a whole state.
  const auto step = [&](const Vector<Quad>& z, const Vector<Quad>& draws) -> Vector<Quad> {
    Vector<Quad> x = start + z.cwiseProduct(scales);
    model.draws().hold({draws.begin(), draws.end()});
    scheme.step(model, x, h);
    if (x.size() != n) throw std::length_error("the step resizes the state");
    return (x - start).cwiseQuotient(scales)(variables);
  };
  const Vector<Quad> origin = Vector<Quad>::Zero(n);
  const Vector<Quad> calm = Vector<Quad>::Zero(count);
  const Vector<Quad> shift = step(origin, calm);
  Matrix<Quad> gain(shift.size(), shift.size());
  for (int k = 0; const int i : variables) {
    const auto& [low, high] = system.original().coordinates[i].range;
    const Quad along = 2 * model.values()[i] > low + high ? -stride : stride;
    gain.col(k++) = (step(along * Vector<Quad>::Unit(n, i), calm) - shift) / along;
  }
  Matrix<Quad> spread(shift.size(), count);
  for (int j = 0; j < count; ++j)
    spread.col(j) = step(origin, Vector<Quad>::Unit(count, j)) - shift;
  const double size = std::max({1.0, magnitude(gain.norm()), magnitude(spread.norm())});
  const double noise = size * rounding_in(scheme, model, h) / stride;

  // Nearby, and as far out as a long run goes.
  for (int k = 0; const double reach : {0.125, -0.125, 3.0, -3.0}) {
    Vector<Quad> z(n);
    Vector<Quad> draws(count);
    for (int i = 0; i < n; ++i) z[i] = reach * (scatter(k / 2, i) < 0.5 ? -1 : scatter(k / 2, i));
    for (int j = 0; j < count; ++j) draws[j] = std::cbrt(reach) * (3 + scatter(k / 2, n + j));
    ++k;
    try {
      const Vector<Quad> bend =
          step(z, draws) - shift - gain.lazyProduct(z(variables)) - spread.lazyProduct(draws);
      if (all_finite(shift) && !(magnitude(bend.norm()) <= 4 * noise * (n + count)))
        throw NotLinear("the step is not linear in the variables of the linear system");
    } catch (const Declined&) {
      if (std::abs(reach) < 1) throw;
    }
  }
  return {{gain, shift, spread.lazyProduct(spread.transpose())}, noise};
}

}  // namespace clausius::detail
