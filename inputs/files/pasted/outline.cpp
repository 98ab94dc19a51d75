#include "clausius/files/pasted/outline.hpp"

#include <algorithm>
#include <utility>

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;

constexpr std::string_view leaving_words = "return break continue goto go stop throw raise";

class Outliner {
 public:
  explicit Outliner(const Source& source)
      : in_{source.tokens},
        language_(source.language),
        is_go_(source.extension == "go"),
        is_rust_(source.extension == "rs") {}

  Outline run() {
    open_.push_back({&outline_.scopes.emplace_back(), End::never});
    while (!in_.done()) step();
    finish();
    return std::move(outline_);
  }

 private:
  // What ends a scope. One that ends with its parent holds what follows a return.
  enum class End : std::uint8_t { never, brace, indent, word, label, directive, parent };
  struct Open {
    const Scope* scope;
    End end;
    std::size_t mark = 0;                // the brace's place, the indent, or a DO loop's label
    std::vector<std::size_t> closers{};  // of the statement that the block interrupts
  };

  [[nodiscard]] bool is(auto... languages) const { return is_one_of(language_, languages...); }
  [[nodiscard]] Cursor pending() const { return {pending_}; }
  [[nodiscard]] const Open& innermost() const {
    return open_[open_.size() - (open_.back().end == End::parent ? 2 : 1)];
  }

  void open(Scope scope, End end, std::size_t mark = 0) {
    if (open_.size() > deepest_nesting) throw Doubt{in_.peek(-1).line, "it is nested too deeply"};
    scope.parent = open_.back().scope;
    scope.is_case = end == End::label;
    open_.push_back({&outline_.scopes.emplace_back(std::move(scope)), end, mark});
  }
  void open_headed(End end, std::size_t mark = 0) {
    pair_brackets(pending_);
    open(scope_headed(pending_, language_), end, mark);
    emit(true);
  }
  void close() {
    if (open_.back().end == End::parent) open_.pop_back();
    if (open_.size() > 1) open_.pop_back();
  }

  void emit(bool is_heading = false) {
    pair_brackets(pending_);
    if (!pending_.empty())
      outline_.statements.push_back({open_.back().scope, std::exchange(pending_, {}), is_heading});
  }

  void step() {
    if (!closers_.empty() && closers_.back() == in_.at) {
      closers_.pop_back();
    } else if (in_.sees("#") && in_.sees("\n", -1) && is(c, fortran, plain)) {
      return directive();
    } else if (in_.sees("\n")) {
      return line_end();
    } else if ((in_.sees("}") && close_block()) || takes_group_bracket() ||
               (closers_.empty() && separates())) {
      return;
    } else if (in_.sees("{") && is_block()) {
      open_headed(End::brace, in_.at + in_.peek().span);
      in_.next();
      return open_.back().closers.swap(closers_);
    } else if (in_.peek().span > 0) {
      closers_.push_back(in_.at + in_.peek().span);
    }
    while (is(python) && pending_.empty() && in_.sees("\n", -1) && open_.size() > 1 &&
           innermost().end == End::indent && in_.peek().column <= innermost().mark) {
      close();
    }
    if (pending_.empty() && in_.at < group_end_) pending_.push_back(implied("const"));
    has_value_ = (has_value_ && !pending_.empty()) || (closers_.empty() && in_.sees("= := return"));
    pending_.push_back(in_.next());
  }

  // Those of Go's const ( ... ) only group statements.
  bool takes_group_bracket() {
    if (is(c) && in_.sees("(") && pending_.size() == 1 && pending().sees("const var")) {
      group_end_ = in_.at + in_.peek().span;
      pending_.clear();
      return in_.take("(");
    }
    return in_.at == group_end_ && in_.take(")");
  }

  // Takes a token that ends a statement or a heading.
  bool separates() {
    if (in_.sees(is(matlab, plain, tex) ? "; ," : ";") || (is(tex) && in_.sees("&"))) {
      const bool aligns = in_.sees("&") && (in_.sees("=", 1) || in_.sees("=", -1));
      const bool is_decimal = in_.sees(",") && (in_.peek(1).is_number() || in_.sees("-", 1));
      if (is_decimal && !is(matlab)) return false;
      in_.next();
      if (!aligns) finish();
    } else if (is(julia, matlab) && in_.take("end")) {
      finish();
      close_worded();
    } else if (is(python) && in_.sees(":") &&
               pending().sees("def class async if elif else for while with try except finally "
                              "match case") &&
               !pending().sees("=", 1)) {
      in_.next();
      open_headed(End::indent, pending_[0].column);
    } else if (is(c) && pending().sees("case default public private protected") && in_.take(":")) {
      label();
    } else {
      return false;
    }
    return true;
  }

