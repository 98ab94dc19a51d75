// A program for the tests of --draws: a step for a system of examples/noise that is right or wrong,
// as its argument says. The Langevin steps take two draws, and those for `growth` one.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>

namespace {

struct Langevin {
  std::string kind;
  bool is_pendulum = false;
  double h = 0, scale = 0, q = 0, p = 0, m = 0, k = 0, T = 0, gamma = 0, first = 0, second = 0;

  [[nodiscard]] double force() const { return -k * (is_pendulum ? std::sin(q) : q); }

  void thermalise(double t, double draw) {
    const double rate = scale * gamma;
    const double decay = std::exp(-rate * t);
    double share = 1 - decay * decay;
    if (kind == "no-mass") share /= m;
    if (kind == "no-square") share = 1 - decay;
    if (kind == "short-time") share = 2 * rate * t;
    if (kind == "no-root") share *= share;
    if (kind == "no-time") share = rate;
    if (kind == "hot-when-long" && h > 0.2) share *= 1.001;
    if (kind == "slightly-hot") share *= 1 + 1e-7;
    if (kind == "barely-hot") share *= 1 + 1e-10;
    if (kind == "warm") share *= 1.0002;
    if (kind == "single-draws") draw = static_cast<float>(draw);
    if (kind == "nan-in-tail" && draw > 4) draw = NAN;
    if (kind == "clipped") draw = std::clamp(draw, -4.0, 4.0);
    p = decay * p + std::sqrt(m * T * share) * draw;
  }

  void step() {
    if (kind == "euler") {
      const double push = h * (force() - scale * gamma * p);
      q += h * p / m;
      p += push + std::sqrt(2 * scale * gamma * m * T * h) * first;
      return;
    }
    const bool at_ends = kind == "obabo" || kind == "reused-draw";
    if (at_ends) thermalise(h / 2, first);
    p += h * force() / 2;
    q += h * p / (2 * m);
    if (!at_ends) thermalise(h, kind == "late-bath" ? 0 : first);
    q += h * p / (2 * m);
    if (kind == "late-bath") p += std::sqrt(-m * T * std::expm1(-2 * scale * gamma * h)) * first;
    p += h * force() / 2;
    if (at_ends) thermalise(h / 2, kind == "obabo" ? second : first);
  }

  void serve() {
    while (std::cin >> h >> scale >> q >> p >> m >> k >> T >> gamma >> first >> second) {
      step();
      std::printf("%.17g %.17g\n", q, p);
      std::fflush(stdout);
    }
  }
};

void serve_growth(const std::string& kind) {
  for (double h = 0, scale = 0, x = 0, r = 0, sigma = 0, draw = 0;
       std::cin >> h >> scale >> x >> r >> sigma >> draw;) {
    const double dw = std::sqrt(h) * draw;
    const double rate = r * x * (1 - x);
    const double guess = x + h * rate + sigma * x * dw;
    const double drifted = x + h * (rate + r * guess * (1 - guess)) / 2;
    const double y = kind == "euler"  ? guess
                     : kind == "heun" ? drifted + sigma * dw * (x + guess) / 2
                                      : drifted + sigma * dw * (x + h * rate / 2) +
                                            sigma * sigma * x * (dw * dw - h) / 2;
    std::printf("%.17g\n", y);
    std::fflush(stdout);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const char* system = std::getenv("CLAUSIUS_SYSTEM");  // NOLINT(concurrency-mt-unsafe): one thread
  if (argc != 2 || system == nullptr) return 2;
  std::ios::sync_with_stdio(false);
  const std::string name = system;
  if (name == "growth") {
    serve_growth(argv[1]);
  } else {
    Langevin{argv[1], name.ends_with("pendulum")}.serve();
  }
}
