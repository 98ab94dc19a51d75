#include "clausius/outside/dialogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

namespace clausius::detail {
namespace {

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

std::string key_of(const Request& request) {
  std::string key;
  const auto append = [&](const double* numbers, std::size_t count) {
    key.append(reinterpret_cast<const char*>(numbers), count * sizeof(double));
  };
  append(request.values.data(), request.values.size());
  append(std::array{request.h, request.friction_scale, static_cast<double>(request.steps)}.data(),
         3);
  return key;
}

// Replies are kept until they take about this much memory.
constexpr std::size_t most_kept_bytes = 64 << 20;
// After so many requests, the first is asked again.
constexpr int control_interval = 256;
// The time limit is for so many steps of a run.
constexpr double timed_steps = 1000;

}  // namespace

Request sample_request(const System& system, int k) {
  const Quad longest = std::min(system.original().steps.high, system.description().steps.high);
  return {to_double(longest) * (k % 2 == 0 ? 0.47 : 0.31), 1,
          collected(system.sample(k), [](const Quad& value) { return to_double(value); })};
}

Request starting_at(Request request, const Vector<Quad>& state) {
  for (int i = 0; i < state.size(); ++i) request.values[i] = to_double(state[i]);
  return request;
}

// The usual memory is the force of the last step, or a value set up from the first request. So a
// step is asked for once where it continues the one before, once where it does not, and once of
// a fresh start of the program.
Dialogue::Dialogue(std::string command, const System& system, const ProgramOptions& options)
    : command_(std::move(command)),
      system_(system.with_draws(options.draws)),
      options_(options),
      process_(start()),
      first_request_(sample_request(system_, 0)) {
  first_reply_ = demand(*process_, first_request_);
  const Request continued = starting_at(first_request_, first_reply_.state);
  const Reply second = all_finite(continued.values) ? offer(continued) : first_reply_;
  const Request elsewhere = sample_request(system_, 1);
  const Reply other = demand(*process_, elsewhere);
  if (all_finite(second.state)) require_again(*process_, continued, second);
  require_again(*process_, first_request_, first_reply_);
  require_again(*process_, elsewhere, other);
  require_again(*start(), elsewhere, other);
}

std::unique_ptr<Process> Dialogue::start() const {
  const std::vector<std::string> names = system_.names();
  const auto state_end = names.begin() + system_.dimension();
  std::vector<std::string> environment{
      "-u",
      "CLAUSIUS_RUNS",
      "-u",
      "CLAUSIUS_DRAWS",
      "CLAUSIUS_SYSTEM=" + system_.name(),
      fmt::format("CLAUSIUS_STATE={}", fmt::join(names.begin(), state_end, " ")),
      fmt::format("CLAUSIUS_PARAMETERS={}",
                  fmt::join(state_end, names.end() - options_.draws, " "))};
  if (options_.runs) environment.emplace_back("CLAUSIUS_RUNS=1");
  if (options_.draws > 0) environment.push_back(fmt::format("CLAUSIUS_DRAWS={}", options_.draws));
  return std::make_unique<Process>(
      command_,
      quote(options_.function.empty() ? command_ : options_.function, 200) + ", on " +
          system_.name() + ",",
      environment);
}

std::string Dialogue::line_of(const Request& request) const {
  std::string line = options_.runs ? std::to_string(request.steps) + ' ' : "";
  append_exactly(line, request.h);
  append_exactly(line, request.friction_scale);
  for (const double value : request.values) append_exactly(line, value);
  line.back() = '\n';
  return line;
}

std::string Dialogue::with_names(const Request& request) const {
  std::string text = options_.runs ? fmt::format("n = {}, ", request.steps) : "";
  text += fmt::format("h = {}, friction_scale = {}", request.h, request.friction_scale);
  for (std::size_t i = 0; i < request.values.size(); ++i)
    text += fmt::format(", {} = {}", system_.coordinates()[i].name, request.values[i]);
  return text;
}

Reply Dialogue::exchange(Process& process, const Request& request) const {
  const double patience = std::max(1.0, static_cast<double>(request.steps) / timed_steps);
  const std::string answer = process.ask(
      line_of(request), 65536 + 256 * system_.coordinates().size(), patience * options_.timeout);
  try {
    return parse_reply(answer, system_.dimension());
  } catch (const InputError& error) {
    process.fail(error.what());
  }
}

Reply Dialogue::demand(Process& process, const Request& request) {
  try {
    Reply reply = exchange(process, request);
    if (!reply.refusal.empty()) process.fail("declined a request that it owes an answer to");
    return reply;
  } catch (const InputError& error) {
    failure_ = error.what() + ("\n  the request was: " + with_names(request));
    throw InputError(failure_);
  }
}

// A program that has met a NaN may keep it, or be about to end.
Reply Dialogue::offer(const Request& request) {
  Reply reply;
  try {
    reply = exchange(*process_, request);
    if (all_finite(reply.state) || !reply.refusal.empty()) return reply;
    reply.refusal = not_finite;
    if (agree(first_reply_, exchange(*process_, first_request_))) return reply;
  } catch (const InputError&) {
    reply = refused(system_.dimension(), "it broke off, and was started again");
  }
  process_ = start();
  return reply;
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

void Dialogue::require_again(Process& process, const Request& request, const Reply& earlier) {
  if (agree(earlier, demand(process, request))) return;
  try {
    process.fail(
        "gave two replies to one request: its reply depends on earlier requests. Each must be "
        "computed from its request alone. A method that keeps something from its last step "
        "needs --runs, and one with noise takes its draws from the request, with --draws");
  } catch (const InputError& error) {
    failure_ = error.what();
    throw;
  }
}

void Dialogue::control() {
  const std::lock_guard turn(asking_);
  if (!failure_.empty()) throw InputError(failure_);
  if (std::exchange(since_control_, 0) > 0) require_again(*process_, first_request_, first_reply_);
}

Reply Dialogue::ask(const Request& request, bool is_owed) {
  if (!all_finite(request.values)) return refused(system_.dimension(), "");  // it is no state
  const std::string key = key_of(request);
  const std::lock_guard turn(asking_);
  if (!failure_.empty()) throw InputError(failure_);
  const auto known = known_.find(key);
  if (known != known_.end() && (!is_owed || known->second.refusal.empty())) return known->second;
  if (known_.size() * (200 + 3 * key.size()) > most_kept_bytes) known_.clear();
  if (++since_control_ % control_interval == 0)
    require_again(*process_, first_request_, first_reply_);
  Reply reply = is_owed ? demand(*process_, request) : offer(request);
  return known_[key] = std::move(reply);
}

}  // namespace clausius::detail