  void line_end() {
    const Token& end = in_.next();
    if (pending_.empty() || is(c)) return;
    if (!closers_.empty()) {
      if (is(matlab, julia, plain) && in_.tokens[closers_.back()].is("]")) pending_.push_back(end);
    } else if (may_go_on()) {
      pending_.push_back(end);
    } else if (!pending_.back().is(is(julia, python) ? "= + - * / // , && ||" : "= + - * /") ||
               pending().sees("from") || !has_outside(pending_, "= function")) {
      finish();
    }
  }

  // The start of a value must never pass for the whole.
  [[nodiscard]] bool may_go_on() const {
    Cursor next = in_;
    while (next.take("\n &")) continue;
    if (is(fortran) || !has_anywhere(pending_, "=") || pending_.back().is("= + - * / ,"))
      return false;
    const bool is_bullet = is(plain) && next.peek(1).is_name() && next.sees("=", 2);
    return (next.peek().is_number() && !pending_.back().is("]")) ||
           (next.sees("+ - * / ? . \\frac") && !next.sees("- * ** / +", 1) && !is_bullet);
  }

  // Other braces hold a value.
  [[nodiscard]] bool is_block() const {
    if (!is(c, plain) || in_.peek().span == 0) return false;
    Cursor inside{Cursor(in_).pass()};
    while (!inside.done() && inside.take("\n")) continue;
    const bool has_fields = is_rust_ && inside.peek().is_name() && inside.sees(": ,", 1);
    const bool is_a_choice =
        is_rust_ && !closers_.empty() &&
        has_anywhere(Tokens(pending_).last(std::min<std::size_t>(pending_.size(), 6)), "if else");
    if (has_fields || is_a_choice) return false;
    while (!inside.done() && !inside.sees(";"))
      inside.at += inside.sees("[") ? inside.peek().span + 1 : 1;
    if (!inside.done()) return true;
    if (pending_.empty()) return is(c);
    return closers_.empty() && !has_value_ &&
           (pending_.back().is(") } else") ||
            has_anywhere(Tokens(pending_).first(std::min(pending_.size(), deepest_nesting)),
                         "fn func impl mod struct class namespace enum if for"));
  }

  bool close_block() {
    const auto block = std::find_if(open_.rbegin(), open_.rend(), [&](const Open& x) {
      return x.end == End::brace && x.mark == in_.at;
    });
    if (block == open_.rend()) return false;
    const std::size_t depth = open_.rend() - block - 1;
    if (!pending_.empty() && is(c)) pending_.insert(pending_.begin(), implied("return"));  // Rust
    emit();
    closers_ = open_[depth].closers;
    open_.resize(depth);
    return in_.take("}");
  }

  [[nodiscard]] Token implied(const char* word) const {
    return {Token::Kind::name, word, in_.peek(-1).line, true};
  }

  void close_worded() {
    const Scope* scope = innermost().scope;
    if (is(julia) && scope->kind == Kind::function && outline_.statements.back().scope == scope) {
      std::vector<Token>& last = outline_.statements.back().tokens;
      if (!last[0].is("return") && !has_outside(last, "= += -= *= /="))
        last.insert(last.begin(), implied("return"));
    }
    if (innermost().end == End::label) close();
    close();
  }

  // A case that does not end by leaving goes on into the next.
  void label() {
    if (!pending().sees("case default")) return pending_.clear();
    if (innermost().end == End::label) {
      const Token& last = outline_.statements.back().tokens[0];
      if (is_go_ ? last.is("fallthrough") : !last.is(leaving_words)) return pending_.clear();
      close();
    }
    open_headed(End::label);
  }

  void directive() {
    std::vector<Token> interrupted = std::exchange(pending_, {});
    if (has_anywhere(interrupted, "=")) interrupted.push_back(in_.peek());
    for (in_.next(); !in_.sees("\n");) pending_.push_back(in_.next());
    const Cursor words = pending();
    if (words.sees("else elif endif") && innermost().end == End::directive) close();
    if (words.sees("if elif") && words.sees("0", 1) && pending_.size() == 2) {
      skip_dead_lines();
    } else if (words.sees("if ifdef ifndef elif else")) {
      open({Kind::branch, pending_.back().text}, End::directive);
    } else if (words.sees("define undef")) {
      emit();
    }
    pending_ = std::move(interrupted);
  }

  void skip_dead_lines() {
    open({Kind::branch}, End::directive);
    for (int depth = 0; !in_.done(); in_.next()) {
      if (!in_.sees("#")) continue;
      if (depth == 0 && in_.sees("else elif endif", 1)) return;
      depth += in_.sees("if ifdef ifndef", 1) ? 1 : in_.sees("endif", 1) ? -1 : 0;
    }
  }

