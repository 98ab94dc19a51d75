// Words with formulas among them. It reads as plain text, and knows which parts a report is to
// typeset, so that a user's own words never are.
#pragma once

#include <array>
#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace clausius {

class Message : public std::string {
 public:
  Message() = default;
  Message(std::string words) : std::string(std::move(words)) {}
  Message(const char* words) : std::string(words) {}

  using std::string::operator+=;
  Message& operator+=(const Message& next);
  /// The start and the end of each. There are none if its text has been changed in place.
  [[nodiscard]] std::vector<std::array<std::size_t, 2>> formulas() const;

  /// Such as "W L(x) W^T", "M~ grad E~ = 0" or "p' = -gamma p".
  static Message formula(std::string notation);

 private:
  std::vector<std::pair<std::size_t, std::string>> formulas_;  // each at its place
};

template <std::convertible_to<Message> First, std::convertible_to<Message> Next>
  requires std::same_as<std::decay_t<First>, Message> || std::same_as<std::decay_t<Next>, Message>
Message operator+(First&& first, Next&& next) {
  Message all(std::forward<First>(first));
  all += next;
  return all;
}

namespace detail {

inline Message formula(std::string notation) { return Message::formula(std::move(notation)); }
/// Of our own text, which has its formulas between dollar signs.
Message marked(std::string_view text);

}  // namespace detail
}  // namespace clausius
