// Cuts source text into tokens, by the rules of its language.
#include <algorithm>

#include "clausius/files/limits.hpp"
#include "clausius/files/pasted/tokens.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;

Language language_of(std::string_view extension) {
  if (among(extension,
            "c h cc cpp cxx c++ hh hpp hxx ipp inc inl tcc icc tpp txx def cu cuh java cs go rs"))
    return c;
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

bool is_fixed_form(std::string_view extension) { return among(extension, "f for f77 ftn"); }

constexpr char past_margin = '\x01';

// Compilers differ, by their options, on text past column 72. A card's number there is dropped.
std::string with_margin_marked(std::string_view text) {
  constexpr std::size_t card = 80;
  std::string marked;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::size_t width = std::min<std::size_t>(line.starts_with('\t') ? 67 : 72, line.size());
    const std::string_view beyond = line.substr(width);
    const std::size_t start = beyond.find_first_not_of(" \t");
    const bool is_number =
        line.size() == card && line[width - 1] == ' ' && is_digit(line.back()) &&
        std::ranges::all_of(beyond, [](char x) { return is_wordy(x) || x == ' '; });
    marked += line.substr(0, width);
    if (start != beyond.npos && beyond[start] != '!' && !is_number)
      marked.append(1, past_margin).append(beyond);
    marked += '\n';
  }
  return marked;
}

class Lexer {
 public:
  Lexer(std::string_view text, Language language, std::string_view extension)
      : rest_(text), language_(language), extension_(extension) {}

