// Just enough of Unicode for files that people type, and for names that must stay text.
#pragma once

#include <string>
#include <string_view>

namespace clausius::detail {

inline constexpr char32_t invalid_character = 0x110000;

/// Removes the first character of `text`, which must not be empty. One bad byte is one character.
char32_t take_character(std::string_view& text);

/// The ASCII that a typographic character stands for, such as "-" for a minus sign, or nullptr.
const char* plain_spelling(char32_t character);

/// UTF-8 with \n for line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Bytes of a legacy code page pass through. Throws InputError.
std::string decode(std::string bytes);

bool is_control(char32_t character);
std::size_t count_characters(std::string_view text);

}  // namespace clausius::detail
