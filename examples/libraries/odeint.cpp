// Two of Boost.Odeint's steppers on a field that depends on time. It serves runs.
//
//   clausius export ../systems/forced.toml --language c >forced.h
//   c++ odeint.cpp -I. -o odeint
//   clausius certify --exec "./odeint adams" --runs --system ../systems/forced.toml --order 4
//   clausius certify --exec "./odeint rosenbrock4" --runs --system ../systems/forced.toml --order 4
#include <array>
#include <boost/numeric/odeint/stepper/adams_bashforth_moulton.hpp>
#include <boost/numeric/odeint/stepper/rosenbrock4.hpp>
#include <iostream>
#include <string>

#include "forced.h"

namespace odeint = boost::numeric::odeint;
using State = boost::numeric::ublas::vector<double>;
using Matrix = boost::numeric::ublas::matrix<double>;

// Odeint's own, with the sign of d4 that the other coefficients call for.
struct Mended : odeint::default_rosenbrock_coefficients<double> {
  const double d4 = -std::abs(default_rosenbrock_coefficients::d4);
};

int main(int argc, char** argv) {
  const std::string method = argc > 1 ? argv[1] : "";
  std::array<double, forced_parameter_count> a{};
  const auto field = [&](const State& y, State& rate, double t) {
    std::array<double, 3> whole{};
    forced_field(std::array{y[0], y[1], t}.data(), a.data(), 1, whole.data());
    std::copy_n(whole.begin(), 2, rate.begin());
  };
  const auto jacobian = [&](const State& y, Matrix& by_state, double t, State& by_time) {
    std::array<double, 9> whole{};
    forced_jacobian(std::array{y[0], y[1], t}.data(), a.data(), 1, whole.data());
    for (int i = 0; i < 2; ++i) {
      for (int j = 0; j < 2; ++j) by_state(i, j) = whole.at(3 * i + j);
      by_time[i] = whole.at(3 * i + 2);
    }
  };
  State y(2);
  int n = 0;
  std::cout.precision(17);
  for (double h = 0, scale = 0, t = 0;
       std::cin >> n >> h >> scale >> y[0] >> y[1] >> t >> a[0] >> a[1] >> a[2];) {
    const auto run = [&](auto stepper, auto system) {
      for (int k = 0; k < n; ++k) stepper.do_step(system, y, t + k * h, h);
    };
    if (method == "adams") run(odeint::adams_bashforth_moulton<4, State>(), field);
    if (method == "rosenbrock4") run(odeint::rosenbrock4<double>(), std::pair(field, jacobian));
    if (method == "mended") run(odeint::rosenbrock4<double, Mended>(), std::pair(field, jacobian));
    std::cout << y[0] << ' ' << y[1] << ' ' << t + n * h << '\n' << std::flush;
  }
}
