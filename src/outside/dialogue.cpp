#include "clausius/outside/dialogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "clausius/files/formula.hpp"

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

std::string in_lower_case(std::string word) {
  std::ranges::transform(word, word.begin(),
                         [](char c) { return c >= 'A' && c <= 'Z' ? c | 0x20 : c; });
  return word;
}

// As C, Python, Julia, R and Fortran spell them. Fortran fills a field that overflows with stars,
// and Microsoft's C pads or rounds 1.#INF, 1.#IND and 1.#QNAN as if they were digits.
bool spells_not_finite(std::string word) {
  constexpr std::array spellings{"nan", "nanq", "nans",  "qnan",     "snan", "nan32",
                                 "na",  "inf",  "inf32", "infinity", "∞"};
  word = in_lower_case(std::move(word));
  word.erase(0, word.find_first_not_of("+-"));
  return std::ranges::count(spellings, word) > 0 || word.starts_with("1.#") ||
         (!word.empty() && word.find_first_not_of('*') == std::string::npos);
}

int significant_digits(std::string_view word) {
  word = word.substr(0, word.find_first_of("eEdDqQ+-", 1));
  word.remove_prefix(std::min(word.find_first_of("123456789"), word.size()));
  return static_cast<int>(word.size() - std::ranges::count(word, '.'));
}

}  // namespace

Reply parse_reply(const std::string& line, int dimension) {
  constexpr const char* separators = " \t\r,[]()";
  std::vector<Quad> numbers;
  int digits = 0;
  for (std::size_t end = 0, start = 0;
       (start = line.find_first_not_of(separators, end)) != line.npos;) {
    end = line.find_first_of(separators, start);
    const std::string word = line.substr(start, end - start);
    const std::optional<Quad> number = parse_number(word);
    if (!number && !spells_not_finite(word)) {
      throw InputError("printed " + quote(word) +
                       " where a number was due. A banner or a log "
                       "belongs on its standard error");
    }
    // C lets a NaN carry a note in brackets, as in nan(ind).
    if (end != line.npos && line[end] == '(' && in_lower_case(word).ends_with("nan"))
      end = line.find(')', end);
    numbers.push_back(number.value_or(std::numeric_limits<Quad>::quiet_NaN()));
    if (number) digits = std::max(digits, significant_digits(word));
  }
  if (std::ssize(numbers) != dimension) {
    throw InputError(fmt::format("sent too {} numbers: {} for a state of {}",
                                 std::ssize(numbers) < dimension ? "few" : "many", numbers.size(),
                                 dimension));
  }
  return {Eigen::Map<const Vector<Quad>>(numbers.data(), dimension), digits};
}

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
  std::string line;
  append_exactly(line, request.h);
  append_exactly(line, request.friction_scale);
  for (const double value : request.values) append_exactly(line, value);
  line.back() = '\n';
  const std::string answer = process.ask(line, 65536 + 256 * request.values.size());
  try {
    return parse_reply(answer, system_.dimension());
  } catch (const InputError& error) {
    process.fail(error.what());
  }
}

void Dialogue::require_again(Process& process, const Request& request, const Reply& earlier) const {
  const Reply again = exchange(process, request);
  for (int i = 0; i < system_.dimension(); ++i) {
    const Quad& was = earlier.state[i];
    const Quad& is = again.state[i];
    // A solver that starts from its last answer may differ in its last digits.
    const double allowed = 1e-13 * std::max(magnitude(was), system_.scales()[i]);
    if (magnitude(is - was) <= allowed || (!isfinite(is) && !isfinite(was))) continue;
    process.fail(
        "gave two replies to one request: its reply depends on earlier requests. Each "
        "must be computed from its request alone, with nothing kept from the last step");
  }
}

Reply Dialogue::ask(const Request& request) {
  const std::lock_guard lock(asking_);
  if (++requests_ % 256 == 0) require_again(process_, sample(0), first_reply_);
  return exchange(process_, request);
}

}  // namespace clausius::detail
