#include "clausius/outside/program.hpp"

#include <map>

#include "clausius/outside/lift.hpp"
#include "clausius/outside/memory.hpp"
#include "clausius/outside/noise.hpp"

namespace clausius {
namespace {

// The running copies of one program, one for each system.
class Launcher {
 public:
  // One copy serves a system whatever is set in it, but what it owes and its noise depend on that.
  struct Running {
    Running(detail::Dialogue& dialogue, detail::Refusals& refusals, System asked_for)
        : system(std::move(asked_for)),
          envelope(dialogue, refusals, system.with_draws(dialogue.options().draws)) {
      envelope.precision = measure_precision(envelope);
      if (dialogue.options().runs) memory = shows_memory(envelope);
    }
    System system;  // which keeps its description alive
    detail::Envelope envelope;
    std::optional<bool> memory;
  };

  Launcher(std::string line, ProgramOptions chosen)
      : command(std::move(line)), options(std::move(chosen)) {}

  Running& running_on(const System& system) {
    const std::lock_guard lock(starting_);
    if (!failure_.empty()) throw InputError(failure_);  // do not wait out a second time limit
    try {
      const detail::Derivation* laws = &system.derivation();
      auto& dialogue = dialogues_.try_emplace(laws, command, system, options).first->second;
      return running_.try_emplace(&system.description(), dialogue, refusals_[laws], system)
          .first->second;
    } catch (const InputError& error) {
      failure_ = error.what();
      throw;
    }
  }

  const std::string command;
  const ProgramOptions options;

 private:
  std::mutex starting_;
  std::map<const detail::Derivation*, detail::Dialogue> dialogues_;
  std::map<const detail::Derivation*, detail::Refusals> refusals_;
  std::map<const SystemDescription*, Running> running_;
  std::string failure_;
};

struct OutsideStep {
  std::string name;
  std::shared_ptr<Launcher> launcher;
  std::int64_t steps;

  template <class T>
  void step(const Model<T>& model, Vector<T>& x, const T& h) const {
    detail::Envelope& envelope = launcher->running_on(model.system()).envelope;
    if constexpr (std::same_as<T, Jet>) {
      x = lifted_step(envelope, steps, model, x, h);
    } else {
      x = detail::converted<T>(envelope.ask(request_for(model, x, h)).state);
    }
  }

  template <class T>
  [[nodiscard]] auto stepper(const Model<T>& model, const Vector<T>& /*x*/, const T& h) const {
    return [this, &model, h](Vector<T>& x) {
      detail::Envelope& envelope = launcher->running_on(model.system()).envelope;
      x = detail::converted<T>(envelope.ask_in_run(request_for(model, x, h)).state);
    };
  }

  template <class T>
  [[nodiscard]] detail::Request request_for(const Model<T>& model, const Vector<T>& x,
                                            const T& h) const {
    using detail::to_double;
    detail::Request request{to_double(h), to_double(model.friction_scale()),
                            detail::values_with_draws(model, launcher->options.draws), steps};
    for (int i = 0; i < x.size(); ++i) request.values.at(i) = to_double(x[i]);
    return request;
  }
};

Scheme run_of(const std::shared_ptr<Launcher>& launcher, std::int64_t steps) {
  const ProgramOptions& options = launcher->options;
  Scheme scheme = OutsideStep{launcher->command, launcher, steps};
  scheme.source = {"--exec", launcher->command};
  if (options.timeout > ProgramOptions{}.timeout) {
    scheme.source.insert(scheme.source.end(),
                         {"--timeout", to_string(as_decimal(options.timeout.count()))});
  }
  if (!options.function.empty()) {
    scheme.name = options.function;
    scheme.source = {"--function", options.function};
  }
  if (options.draws > 0 && options.function.empty())
    scheme.source.insert(scheme.source.end(), {"--draws", std::to_string(options.draws)});
  if (options.runs) {
    scheme.source.emplace_back("--runs");
    scheme.run_of = std::bind_front(run_of, launcher);
  }
  scheme.outside = [launcher](const System& system) {
    return launcher->running_on(system).envelope.precision;
  };
  scheme.vouch = [launcher](const System& system) {
    launcher->running_on(system).envelope.dialogue().control();
  };
  scheme.conduct = [launcher](const System& system) {
    const Launcher::Running& running = launcher->running_on(system);
    Conduct conduct = running.envelope.conduct();
    conduct.memory = running.memory;
    return conduct;
  };
  return scheme;
}

}  // namespace

Scheme outside_program(const std::string& command, const ProgramOptions& options) {
  if (command.find_first_not_of(" \t\n") == std::string::npos)
    throw InputError("the command is empty");
  if (!(options.timeout.count() > 0 && options.timeout.count() <= 1e6))
    throw InputError("the time limit must be above 0 and at most 1000000 seconds");
  if (options.draws < 0) throw InputError("the number of draws must not be negative");
  if (options.draws > 0 && options.runs)
    throw InputError("runs do not go with draws: a method with noise must have no memory");
  return run_of(std::make_shared<Launcher>(command, options), 1);
}

Scheme outside_program(const std::string& command, std::chrono::duration<double> timeout) {
  return outside_program(command, ProgramOptions{timeout});
}

}  // namespace clausius
