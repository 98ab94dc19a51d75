#include "clausius/model/draws.hpp"

#include <boost/random/normal_distribution.hpp>
#include <random>

namespace clausius::detail {

// Boost's distribution, since the standard leaves the algorithm of its own open.
void DrawSource::seed(std::uint64_t seed) {
  held_.clear();
  generator_ = [engine = std::mt19937_64(seed)]() mutable {
    return boost::random::normal_distribution<double>()(engine);
  };
}

Quad DrawSource::next() {
  const std::size_t place = taken_++;
  if (place < held_.size()) return held_[place];
  if (!held_.empty())
    throw InputError("a step takes more draws than earlier ones: take as many in every step");
  if (!generator_) seed(1);
  return generator_();
}

}  // namespace clausius::detail