  void finish() {
    if (pending_.empty()) return;
    pair_brackets(pending_);
    if (is_go_ && pending().sees("var const") && pending_.size() > 2 && !pending().sees("= ,", 2))
      pending_.insert(pending_.begin() + 2,
                      {Token::Kind::sign, ":", pending_[1].line, false});  // before its type
    if (is(fortran)) return finish_fortran();
    if (is(julia, matlab) && follows_words()) return;
    if (is(julia) && pending_[0].is_name() && pending().sees("(", 1) &&
        has_outside(pending_, "=") &&
        pending().sees("= where ::", static_cast<int>(pending_[1].span) + 2))
      return finish_short_function();
    finish_simple();
  }

  // f(x) = 2x
  void finish_short_function() {
    std::vector<Token> body(
        pending_.begin() + static_cast<std::ptrdiff_t>(find_outside(pending_, "=")),
        pending_.end());
    pending_.resize(pending_.size() - body.size());
    pending_.insert(pending_.begin(), implied("function"));
    open_headed(End::word);
    body[0] = implied("return");
    pending_ = std::move(body);
    emit();
    close();
  }

  // It may be the body of a condition, or leave its scope.
  void finish_simple() {
    Cursor in = pending();
    if (is(c, fortran, plain) && in.take("if else for while do where forall")) {
      in.take("if");
      if (in.sees("(")) in.pass();
      std::vector<Token> body(in.rest().begin(), in.rest().end());
      pending_.resize(in.at);
      open_headed(End::word);
      pending_ = std::move(body);
      if (!pending_.empty()) finish_simple();
      return close();
    }
    const bool leaves = in.sees(leaving_words) && !is_text(language_);
    emit();
    if (leaves && open_.back().end == End::parent) open_.pop_back();
    if (leaves) open({Kind::branch}, End::parent);
  }

  // Julia's and MATLAB's blocks. Is the statement dealt with?
  bool follows_words() {
    const Cursor in = pending();
    if (in.sees("endif endfor endwhile endswitch endfunction end_try_catch")) {
      close_worded();
      pending_.clear();
    } else if (in.sees("else elseif catch finally")) {
      close();
      open_headed(End::word);
    } else if (is(matlab) && in.sees("case otherwise")) {
      if (innermost().end == End::label) close();
      open_headed(End::label);
    } else if (is(matlab) ? in.sees("function if for parfor while switch try classdef") ||
                                (in.sees("methods properties") && !has_outside(pending_, "="))
                          : has_outside(pending_,
                                        "function macro module struct abstract primitive if for "
                                        "while try let begin do quote")) {
      const bool may_not_run = is(julia) && has_outside(pending_, "if for while do && || ?");
      if (may_not_run && !in.sees("if for while")) pending_.insert(pending_.begin(), implied("if"));
      open_headed(End::word);
    } else {
      return false;
    }
    return true;
  }

  void finish_fortran() {
    const auto number = [](const Token& x) { return std::strtoul(x.text.c_str(), nullptr, 10); };
    const std::size_t label = pending_[0].is_number() ? number(pending_[0]) : 0;
    if (label > 0) pending_.erase(pending_.begin());
    Cursor in = pending();
    if (in.sees(":", 1)) in.at += 2;
    const std::string word = in.next().text;
    if (has_outside(pending_, "interface endinterface"))
      is_in_interface_ = !word.starts_with("end");
    if (word.starts_with("end") && !has_outside(pending_, "=")) {
      if (!among(word == "end" ? in.peek().text : word.substr(3), "type block associate enum file"))
        close_worded();
      pending_.clear();
    } else if (among(word, "else elseif elsewhere")) {
      close();
      open_headed(End::word);
    } else if (word == "case") {
      if (innermost().end == End::label) close();
      open_headed(End::label);
    } else if (opens_in_fortran(word)) {
      open_headed(End::word, word == "do" && in.peek().is_number() ? number(in.peek()) : 0);
    } else if (!pending_.empty()) {
      finish_simple();
    }
    while (label > 0 && innermost().mark == label) close();
  }

  [[nodiscard]] bool opens_in_fortran(const std::string& word) const {
    if (pending_.empty()) return false;
    if (among(word, "do select") || pending_.back().is("then")) return true;
    if (has_outside(pending_, "= ::")) return false;
    if (pending().sees("procedure", 1)) return !is_in_interface_;
    return among(word, "where forall") ||
           has_outside(pending_, "subroutine function module submodule program interface");
  }

  Cursor in_;
  Language language_;
  bool is_go_, is_rust_;
  Outline outline_;
  std::vector<Open> open_;
  bool has_value_ = false;  // the pending statement has
  bool is_in_interface_ = false;
  std::size_t group_end_ = 0;
  std::vector<Token> pending_;
  std::vector<std::size_t> closers_;  // the places that close its open brackets
};

}  // namespace

bool Scope::holds(const Scope* inner) const {
  while (inner != nullptr && inner != this) inner = inner->parent;
  return inner == this;
}

Outline outline_of(const Source& source) { return Outliner(source).run(); }

}  // namespace clausius::detail::pasted
