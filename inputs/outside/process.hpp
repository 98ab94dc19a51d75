// A shell command that answers a line with a line, and cannot outlive its owner.
#pragma once

#include <sys/types.h>

#include <array>
#include <chrono>
#include <string>
#include <vector>

namespace clausius::detail {

class Process {
 public:
  /// `title` is for messages. `environment` holds the arguments of env, such as NAME=value.
  Process(const std::string& command, std::string title, std::vector<std::string> environment);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// The reply to one line, of at most `longest` bytes. Throws InputError, by fail().
  std::string ask(std::string_view request, std::size_t longest,
                  std::chrono::duration<double> timeout);

  /// Ends the program, and throws InputError with the cause and the program's last output.
  [[noreturn]] void fail(const std::string& cause);

 private:
  struct Pipe {
    Pipe();
    Pipe(const Pipe&) = delete;
    Pipe& operator=(const Pipe&) = delete;
    ~Pipe();
    void close_end(int end);
    std::array<int, 2> ends{-1, -1};
  };
  using Clock = std::chrono::steady_clock;

  void exchange(std::string_view& unsent, Clock::time_point deadline);
  void drain_errors();
  /// How it ended, if it does so within `patience`.
  std::string await_exit(std::chrono::milliseconds patience);
  void end();

  std::string title_;
  std::chrono::duration<double> timeout_{};
  Pipe input_;
  Pipe output_;
  Pipe errors_;
  Pipe lifeline_;
  pid_t pid_ = -1;
  std::string unread_;
  std::string last_output_;
  std::string last_errors_;
  std::string failure_;
};

}  // namespace clausius::detail
