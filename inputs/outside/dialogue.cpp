#include "clausius/outside/dialogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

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
  const Reply other = exchange(process_, sample(1));
  require_again(process_, continued, second);
  require_again(process_, sample(0), first_reply_);
  require_again(process_, sample(1), other);
  Process fresh(command, system.name(), environment_for(system), timeout);
  require_again(fresh, sample(1), other);
}

Request Dialogue::sample(int k) const {
  Request request{to_double(system_.original().steps.high) * (k % 2 == 0 ? 0.47 : 0.31), 1, {}};
  for (const Quad& value : system_.sample(k)) request.values.push_back(to_double(value));
  return request;
}

Reply Dialogue::exchange(Process& process, const Request& request) const {
  const std::string answer =
      process.ask(line_of(request), 65536 + 256 * system_.coordinates().size());
  try {
    return parse_reply(answer, system_.dimension());
  } catch (const InputError& error) {
    process.fail(error.what());
  }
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

void Dialogue::control() {
  const std::lock_guard turn(asking_);
  if (std::exchange(since_control_, 0) > 0) require_again(process_, sample(0), first_reply_);
}

Reply Dialogue::ask(const Request& request) {
  if (!all_finite(request.values))  // it is no state, and the program owes no reply
    return {Vector<Quad>::Constant(system_.dimension(), std::numeric_limits<Quad>::quiet_NaN())};
  const std::string key = key_of(request);
  const std::lock_guard turn(asking_);
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  if (known_.size() * (200 + 3 * key.size()) > most_kept_bytes) known_.clear();
  if (++since_control_ % control_interval == 0) require_again(process_, sample(0), first_reply_);
  Reply reply = exchange(process_, request);
  return known_[key] = std::move(reply);
}

}  // namespace clausius::detail
