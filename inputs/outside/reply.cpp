#include "clausius/outside/reply.hpp"

#include <fmt/format.h>

#include "clausius/errors.hpp"
#include "clausius/files/formula.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

// As C, Python, Julia, R and Fortran spell them. Fortran fills a field that overflows with stars,
// and Microsoft's C pads or rounds 1.#INF, 1.#IND and 1.#QNAN as if they were digits.
bool spells_not_finite(std::string word) {
  constexpr std::array spellings{"nan", "nanq", "nans",  "qnan",     "snan", "nan32",
                                 "na",  "inf",  "inf32", "infinity", "∞"};
  word = lower_case(word);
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

Reply refused(int dimension, std::string how) {
  return {Vector<Quad>::Constant(dimension, std::numeric_limits<Quad>::quiet_NaN()), 0,
          std::move(how)};
}

Reply parse_reply(const std::string& line, int dimension) {
  if (lower_case(line).starts_with("declined")) return refused(dimension, "it declined one");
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
    if (end != line.npos && line[end] == '(' && lower_case(word).ends_with("nan"))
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

}  // namespace clausius::detail
