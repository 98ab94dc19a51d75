#include "clausius/outside/program.hpp"

#include <map>

#include "clausius/outside/lift.hpp"
#include "clausius/outside/noise.hpp"

namespace clausius {
namespace {

// The running copies of one program, one for each system.
class Launcher {
 public:
  struct Running {
    detail::Dialogue& dialogue;
    Precision precision;
    System system;  // keeps the address of its description its own
  };

  Launcher(std::string command, std::chrono::duration<double> timeout)
      : command_(std::move(command)), timeout_(timeout) {}

  Running& running_on(const System& system) {
    const std::lock_guard lock(starting_);
    if (!failure_.empty()) throw InputError(failure_);  // do not wait out a second time limit
    try {
      const auto known = running_.find(&system.description());
      if (known != running_.end()) return known->second;
      // One copy serves a system whatever is set in it, but its noise depends on that.
      auto& dialogue =
          dialogues_.try_emplace(&system.original(), command_, system, timeout_).first->second;
      const Running running{dialogue, measure_precision(dialogue, system), system};
      return running_.emplace(&system.description(), running).first->second;
    } catch (const InputError& error) {
      failure_ = error.what();
      throw;
    }
  }

 private:
  std::string command_;
  std::chrono::duration<double> timeout_;
  std::mutex starting_;
  std::map<const SystemDescription*, detail::Dialogue> dialogues_;
  std::map<const SystemDescription*, Running> running_;
  std::string failure_;
};

struct OutsideStep {
  std::string name;
  std::shared_ptr<Launcher> launcher;

  template <class T>
  void step(const Model<T>& model, Vector<T>& x, const T& h) const {
    auto& [dialogue, precision, system] = launcher->running_on(model.system());
    if constexpr (std::same_as<T, Jet>) {
      x = lifted_step(dialogue, precision.noise, model, x, h);
    } else {
      detail::Request request{detail::to_double(h), detail::to_double(model.friction_scale()), {}};
      for (int i = 0; i < std::ssize(model.values()); ++i) {
        request.values.push_back(i < x.size() ? detail::to_double(x[i])
                                              : detail::to_double(model.values()[i]));
      }
      x = detail::converted<T>(dialogue.ask(request).state);
    }
  }
};

}  // namespace

Scheme outside_program(const std::string& command, std::chrono::duration<double> timeout) {
  if (command.find_first_not_of(" \t\n") == std::string::npos)
    throw InputError("the command is empty");
  if (!(timeout.count() > 0 && timeout.count() <= 1e6)) {
    throw InputError("the time limit must be above 0 and at most 1000000 seconds");
  }
  const auto launcher = std::make_shared<Launcher>(command, timeout);
  Scheme scheme = OutsideStep{command, launcher};
  scheme.source = {"--exec", command};
  if (timeout > std::chrono::seconds(10)) {
    scheme.source.insert(scheme.source.end(),
                         {"--timeout", to_string(as_decimal(timeout.count()))});
  }
  scheme.outside = [launcher](const System& system) {
    return launcher->running_on(system).precision;
  };
  scheme.vouch = [launcher](const System& system) {
    launcher->running_on(system).dialogue.control();
  };
  return scheme;
}

}  // namespace clausius
