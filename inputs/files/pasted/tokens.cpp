#include "clausius/files/pasted/tokens.hpp"

#include <algorithm>

#include "clausius/files/limits.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;

Language language_of(std::string_view extension) {
  if (among(extension, "c h cc cpp cxx c++ hh hpp hxx ipp inc def cu cuh java cs go rs")) return c;
  if (among(extension, "f for f77 ftn f90 f95 f03 f08")) return fortran;
  if (among(extension, "py pyx")) return python;
  if (extension == "jl") return julia;
  if (extension == "m") return matlab;
  return extension == "tex" ? tex : plain;
}

bool is_wordy(char x) { return is_letter(x) || is_digit(x); }

// Subscripts, and the lines of a drawn box.
std::optional<std::string> ascii_for(char32_t c) {
  if (c >= U'₀' && c <= U'₉') return std::to_string(c - U'₀');
  if (c >= U'─' && c <= U'╿') return c == U'│' || c == U'┃' || c == U'║' ? "|" : "-";
  return {};
}

class Lexer {
 public:
  Lexer(std::string_view text, Language language, bool fixed_form)
      : rest_(text), language_(language), fixed_form_(fixed_form) {}

  std::vector<Token> run() {
    margin();
    while (!rest_.empty()) step();
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char at(std::size_t i) const { return i < rest_.size() ? rest_[i] : '\n'; }
  [[nodiscard]] bool is(auto... languages) const { return ((language_ == languages) || ...); }
  [[nodiscard]] std::size_t after(std::string_view set, std::size_t from) const {
    return std::min(rest_.find_first_not_of(set, from), rest_.size());
  }

  void skip(std::size_t count) {
    line_ += std::ranges::count(rest_.substr(0, count), '\n');
    rest_.remove_prefix(std::min(count, rest_.size()));
    spaced_ = true;
  }
  void skip_line() { skip(rest_.find('\n')); }

  bool skip_block(std::string_view open, std::string_view close) {
    if (!rest_.starts_with(open)) return false;
    const std::size_t end = rest_.find(close, open.size());
    if (end == rest_.npos) throw Doubt{line_, std::string(open) + " is never closed"};
    skip(end + close.size());
    return true;
  }

  void emit(Token::Kind kind, std::size_t length, std::string_view spelling = {}) {
    if (tokens_.size() >= limits::operations) throw Doubt{line_, "the file has too many words"};
    if (length > limits::digits && kind == Token::Kind::name) return sign(length, "\"");
    const std::string text(spelling.empty() ? rest_.substr(0, length) : spelling);
    tokens_.push_back({kind, is(fortran) ? lower_case(text) : text, line_, spaced_});
    skip(length);
    spaced_ = text == "\n";
  }
  void sign(std::size_t length, std::string_view spelling = {}) {
    emit(Token::Kind::sign, length, spelling);
  }

  void step() {
    const char x = at(0);
    if (x == ' ' || x == '\t' || x == '\f') return skip(1);
    if (x == '\n') return line_end();
    if (comment() || continuation()) return;
    if (is_digit(x) || (x == '.' && is_digit(at(1)))) return number();
    if (is_wordy(x)) return emit(Token::Kind::name, word_end(0));
    if (x == '\\' && is(tex, plain)) return command();
    if (x == '"' || (x == '\'' && !is(tex, plain) && !transposes())) return string();
    if (is(tex, plain) && (x == '$' || x == '~')) return skip(1);
    const std::string_view pair = rest_.substr(0, 2);
    if (is(fortran) && among(pair, "(/ /)")) return sign(2, x == '(' ? "[" : "]");
    if (among(pair, "./ .* .^ .+ .- .= .'")) return rest_.remove_prefix(1);  // entry by entry
    sign(among(pair, "** // -> :: := == <= >= != ~= += -= *= /= => <-") ? 2 : 1);
  }

  void line_end() {
    is(tex) || continued_ ? skip(1) : sign(1);
    margin();
  }

  // Fixed-form Fortran marks comments in column 1, and continuations in column 6.
  void margin() {
    if (!fixed_form_) return;
    if (among(rest_.substr(0, 1), "c C *")) return skip_line();
    const std::size_t mark = at(0) == '\t' && is_digit(at(1)) ? 1 : 5;
    if (after(mark == 1 ? "\t" : " ", 0) != mark || among(rest_.substr(mark, 1), "0 \n \t")) return;
    while (!tokens_.empty() && tokens_.back().text == "\n") tokens_.pop_back();
    skip(mark + 1);
  }

  bool comment() {
    if (is(c, plain) && skip_block("/*", "*/")) return true;
    if (is(julia) && skip_block("#=", "=#")) return true;
    if (is(matlab) && at(after(" \t", 2)) == '\n' && skip_block("%{", "%}")) return true;
    if (is(python, julia) && (skip_block(R"(""")", R"(""")") || skip_block("'''", "'''"))) {
      return true;
    }
    // Where the language is unknown, 1//4 is a fraction, and 1 // 4 is left to be refused.
    const bool divides = is(plain) && !tokens_.empty() && rest_.starts_with("//") &&
                         (tokens_.back().is_number() || tokens_.back().text == ")") &&
                         is_digit(at(after(" -(", 2)));
    const bool found = (at(0) == '#' && is(python, julia, matlab)) ||
                       (at(0) == '%' && is(matlab, tex)) || (at(0) == '!' && is(fortran)) ||
                       (is(plain) && spaced_ && among(rest_.substr(0, 1), "# % !") &&
                        !rest_.starts_with("#define")) ||
                       (rest_.starts_with("//") && is(c, plain) && !divides);
    if (found) skip_line();
    return found;
  }

  bool continuation() {
    if (is(fortran) && at(0) == '&') {
      continued_ = !continued_;
      skip(1);
      return true;
    }
    continued_ = false;
    if (!(at(0) == '\\' && at(1) == '\n') && !(is(matlab) && rest_.starts_with("...")))
      return false;
    skip_line();
    skip(1);
    return true;
  }

  [[nodiscard]] std::size_t word_end(std::size_t from) const {
    while (is_wordy(at(from))) ++from;
    return from;
  }

  // With its suffix, such as f or _wp.
  void number() {
    std::size_t end = after("0123456789", 0);
    if (at(end) == '.') end = after("0123456789", end + 1);
    if (among(rest_.substr(end, 1), is(julia) ? "e E f" : "e E d D q Q") &&
        (at(end + 1) == '+' || at(end + 1) == '-') && is_digit(at(end + 2))) {
      end += 2;
    }
    emit(Token::Kind::number, word_end(end));
  }

  [[nodiscard]] bool transposes() const { return is(matlab, julia) && !spaced_; }

  // A quoted name is a key, and a quoted formula stands in brackets. Any other string is opaque.
  void string() {
    std::size_t end = 1;
    while (at(end) != at(0) && at(end) != '\n')
      end += at(end) == '\\' && at(end + 1) != '\n' ? 2 : 1;
    if (at(end) == '\n') return sign(end, "\"");
    const std::string_view inside = rest_.substr(1, end - 1);
    if (inside.empty()) return skip(2);
    if (word_end(1) == end && !is_digit(at(1))) {
      emit(Token::Kind::name, end + 1, inside);
      tokens_.back().quoted = true;
    } else if (inside.find_first_not_of("0123456789.,+-*/^() eEsqrt") == inside.npos &&
               inside.find("/*") == inside.npos) {
      sign(1, "(");
      for (Token& token : Lexer(inside, julia, false).run()) {
        token.line = line_;
        tokens_.push_back(std::move(token));
      }
      sign(end, ")");
    } else {
      sign(end + 1, "\"");
    }
  }

  void skip_group(char open, char close) {
    if (at(0) != open) return;
    std::size_t end = 1;
    for (int depth = 1; depth > 0; ++end) {
      if (end >= rest_.size()) throw Doubt{line_, std::string(1, open) + " is never closed"};
      depth += static_cast<int>(at(end) == open) - static_cast<int>(at(end) == close);
    }
    skip(end);
  }

  // TeX, of which most commands only arrange.
  void command() {
    std::size_t end = 1;
    while (is_letter(at(end)) && at(end) != '_') ++end;
    const std::string_view word = rest_.substr(1, std::max<std::size_t>(end - 1, 1));
    end = 1 + word.size();
    if (among(word, "\\ cr begin end [ ]")) {
      sign(end, "\n");
      const bool has_columns = rest_.starts_with("{array}") || rest_.starts_with("{tabular}");
      if (word == "begin" || word == "end") skip_group('{', '}');
      if (word == "\\" || has_columns) skip_group('[', ']');
      if (word == "begin" && has_columns) skip_group('{', '}');
    } else if (among(word, "hline cline midrule")) {
      sign(end, "---");
      if (word == "cline") skip_group('{', '}');
      sign(0, "\n");
    } else if (among(word, "phantom hphantom vphantom label")) {
      skip(end);
      skip_group('{', '}');
    } else if (word == " " || among(word,
                                    ", ; : ! ( ) quad qquad left right displaystyle "
                                    "textstyle toprule bottomrule")) {
      skip(end);
    } else if (among(word, "cdot times")) {
      sign(end, "*");
    } else if (among(word, "frac dfrac tfrac nicefrac sfrac")) {
      sign(end, "\\frac");
    } else if (among(word, "hat widehat tilde bar") && rest_.substr(end).starts_with("{b}")) {
      emit(Token::Kind::name, word_end(end + 3),
           "bhat" + std::string(rest_.substr(end + 3, word_end(end + 3) - end - 3)));
    } else {
      emit(word == "sqrt" ? Token::Kind::sign : Token::Kind::name, end);
    }
  }

  std::string_view rest_;
  Language language_;
  bool fixed_form_;
  std::size_t line_ = 1;
  bool spaced_ = true;
  bool continued_ = false;
  std::vector<Token> tokens_;
};

}  // namespace

Source tokenize(std::string_view text, const std::string& file_name) {
  const std::string extension = lower_case(file_name.substr(file_name.rfind('.') + 1));
  Language language = language_of(extension);
  if (language == plain && text.find("\\begin{") != text.npos) language = tex;
  const bool fixed_form = among(extension, "f for f77 ftn");
  const std::string ascii = with_plain_signs(rewritten(text, ascii_for));
  return {language, Lexer(ascii, language, fixed_form).run()};
}

bool among(std::string_view word, std::string_view words) {
  if (word.empty()) return false;
  for (std::size_t at = words.find(word); at != words.npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
      return word.find(' ') == word.npos;
    }
  }
  return false;
}

const Token& Cursor::peek(int ahead) const {
  static const Token end{Token::Kind::sign, "\n", 0, true};
  return at + ahead < tokens.size() ? tokens[at + ahead] : end;
}

}  // namespace clausius::detail::pasted
