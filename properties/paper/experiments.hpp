// The numerical experiments of Shang and Öttinger, "Structure-preserving integrators for
// dissipative systems based on reversible-irreversible splitting", at the paper's settings.
#pragma once

#include "clausius/convergence/study.hpp"
#include "clausius/properties/message.hpp"

namespace clausius::detail {

using Points = std::vector<std::array<double, 2>>;

/// The place of each method among the studies of one system.
enum Method : std::uint8_t { with_ybaby, with_mybaby, with_rk3, with_adg };

struct Amplitudes {
  std::string scheme;
  Points maxima;    // time, and the logarithm of a local maximum of q
  double rate = 0;  // twice their fitted decay rate, which is gamma for the exact solution
};

struct Experiments {
  /// Harmonic, pendulum and two-gas, each from h = 0.0094 up by 30% at a time.
  std::vector<std::vector<Study>> sweeps;
  /// Harmonic at h = 0.1 and 0.5, with the error of every step.
  std::vector<Study> histories;
  /// Harmonic at h = 0.5.
  std::vector<Amplitudes> amplitudes;
};

Experiments run_experiments(int jobs, const std::function<void(int, int)>& progress);

/// One of the paper's claims, in our words.
struct Claim {
  Message words;
  bool confirmed = false;
  Message numbers;
};
std::vector<Claim> check_claims(const Experiments& experiments, int jobs);

}  // namespace clausius::detail
