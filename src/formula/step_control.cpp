#include "clausius/formula/step_control.hpp"

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

template <class T>
const double half_the_digits = std::sqrt(epsilon<T>);
// A defect is K times the last term left out, and has the rounding of K terms.
constexpr double most_defect = 256;
constexpr double shortening = 0.625;
// More than the hops that fit into half the digits.
constexpr int most_leaps = 200;
constexpr const char* sliding = "slides along a kink";

// Where the field jumps, the time of the crossing moves with the state. A change of g advances it
// by the change over g', and for so long the field is that of the far side.
Vector<Jet> saltation(const Program& program, const Vector<Jet>& x, const Vector<Jet>& y, int g,
                      const StepControl<Jet>::Evaluate& evaluate) {
  const Vector<Jet> after = outputs_of(program, evaluate(y));
  const std::vector<Jet>& slots = evaluate(x);
  const Vector<Jet> before = outputs_of(program, slots);
  const Jet change = slots[g] - slots[g].constant();
  const auto spare = static_cast<int>(change.slopes().size());
  Vector<Jet> moving(x.size());
  for (int i = 0; i < x.size(); ++i) moving[i] = x[i].seeded(spare, before[i].constant());
  const Jet rate = evaluate(moving)[g].slope(spare);
  if (!isfinite(rate) || is_rounding(rate)) return Vector<Jet>::Zero(x.size());
  return (after - before) * (change / rate);
}

}  // namespace

template <class T>
StepControl<T>::StepControl(const Program& program, const Vector<double>& scales)
    : program_(&program), least_sizes_(scales / 16), is_blurred_(scales.size()) {}

template <class T>
void StepControl<T>::start(Vector<T> x, const std::vector<T>& slots) {
  x_ = std::move(x);
  branch_.clear();
  for (const int gate : program_->gates) branch_.push_back(to_double(slots[gate]) == 1);
}

template <class T>
int StepControl<T>::changed_gate(const std::vector<T>& slots) const {
  for (std::size_t k = 0; k < branch_.size(); ++k) {
    const int gate = program_->gates[k];
    if ((to_double(slots[gate]) == 1) != branch_[k]) return program_->code[gate].a;
  }
  return -1;
}

template <class T>
double StepControl<T>::relative(const Vector<T>& defect) const {
  if (!all_finite(defect)) return HUGE_VAL;
  double largest = 0;
  for (int i = 0; i < x_.size(); ++i)
    largest = std::max(largest, std::abs(to_double(defect[i])) / size_of(i));
  return largest;
}

template <class T>
double StepControl<T>::size_within(int i, double time) const {
  if (is_blurred_[i]) return size_of(i);
  const int rate = program_->outputs[i];
  const double terms = enclosure_.largest(rate) + enclosure_.rounding(rate) / epsilon<T>;
  const double own = std::abs(to_double(x_[i])) + bound_product(time, terms);
  return std::min(size_of(i), std::max(16 * own, least_resolved));
}

// A kink can be placed only where the series of its argument has some digits.
template <class T>
bool StepControl<T>::is_bounded(double time) const {
  for (int i = 0; i < x_.size(); ++i) {
    const double defect = bound_product(time, enclosure_.remainder(program_->outputs[i]));
    if (!(defect <= half_the_digits<T> * size_within(i, time))) return false;
  }
  return std::ranges::all_of(program_->gates, [&](int gate) {
    const int g = program_->code[gate].a;
    const double remainder = enclosure_.remainder(g);
    return std::isfinite(remainder) &&
           remainder <= std::max(0x1p-10 * enclosure_.largest(g), least_resolved);
  });
}

template <class T>
void StepControl<T>::arrive(Vector<T> y, const Vector<T>& defect, const std::vector<T>& slots) {
  error_ += relative(defect) + epsilon<T>;
  singular_argument_ = -1;
  for (int i = 0; i < y.size(); ++i)
    is_blurred_[i] = is_blurred_[i] && size_of(i) == least_sizes_[i];
  start(std::move(y), slots);
}

// A leap has a defect beyond rounding, which a jet keeps as noise.
template <class T>
void StepControl<T>::leap(Vector<T> y, const Vector<T>& defect, [[maybe_unused]] int argument,
                          const Evaluate& evaluate) {
  if (++leaps_ > most_leaps) throw NoConvergence(sliding);
  if constexpr (std::same_as<T, Jet>) {
    if (argument >= 0) y += saltation(*program_, x_, y, argument, evaluate);
    y += defect.unaryExpr(&as_noise);
  }
  const std::vector<T>& slots = evaluate(y);
  arrive(std::move(y), defect, slots);
}

