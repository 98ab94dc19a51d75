#include "clausius/outside/dialogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <unordered_set>

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

std::vector<std::string> environment_for(const System& system) {
  const std::vector<std::string> names = system.names();
  const auto state_end = names.begin() + system.dimension();
  return {"CLAUSIUS_SYSTEM=" + system.name(),
          fmt::format("CLAUSIUS_STATE={}", fmt::join(names.begin(), state_end, " ")),
          fmt::format("CLAUSIUS_PARAMETERS={}", fmt::join(state_end, names.end(), " "))};
}

// The exact decimal, so that a program in quad reads the same number as one in double.
void append_exactly(std::string& line, double value) {
  std::array<char, 800> text;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled below
  int exponent = 0;
  std::frexp(value, &exponent);
  const int digits = std::isfinite(value) ? std::min(767, 56 + std::abs(exponent)) : 1;
  line.append(
      text.data(),
      std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr);
  line += ' ';
}

std::string line_of(const Request& request) {
  std::string line;
  append_exactly(line, request.h);
  append_exactly(line, request.friction_scale);
  for (const double value : request.values) append_exactly(line, value);
  line.back() = '\n';
  return line;
}

std::string key_of(const Request& request) {
  std::string key;
  const auto append = [&](const double* numbers, std::size_t count) {
    key.append(reinterpret_cast<const char*>(numbers), count * sizeof(double));
  };
  append(request.values.data(), request.values.size());
  append(std::array{request.h, request.friction_scale}.data(), 2);
  return key;
}

// Replies are kept until they take about this much memory.
constexpr std::size_t most_kept_bytes = 64 << 20;
// After so many requests, the first is asked again.
constexpr int control_interval = 256;

// While a thread rehearses: the requests that have no reply yet.
thread_local std::vector<Request>* unanswered = nullptr;

}  // namespace

// The usual memory is the force of the last step, or a value set up from the first request. So a
// step is asked for once where it continues the one before, once where it does not, and once of
// a fresh start of the program.
Dialogue::Dialogue(const std::string& command, const System& system,
                   std::chrono::duration<double> timeout)
    : system_(system), process_(command, system.name(), environment_for(system), timeout) {
  first_reply_ = exchange(process_, sample(0));
  Request continued = sample(0);
  for (int i = 0; all_finite(first_reply_.state) && i < system.dimension(); ++i) {
    continued.values[i] = to_double(first_reply_.state[i]);
  }
  const Reply second = exchange(process_, continued);
  const auto start = std::chrono::steady_clock::now();
  const Reply other = exchange(process_, sample(1));
  const bool is_quick = std::chrono::steady_clock::now() - start < std::chrono::milliseconds(20);
  require_again(process_, continued, second);
  require_again(process_, sample(0), first_reply_);
  require_again(process_, sample(1), other);
  Process fresh(command, system.name(), environment_for(system), timeout);
  require_again(fresh, sample(1), other);
  takes_a_queue_ = is_quick && keeps_a_queue(fresh);
}

// A program may drop what it has read beyond one line, so a queue is tried on a copy that can be
// spared. It is as long as any will be, and has a short time limit.
bool Dialogue::keeps_a_queue(Process& spare) const {
  std::string lines = line_of(sample(0));
  do {
    lines += lines;
  } while (lines.size() < Process::window);
  spare.limit_time(std::chrono::milliseconds(500));
  try {
    return std::ranges::all_of(exchange(spare, lines),
                               [&](const Reply& reply) { return agree(first_reply_, reply); });
  } catch (const InputError&) {
    return false;
  }
}

Request Dialogue::sample(int k) const {
  Request request{to_double(system_.original().steps.high) * (k % 2 == 0 ? 0.47 : 0.31), 1, {}};
  for (const Quad& value : system_.sample(k)) request.values.push_back(to_double(value));
  return request;
}

std::vector<Reply> Dialogue::exchange(Process& process, const std::string& lines) const {
  std::vector<Reply> replies;
  process.ask(lines, 65536 + 256 * system_.coordinates().size(), [&](const std::string& answer) {
    try {
      replies.push_back(parse_reply(answer, system_.dimension()));
    } catch (const InputError& error) {
      process.fail(error.what());
    }
  });
  return replies;
}

Reply Dialogue::exchange(Process& process, const Request& request) const {
  return exchange(process, line_of(request)).front();
}

bool Dialogue::agree(const Reply& earlier, const Reply& again) const {
  for (int i = 0; i < system_.dimension(); ++i) {
    const Quad& was = earlier.state[i];
    const Quad& is = again.state[i];
    // A solver that starts from its last answer may differ in its last digits.
    const double allowed = 1e-13 * std::max(magnitude(was), system_.scales()[i]);
    if (!(magnitude(is - was) <= allowed) && (isfinite(is) || isfinite(was))) return false;
  }
  return true;
}

void Dialogue::require_again(Process& process, const Request& request, const Reply& earlier) const {
  if (agree(earlier, exchange(process, request))) return;
  process.fail(
      "gave two replies to one request: its reply depends on earlier requests. Each "
      "must be computed from its request alone, with nothing kept from the last step");
}

std::vector<Reply> Dialogue::learn(const std::vector<Request>& requests) {
  std::string lines;
  for (const Request& request : requests) lines += line_of(request);
  std::unique_lock turn(asking_);
  std::vector<Reply> replies = exchange(process_, lines);
  const bool is_due = (since_control_ += std::ssize(requests)) >= control_interval;
  turn.unlock();
  if (is_due) control();

  const std::lock_guard lock(remembering_);
  const std::size_t bytes_for_each = 200 + 24 * system_.coordinates().size();
  if (known_.size() * bytes_for_each > most_kept_bytes) known_.clear();
  for (std::size_t i = 0; i < requests.size(); ++i) known_[key_of(requests[i])] = replies[i];
  return replies;
}

void Dialogue::control() {
  const std::lock_guard turn(asking_);
  if (std::exchange(since_control_, 0) > 0) require_again(process_, sample(0), first_reply_);
}

Reply Dialogue::ask(const Request& request) {
  {
    const std::lock_guard lock(remembering_);
    if (const auto known = known_.find(key_of(request)); known != known_.end())
      return known->second;
  }
  if (all_finite(request.values)) {  // or else it is no state, and the program owes no reply
    if (unanswered == nullptr) return learn({request}).front();
    unanswered->push_back(request);
  }
  return {Vector<Quad>::Constant(system_.dimension(), std::numeric_limits<Quad>::quiet_NaN())};
}

void Dialogue::ask_ahead(std::vector<Request> requests) {
  if (!takes_a_queue_) return;
  {
    const std::lock_guard lock(remembering_);
    std::unordered_set<std::string> queued;
    std::erase_if(requests, [&](const Request& request) {
      const std::string key = key_of(request);
      return known_.contains(key) || !queued.insert(key).second;
    });
  }
  if (!requests.empty()) learn(requests);
}

void Dialogue::rehearse(const std::function<void()>& action) {
  constexpr int steps_in_a_row = 2;  // there and back
  for (int round = 0; takes_a_queue_ && round < steps_in_a_row; ++round) {
    std::vector<Request> requests;
    unanswered = &requests;
    try {
      action();
    } catch (...) {
      unanswered = nullptr;
      throw;
    }
    unanswered = nullptr;
    ask_ahead(std::move(requests));
  }
}

}  // namespace clausius::detail
