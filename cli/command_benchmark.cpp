// Whole commands, each beside a smaller or a slower call of the same, or beside the release.
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <sstream>

#include "clausius/cli/command.hpp"
#include "clausius/cli/report/folder.hpp"
#include "clausius/files/files.hpp"
#include "clausius/timing_benchmark.hpp"

namespace clausius {
namespace {

std::string scratch(const std::string& name) {
  const std::filesystem::path folder = "benchmark-files";
  create_directories(folder);
  return folder / name;
}

int call(const std::string& line) {
  std::istringstream text("clausius " + line);
  std::ostringstream out;
  const int status = run_command({std::istream_iterator<std::string>(text), {}}, out, out);
  if (status != 0) throw std::runtime_error(line + '\n' + out.str());
  return status;
}

// Particles joined by springs with a quartic term, all damped by one bath.
std::string chain_file(int particles) {
  std::string state;
  std::string energy = "T*S";
  std::string pairs;
  std::string factors;
  std::string values;
  std::string ranges;
  for (int i = 1; i <= particles; ++i) {
    const std::string stretch = i == 1 ? "q1" : fmt::format("(q{} - q{})", i, i - 1);
    state += fmt::format(R"("q{0}", "p{0}", )", i);
    energy += fmt::format(" + p{0}^2/(2*m) + k*{1}^2/2 + beta*{1}^4/4", i, stretch);
    pairs += fmt::format(R"(["q{0}", "p{0}"], )", i);
    factors +=
        fmt::format(R"x({{ p{0} = "sqrt(gamma*m*T)", S = "-p{0}*sqrt(gamma/(m*T))" }}, )x", i);
    values += fmt::format("q{0} = {1}\np{0} = {2}\n", i, 0.125 * (i % 3), 0.25 * (i % 2));
    ranges += fmt::format("q{0} = [-0.5, 0.5]\np{0} = [-0.5, 0.5]\n", i);
  }
  const std::string path = scratch(fmt::format("chain-{}.toml", particles));
  detail::write_file(path, fmt::format(R"(name = "chain"
state = [{}"S"]
energy = "{}"
entropy = "S"
poisson.pairs = [{}]
friction.factors = [{}]
damping = "gamma"
t_end = 10
steps = [0.01, 0.2]
[values]
{}S = 0
m = 1
k = 1
beta = 0.5
T = 1
gamma = 0.1
[ranges]
{}m = [0.5, 2]
k = [0.5, 2]
gamma = [0.01, 1]
)",
                                       state, energy, pairs, factors, values, ranges));
  return scratch(fmt::format("chain-{}.toml", particles));
}

void commands(benchmark::State& state, const std::string& first, const std::string& second) {
  chain_file(20);
  timing::compare(
      state, [&] { return call(first); }, [&] { return call(second); });
}

#define COMMANDS(name, first, second, times) \
  BENCHMARK_CAPTURE(commands, name, first, second)->Iterations(times)
COMMANDS(certify_on_one_core_and_on_two, "certify mybaby --jobs 1", "certify mybaby --jobs 2", 3);
COMMANDS(reproduce_with_report_and_without, "reproduce --report " + scratch("report"), "reproduce",
         2);
COMMANDS(ten_times_the_cases, "certify mybaby --cases 10000", "certify mybaby", 1);
// Short steps: by t = 1e5 the pendulum is so nearly at rest that its numbers are subnormal, and
// slow.
COMMANDS(ten_times_the_steps_of_run,
         "run mybaby --system pendulum --h 0.001 --every 100 --count 1e7",
         "run mybaby --system pendulum --h 0.001 --every 100 --count 1e6", 2);
COMMANDS(ten_times_the_steps_of_converge, "converge mybaby --system pendulum --t-end 1800",
         "converge mybaby --system pendulum", 2);
COMMANDS(certify_twenty_particles_and_one, "certify mybaby --system " + scratch("chain-20.toml"),
         "certify mybaby --system pendulum", 1);

double processor_seconds_of_children() {
  rusage used{};
  getrusage(RUSAGE_CHILDREN, &used);
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return seconds(used.ru_utime) + seconds(used.ru_stime);
}

// ci/bench builds both commands, and starts this in the folder that has them.
void against_release(benchmark::State& state, const std::string& arguments, bool by_the_clock) {
  chain_file(20);
  const auto time_of = [&](const std::string& program) {
    const std::string line = program + " certify " + arguments + " >/dev/null";
    const auto certify = [&] {
      const int status = std::system(line.c_str());  // NOLINT(concurrency-mt-unsafe)
      if (!WIFEXITED(status) || WEXITSTATUS(status) > 1) throw std::runtime_error(line);
      return status;
    };
    const double before = processor_seconds_of_children();
    const double elapsed = timing::seconds_for(certify);
    return by_the_clock ? elapsed : processor_seconds_of_children() - before;
  };
  timing::compare_times(
      state, [&] { return time_of("release/build/clausius"); },
      [&] { return time_of("./clausius"); });
}

#define AGAINST_RELEASE(name, arguments, by_the_clock) \
  BENCHMARK_CAPTURE(against_release, name, arguments, by_the_clock)->Iterations(2)
AGAINST_RELEASE(mybaby, "mybaby", false);
AGAINST_RELEASE(gauss4, "release/examples/schemes/gauss4.toml", false);
AGAINST_RELEASE(adg, "adg", false);
AGAINST_RELEASE(chain, "mybaby --system " + scratch("chain-20.toml"), false);
AGAINST_RELEASE(program, "--system pendulum --exec 'python3 release/examples/programs/ybaby.py'",
                true);

void step_of_200_particles_and_of_20(benchmark::State& state) {
  const Model<double> longer(load_system(chain_file(200)));
  const Model<double> shorter(load_system(chain_file(20)));
  const auto thousand_steps = [](const Model<double>& model) {
    return [&model] {
      return integrate(built_in().scheme("mybaby"), model, model.initial_state(), 0.1, 1000);
    };
  };
  timing::compare(state, thousand_steps(longer), thousand_steps(shorter));
}
BENCHMARK(step_of_200_particles_and_of_20);

}  // namespace
}  // namespace clausius