template <class T>
auto StepControl<T>::follow_enclosed(const Sum& sum, const T& unit, double proposal,
                                     double shortest, const Evaluate& evaluate)
    -> std::optional<Stride> {
  const double length = std::abs(to_double(unit));
  Vector<T> y(x_.size());
  Vector<T> defect(x_.size());
  Vector<double> sizes(x_.size());
  for (Stride stride{proposal, proposal}; stride.reach >= shortest;
       stride.reach = shortening * stride.fraction) {
    stride.fraction = stride.reach;
    enclosure_.bound(stride.reach);
    if (!is_bounded(stride.reach * length)) {
      singular_argument_ = enclosure_.singular_argument();
      if (singular_argument_ >= 0 && enclosure_.is_stuck(singular_argument_)) break;
      continue;
    }
    stride.fraction = enclosure_.before_kink();
    if (stride.fraction < shortest) break;

    sum(stride.fraction, y, defect);
    const std::vector<T>& slots = evaluate(y);
    for (int i = 0; i < y.size(); ++i) {
      const int rate = program_->outputs[i];
      defect[i] = (defect[i] - unit * slots[rate]) * T(stride.fraction);
      const double rounding = stride.fraction * length * enclosure_.rounding(rate);
      sizes[i] = std::max(size_within(i, stride.fraction * length), rounding / (16 * epsilon<T>));
    }
    if (const int g = changed_gate(slots); g >= 0) {
      if (relative(defect) > half_the_digits<T>) continue;
      leap(std::move(y), defect, g, evaluate);
    } else {
      if (!(most_roundings(defect, y, sizes) <= most_defect)) continue;
      arrive(std::move(y), defect, slots);
    }
    next_hop_ = 1;
    if (stride.fraction * half_the_digits<T> > shortest) leaps_ = 0;
    return stride;
  }
  return std::nullopt;
}

// A variable that comes to a branch point with no speed left could as well stay there.
template <class T>
bool StepControl<T>::leaves_rest(const Vector<T>& change, const Vector<T>& defect) const {
  for (int i = 0; i < x_.size(); ++i) {
    const double from = to_double(x_[i]);
    const double before = to_double(change[i]);
    const double after = before - to_double(defect[i]);
    const bool creeps = std::abs(before) < half_the_digits<T> * epsilon<T> * size_of(i);
    if (creeps && from * (from + before) < 0 && after / before > 0) return true;
  }
  return false;
}

template <class T>
bool StepControl<T>::hop(const T& time, const Evaluate& evaluate) {
  const Vector<T> change = time * outputs_of(*program_, evaluate(x_));
  const Vector<T> y = x_ + change;
  const std::vector<T>& slots = evaluate(y);
  const Vector<T> defect = change - time * outputs_of(*program_, slots);
  const int g = changed_gate(slots);
  if (singular_argument_ >= 0 && leaves_rest(change, defect))
    throw NoConvergence("is not unique beyond a branch point");
  next_hop_ *= 2;
  const bool is_short = next_hop_ * half_the_digits<T> < 1;
  if (is_short && relative(defect) <= half_the_digits<T>) {
    for (int i = 0; i < y.size() && singular_argument_ >= 0; ++i)
      is_blurred_[i] =
          is_blurred_[i] || std::abs(to_double(x_[i])) <= std::abs(to_double(change[i]));
    leap(y, defect, g >= 0 ? g : singular_argument_, evaluate);
    return true;
  }
  if (is_short && !all_finite(defect)) {  // such as 0 / 0
    evaluate(x_);
    return false;
  }
  const auto overflows = [](const T& value) { return std::abs(to_double(value)) > 1e290; };
  if (std::ranges::any_of(slots, overflows))
    throw NoConvergence("is singular, or a part of its formulas exceeds 1e308");
  if (!all_finite(defect)) throw NoConvergence("leaves the domain of its formulas");
  throw NoConvergence(g >= 0 ? sliding : "is singular");
}

template class StepControl<double>;
template class StepControl<Quad>;
template class StepControl<Jet>;

}  // namespace clausius::detail
