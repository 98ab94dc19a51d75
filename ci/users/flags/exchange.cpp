// Vectors and quads cross the boundaries of libraries, both ways.
#include <clausius/catalogue.hpp>

Eigen::VectorXd copy_of(const Eigen::VectorXd& x);

template <class T>
bool conserves_energy() {
  const clausius::Model<T> pendulum(clausius::built_in().system("pendulum"));
  clausius::Vector<T> x = pendulum.initial_state();
  for (int i = 0; i < 100; ++i) {
    x = clausius::Vector<T>(x + pendulum.field(x) / T(10'000));
    clausius::built_in().scheme("mybaby").step(pendulum, x, T(0.01));
    if constexpr (std::same_as<T, double>) x = copy_of(x);
  }
  using std::abs;
  return pendulum.entropy(x) > pendulum.entropy(pendulum.initial_state()) &&
         abs(pendulum.energy(x) - pendulum.energy(pendulum.initial_state())) < 1e-3;
}

int main() {
  const bool exact = clausius::as_decimal(0.1) == clausius::Quad(1) / 10;
  return exact && conserves_energy<double>() && conserves_energy<clausius::Quad>() ? 0 : 1;
}
