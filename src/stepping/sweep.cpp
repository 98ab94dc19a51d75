#include "clausius/stepping/sweep.hpp"

#include "clausius/formula/flow.hpp"
#include "clausius/stepping/implicit.hpp"

namespace clausius::detail {
namespace {

template <class T>
Vector<T> rate_of(const Model<T>& model, const Piece& piece, const Vector<T>& values,
                  const Weights<T>& weights) {
  return outputs_of(piece.program, model.evaluate_piece(piece, values, weights));
}

template <class T>
Vector<T> implicit_euler(const Model<T>& model, const Piece& piece, const Vector<T>& x, const T& t,
                         const Weights<T>& weights, int& evaluations) {
  const Vector<double> scales = model.system().scales()(piece.variables);
  const auto image = [&](const Vector<T>& y) -> Vector<T> {
    ++evaluations;
    return x + t * rate_of(model, piece, y, weights);
  };
  Weights<double> plain_weights;
  for (const T& weight : weights) plain_weights.push_back(to_double(weight));
  const Vector<double> from = converted<double>(x);
  const auto slots_at = [&](const Vector<double>& y) -> const auto& {
    return model.in_double().evaluate_piece(piece, y, plain_weights);
  };
  const auto plain_image = [&](double time, const Vector<double>& y) -> Vector<double> {
    ++evaluations;
    return from + time * outputs_of(piece.program, slots_at(y));
  };
  return solve_equations<T>(image, {plain_image, from, 1, scales, piece.program, slots_at}, t,
                            [&] { return x; });
}

// Returns the number of evaluations.
template <class T>
int advance_piece(const Model<T>& model, const Piece& piece, Vector<T>& x, const T& t,
                  const SweepMethod& method, const Weights<T>& weights) {
  Vector<T> values = x(piece.variables);
  int evaluations = 0;
  if (method.implicit) {
    values = implicit_euler(model, piece, values, t, weights, evaluations);
  } else if (method.solver == Solver::exact) {
    evaluations = taylor_flow(piece.program, model.system().scales()(piece.variables), values, t,
                              [&](const Vector<T>& at) -> const auto& {
                                return model.evaluate_piece(piece, at, weights);
                              });
  } else {
    const auto change = [&](const Vector<T>& at, const T& time) -> Vector<T> {
      ++evaluations;
      return time * rate_of(model, piece, at, weights);
    };
    values = explicit_step(method.solver, change, values, t);
  }
  for (int i = 0; i < values.size(); ++i) x[piece.variables[i]] = values[i];
  return evaluations;
}

// One evaluation of every piece counts as one of the whole.
template <class T>
void sweep_over(Quantity part, const Model<T>& model, Vector<T>& x, const T& t,
                const SweepMethod& method, const Weights<T>& weights) {
  const std::vector<Piece>& pieces = model.system().pieces(part, method.split);
  if (pieces.empty() || is_zero(t)) return;
  const T share = method.split ? T(t / 2) : t;
  int evaluations = 0;
  for (const Piece& piece : pieces)
    evaluations += advance_piece(model, piece, x, share, method, weights);
  for (auto piece = pieces.rbegin(); method.split && piece != pieces.rend(); ++piece) {
    evaluations += advance_piece(model, *piece, x, share, method, weights);
  }
  model.count(part, evaluations / static_cast<int>(pieces.size()));
}

}  // namespace

template <class T>
void sweep_friction(const Model<T>& model, Vector<T>& x, const T& t, const SweepMethod& method,
                    const Weights<T>& weights) {
  if (model.has_noise())
    throw NotApplicable("with noise, Y is solved exactly and whole, and modified only to order 2");
  Quantity part = Quantity::irreversible;
  if (!weights.empty()) {
    model.require_separable();
    model.note_asked(weights);
    part = weights.size() > 2 ? Quantity::bracket_irreversible : Quantity::modified_irreversible;
  }
  sweep_over<T>(part, model, x, model.friction_scale() * t, method, weights);
}

template <class T>
void sweep_energy(const Model<T>& model, Vector<T>& x, const T& t) {
  if (model.poisson_sign() == 0) return;
  sweep_over<T>(Quantity::reversible, model, x, model.poisson_sign() < 0 ? T(-t) : t,
                {.split = true}, {});
}

#define CLAUSIUS_COMPILE(T)                               \
  template decltype(sweep_friction<T>) sweep_friction<T>; \
  template decltype(sweep_energy<T>) sweep_energy<T>;
CLAUSIUS_EACH_SCALAR(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

}  // namespace clausius::detail
