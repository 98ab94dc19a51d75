#include "clausius/files/pasted/assignments.hpp"

#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/limits.hpp"

namespace clausius::detail::pasted {
namespace {

class AssignmentFinder {
 public:
  explicit AssignmentFinder(const Source& source)
      : in_{source.tokens}, language_(source.language) {}

  std::vector<Assignment> run() {
    while (!in_.done()) {
      if (in_.sees("\n ;")) single_ = single_ && !in_.sees(";") && in_.sees(",", -1);
      if (!in_.peek().is_name()) {
        in_.next();
        continue;
      }
      follow_declaration();
      statement();
      if (found_.size() > limits::entries || constants_.exhausted()) {
        throw Doubt{in_.peek(-1).line, "the file has too many formulas, or too long ones"};
      }
    }
    return std::move(found_);
  }

 private:
  void follow_declaration() {
    if (in_.sees("struct class")) structure_ = in_.peek(1).text;
    if (language_ == Language::c && in_.sees("float double")) single_ = in_.sees("float");
    if (language_ == Language::fortran && in_.sees("real")) {
      single_ = !in_.sees("( *", 1) || in_.sees("4 sp real32", 2);
    }
  }

  void statement() {
    const Cursor start = in_;
    Assignment assignment{target(), start.peek().line};
    const Reference& name = assignment.target;
    if (in_.sees("+= -= *= /=")) {
      assignment.doubt = {assignment.line, "it is changed by " + in_.peek().text};
    } else if (take_assignment_sign(start)) {
      if (name.subscripts.empty() && repeats(name.name)) return;
      read(assignment, start);
    } else {
      check_prose(start, name);
      // Subscripts in mid-line may be the sizes of a declaration.
      const bool numbered = name.subscripts.empty() && is_digit(name.name.back());
      if (numbered || (!name.subscripts.empty() && start.sees("\n", -1))) {
        assignment.doubt = {assignment.line, "it occurs, but is not plainly given a value"};
        assignment.mention = true;
        found_.push_back(assignment);
      }
      if (!name.subscripts.empty()) in_.at = start.at + 1;
      return;
    }
    remember(assignment);
    if (is_loose_macro(assignment, start)) constants_.values[name.name].reset();
    found_.push_back(std::move(assignment));
  }

  // After #define G 1.0/3, 1/G is not 3.
  [[nodiscard]] bool is_loose_macro(const Assignment& assignment, const Cursor& start) const {
    return start.sees("define", -1) && assignment.value && !assignment.value->is_list() &&
           assignment.value->formula->kind <= Formula::Kind::power &&
           !(start.sees("(", 1) && in_.sees(")", -1));
  }

  // A structure that fills itself, by (*this)[0] = ..., is an array of its own name.
  Reference target() {
    if (in_.sees("define", -1)) return {in_.next().text};
    if (in_.sees("this") && in_.sees(")", 1) && in_.sees("[", 2) && !structure_.empty()) {
      in_.next();
      return {structure_, read_reference(in_, language_).subscripts};
    }
    return read_reference(in_, language_);
  }

  bool take_assignment_sign(const Cursor& start) {
    if (start.sees("define", -1)) return true;
    if (language_ == Language::tex && in_.sees("=", 1)) in_.take("&");
    if (in_.take(language_ == Language::plain ? "= := <-" : "= :=")) {
      if (language_ == Language::tex) in_.take("&");
      return true;
    }
    if (language_ == Language::c && in_.sees("{") && !start.sees("struct class namespace", -1) &&
        (in_.peek(1).is_number() || in_.sees("{ -", 1))) {
      return true;
    }
    if (start.peek().quoted) return in_.take(":");
    if (!in_.sees(language_ == Language::julia ? "::" : ":")) return false;
    if (!start.sees("\n { const let static", -1)) return false;
    for (int i = 1; i < 24 && !in_.sees("\n", i); ++i) {
      if (in_.sees("=", i) && language_ != Language::plain) return in_.at += i + 1, true;  // a type
    }
    return language_ == Language::plain && in_.take(":");
  }

  // A = map(T, A) and f(A=A) change nothing.
  bool repeats(const std::string& name) {
    Cursor rest = in_;
    if (!rest.peek().is_name() || !constants_.values.contains(name)) return false;
    Constants itself{{{name, Value{.formula = Formula{Formula::Kind::name, "itself"}}}},
                     constants_.work};
    bool repeated = false;
    try {
      const Value value = read_value(rest, language_, itself);
      check_end(rest);
      repeated = value.text() == "itself" && value.type == Value::Type::wide;
    } catch (const Doubt&) {  // then it is some other value
    }
    constants_.work = itself.work;
    if (repeated) in_ = rest;
    return repeated;
  }

