#include "clausius/cli/typeset/prose.hpp"

#include <algorithm>
#include <optional>

namespace clausius::detail {
namespace {

bool is_in_word(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c > 127; }
bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

// Reads as far as a sentence is made of our symbols, numbers and signs.
class NotationReader {
 public:
  struct Run {
    Math math;
    std::size_t end = 0;
  };

  NotationReader(const std::string& text, std::size_t start) : text_(text), at_(start) {
    const std::string_view before = std::string_view(text).substr(0, start);
    is_condition_ = before.ends_with("the sum of ") || before.ends_with("the coefficient of ");
  }

  /// The longest run that is whole, and more than a plain number.
  std::optional<Run> read() {
    std::optional<Run> longest;
    for (Math all; extend(all, false);) {
      const bool ends = at_ == text_.size() || is_among(text_[at_], " ,.;:)");
      if (ends && is_notation_) longest = {all, at_};
    }
    return longest;
  }

 private:
  bool take(std::string_view token) {
    const bool found = text_.compare(at_, token.size(), token) == 0;
    if (found) at_ += token.size();
    return found;
  }

  // By one operand, and the sign before it.
  bool extend(Math& all, bool in_brackets) {
    if (all.latex.empty()) return append_operand(all);
    if (in_brackets && take(", ")) return append_operand(all += math::sign(","));
    for (const std::string name : {"=", ">=", "<=", "+", "-", "/", "."}) {
      if (take(" " + name + " ") || (in_brackets && take(name)))
        return append_operand(all += math::sign(name));
    }
    if (take(" ")) {
      if (!is_condition_ && is_among(text_[at_], "-0123456789")) return false;
      all += math::thin_space();
    }
    return append_operand(all);
  }

  bool append_operand(Math& all) {
    if (take("-")) {
      all += math::minus();
      is_notation_ = true;
    }
    if (take("grad")) {
      if (!take(" ") && text_[at_] != '(') return false;
      all += math::sign("grad");
    }
    std::optional<Math> operand = take("(")   ? group(")")
                                  : take("|") ? group("|")
                                              : word_or_number();
    if (!operand) return false;
    if (take("~")) operand = math::accented(*operand, "tilde");
    if (take("'")) operand = math::primed(*operand);
    if (take("^")) {
      const std::optional<Math> exponent = take("T")   ? math::sign("transpose")
                                           : take("(") ? group("")
                                                       : word_or_number();
      if (!exponent) return false;
      operand = math::power(*operand, *exponent);
    }
    all += *operand;
    return true;
  }

  // An exponent, with no `fence`, loses its brackets.
  std::optional<Math> group(std::string_view fence) {
    Math inside;
    while (extend(inside, true)) {
      if (fence.empty() && take(")")) return inside;
      if (!fence.empty() && take(fence)) return math::fenced(inside, fence == "|" ? '|' : '(');
    }
    return std::nullopt;
  }

  std::optional<Math> word_or_number() {
    const std::size_t start = at_;
    const auto is_digit_at = [&](std::size_t at) {
      return at < text_.size() && is_among(text_[at], "0123456789");
    };
    const auto taken = [&] { return text_.substr(start, at_ - start); };
    if (is_digit_at(at_)) {
      while (is_digit_at(at_) || (text_[at_] == '.' && is_digit_at(at_ + 1))) ++at_;
      if (is_digit_at(at_ + 2) && (take("e-") || take("e+"))) is_notation_ = true;
      while (is_digit_at(at_)) ++at_;
      return math::number(taken());
    }
    while (is_in_word(text_[at_]) ||
           (is_condition_ && (is_among(text_[at_], ".[]") || text_.compare(at_, 2, ":]") == 0)))
      ++at_;
    const std::string word = taken();
    is_notation_ = true;
    if (word == "exp" || word == "log")
      return text_[at_] == '(' ? std::optional(math::literal(word)) : std::nullopt;
    if (is_condition_ && word.find_first_of("._[") != std::string::npos) return math::literal(word);
    const bool is_letter = word.size() == 1 && (is_among(word[0], "bcfghkmpqrtxyzCEJLMORSUWY") ||
                                                (is_condition_ && is_among(word[0], "aAB")));
    return is_letter || word == "gamma" ? std::optional(math::symbol(word)) : std::nullopt;
  }

  const std::string& text_;  // its terminating zero ends every scan
  std::size_t at_;
  bool is_condition_ = false;  // an order condition, in the keys of a scheme file
  bool is_notation_ = false;
};

// A name that is a mere part of a formula, as "E" is of "E(y) = E(x)", is not meant there.
bool meets_verbatim(const std::string& text, std::size_t start, std::size_t end,
                    const Verbatim& verbatim) {
  return std::ranges::any_of(verbatim, [&](const std::string& name) {
    for (std::size_t at = text.find(name, start - std::min(start, name.size()));
         !name.empty() && at < end; at = text.find(name, at + 1)) {
      const std::size_t stop = at + name.size();
      const bool is_part = at >= start && stop <= end && name.size() < end - start;
      if (stop > start && !is_part) return true;
    }
    return false;
  });
}

}  // namespace

Markup prose(const std::string& sentence, const Verbatim& verbatim) {
  Markup all;
  std::size_t done = 0;
  for (std::size_t at = 0; at < sentence.size(); ++at) {
    if (at > 0 && !is_among(sentence[at - 1], " (")) continue;
    if (sentence[at] == '\'') {
      at = std::max(at, sentence.rfind('\''));
      continue;
    }
    const auto run = NotationReader(sentence, at).read();
    if (!run || meets_verbatim(sentence, at, run->end, verbatim)) continue;
    all += Markup(sentence.substr(done, at - done)) + run->math;
    at = done = run->end;
  }
  return all + sentence.substr(done);
}

}  // namespace clausius::detail
