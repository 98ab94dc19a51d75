// The Taylor series of the solution of x' = f(x), by recurrences over f's program:
//
//   (a b)_k = sum a_j b_(k-j)        (a / b)_k = (a_k - sum b_j (a / b)_(k-j)) / b_0
//   g(a)_k  = sum j a_j g'(a)_(k-j) / k        x_(k+1) = step f_k / (k + 1)
//
// The step is folded in, so x(step) is the plain sum of the terms, and none overflows.
#pragma once

#include "clausius/formula/program.hpp"

namespace clausius::detail {

template <class T>
class Expansion {
 public:
  /// `program` must have been compiled with slopes.
  Expansion(const Program& program, int most_order)
      : program_(&program),
        stride_(most_order + 1),
        table_((2 * program.code.size() + program.outputs.size()) * stride_),
        inverses_(1) {
    for (const Node& node : program.code) {
      const bool is_state = node.op == Op::input && node.index() < dimension();
      const Node& rate = program.code[is_state ? program.outputs[node.index()] : 0];
      moves_.push_back(is_state ? rate.op != Op::constant || rate.value != 0
                                : (node.a >= 0 && moves_[node.a] != 0) ||
                                      (node.b >= 0 && moves_[node.b] != 0));
    }
  }

  /// Starts from x and from `slots`, the program's values there.
  void start(const T* x, const std::vector<T>& slots, const T& step) {
    for (int i = 0; i < size(); ++i) row(i)[0] = slots[i];
    for (int i = 0; i < dimension(); ++i) terms(i)[0] = x[i];
    step_ = step;
    order_ = 0;
  }

  /// Takes over what another arithmetic has computed so far.
  template <class Other, class Convert>
  void resume(const Expansion<Other>& other, Convert convert) {
    order_ = other.order_;
    step_ = convert(other.step_);
    for (int i = 0; i < 2 * size() + dimension(); ++i) {
      const int slot = i % size();
      if (i >= size() && i < 2 * size() && program_->code[slot].slope < 0) continue;
      const int last = i < program_->prelude ? 0 : order_;
      for (int k = 0; k <= last; ++k) row(i)[k] = convert(other.row(i)[k]);
    }
  }

  /// Computes the state's next term.
  void extend() {
    const int k = order_++;
    while (std::ssize(inverses_) <= order_) inverses_.push_back(T(1) / T(std::ssize(inverses_)));
    for (int i = program_->prelude; k > 0 && i < size(); ++i) {
      if (moves_[i] != 0) row(i)[k] = recur(i, k);
    }
    const T factor = step_ * inverses_[order_];
    for (int i = 0; i < dimension(); ++i) terms(i)[order_] = factor * row(program_->outputs[i])[k];
  }

  [[nodiscard]] const Program& program() const { return *program_; }
  /// The series of a slot, which has order() terms.
  [[nodiscard]] const T* series_of(int slot) const { return row(slot); }
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] int dimension() const { return static_cast<int>(program_->outputs.size()); }
  T* terms(int variable) { return row(2 * size() + variable); }
  [[nodiscard]] const T* terms(int variable) const { return row(2 * size() + variable); }

 private:
  template <class>
  friend class Expansion;

  [[nodiscard]] int size() const { return static_cast<int>(program_->code.size()); }
  T* row(int i) { return table_.data() + i * stride_; }
  [[nodiscard]] const T* row(int i) const { return table_.data() + i * stride_; }

  // The sum of a_j b_(k-j) over j in [from, to].
  static T convolve(const T* a, const T* b, int k, int from, int to) {
    T total = a[from] * b[k - from];
    if constexpr (requires { total.accumulate(total); }) {
      for (int j = from + 1; j <= to; ++j) total.accumulate(a[j] * b[k - j]);
      return total + T();
    } else {
      for (int j = from + 1; j <= to; ++j) total = total + a[j] * b[k - j];
      return total;
    }
  }

  T recur(int i, int k) {
    const Node& node = program_->code[i];
    if (node.op == Op::input) return terms(node.index())[k];
    const T* a = row(node.a);
    const T* b = row(std::max(node.b, 0));
    switch (node.op) {
      case Op::add: return a[k] + b[k];
      case Op::subtract: return a[k] - b[k];
      case Op::negate: return -a[k];
      case Op::divide: return (a[k] - convolve(b, row(i), k, 1, k)) / b[0];
      case Op::multiply: {
        if (moves_[node.a] == 0) return a[0] * b[k];
        if (moves_[node.b] == 0) return a[k] * b[0];
        if (node.a != node.b) return convolve(a, b, k, 0, k);
        const T half = convolve(a, a, k, 0, (k - 1) / 2);
        return k % 2 == 0 ? half + half + a[k / 2] * a[k / 2] : half + half;
      }
      default: {
        T* weighted = row(size() + i);
        weighted[k] = T(k) * a[k];
        int first = 1;  // a constant argument has no series, even where g' is infinite
        while (first <= k && is_zero(weighted[first])) ++first;
        return first > k ? T(0) : convolve(weighted, row(node.slope), k, first, k) * inverses_[k];
      }
    }
  }

  const Program* program_;
  std::ptrdiff_t stride_;
  std::vector<T> table_;  // a row for each slot, then for each j a_j, then for each variable
  std::vector<T> inverses_;
  std::vector<char> moves_;  // for each slot: does it depend on a variable whose rate is not zero?
  T step_{};
  int order_ = 0;
};

}  // namespace clausius::detail
