// Just enough of Unicode for files that people type, and for names that must stay text.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace clausius::detail {

inline constexpr char32_t invalid_character = 0x110000;

/// Removes the first character of `text`, which must not be empty. One bad byte is one character.
char32_t take_character(std::string_view& text);

/// `rule` gives a character's replacement, or nothing to keep it.
std::string rewritten(std::string_view text,
                      const std::function<std::optional<std::string>(char32_t)>& rule);

/// The ASCII that a typographic character stands for, such as "-" for a minus sign, or nullptr.
const char* plain_spelling(char32_t character);
/// With those spellings. 10²³ has one exponent, and q²2 has not the exponent 22.
std::string with_plain_signs(std::string_view text);

/// UTF-8 with \n for line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Bytes of a legacy code page pass through. Throws InputError.
std::string decode(std::string bytes);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// Or an underscore, or any byte beyond ASCII.
inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}
/// Of ASCII alone.
std::string lower_case(const std::string& text);
bool is_control(char32_t character);
bool has_control(std::string_view text);
std::size_t count_characters(std::string_view text);

}  // namespace clausius::detail
