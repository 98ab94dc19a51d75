// The protocol: requests to one program about one system, and its replies.
#pragma once

#include <mutex>
#include <unordered_map>

#include "clausius/model/system.hpp"
#include "clausius/outside/process.hpp"
#include "clausius/outside/reply.hpp"

namespace clausius::detail {

struct Request {
  double h = 0;
  double friction_scale = 1;
  std::vector<double> values;  // the state, then the parameters
};

class Dialogue {
 public:
  /// Starts the program, and makes sure that a reply depends on its request alone.
  Dialogue(const std::string& command, const System& system, std::chrono::duration<double> timeout);

  // These may be called from any thread, and throw InputError.
  /// The program is asked only if the reply is not known.
  Reply ask(const Request& request);
  /// Asks the first request again: are the replies so far in step, and free of memory?
  void control();

  /// The k-th of a fixed sequence of unremarkable requests.
  [[nodiscard]] Request sample(int k) const;
  [[nodiscard]] const System& system() const { return system_; }

 private:
  Reply exchange(Process& process, const Request& request) const;
  [[nodiscard]] bool agree(const Reply& earlier, const Reply& again) const;
  void require_again(Process& process, const Request& request, const Reply& earlier) const;

  System system_;
  Process process_;
  std::mutex asking_;
  std::unordered_map<std::string, Reply> known_;
  std::int64_t since_control_ = 0;
  Reply first_reply_;
};

}  // namespace clausius::detail
