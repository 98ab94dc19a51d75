#include "clausius/model/evaluator.hpp"

#include "clausius/formula/scramble.hpp"
#include "clausius/model/invariants.hpp"
#include "clausius/model/manifold.hpp"

namespace clausius::detail {
namespace {

bool is_one(const Jet& x) {
  return x.slopes().empty() && x.series().known() == detail::Series::exact && x.constant() == 1;
}
template <class T>
bool is_one(const T& x) {
  return x == 1;
}

// The twin of a modified quantity that takes so many weights.
Quantity with_weights(Quantity quantity, std::size_t weights) {
  using enum Quantity;
  if (weights != bracket_count) return quantity;
  return quantity == modified_energy     ? bracket_energy
         : quantity == modified_friction ? bracket_friction
                                         : bracket_irreversible;
}

}  // namespace

template <class T>
Evaluator<T>::Evaluator(System system, std::vector<Quad> values, T friction_scale, int poisson_sign)
    : system_(std::move(system)),
      values_(std::move(values)),
      friction_scale_(std::move(friction_scale)),
      poisson_sign_(poisson_sign),
      full_friction_(is_one(friction_scale_)) {
  if (values_.size() != system_.coordinates().size()) {
    throw InputError(system_.name() + " needs " + std::to_string(system_.coordinates().size()) +
                     " values, not " + std::to_string(values_.size()));
  }
  using Plain = std::conditional_t<std::same_as<T, double>, double, Quad>;
  values_ = on_manifold<Plain>(system_, std::move(values_));
}

template <class T>
const Quad& Evaluator<T>::parameter_at(std::size_t place) const {
  if (place < values_.size()) return values_[place];
  if (invariant_weights_.empty()) {
    invariant_weights_ = system_.bending_plan().weights(system_, values_);
  }
  return invariant_weights_[place - values_.size()];
}

template <class T>
void Evaluator<T>::run(const Program& program, std::vector<T>& slots, const Vector<T>& x,
                       const Vector<T>* w, const Correction<T>& correction,
                       const Weights<T>& brackets) const {
  const int n = system_.dimension();
  if (x.size() != n || (w != nullptr && w->size() != n)) {
    throw std::invalid_argument("a state of " + system_.name() + " has " + std::to_string(n) +
                                " components");
  }
  if (origin_.size() > 0 && reads_state(program.code, n)) {
    const Vector<double> sizes = origin_.cwiseAbs() + system_.scales();
    if ((converted<double>(x) - origin_).cwiseQuotient(sizes).norm() > 64 * epsilon<double>)
      origin_.resize(0);
  }
  const int from = slots.empty() ? 0 : program.prelude;
  slots.resize(program.code.size());
  const auto leaf = [&](const Node& node) -> T {
    const int i = node.index();
    if (node.op == Op::parameter) return coefficient<T>(parameter_at(n + i));
    if (i < n) return x[i];
    if (i < 2 * n) return w != nullptr ? (*w)[i - n] : T(0);
    if (!brackets.empty()) return brackets[i - 2 * n];
    return i == 2 * n ? correction.a : correction.b;
  };
  execute(program, from, scramble_ ? program.prelude : static_cast<int>(slots.size()), slots, leaf);
  if constexpr (std::same_as<T, Jet>) {
    for (std::size_t i = program.prelude; scramble_ && i < slots.size(); ++i) {
      const Node& node = program.code[i];
      slots[i] = node.a < 0 ? leaf(node) : scrambled(program, node, slots, *scramble_);
    }
  }
}

template <class T>
Vector<T> Evaluator<T>::evaluate(Quantity quantity, const Vector<T>& x, const Vector<T>* w,
                                 const Correction<T>& correction) const {
  return outputs_of(system_.program(quantity), slots_at(quantity, x, w, correction));
}

template <class T>
const std::vector<T>& Evaluator<T>::slots_at(Quantity quantity, const Vector<T>& x,
                                             const Vector<T>* w,
                                             const Correction<T>& correction) const {
  std::vector<T>& slots = slots_[static_cast<std::size_t>(quantity)];
  run(system_.program(quantity), slots, x, w, correction);
  return slots;
}

template <class T>
Vector<T> Evaluator<T>::evaluate_modified(Quantity quantity, const Vector<T>& x,
                                          const Weights<T>& weights) const {
  if (quantity >= Quantity::modified_energy) require_separable();
  quantity = with_weights(quantity, weights.size());
  const Program& program = system_.program(quantity);
  std::vector<T>& slots = slots_[static_cast<std::size_t>(quantity)];
  run(program, slots, x, nullptr, {}, weights);
  return outputs_of(program, slots);
}

template <class T>
Sparse Evaluator<T>::matrix(Quantity quantity, const Vector<T>& x, const Weights<T>& weights) const
  requires std::same_as<T, Jet>
{
  Vector<T> values = evaluate_modified(quantity, x, weights);
  Sparse entries;
  for (int k = 0;
       const auto& place : system_.program(with_weights(quantity, weights.size())).places)
    entries.emplace(place, std::move(values[k++]));
  return entries;
}

template <class T>
const std::vector<T>& Evaluator<T>::evaluate_piece(const Piece& piece, const Vector<T>& values,
                                                   const Weights<T>& weights) const {
  std::vector<T>& slots = piece_slots_[&piece];
  const int from = slots.empty() ? 0 : piece.program.prelude;
  slots.resize(piece.program.code.size());
  execute(piece.program, from, static_cast<int>(slots.size()), slots, [&](const Node& node) -> T {
    const int i = node.index();
    if (node.op == Op::parameter) return coefficient<T>(parameter_at(system_.dimension() + i));
    return i < values.size() ? values[i] : weights[i - values.size()];
  });
  return slots;
}

template <class T>
Vector<T> Evaluator<T>::reversible_part(Quantity quantity, const Vector<T>& x,
                                        const Vector<T>* w) const {
  if (system_.derivation().is_plain() &&
      (quantity == Quantity::poisson || quantity == Quantity::poisson_times)) {
    throw NotApplicable("the scheme needs L and M, and the system has only a field");
  }
  if (poisson_sign_ == 0) return Vector<T>::Zero(std::ssize(system_.program(quantity).outputs));
  Vector<T> part = evaluate(quantity, x, w);
  if (poisson_sign_ < 0) part = -part;
  return part;
}

template <class T>
Vector<T> Evaluator<T>::irreversible_part(Quantity quantity, const Vector<T>& x, const Vector<T>* w,
                                          const Correction<T>& correction) const {
  if (is_zero(friction_scale_)) {
    return Vector<T>::Zero(std::ssize(system_.program(quantity).outputs));
  }
  ++evaluations_.friction;
  if (quantity >= Quantity::modified_friction) note_asked(correction);
  if constexpr (std::same_as<T, Jet>) {
    // To first order in the friction, the slopes of this part are multiplied by zero.
    if (friction_scale_.series().is_exact_zero() && directions_of(x) > 0) {
      const Vector<T> value = x.unaryExpr([](const Jet& entry) { return entry.without_slopes(); });
      return evaluate(quantity, value, w, correction) * friction_scale_;
    }
  }
  Vector<T> part = evaluate(quantity, x, w, correction);
  if (!full_friction_) part *= friction_scale_;
  return part;
}

template <class T>
Vector<T> Evaluator<T>::both_parts(const Vector<T>& x) const {
  ++evaluations_.force;
  if (full_friction_ && poisson_sign_ == 1) return irreversible_part(Quantity::field, x);
  return reversible_part(Quantity::reversible, x) + irreversible_part(Quantity::irreversible, x);
}

template <class T>
Vector<T> Evaluator<T>::remembered_force(const Vector<T>& x) const {
  if constexpr (!std::same_as<T, Jet>) {
    const Program& program = system_.program(Quantity::force);
    const std::vector<T>& slots = slots_[static_cast<std::size_t>(Quantity::force)];
    bool same = !slots.empty() && x.size() == system_.dimension();
    for (std::size_t i = program.prelude; same && i < slots.size(); ++i) {
      same = program.code[i].op != Op::input || slots[i] == x[program.code[i].index()];
    }
    if (same && poisson_sign_ == 1) return outputs_of(program, slots);
  }
  ++evaluations_.force;
  return reversible_part(Quantity::force, x);
}

template <class T>
Vector<T> Evaluator<T>::flow(Quantity quantity, Vector<T> x, T t, Correction<T> correction,
                             const FlowObserver<T>& observe) const {
  using enum Quantity;
  if (quantity == field && poisson_sign_ == 0) quantity = irreversible;
  if (quantity == field && is_zero(friction_scale_)) quantity = reversible;
  if (quantity == modified_irreversible) note_asked(correction);
  if (quantity == reversible) {
    if (poisson_sign_ != 1) t = poisson_sign_ == 0 ? T(0) : T(-t);
  } else if (quantity != field) {
    t = friction_scale_ * t;
  } else if (!full_friction_ || poisson_sign_ != 1) {
    quantity = scaled_field;
    correction = {friction_scale_, T(poisson_sign_)};
  }
  if (is_zero(t)) return x;
  const Program& program = system_.program(quantity, true);
  std::vector<T> slots;
  const auto evaluate = [&](const Vector<T>& at) -> const auto& {
    run(program, slots, at, nullptr, correction);
    return slots;
  };
  const int terms = taylor_flow(program, system_.scales(), x, t, evaluate, observe);
  if (quantity == field || quantity == reversible) evaluations_.force += terms;
  if (quantity != reversible) evaluations_.friction += terms;
  return x;
}

template <class T>
Vector<T> Evaluator<T>::along_leaf(Vector<T> x, const Vector<T>& w, const T& t) const {
  const Program& program = system_.program(Quantity::poisson_times, true);
  if (!reads_state(program.code, system_.dimension()))
    return x + t * evaluate(Quantity::poisson_times, x, &w);
  std::vector<T> slots;
  taylor_flow(program, system_.scales(), x, t, [&](const Vector<T>& at) -> const auto& {
    run(program, slots, at, &w, {});
    return slots;
  });
  return x;
}

template <class T>
std::vector<bool> Evaluator<T>::branch_at(const Vector<T>& x) const {
  return collected(evaluate(Quantity::switches, x), [](const T& g) -> bool { return g >= 0; });
}

template <class T>
bool Evaluator<T>::strays_from(const Vector<T>& origin, const std::function<void()>& action) const {
  origin_ = converted<double>(origin);
  action();
  return std::exchange(origin_, {}).size() == 0;
}

template <class T>
void Evaluator<T>::require_separable() const {
  if (system_.structure().separable) return;
  throw NotApplicable(system_.pairs().empty()
                          ? "drift and kick need canonical pairs"
                          : "drift and kick need an energy of the form K(p) + U(q)");
}

template <class T>
void Evaluator<T>::note_asked(const Weights<T>& weights) const {
  if (std::same_as<T, Jet> && poisson_sign_ == 0 && std::ranges::count(asked_, weights) == 0)
    asked_.push_back(weights);
}

template class Evaluator<double>;
template class Evaluator<Quad>;
template class Evaluator<Jet>;

}  // namespace clausius::detail
