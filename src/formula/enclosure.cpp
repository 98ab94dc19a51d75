#include "clausius/formula/enclosure.hpp"

#include <numeric>

#include "clausius/formula/kinks.hpp"

namespace clausius::detail {

double Enclosure::left_out_of_product(int a, int b) const {
  if (swings_[a] == 0 || swings_[b] == 0) return 0;
  double total = 0;
  double tail = 0;
  for (int j = 1; j < count_; ++j) {
    tail += sizes(b)[count_ - j];
    total += sizes(a)[j] * tail;
  }
  return total;
}

// The argument's own remainder moves g by at most M over the distance to the disc's edge.
double Enclosure::remainder_of_function(int slot) const {
  const int a = program_->code[slot].a;
  const double inherited = remainders_[a];
  double best = swings_[a] + inherited == 0 ? 0 : HUGE_VAL;
  // Ever wider discs, while they do better.
  for (double wider = 1.5, gain = std::pow(wider, count_); best > rounding(slot);) {
    double swing = 0;
    for (int k = count_ - 1; k > 0; --k) swing = (swing + sizes(a)[k]) * wider;
    const double radius = swing + wider * inherited;
    const double bound =
        swing_of(*program_, values_, slot, radius) *
        (wider / (wider - 1) / gain + inherited / (radius - swings_[a] - inherited));
    if (!(bound < best / 2)) break;
    best = bound;
    wider *= std::sqrt(wider);
    gain *= std::sqrt(gain);
  }
  return best;
}

double Enclosure::remainder_of(int slot) const {
  const Node& node = program_->code[slot];
  if (node.op == Op::input) return std::abs(terms_[slot * (count_ + 1) + count_]) * powers_[count_];
  const double ra = remainders_[node.a];
  const double rb = node.b < 0 ? 0 : remainders_[node.b];
  switch (node.op) {
    case Op::add:
    case Op::subtract:
    case Op::negate: return ra + rb;
    case Op::step: return 0;
    case Op::multiply:
      return left_out_of_product(node.a, node.b) + bound_product(largest(node.a) + ra, rb) +
             bound_product(largest(node.b), ra);
    case Op::divide: {  // a - b y, over the least |b|
      const double least = std::abs(values_[node.b]) - swings_[node.b] - rb;
      if (!(least > 0)) return HUGE_VAL;
      return (left_out_of_product(slot, node.b) + ra + largest(slot) * rb) / least;
    }
    default: return remainder_of_function(slot);
  }
}

void Enclosure::bound(double end) {
  end_ = end;
  powers_.assign(count_ + 1, 1);
  for (int k = 1; k <= count_; ++k) powers_[k] = powers_[k - 1] * end;
  sizes_.resize(values_.size() * count_);
  swings_.assign(values_.size(), 0);
  remainders_.assign(values_.size(), 0);
  singular_argument_ = -1;
  for (int slot = program_->prelude; slot < std::ssize(values_); ++slot) {
    double* row = &sizes_[slot * count_];
    for (int k = 0; k < count_; ++k)
      row[k] = std::abs(terms_[slot * (count_ + 1) + k]) * powers_[k];
    swings_[slot] = std::reduce(row + 1, row + count_);
    remainders_[slot] = remainder_of(slot);
    if (std::isfinite(remainders_[slot]) || singular_argument_ >= 0) continue;
    const Node& node = program_->code[slot];
    singular_argument_ = node.op == Op::divide ? node.b : node.a;
  }
}

double Enclosure::before_kink() const {
  constexpr double doubt = 0x1p-44;  // of a term in double
  double share = 1;
  std::vector<double> least(count_ + 1);
  for (const int gate : program_->gates) {
    const int g = program_->code[gate].a;
    const double side = values_[gate] == 1 ? 1 : -1;
    for (int k = 0; k < count_; ++k)
      least[k] = side * terms_[g * (count_ + 1) + k] * powers_[k] - doubt * sizes(g)[k];
    least[0] += least[0] > 2 * rounding(g) ? -rounding(g) : rounding(g);
    least[count_] = -remainders_[g];
    share = stays_positive_until(least, share);
  }
  return share * end_;
}

}  // namespace clausius::detail
