// Pairs of commands, run turn about. ci/bench starts this in a folder with their files, and with
// the release built in release/.
#include <benchmark/benchmark.h>

#include <fstream>
#include <map>

namespace {

using Costs = std::map<std::string, double>;

Costs costs_of(const std::string& line) {
  const std::string timed = "/usr/bin/time -q -o costs -f '%e %U %S %M' " + line + " >output 2>&1";
  const int status = std::system(timed.c_str());  // NOLINT(concurrency-mt-unsafe)
  if (!WIFEXITED(status) || WEXITSTATUS(status) > 1) throw std::runtime_error(line + " broke down");
  double clock = 0;
  double user = 0;
  double kernel = 0;
  double kilobytes = 0;
  std::ifstream("costs") >> clock >> user >> kernel >> kilobytes;
  return {{"clock", clock}, {"processor", user + kernel}, {"MB", kilobytes / 1024}};
}

// Reports the least costs of the first, and those over the second's.
void commands(benchmark::State& state, const std::string& first, const std::string& second) {
  std::map<std::string, Costs> least;
  while (state.KeepRunning()) {
    for (const std::string& line : {first, second}) {
      for (const auto& [name, cost] : costs_of(line)) {
        double& known = least[line].try_emplace(name, cost).first->second;
        known = std::min(known, cost);
      }
    }
  }
  for (const auto& [name, cost] : least[first]) {
    state.counters[name] = cost;
    if (least[second][name] > 0) state.counters[name + "_ratio"] = cost / least[second][name];
  }
}

#define LINES(name, times, first, second) \
  BENCHMARK_CAPTURE(commands, name, first, second)->Iterations(times)
#define OURS(name, times, common, first, second) \
  LINES(name, times, "./clausius " common " " first, "./clausius " common " " second)
#define AGAINST_RELEASE(name, times, arguments)                         \
  LINES(against_release_##name, times, "./clausius certify " arguments, \
        "release/build/clausius certify " arguments)

AGAINST_RELEASE(mybaby, 5, "mybaby");
AGAINST_RELEASE(gauss4, 5, "release/examples/schemes/gauss4.toml");
AGAINST_RELEASE(adg, 2, "adg");
AGAINST_RELEASE(chain, 2, "mybaby --system chain20.toml");
AGAINST_RELEASE(program, 2,
                "--system pendulum --exec 'python3 release/examples/programs/ybaby.py'");
LINES(against_release_first_use, 1, "sh first-use HEAD", "sh first-use release");

OURS(size_certify, 3, "certify mybaby --cases 20 --system", "chain200.toml", "chain20.toml");
OURS(size_audit, 3, "audit --cases 20", "chain999.toml", "chain100.toml");
OURS(size_run, 3, "run mybaby --h 0.05 --count 5e4 --every 5e4 --system", "chain200.toml",
     "chain20.toml");
OURS(one_core, 3, "certify mybaby --jobs", "1", "2");
OURS(report, 2, "reproduce", "--report report", "");
OURS(typo, 3, "analyse", "typo.toml", "release/examples/schemes/fehlberg8.toml");
OURS(ten_times_cases, 1, "certify mybaby --cases", "10000", "1000");
// Short steps: by t = 1e5 the pendulum is so nearly at rest that its numbers are subnormal, and
// slow.
OURS(ten_times_run, 2, "run mybaby --system pendulum --h 0.001 --every 100 --count", "1e7", "1e6");
OURS(ten_times_converge, 2, "converge mybaby --system pendulum --h 0.001 --t-end", "1e4", "1e3");

}  // namespace
