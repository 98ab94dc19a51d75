#include <cstdio>

#include "morse.hpp"
#include "myabay.hpp"

int main() {
  const clausius::Inlined<Morse> bond({{"gamma", 0.05}});
  const auto start = bond.initial_state();
  const auto end = clausius::integrate(Myabay{}, bond, start, 0.01, 100'000);
  std::printf("the bath has gained %.6f of the bond's %.6f\n", bond.entropy(end),
              bond.energy(start));
  return std::abs(bond.entropy(end) - bond.energy(start)) < 1e-4 ? 0 : 1;
}