  std::vector<Token> run() {
    margin();
    while (!rest_.empty()) step();
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char at(std::size_t i) const { return i < rest_.size() ? rest_[i] : '\n'; }
  [[nodiscard]] bool is(auto... languages) const { return is_one_of(language_, languages...); }
  [[nodiscard]] std::size_t after(std::string_view set, std::size_t from) const {
    return std::min(rest_.find_first_not_of(set, from), rest_.size());
  }

  void skip(std::size_t count) {
    for (const char x : rest_.substr(0, count)) {
      line_ += x == '\n' ? 1 : 0;
      column_ = x == '\n' ? 0 : column_ + 1;
    }
    rest_.remove_prefix(std::min(count, rest_.size()));
    spaced_ = true;
  }
  void skip_line() {
    std::size_t end = rest_.find('\n');
    while (is(c) && end != rest_.npos && rest_[end - 1] == '\\') end = rest_.find('\n', end + 1);
    skip(end);
  }

  bool skip_block(std::string_view open, std::string_view close, bool nests = false) {
    if (!rest_.starts_with(open)) return false;
    std::size_t end = open.size();
    for (int depth = 1; depth > 0;) {
      if (end >= rest_.size()) throw Doubt{line_, std::string(open) + " is never closed"};
      const bool closes = rest_.substr(end).starts_with(close);
      const bool opens = nests && rest_.substr(end).starts_with(open);
      depth += static_cast<int>(opens) - static_cast<int>(closes);
      end += opens || closes ? close.size() : 1;
    }
    skip(end);
    return true;
  }

  void emit(Token::Kind kind, std::size_t length, std::string_view spelling = {}) {
    if (tokens_.size() >= limits::operations) throw Doubt{line_, "the file has too many words"};
    if (length > limits::digits && kind == Token::Kind::name) return sign(length, "\"");
    const std::string text(spelling.empty() ? rest_.substr(0, length) : spelling);
    tokens_.push_back(
        {kind, is(fortran) ? lower_case(text) : text, line_, spaced_, false, column_});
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
    if (x == past_margin) return sign(1, "text past column 72");
    if (comment() || continuation()) return;
    if (is_digit(x) || (x == '.' && is_digit(at(1)))) return number();
    if (is(julia) && rest_.starts_with("√")) return sign(3, "\\sqrt");
    if (is_wordy(x)) return name();
    if (x == '\'' && extension_ == "rs" && is_letter(at(1)) && at(2) != x)
      return skip(word_end(1));  // a lifetime
    if (extension_ == "rs" && rest_.starts_with("::<"))
      return skip(2), void(skip_block("<", ">", true));
    if (x == '\\' && is(tex, plain)) return command();
    if (x == '"' || (x == '\'' && !is(tex, plain) && !transposes())) return string();
    if (is(tex, plain) && (x == '$' || x == '~')) return skip(1);
    const std::string_view pair = rest_.substr(0, 2);
    if (is(fortran) && among(pair, "(/ /)")) return sign(2, x == '(' ? "[" : "]");
    if (is(fortran) && pair == "/=") return sign(2, "!=");
    if (among(pair, "./ .* .^ .+ .- .' .|")) return rest_.remove_prefix(1);  // entry by entry
    const bool is_one = among(pair, "** // -> :: := == <= >= != ~= += -= *= /= .= =>") ||
                        (is(plain) && pair == "<-") ||
                        (!is_text(language_) && among(pair, "&& ||")) ||
                        (is(c) && among(pair, "++ --"));
    sign(is_one ? 2 : 1);
  }

  // Fixed-form Fortran ignores blanks, so A 21 is A21.
  void name() {
    const std::string word(rest_.substr(0, word_end(0)));
    const std::size_t start = after(" ", word.size());
    const std::size_t end = after("0123456789", start);
    if (!is_fixed_form(extension_) || at(after(" ", end)) != '=')
      return emit(Token::Kind::name, word.size());
    emit(Token::Kind::name, end, word + std::string(rest_.substr(start, end - start)));
  }

  void line_end() {
    if (extension_ == "go" && follows_a_value()) sign(0, ";");
    is(tex) || continued_ ? skip(1) : sign(1);
    margin();
  }

  // Fixed-form Fortran marks comments in column 1, and continuations in column 6.
  void margin() {
    if (!is_fixed_form(extension_)) return;
    if (among(rest_.substr(0, 1), "c C *")) return skip_line();
    const std::size_t mark = at(0) == '\t' && is_digit(at(1)) ? 1 : 5;
    if (after(mark == 1 ? "\t" : " ", 0) != mark || among(rest_.substr(mark, 1), "0 \n \t")) return;
    while (!tokens_.empty() && tokens_.back().text == "\n") tokens_.pop_back();
    skip(mark + 1);
  }

  bool comment() {
    if (is(c, plain) && skip_block("/*", "*/", extension_ == "rs")) return true;
    if (is(julia) && skip_block("#=", "=#", true)) return true;
    const bool is_alone = (tokens_.empty() || tokens_.back().is("\n")) && is(matlab) &&
                          (at(0) == '%' || at(0) == '#') && at(after(" \t", 2)) == '\n';
    if (is_alone && (skip_block("%{", "%}", true) || skip_block("#{", "#}", true))) return true;
    if (is(python, julia, c) && (skip_block(R"(""")", R"(""")") || skip_block("'''", "'''")))
      return true;
    if (is(c) && (skip_block("R\"(", ")\"") || skip_block("`", "`"))) return true;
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
    while (!is(fortran) && !is_text(language_) && at(end) == '_' && is_digit(at(end + 1)))
      end = after("0123456789", end + 1);  // a group of digits
    if (at(end) == '.') end = after("0123456789", end + 1);
    if (among(rest_.substr(end, 1), is(julia) ? "e E f" : "e E d D q Q") &&
        (at(end + 1) == '+' || at(end + 1) == '-') && is_digit(at(end + 2))) {
      end += 2;
    }
    const bool has_factor =
        is(julia) && at(end) != '_' && !is_digit(at(end)) &&
        !(among(rest_.substr(end, 1), "e E f x o b") && is_digit(at(end + 1))) &&
        !rest_.starts_with("0x");
    emit(Token::Kind::number, has_factor ? end : word_end(end));
  }

  [[nodiscard]] bool transposes() const {
    return is(matlab, julia) && !spaced_ && follows_a_value();
  }
  [[nodiscard]] bool follows_a_value() const {
    return !tokens_.empty() &&
           (tokens_.back().kind != Token::Kind::sign || tokens_.back().is(") ] } ' ++ --"));
  }

  // A quoted name is a key, and a quoted formula stands in brackets. Any other string is one sign.
  void string() {
    std::size_t end = 1;
    const bool spans_lines = at(0) == '"' && (is(julia) || extension_ == "rs");
    const bool escapes = !is(fortran, matlab);
    while (end < rest_.size() && at(end) != at(0) && (spans_lines || at(end) != '\n'))
      end += escapes && at(end) == '\\' ? 2 : 1;
    if (at(end) != at(0)) return sign(end, "\"");
    const std::string_view inside = rest_.substr(1, end - 1);
    if (inside.empty()) return skip(2);
    if (word_end(1) == end && !is_digit(at(1))) {
      emit(Token::Kind::name, end + 1, inside);
      tokens_.back().quoted = true;
    } else if (inside.find_first_not_of("0123456789.,+-*/^() eEsqrt") == inside.npos &&
               inside.find("/*") == inside.npos) {
      sign(1, "(");
      for (Token& token : Lexer(inside, julia, "").run()) {
        token.line = line_;
        tokens_.push_back(std::move(token));
      }
      sign(end, ")");
    } else {
      sign(end + 1, inside.substr(0, limits::name_bytes));
      tokens_.back().quoted = true;
    }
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
      if (word == "begin" || word == "end") skip_block("{", "}", true);
      if (word == "\\" || has_columns) skip_block("[", "]", true);
      if (word == "begin" && has_columns) skip_block("{", "}", true);
    } else if (among(word, "hline cline midrule")) {
      sign(end, "---");
      if (word == "cline") skip_block("{", "}", true);
      sign(0, "\n");
    } else if (among(word, "phantom hphantom vphantom label")) {
      skip(end);
      skip_block("{", "}", true);
    } else if (word == " " || among(word,
                                    ", ; : ! ( ) quad qquad left right displaystyle "
                                    "textstyle toprule bottomrule")) {
      skip(end);
    } else if (among(word, "cdot times")) {
      sign(end, "*");
    } else if (among(word, "frac dfrac tfrac nicefrac sfrac")) {
      sign(end, "\\frac");
    } else if (!among(word, "hat widehat bar tilde widetilde") || !accented(end, word)) {
      emit(word == "sqrt" ? Token::Kind::sign : Token::Kind::name, end);
    }
  }

  // \hat b_3, \hat{b}_3 and \hat{b_3} are bhat_3.
  bool accented(std::size_t start, std::string_view accent) {
    start = after(" ", start);
    const bool is_braced = at(start) == '{';
    if (is_braced) ++start;
    std::size_t end = word_end(start);
    if (end == start || (is_braced && at(end) != '}')) return false;
    std::string word(rest_.substr(start, end - start));
    if (is_braced) word += rest_.substr(end + 1, word_end(end + 1) - end - 1);
    if (is_braced) end = word_end(end + 1);
    emit(Token::Kind::name, end, word.insert(1, accent.ends_with("tilde") ? "tilde" : "hat"));
    return true;
  }

  std::string_view rest_;
  Language language_;
  std::string_view extension_;
  std::size_t line_ = 1;
  std::size_t column_ = 0;
  bool spaced_ = true;
  bool continued_ = false;
  std::vector<Token> tokens_;
};

}  // namespace

Source tokenize(std::string_view text, const std::string& file_name) {
  const std::string extension = lower_case(file_name.substr(file_name.rfind('.') + 1));
  Language language = language_of(extension);
  if (language == plain && text.find("\\begin{") != text.npos) language = tex;
  std::string ascii = with_plain_signs(rewritten(text, ascii_for));
  if (is_fixed_form(extension)) ascii = with_margin_marked(ascii);
  Source source{language, extension, Lexer(ascii, language, extension).run()};
  pair_brackets(source.tokens);
  return source;
}

}  // namespace clausius::detail::pasted
