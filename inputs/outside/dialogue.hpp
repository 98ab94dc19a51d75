// The protocol: requests to one program about one system, and its replies.
#pragma once

#include <mutex>
#include <unordered_map>

#include "clausius/outside/process.hpp"
#include "clausius/outside/program.hpp"
#include "clausius/outside/reply.hpp"

namespace clausius::detail {

struct Request {
  double h = 0;
  double friction_scale = 1;
  std::vector<double> values;  // the state, the parameters, and any draws
  std::int64_t steps = 1;
};

/// The values of a request, for which it takes so many of the model's draws.
template <class T>
std::vector<double> values_with_draws(const Model<T>& model, int draws) {
  std::vector<double> values =
      collected(model.values(), [](const Quad& x) { return to_double(x); });
  values.resize(values.size() - model.system().description().draws);
  for (const T& draw : model.draws()(draws)) values.push_back(to_double(draw));
  return values;
}

/// The k-th of a fixed sequence of unremarkable requests, which a program owes.
Request sample_request(const System& system, int k);
/// The same request from another state.
Request starting_at(Request request, const Vector<Quad>& state);

class Dialogue {
 public:
  /// Starts the program, and makes sure that a reply depends on its request alone.
  Dialogue(std::string command, const System& system, const ProgramOptions& options);

  // These may be called from any thread, and throw InputError.
  /// The program is asked only if the reply is not known. Unless it `is_owed`, whatever goes wrong
  /// is a refusal, and the program is then started afresh.
  Reply ask(const Request& request, bool is_owed);
  /// Asks the first request again: are the replies so far in step, and free of memory?
  void control();

  [[nodiscard]] const ProgramOptions& options() const { return options_; }

 private:
  [[nodiscard]] std::unique_ptr<Process> start() const;
  [[nodiscard]] std::string line_of(const Request& request) const;
  [[nodiscard]] std::string with_names(const Request& request) const;
  Reply exchange(Process& process, const Request& request) const;
  Reply demand(Process& process, const Request& request);
  Reply offer(const Request& request);
  [[nodiscard]] bool agree(const Reply& earlier, const Reply& again) const;
  void require_again(Process& process, const Request& request, const Reply& earlier);

  std::string command_;
  System system_;
  ProgramOptions options_;
  std::unique_ptr<Process> process_;
  std::mutex asking_;
  std::unordered_map<std::string, Reply> known_;
  std::int64_t since_control_ = 0;
  Request first_request_;
  Reply first_reply_;
  std::string failure_;
};

}  // namespace clausius::detail
