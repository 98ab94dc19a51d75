#include "clausius/files/tidy_toml.hpp"

#include <algorithm>

#include "clausius/files/limits.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {
namespace {

class TomlTidier {
 public:
  explicit TomlTidier(std::string_view text) : rest_(text) {}

  std::string tidy() {
    while (!rest_.empty()) {
      const char c = rest_.front();
      if (c == '#' || at_fence()) {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (c == '"' || c == '\'') {
        copy_string();
      } else if (std::string_view("\n \t=,[]{}").find(c) != std::string_view::npos ||
                 (c == '.' && !in_value_)) {
        follow(c);
        copy(1);
      } else {
        copy_word();
      }
    }
    return std::move(tidy_);
  }

 private:
  struct Bracket {
    char kind;
    bool tight_comma = false;  // between digits
    bool loose_comma = false;  // before a space, within a line
  };

  [[noreturn]] void refuse(const std::string& why) const {
    throw LineError(std::ranges::count(tidy_, '\n') + 1, why);
  }

  [[nodiscard]] bool at_fence() const {
    return !in_value_ && (rest_.starts_with("```") || rest_.starts_with("~~~"));
  }

  std::string_view take_text() {
    const std::string_view before = rest_;
    if (take_character(rest_) == invalid_character) {
      refuse("this line is not UTF-8; save the file as UTF-8");
    }
    return before.substr(0, before.size() - rest_.size());
  }

  void copy(std::size_t characters) {
    for (; characters > 0 && !rest_.empty(); --characters) tidy_ += take_text();
  }

  void copy_string() {
    const std::string triple(3, rest_.front());
    const std::string mark = rest_.starts_with(triple) ? triple : triple.substr(2);
    copy(mark.size());
    while (!rest_.starts_with(mark)) {
      if (rest_.empty() || (rest_.front() == '\n' && mark.size() == 1))
        refuse("a quote is not closed");
      copy(rest_.front() == '\\' && mark.front() == '"' ? 2 : 1);
    }
    copy(mark.size());
    while (mark.size() == 3 && rest_.starts_with(mark.front())) copy(1);
  }

  void follow(char c) {
    if (c == '=' || c == '\n') dots_ = 0;
    if (c == '=') in_value_ = true;
    if (c == '\n' && open_.empty()) in_value_ = false;
    if (c == '.') ++dots_;
    if ((c == '[' && in_value_) || c == '{') open_.push_back({c});
    if (open_.size() + dots_ > limits::toml_nesting) {
      refuse("nested more than " + std::to_string(limits::toml_nesting) + " deep");
    }
    if (open_.empty()) return;
    if (c == ',') note_comma(open_.back());
    if (c == '{' || c == ',') in_value_ = open_.back().kind == '[';
    if (c == ']' || c == '}') {
      open_.pop_back();
      in_value_ = true;
    }
  }

  // [0,5, 2] is a decimal comma. [0,5,2] is three numbers, wherever its lines break, and so is
  // [0,0.5, 1], since no number has two decimal marks.
  void note_comma(Bracket& list) {
    const auto first_after = [&](std::string_view skipped) {
      const std::size_t at = rest_.find_first_not_of(skipped, 1);
      return at == std::string_view::npos ? '\n' : rest_[at];
    };
    const char after = first_after("");
    const bool digits_after = is_digit(after) && first_after("0123456789") != '.';
    const bool ends_line = first_after(" \t") == '\n' || first_after(" \t") == '#';
    if (digits_after && number_end_ == rest_.data()) list.tight_comma = true;
    if (after == ' ' && !ends_line) list.loose_comma = true;
    if (list.tight_comma && (list.loose_comma || list.kind == '{')) {
      refuse("a decimal comma: write a point, or put a space after each comma of a list");
    }
  }

  void copy_word() {
    std::string_view ends = open_.empty() ? "\n\t #" : "\n\t #,]}";
    if (!in_value_) ends = "\n\t #=.,[]{}\"'";
    std::string word;
    while (!rest_.empty() && ends.find(rest_.front()) == std::string_view::npos) {
      std::string_view peek = rest_;
      const char* plain = plain_spelling(take_character(peek));
      const std::string_view text = take_text();
      if (plain != nullptr && *plain == ' ') break;
      word += plain != nullptr ? plain : text;
    }
    if (word.empty()) return;
    const bool ascii = std::ranges::all_of(word, [](char c) { return (c & 0x80) == 0; });
    if (word.starts_with("“") || word.starts_with("‘") || word.starts_with("„")) {
      refuse("curly quotes: write straight ones");
    }
    if (!in_value_) {
      tidy_ += ascii ? word : '"' + word + '"';
      return;
    }
    if (word == "true" || word == "false") {
      tidy_ += '"' + word + '"';
      return;
    }
    if (word.find_first_not_of("0123456789+-.,_eEdDqQ") != std::string::npos ||
        word.find_first_of("0123456789") == std::string::npos) {
      refuse(quote(word) + " is not a number; put a name or a formula in quotes");
    }
    if (word.find_last_of("+-") < word.size() && word.find_last_of("+-") > 0 &&
        word.find_first_of("eEdDqQ") == std::string::npos) {
      refuse(quote(word) + " is not a number; put a formula in quotes");
    }
    number_end_ = word.find('.') == std::string::npos ? rest_.data() : nullptr;
    std::erase(word, '_');
    tidy_ += '"' + word + '"';
  }

  std::string_view rest_;
  std::string tidy_;
  std::vector<Bracket> open_;
  bool in_value_ = false;
  std::size_t dots_ = 0;
  const char* number_end_ = nullptr;  // of the last whole number
};

}  // namespace

std::string tidy_toml(std::string_view text) { return TomlTidier(text).tidy(); }

}  // namespace clausius::detail
