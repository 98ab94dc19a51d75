// The protocol: requests to one program about one system, and its replies.
#pragma once

#include <mutex>

#include "clausius/model/system.hpp"
#include "clausius/outside/process.hpp"

namespace clausius::detail {

struct Request {
  double h = 0;
  double friction_scale = 1;
  std::vector<double> values;  // the state, then the parameters
};

struct Reply {
  Vector<Quad> state;
  int digits = 0;  // the most significant digits in any of its numbers
};

/// Throws InputError, with the cause alone.
Reply parse_reply(const std::string& line, int dimension);

class Dialogue {
 public:
  /// Starts the program, and makes sure that a reply depends on its request alone.
  Dialogue(const std::string& command, const System& system, std::chrono::duration<double> timeout);

  /// May be called from any thread. Throws InputError.
  Reply ask(const Request& request);

  /// The k-th of a fixed sequence of unremarkable requests.
  [[nodiscard]] Request sample(int k) const;
  [[nodiscard]] const System& system() const { return system_; }

 private:
  Reply exchange(Process& process, const Request& request) const;
  void require_again(Process& process, const Request& request, const Reply& earlier) const;

  System system_;
  Process process_;
  std::mutex asking_;
  std::int64_t requests_ = 0;
  Reply first_reply_;
};

}  // namespace clausius::detail
