#include <fmt/format.h>

#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/properties/applicability.hpp"
#include "clausius/ranges/domain.hpp"
#include "clausius/reference/checked.hpp"

namespace clausius::detail {
namespace {

std::int64_t count_of(const Call& call, const Quad& h) {
  const auto count = call.whole_number("--count", 0, 1'000'000'000'000'000);
  const auto t_end = call.positive_number("--t-end");
  if (count && !t_end) return *count;
  if (t_end && !count) return step_count(*t_end, h);
  throw InputError("run needs either --count N or --t-end T");
}

// A state variable that has the name of another column is told apart from it.
std::vector<Message> columns_of(const System& system) {
  std::vector<Message> columns{"t"};
  for (int i = 0; i < system.dimension(); ++i) {
    const std::string& name = system.coordinates()[i].name;
    columns.emplace_back(name == "t" || name == "energy" || name == "entropy" ? "state." + name
                                                                              : name);
  }
  if (system.has(Part::energy)) columns.emplace_back("energy");
  if (system.has(Part::entropy)) columns.emplace_back("entropy");
  return columns;
}

// `state_at(n)` is called with increasing n.
void print_rows(const Call& call, const System& system, bool in_quad,
                const std::function<Observation(std::int64_t)>& state_at) {
  const Quad& h = system.description().steps.low;
  const std::int64_t count = count_of(call, h);
  const std::int64_t every = call.whole_number("--every", 1, 1'000'000'000'000'000).value_or(1);
  std::ostream& out = call.streams.out << Table{columns_of(system)}.csv();

  const auto cell = [&](const Quad& value) {
    return ',' + (in_quad ? to_string(value, 36) : fmt::format("{}", to_double(value)));
  };
  // Rows that scroll by on the terminal are progress enough.
  const auto progress = call.streams.to_terminal ? nullptr : call.progress();
  std::int64_t shown = 0;
  for (std::int64_t n = 0; out; n = std::min(n + every, count)) {
    const Observation seen = state_at(n);
    std::string row = in_quad ? to_string(n * h) : fmt::format("{}", to_double(n * h));
    for (const Quad& value : seen.state) row += cell(value);
    if (system.has(Part::energy)) row += cell(seen.energy);
    if (system.has(Part::entropy)) row += cell(seen.entropy);
    out << row << '\n';
    if (progress && count > 0 && 100 * n / count > shown)
      progress(static_cast<int>(shown = 100 * n / count), 100);
    if (n == count) break;
  }
}

void print_reference(const Call& call, const System& system) {
  if (system.has_noise()) throw InputError("the reference is for a system without noise");
  CheckedReference reference(system);
  const Model<Quad> model(system);
  const auto warn_of_loss = [&] {
    for (const std::string& loss : {reference.jump(), reference.loss()}) {
      if (!loss.empty()) call.warn()(loss);
    }
  };
  try {
    print_rows(call, system, true, [&](std::int64_t n) {
      return observe(model, reference.at(n * system.description().steps.low));
    });
  } catch (const Singularity&) {
    warn_of_loss();
    throw;
  }
  warn_of_loss();
}

}  // namespace

int trajectory_command(const Call& call) {
  if (call.format() != Format::text && call.format() != Format::csv)
    throw InputError("run prints CSV only");
  const std::vector<System> systems = call.systems(false);
  if (systems.size() > 1) throw InputError("run takes one system");
  const System& system = systems.front();
  if (!call.arguments.option("--h") || !system.description().steps.is_point())
    throw InputError("run needs one step size: --h H");
  const Quad& h = system.description().steps.low;
  const Arithmetic arithmetic = call.arithmetic();
  require_finite(system, nominal_case(system));

  try {
    if (call.arguments.schemes == std::vector<std::string>{"reference"} &&
        !call.arguments.option("--exec")) {
      print_reference(call, system);
      return 0;
    }
    const Scheme scheme = call.one_scheme();
    require_applicable(scheme, system);
    const std::uint64_t seed = call.seed();
    if (call.arguments.option("--seed") == "random") call.streams.err << "seed: " << seed << '\n';
    if (system.has_noise() && with_draws_of(scheme, system).description().draws == 0)
      call.warn()(scheme.name + " takes no draws, so the run has no noise");
    Trajectory run(scheme, system, h, arithmetic, seed);
    print_rows(call, system, arithmetic == Arithmetic::quad_precision, [&](std::int64_t n) {
      run.advance_to(n);
      return run.observation();
    });
    return 0;
  } catch (const Singularity& singularity) {
    call.streams.err << "clausius: " << singularity.what() << '\n';
  } catch (const Breakdown& breakdown) {
    call.streams.err << "clausius: the run breaks down: " << breakdown.what() << '\n';
  }
  return 1;
}

}  // namespace clausius::detail
