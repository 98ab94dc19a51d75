#include "clausius/reference/harmonic.hpp"

namespace clausius {

Vector<Quad> harmonic_solution(const System& harmonic, const Quad& t) {
  if (harmonic.names() != std::vector<std::string>{"q", "p", "S", "m", "k", "T", "gamma"}) {
    throw InputError(harmonic.name() + " does not have the variables of the harmonic oscillator");
  }
  std::array<Quad, 7> values;
  std::ranges::copy(harmonic.values(), values.begin());
  const auto& [q0, p0, S0, m, k, T, gamma] = values;

  const Quad d = k / m - gamma * gamma / 4;
  const Quad w = sqrt(abs(d));
  Quad c = exp(-gamma * t / 2);  // c and s, times the decay
  Quad s = c * t;
  if (d > 0) {
    s = c * sin(w * t) / w;
    c *= cos(w * t);
  } else if (d < 0 && w * t < 1) {
    s = c * sinh(w * t) / w;
    c *= cosh(w * t);
  } else if (d < 0) {  // cosh alone may overflow
    const Quad slow = exp(-k / m / (gamma / 2 + w) * t);
    const Quad fast = exp(-(gamma / 2 + w) * t);
    s = (slow - fast) / (2 * w);
    c = (slow + fast) / 2;
  }
  Vector<Quad> x(3);
  x[0] = q0 * c + (p0 / m + gamma * q0 / 2) * s;
  x[1] = p0 * c - (k * q0 + gamma * p0 / 2) * s;
  x[2] = S0 + ((p0 * p0 - x[1] * x[1]) / m + k * (q0 * q0 - x[0] * x[0])) / (2 * T);
  return x;
}

}  // namespace clausius