  void read(Assignment& assignment, const Cursor& start) {
    Cursor rest = in_;
    try {
      // In a = b = 1, a has the value at the end.
      for (int links = 0; links < 16 && rest.peek().is_name(); ++links) {
        Cursor ahead = rest;
        read_reference(ahead, language_);
        if (!ahead.take("=")) break;
        rest = ahead;
      }
      const bool chained = rest.at != in_.at;
      Value value = read_value(rest, language_, constants_);
      check_end(rest);
      check_surroundings(start, rest);
      if (has_spare_braces(assignment.target, value)) value = Value(value.items[0]);
      if (single_) value = converted(std::move(value), Value::Type::single);
      if (value.is_list() && declares(assignment.target, start)) {
        assignment.target.subscripts.clear();
      }
      // A variable's own type decides how it divides, unless it is a macro or an integer.
      if (value.type == Value::Type::integer && !start.sees("define int auto", -1)) {
        value.type = Value::Type::wide;
      }
      assignment.value = std::move(value);
      if (!chained) in_ = rest;
    } catch (const Doubt& doubt) {
      assignment.doubt = doubt;
      assignment.allocates = allocates(in_);
    }
  }

  static bool allocates(Cursor value) {
    value.take("(");
    while (value.sees(". ::", 1)) value.at += 2;
    const std::string word = lower_case(value.peek().text);
    if (!among(word, "zeros zero spzeros empty new none notimplemented null nullptr") &&
        word.find("alloc") == word.npos) {
      return false;
    }
    for (int i = 0; i < 100 && !value.sees("\n ;", i); ++i) {
      if (value.sees("{", i) || (value.sees(")", i) && value.sees("+ -", i + 1))) return false;
    }
    return true;
  }

  // As in a21{0.5}, and around the rows of a std::array.
  [[nodiscard]] bool has_spare_braces(const Reference& target, const Value& value) const {
    if (language_ != Language::c || value.items.size() != 1) return false;
    const std::string& name = target.name;
    const bool one_entry = target.subscripts.empty() && is_digit(name.back());
    return value.items[0].is_matrix() || (one_entry && !value.is_matrix());
  }

  // Are the subscripts before a list its sizes?
  [[nodiscard]] bool declares(const Reference& target, const Cursor& start) const {
    if (std::ranges::count(target.subscripts, Reference::all) > 0) return false;
    return language_ == Language::c || language_ == Language::fortran || start.peek(-1).is_name() ||
           start.sees("::", -1);
  }

  // The start of a value that goes on must never pass for the whole.
  void check_end(Cursor rest) const {
    if (rest.sees("\n", 1)) rest.take(".");
    if (!rest.sees("\n ; , ) ] } &")) refuse_next(rest);
    const std::size_t line = rest.peek(-1).line;
    if (rest.sees(",") && (rest.peek(1).is_number() || rest.sees("-", 1))) {
      throw Doubt{line, "a number follows its comma: write a decimal point, or list brackets"};
    }
    const bool after_list = rest.sees("]", -1);
    if (!rest.take("\n &") || language_ == Language::fortran) return;
    while (rest.take("\n &")) continue;
    const bool decorates = rest.sees("- * ** / +", 1);
    if ((rest.peek().is_number() && !after_list) ||
        (rest.sees("+ - * / ? . \\frac") && !decorates)) {
      throw Doubt{line, "the value may go on in the next line"};
    }
  }

  void check_surroundings(const Cursor& start, const Cursor& end) const {
    const std::size_t line = start.peek().line;
    if (language_ == Language::c && end.sees("\n") && end.sees("#", 1) &&
        !start.sees("define", -1)) {
      throw Doubt{line, "the value may go on after the preprocessor's line"};
    }
    if ((language_ == Language::python || language_ == Language::julia) && start.sees(",", -1) &&
        end.sees(",") && end.peek(1).is_name() && !end.sees("=", 2)) {
      throw Doubt{line, "several names are assigned at once"};
    }
  }

  // No compiler has checked a text, so a[3,2 = 1 must not pass for prose.
  void check_prose(const Cursor& start, const Reference& name) const {
    if (language_ != Language::plain || !among(name.name, "a b c A B C")) return;
    bool broken = !name.subscripts.empty() && (in_.peek().is_number() || in_.sees("- ==")) &&
                  start.sees(",", -1);
    if (name.subscripts.empty() && (in_.peek().is_number() || in_.sees("[ ("))) {
      for (int i = 1; i < 6 && !in_.sees("\n", i); ++i) broken = broken || in_.sees("=", i);
    }
    if (broken) throw Doubt{start.peek().line, "an entry of " + name.name + " is malformed"};
  }

  void remember(const Assignment& assignment) {
    const Reference& target = assignment.target;
    const auto [known, is_new] = constants_.values.emplace(target.spelling(), assignment.value);
    if (!is_new &&
        !(known->second && assignment.value && same(*known->second, *assignment.value))) {
      known->second.reset();
    }
    // A list of which one entry is set is no longer the list that was typed.
    if (!target.subscripts.empty()) constants_.values[target.name].reset();
  }

  Cursor in_;
  Language language_;
  Constants constants_;
  std::string structure_;
  bool single_ = false;  // inside a declaration in single precision
  std::vector<Assignment> found_;
};

}  // namespace

std::vector<Assignment> find_assignments(const Source& source) {
  return AssignmentFinder(source).run();
}

bool same(const Value& left, const Value& right) {
  return left.text() == right.text() && std::ranges::equal(left.items, right.items, same);
}

}  // namespace clausius::detail::pasted
