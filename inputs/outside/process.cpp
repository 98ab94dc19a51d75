#include "clausius/outside/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <system_error>
#include <thread>

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

using namespace std::chrono_literals;

// The program gets a process group of its own, with a watcher in it that waits on a pipe from us.
// However we end, by Ctrl-C or by SIGKILL, the pipe closes and the watcher ends the whole group.
constexpr const char* supervisor =
    R"(( (read -r _ <&3; kill -s KILL 0) </dev/null >/dev/null 2>&1 & ); exec /bin/sh -c "$1" 3<&-)";

std::string read_some(int descriptor) {
  std::array<char, 8192> block;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled by read
  const ssize_t count = read(descriptor, block.data(), block.size());
  return {block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

void keep_tail(std::string& tail, const std::string& more) {
  constexpr std::size_t kept = 1200;
  tail += more;
  if (tail.size() > kept) tail.erase(0, tail.size() - kept);
}

std::string last_lines(const char* title, std::string_view text, int count) {
  std::string lines;
  while (count > 0 && !text.empty()) {
    const std::size_t start = text.rfind('\n') + 1;
    if (start < text.size()) {
      const std::string shown = quote(text.substr(start), 200);
      lines.insert(0, "\n    " + shown.substr(1, shown.size() - 2));
      --count;
    }
    text = text.substr(0, start == 0 ? 0 : start - 1);
  }
  return lines.empty() ? "" : "\n  " + (title + lines);
}

}  // namespace

Process::Pipe::Pipe() {
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
}

Process::Pipe::~Pipe() {
  close_end(0);
  close_end(1);
}

void Process::Pipe::close_end(int end) {
  if (ends.at(end) >= 0) close(ends.at(end));
  ends.at(end) = -1;
}

Process::Process(const std::string& command, std::string title,
                 std::vector<std::string> environment)
    : title_(std::move(title)) {
  std::vector<std::string> arguments = std::move(environment);
  arguments.insert(arguments.begin(), "env");
  arguments.insert(arguments.end(), {"/bin/sh", "-c", supervisor, "sh", command});
  std::vector<char*> pointers = collected(arguments, [](std::string& x) { return x.data(); });
  pointers.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const std::array descriptors{input_.ends[0], output_.ends[1], errors_.ends[1], lifeline_.ends[0]};
  for (int i = 0; i < 4; ++i) posix_spawn_file_actions_adddup2(&actions, descriptors.at(i), i);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error =
      posix_spawn(&pid_, "/usr/bin/env", &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw InputError("cannot start the shell: " + std::generic_category().message(error));

  // We keep the reading end of its input, so that writing to a dead program raises no SIGPIPE.
  output_.close_end(1);
  errors_.close_end(1);
  lifeline_.close_end(0);
  for (const int end : {input_.ends[1], output_.ends[0], errors_.ends[0]})
    fcntl(end, F_SETFL, O_NONBLOCK);
}

Process::~Process() {
  input_.close_end(1);
  await_exit(500ms);
  end();
}

std::string Process::await_exit(std::chrono::milliseconds patience) {
  const auto deadline = Clock::now() + patience;
  while (pid_ > 0 && Clock::now() < deadline) {
    siginfo_t info{};  // not reaped yet: until then, nothing else can get its group's number
    if (waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0) break;
    if (info.si_pid == 0) {
      std::this_thread::sleep_for(1ms);
    } else if (info.si_code != CLD_EXITED) {
      return fmt::format("was killed by signal {}", info.si_status);
    } else if (info.si_status == 126 || info.si_status == 127) {
      return fmt::format("was not found, or cannot be run (exit status {})", info.si_status);
    } else {
      return fmt::format("ended with exit status {} before it replied", info.si_status);
    }
  }
  return "closed its standard output";
}

void Process::end() {
  if (pid_ <= 0) return;
  kill(-pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
  pid_ = -1;
}

void Process::drain_errors() {
  for (int block = 0; block < 16 && errors_.ends[0] >= 0; ++block) {
    const std::string more = read_some(errors_.ends[0]);
    if (more.empty()) break;
    keep_tail(last_errors_, more);
  }
}

void Process::fail(const std::string& cause) {
  if (failure_.empty()) {
    end();
    drain_errors();
    const std::string output = last_lines("its last output:", last_output_, 3) +
                               last_lines("on its standard error:", last_errors_, 8);
    failure_ = "the program " + title_ + " " + cause +
               (output.empty() ? "\n  it printed nothing" : output);
  }
  throw InputError(failure_);
}

void Process::exchange(std::string_view& unsent, Clock::time_point deadline) {
  if (!unsent.empty()) {
    unsent.remove_prefix(std::max<ssize_t>(0, write(input_.ends[1], unsent.data(), unsent.size())));
  }
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  if (left <= 0) {
    fail(
        fmt::format("did not reply within the time limit of {} s. Does it end each reply with a "
                    "newline and flush its output? --timeout sets the limit",
                    timeout_.count()));
  }
  std::array<pollfd, 3> waiting{{{output_.ends[0], POLLIN, 0},
                                 {errors_.ends[0], POLLIN, 0},
                                 {unsent.empty() ? -1 : input_.ends[1], POLLOUT, 0}}};
  if (poll(waiting.data(), waiting.size(),
           static_cast<int>(std::min<std::int64_t>(left, 60'000))) <= 0)
    return;
  if (waiting[1].revents != 0) drain_errors();
  if (waiting[1].revents == POLLHUP) errors_.close_end(0);
  if (waiting[0].revents == 0) return;
  const std::string more = read_some(output_.ends[0]);
  if (more.empty()) fail(await_exit(500ms));
  unread_ += more;
  keep_tail(last_output_, more);
}

std::string Process::ask(std::string_view request, std::size_t longest,
                         std::chrono::duration<double> timeout) {
  if (!failure_.empty()) throw InputError(failure_);
  timeout_ = std::min(timeout, std::chrono::duration<double>(1e6));
  const auto skip_blanks = [&] { unread_.erase(0, unread_.find_first_not_of(" \t\r\n")); };
  skip_blanks();
  if (!unread_.empty()) fail("printed more than one line for one request");
  const auto deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(timeout_);
  for (; unread_.find('\n') == std::string::npos; skip_blanks()) {
    if (unread_.size() > longest) fail("sends a reply that does not end");
    exchange(request, deadline);
  }
  std::string line = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, line.size());
  return line;
}

}  // namespace clausius::detail
