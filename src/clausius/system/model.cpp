#include "clausius/system/model.hpp"

#include "clausius/formula/flow.hpp"
#include "clausius/system/invariants.hpp"

namespace clausius {

using detail::Quantity;

namespace {

bool is_one(const Jet& x) {
  return x.slopes().empty() && x.series().known() == detail::Series::exact && x.constant() == 1;
}
template <class T>
bool is_one(const T& x) {
  return x == 1;
}

template <class T>
Matrix<T> as_square(const Vector<T>& columns, Eigen::Index n) {
  return Eigen::Map<const Matrix<T>>(columns.data(), n, n);
}

template <class T>
Vector<T> outputs_of(const detail::Program& program, const std::vector<T>& slots) {
  Vector<T> outputs(program.outputs.size());
  for (Eigen::Index i = 0; i < outputs.size(); ++i) outputs[i] = slots[program.outputs[i]];
  return outputs;
}

}  // namespace

template <class T>
Model<T>::Model(System system, std::vector<Quad> values, T friction_scale)
    : system_(std::move(system)),
      values_(std::move(values)),
      friction_scale_(std::move(friction_scale)),
      full_friction_(is_one(friction_scale_)) {
  if (values_.size() != system_.coordinates().size()) {
    throw InputError(system_.name() + " needs " + std::to_string(system_.coordinates().size()) +
                     " values, not " + std::to_string(values_.size()));
  }
}

template <class T>
const Quad& Model<T>::parameter_at(std::size_t place) const {
  if (place < values_.size()) return values_[place];
  if (invariant_weights_.empty()) {
    invariant_weights_ = system_.bending_plan().weights(system_, values_);
  }
  return invariant_weights_[place - values_.size()];
}

template <class T>
void Model<T>::run(const detail::Program& program, std::vector<T>& slots, const State& x,
                   const State* w, const Correction<T>& correction) const {
  const int n = system_.dimension();
  if (x.size() != n || (w != nullptr && w->size() != n)) {
    throw std::invalid_argument("a state of " + system_.name() + " has " + std::to_string(n) +
                                " components");
  }
  const int from = slots.empty() ? 0 : program.prelude;
  slots.resize(program.code.size());
  execute(program, from, static_cast<int>(slots.size()), slots, [&](const detail::Node& node) -> T {
    const int i = node.index();
    if (node.op == detail::Op::parameter) return coefficient<T>(parameter_at(n + i));
    if (i < n) return x[i];
    if (i < 2 * n) return w != nullptr ? (*w)[i - n] : T(0);
    return i == 2 * n ? correction.a : correction.b;
  });
}

template <class T>
Vector<T> Model<T>::evaluate(Quantity quantity, const State& x, const State* w,
                             const Correction<T>& correction) const {
  const detail::Program& program = system_.program(quantity);
  std::vector<T>& slots = slots_[static_cast<std::size_t>(quantity)];
  run(program, slots, x, w, correction);
  return outputs_of(program, slots);
}

template <class T>
Vector<T> Model<T>::reversible_part(Quantity quantity, const State& x, const State* w) const {
  if (poisson_sign_ == 0) return Vector<T>::Zero(std::ssize(system_.program(quantity).outputs));
  Vector<T> part = evaluate(quantity, x, w);
  if (poisson_sign_ < 0) part = -part;
  return part;
}

template <class T>
Vector<T> Model<T>::irreversible_part(Quantity quantity, const State& x, const State* w,
                                      const Correction<T>& correction) const {
  if (detail::is_zero(friction_scale_)) {
    return Vector<T>::Zero(std::ssize(system_.program(quantity).outputs));
  }
  ++evaluations_.friction;
  if (quantity >= Quantity::modified_friction) note_asked(correction);
  Vector<T> part = evaluate(quantity, x, w, correction);
  if (!full_friction_) part *= friction_scale_;
  return part;
}

template <class T>
void Model<T>::require_separable() const {
  if (!system_.structure().separable) refuse_drift_and_kick();
}

template <class T>
void Model<T>::refuse_drift_and_kick() const {
  throw NotApplicable(pairs().empty() ? "drift and kick need canonical pairs"
                                      : "drift and kick need an energy of the form K(p) + U(q)");
}

template <class T>
Vector<T> Model<T>::initial_state() const {
  State x(system_.dimension());
  for (int i = 0; i < x.size(); ++i) x[i] = coefficient<T>(values_[i]);
  return x;
}

template <class T>
T Model<T>::parameter(std::string_view name) const {
  const std::optional<int> place = system_.find(name);
  if (place && *place >= system_.dimension()) return coefficient<T>(values_[*place]);
  throw NotApplicable("the scheme needs a parameter " + detail::quote(name));
}

template <class T>
T Model<T>::energy(const State& x) const {
  return evaluate(Quantity::energy, x)[0];
}

template <class T>
T Model<T>::entropy(const State& x) const {
  return evaluate(Quantity::entropy, x)[0];
}

template <class T>
Vector<T> Model<T>::energy_gradient(const State& x) const {
  ++evaluations_.force;
  return evaluate(Quantity::energy_gradient, x);
}

template <class T>
Vector<T> Model<T>::entropy_gradient(const State& x) const {
  return evaluate(Quantity::entropy_gradient, x);
}

template <class T>
Vector<T> Model<T>::hessian_times(const State& x, const State& w) const {
  return evaluate(Quantity::hessian_times, x, &w);
}

template <class T>
Matrix<T> Model<T>::poisson(const State& x) const {
  return as_square(reversible_part(Quantity::poisson, x), x.size());
}

template <class T>
Matrix<T> Model<T>::friction(const State& x) const {
  return as_square(irreversible_part(Quantity::friction, x), x.size());
}

template <class T>
Vector<T> Model<T>::poisson_times(const State& x, const State& w) const {
  return reversible_part(Quantity::poisson_times, x, &w);
}

template <class T>
Vector<T> Model<T>::friction_times(const State& x, const State& w) const {
  return irreversible_part(Quantity::friction_times, x, &w);
}

template <class T>
Vector<T> Model<T>::reversible(const State& x) const {
  ++evaluations_.force;
  return reversible_part(Quantity::reversible, x);
}

template <class T>
Vector<T> Model<T>::irreversible(const State& x) const {
  return irreversible_part(Quantity::irreversible, x);
}

template <class T>
Vector<T> Model<T>::field(const State& x) const {
  if (!full_friction_ || poisson_sign_ != 1) return reversible(x) + irreversible(x);
  ++evaluations_.force;
  return irreversible_part(Quantity::field, x);
}

template <class T>
Vector<T> Model<T>::velocity(const State& x) const {
  require_separable();
  return reversible_part(Quantity::velocity, x);
}

template <class T>
Vector<T> Model<T>::force(const State& x) const {
  require_separable();
  if constexpr (!std::same_as<T, Jet>) {
    const detail::Program& program = system_.program(Quantity::force);
    const std::vector<T>& slots = slots_[static_cast<std::size_t>(Quantity::force)];
    bool same = !slots.empty() && x.size() == system_.dimension();
    for (std::size_t i = program.prelude; same && i < slots.size(); ++i) {
      same = program.code[i].op != detail::Op::input || slots[i] == x[program.code[i].index()];
    }
    if (same && poisson_sign_ == 1) return outputs_of(program, slots);
  }
  ++evaluations_.force;
  return reversible_part(Quantity::force, x);
}

template <class T>
T Model<T>::modified_energy(const State& x, const Correction<T>& correction) const {
  require_separable();
  return evaluate(Quantity::modified_energy, x, nullptr, correction)[0];
}

template <class T>
Matrix<T> Model<T>::modified_friction(const State& x, const Correction<T>& correction) const {
  require_separable();
  return as_square(irreversible_part(Quantity::modified_friction, x, nullptr, correction),
                   x.size());
}

template <class T>
Vector<T> Model<T>::modified_irreversible(const State& x, const Correction<T>& correction) const {
  require_separable();
  return irreversible_part(Quantity::modified_irreversible, x, nullptr, correction);
}

template <class T>
Vector<T> Model<T>::curvature(const State& x, const State& w) const {
  require_separable();
  return evaluate(Quantity::curvature, x, &w);
}

template <class T>
T Model<T>::damping() const {
  if (!damped()) throw NotApplicable("the scheme needs a declared damping rate");
  return friction_scale_ * evaluate(Quantity::damping, State(system_.dimension()))[0];
}

template <class T>
T Model<T>::heating(const State& x) const {
  ++evaluations_.friction;
  return evaluate(Quantity::heating, x)[0];
}

template <class T>
T Model<T>::heating(const State& x, const Correction<T>& correction) const {
  ++evaluations_.friction;
  return evaluate(Quantity::modified_heating, x, nullptr, correction)[0];
}

template <class T>
Vector<T> Model<T>::flow(Quantity quantity, State x, const T& t,
                         const Correction<T>& correction) const {
  if (detail::is_zero(t)) return x;
  const detail::Program& program = system_.program(quantity, true);
  std::vector<T> slots;
  const int terms = detail::taylor_flow(program, x, t, [&](const State& at) -> const auto& {
    run(program, slots, at, nullptr, correction);
    return slots;
  });
  if (quantity == Quantity::field || quantity == Quantity::reversible) evaluations_.force += terms;
  if (quantity != Quantity::reversible) evaluations_.friction += terms;
  return x;
}

template <class T>
Vector<T> Model<T>::exact_flow(const State& x, const T& t) const {
  if (poisson_sign_ == 0) return irreversible_flow(x, t);
  if (detail::is_zero(friction_scale_)) return reversible_flow(x, t);
  if (full_friction_ && poisson_sign_ == 1) return flow(Quantity::field, x, t);
  return flow(Quantity::scaled_field, x, t, {friction_scale_, T(poisson_sign_)});
}

template <class T>
Vector<T> Model<T>::reversible_flow(const State& x, const T& t) const {
  return poisson_sign_ == 0 ? x : flow(Quantity::reversible, x, poisson_sign_ < 0 ? T(-t) : t);
}

template <class T>
Vector<T> Model<T>::irreversible_flow(const State& x, const T& t) const {
  return flow(Quantity::irreversible, x, friction_scale_ * t);
}

template <class T>
Vector<T> Model<T>::modified_flow(const State& x, const T& t,
                                  const Correction<T>& correction) const {
  require_separable();
  note_asked(correction);
  return flow(Quantity::modified_irreversible, x, friction_scale_ * t, correction);
}

template <class T>
const Model<double>& Model<T>::in_double() const {
  if constexpr (std::same_as<T, double>) {
    return *this;
  } else {
    if (!in_double_) {
      in_double_ =
          std::make_shared<Model<double>>(system_, values_, detail::to_double(friction_scale_));
      in_double_->poisson_sign_ = poisson_sign_;
    }
    return *in_double_;
  }
}

template <class T>
Model<T> Model<T>::with_poisson_sign(int sign) const {
  Model changed(system_, values_, friction_scale_);
  changed.poisson_sign_ = sign;
  return changed;
}

template <class T>
void Model<T>::note_asked([[maybe_unused]] const Correction<T>& correction) const {
  if constexpr (std::same_as<T, Jet>) {
    const auto same = [&](const Correction<T>& known) {
      return known.a == correction.a && known.b == correction.b;
    };
    if (poisson_sign_ == 0 && std::ranges::none_of(asked_, same)) asked_.push_back(correction);
  }
}

template class Model<double>;
template class Model<Quad>;
template class Model<Jet>;

}  // namespace clausius
