// Two pieces of work timed turn about, so that their ratio does not depend on what else the machine
// is doing.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>

namespace clausius::timing {

inline double seconds_for(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  benchmark::DoNotOptimize(work());
  benchmark::ClobberMemory();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Reports the best time of each, and the first over the second.
inline void compare(benchmark::State& state, const auto& first, const auto& second) {
  double best_first = 1e300;
  double best_second = 1e300;
  while (state.KeepRunning()) {
    best_first = std::min(best_first, seconds_for(first));
    best_second = std::min(best_second, seconds_for(second));
  }
  state.counters["first_s"] = best_first;
  state.counters["second_s"] = best_second;
  state.counters["ratio"] = best_first / best_second;
}

}  // namespace clausius::timing
