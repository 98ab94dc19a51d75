// A program for the tests of --exec: a step for the pendulum that is right, wrong or ill-behaved,
// as its argument says.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <string>

namespace {

template <class Real>
struct Specimen {
  using State = std::array<Real, 3>;
  std::string kind;
  Real h = 0, scale = 0, m = 0, k = 0, T = 0, gamma = 0;
  Real last_force = 0;

  [[nodiscard]] Real force(Real q) const {
    if (kind == "capped") return std::clamp<Real>(-k * std::sin(q), -1, 1);
    if (!kind.starts_with("table-")) return -k * std::sin(q);
    const Real n = std::stof(kind.substr(6));  // entries to the unit
    const Real left = std::floor(n * q);
    return -k * std::lerp(std::sin(left / n), std::sin((left + 1) / n), n * q - left);
  }

  void dissipate(State& x) const {
    auto& [q, p, S] = x;
    const Real alpha =
        kind.find("mybaby") != std::string::npos ? 1 + h * h * k * std::cos(q) / (6 * m) : 1;
    const Real decay = std::exp(-(kind == "unscaled" ? 1 : scale) * gamma * alpha *
                                (kind == "unsigned-friction" ? std::abs(h) : h) / 2);
    S += p * p * alpha * (1 - decay * decay) / (2 * m * T);
    p *= decay;
  }

  void split(State& x) {
    auto& [q, p, S] = x;
    if (kind.starts_with("hot-kick-") && T > 1.99) p += std::stof(kind.substr(9)) * h * h * p;
    dissipate(x);
    const Real pull = kind == "remembers" ? last_force : force(q);
    if (kind.ends_with("old-force-euler")) {
      q += h * p / m;
      p += h * pull;
    } else {
      const Real mass = kind == "unit-mass" ? 1 : m;
      q += h * (kind == "swapped-weights" ? p / 2 + h * pull : p + h * pull / 2) / mass;
      last_force = force(q);
      p += h * (pull + last_force) / 2;
    }
    dissipate(x);
  }

  // Richardson's extrapolation of Euler's method: a Runge-Kutta method of any order.
  void extrapolate(State& x, int order) const {
    State change{};
    for (int n = 1; n <= order; ++n) {
      State y = x;
      for (int i = 0; i < n; ++i) {
        const Real drag = scale * gamma * y[1];
        y = {y[0] + h / n * y[1] / m, y[1] + h / n * (force(y[0]) - drag),
             y[2] + h / n * drag * y[1] / (m * T)};
      }
      Real weight = 1;
      for (int j = 1; j <= order; ++j) weight *= j == n ? 1 : static_cast<Real>(n) / (n - j);
      for (int i = 0; i < 3; ++i) change[i] += weight * (y[i] - x[i]);
    }
    for (int i = 0; i < 3; ++i) x[i] += change[i];
  }

  // The triple jump, with its weight typed to eight digits: of order 2, but only just.
  void jump(State& x) {
    const Real whole = h;
    for (const Real weight : {Real(1.3512072), 1 - 2 * Real(1.3512072), Real(1.3512072)}) {
      h = weight * whole;
      split(x);
    }
  }

  // Sub-steps of at most 0.2. The faulty kind gives each the friction of the whole step.
  void subdivide(State& x) {
    const Real count = std::max<Real>(1, std::ceil(std::abs(h) / Real(0.2)));
    h /= count;
    if (kind == "mybaby-faulty-substeps") scale *= count;
    for (int n = 0; n < count; ++n) split(x);
  }

  // The implicit midpoint rule, by an iteration that stops before a change under `tolerance`.
  void iterate(State& x, Real tolerance) const {
    State y = x;
    for (int pass = 0; pass < 100; ++pass) {
      const Real p = (x[1] + y[1]) / 2;
      const State next{x[0] + h * p / m, x[1] + h * (force((x[0] + y[0]) / 2) - scale * gamma * p),
                       x[2] + h * scale * gamma * p * p / (m * T)};
      if (std::abs(next[0] - y[0]) + std::abs(next[1] - y[1]) < tolerance) break;
      y = next;
    }
    x = y;
  }

  // In the variables q + p, 2 p and S + q.
  void shear(State& x) {
    State y{x[0] - x[1] / 2, x[1] / 2, x[2] - x[0] + x[1] / 2};
    split(y);
    x = {y[0] + y[1], 2 * y[1], y[2] + y[0]};
  }

  void reply(const State& x) const {
    const double q = x[0];
    const double p = kind == "nan" && x[0] > 2.5 ? std::nan("") : x[1];
    const double S = x[2];
    if (kind == "few") {
      std::printf("%.17g %.17g\n", q, p);
    } else if (kind == "endless") {
      while (std::printf("1 ") > 0) continue;
    } else if (kind == "six-digits") {
      std::printf("%g %g %g\n", q, p, S);
    } else if (kind == "fortran") {
      std::string line(100, 0);
      line.resize(std::snprintf(line.data(), line.size(), " %+.17E,\t%.17E, %.17E\r\n", q, p, S));
      for (char& c : line) c = c == 'E' ? 'D' : c;
      std::fputs(line.c_str(), stdout);
    } else {
      std::printf("%.17g %.17g %.17g\n", q, p, S);
    }
    if (kind != "unflushed") std::fflush(stdout);
  }

  int serve() {
    if (kind == "banner") std::puts("Integrator 2.1 ready");
    State x{};
    for (int n = 0; std::cin >> h >> scale >> x[0] >> x[1] >> x[2] >> m >> k >> T >> gamma; ++n) {
      if (kind == "dies" && n == 500) return std::fputs("out of memory\n", stderr) >= 0 ? 3 : 4;
      while (kind == "hangs" && n == 500) pause();
      if (kind.starts_with("forward-") && !(h > 0 && h <= 0.5 && scale >= 0 && scale <= 1)) {
        if (kind.starts_with("forward-dies")) return 3;
        while (kind == "forward-hangs") pause();
        if (kind == "forward-nan") x.fill(NAN);
        if (kind == "forward-declines") std::cout << "declined\n" << std::flush;
        if (kind != "forward-declines") reply(x);
        continue;
      }
      if (kind.starts_with("order-")) {
        extrapolate(x, std::stoi(kind.substr(6)));
      } else if (kind.starts_with("loose-")) {
        iterate(x, std::stof(kind.substr(6)));
      } else if (kind.ends_with("sheared")) {
        shear(x);
      } else if (kind.ends_with("substeps")) {
        subdivide(x);
      } else {
        kind == "short-jump" ? jump(x) : split(x);
      }
      reply(x);
    }
    return 0;
  }
};

}  // namespace

int main(int argc, char** argv) {
  std::cin.tie(nullptr);
  std::ios::sync_with_stdio(false);
  const std::string kind = argc > 1 ? argv[1] : "ybaby";
  return kind == "single" ? Specimen<float>{kind}.serve() : Specimen<double>{kind}.serve();
}
