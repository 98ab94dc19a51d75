// The functions and methods that are known. Their names are in lower case.
#include <algorithm>
#include <numbers>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/expression.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Type = Value::Type;

constexpr std::string_view same_number =
    "rconst sun_rconst petscrealconstant rc sympify some from from_f64 unwrap into box";
constexpr std::string_view same_array =
    "asarray as_tensor convert_to_tensor constant to squeeze iter into_iter";
constexpr std::string_view copied_array =
    "array array! tensor matrix vector vec vec! svector smatrix mvector sa copy deepcopy clone "
    "to_vec "
    "from_vec arr1 arr2 collect vector! dvector!";
constexpr std::string_view roots = "dsqrt qsqrt sqrtl sqrtq sunrsqrt petscsqrtreal squareroot";

Value pi(std::size_t line) {
  return {line, Formula{Formula::Kind::name, "pi"}, Type::wide, std::numbers::pi};
}

std::size_t length_in(const Value& x) {
  return static_cast<std::size_t>(std::clamp(x.estimate, 0.0, 1e3));
}

void set_sharing(Value& value, bool is_shared) {
  value.is_shared = is_shared && value.is_list();
  for (Value& item : value.items) set_sharing(item, is_shared);
}

// NumPy gives an array the widest type of its entries.
Type as_array(Value& value) {
  if (!value.is_list()) return value.type;
  Type type = value.items.empty() ? Type::wide : Type::integer;
  for (Value& item : value.items) type = std::max(type, as_array(item));
  value.is_plain = false;
  return type;
}

// f(x, y, key=z), or x.f(y, key=z).
class Call {
 public:
  Call(const Evaluator& at, const Reference::Link& link, std::size_t line, const Value* owner)
      : at_(at), name_(link.name), word_(lower_case(link.name)), line_(line), owner_(owner) {
    if (link.brackets.empty()) return;
    const auto [is_round, inside] = link.brackets[0];
    // Such as Matrix4 and Vector3d, which take their entries row after row.
    if (const std::size_t digit = word_.find_first_of("23456789");
        digit == 6 && among(word_.substr(0, 6), "vector matrix") && !type_named(word_, c))
      word_ = "svector";
    if (!is_round || (among(word_, "svector smatrix mvector vec!") && has_outside(inside, ","))) {
      list_ = inside;
      return;
    }
    for (const Tokens part : split_at(inside, ",")) {
      if (part.size() > 2 && part[1].is("=")) {
        keywords_.emplace_back(part[0].text, part.subspan(2));
      } else if (!part.empty()) {
        arguments_.push_back(part);
      }
    }
    if (!arguments_.empty() && arguments_.back().size() > 2 &&
        arguments_.back().end()[-3].is("fill")) {
      word_ = arguments_.back().back().text;  // Armadillo's vec(n, fill::zeros)
      arguments_.pop_back();
    }
  }

  // Nothing if the function is not known, or has an argument that is not.
  std::optional<Value> result() {
    std::optional<Value> value = evaluate();
    return !has_more() && keywords_.empty() ? value : std::nullopt;
  }

 private:
  [[nodiscard]] bool has_more() const {
    return owner_ != nullptr || list_ || taken_ < arguments_.size();
  }
  Value next() {
    if (!has_more()) throw Doubt{line_, quote(word_) + " lacks an argument"};
    if (list_) return at_.list_of(*std::exchange(list_, {}), ']', line_);
    return owner_ != nullptr ? *std::exchange(owner_, nullptr) : at_.value_of(arguments_[taken_++]);
  }

  std::optional<Tokens> option(std::string_view keys, bool may_be_next) {
    const auto found =
        std::ranges::find_if(keywords_, [&](auto& x) { return among(x.first, keys); });
    if (found == keywords_.end())
      return may_be_next && taken_ < arguments_.size() ? std::optional(arguments_[taken_++])
                                                       : std::nullopt;
    const Tokens tokens = found->second;
    keywords_.erase(found);
    return tokens;
  }

  // Any name may stand for a precision, as in real(x, wp) and array(x, dtype=y.dtype).
  std::optional<Type> precision() {
    option("device", false);
    const bool may_be_next =
        taken_ < arguments_.size() && (at_.is(fortran) || arguments_[taken_][0].is_name());
    const std::optional<Tokens> words = option("dtype kind", may_be_next);
    if (!words) return std::nullopt;
    if (has_anywhere(*words, "sp 4 real32")) return Type::single;
    return type_in(words->last(1), at_.language).value_or(Type::wide);
  }

  std::optional<Type> leading_type() {
    if (taken_ == arguments_.size() || owner_ != nullptr || !at_.is(julia)) return std::nullopt;
    std::optional<Type> type = type_in(arguments_[taken_].first(1), julia);
    if (!type && word_ == "convert") type = Type::wide;
    if (type) ++taken_;
    return type;
  }

  std::optional<Value> evaluate() {
    if (owner_ != nullptr && word_ == "t") return transposed(next());
    if (among(word_, "transpose permutedims")) return transposed(next());
    if (among(word_, roots)) return applied("sqrt", next());
    if (among(word_, "cospi sinpi"))
      return applied(word_.substr(0, 3), at_.combine(pi(line_), '*', next()));
    if (is_elementary(word_)) return applied(word_, next());
    if (among(word_, "fraction rational pow powl powi powf")) {
      Value left = converted(next(), Type::wide);
      if (!has_more()) return left;
      return at_.combine(std::move(left), word_.starts_with("pow") ? '^' : '/', next());
    }
    if (among(word_, "zeros spzeros empty")) return room();
    if (word_ == "ones") return filled(room(), number("1"));
    if (word_ == "fill" && at_.is(julia)) {
      const Value entry = next();
      if (entry.is_list()) throw Doubt{line_, "its rows would all be one row"};
      return filled(room(), entry);
    }
    if (among(word_, "concatenate hstack vstack vcat append") && owner_ == nullptr)
      return joined_lists();
    if (among(word_, "one zero") && owner_ == nullptr && (!has_more() || leading_type()))
      return converted(number(word_ == "one" ? "1" : "0"), Type::wide);
    if (word_ == "from_row_slice") return by_rows();
    if (word_ == "from_shape_vec" && arguments_.size() == 2) {
      const Tokens shape = arguments_[taken_++];
      Value list = next();
      if (!has_anywhere(shape, ",")) return list;
      const Value extents = extents_in(shape, list.items.size());
      return in_rows(list, extents.items.size() == 2 ? length_in(extents.items[1]) : 0);
    }
    if (word_ == "map" && owner_ != nullptr && arguments_.size() == 1 && arguments_[0].size() > 3 &&
        arguments_[0][0].is("|")) {
      const Tokens closure = arguments_[taken_++].subspan(1);
      const std::size_t bar = find_outside(closure, "|");
      return at_.mapped(closure.first(bar), closure.subspan(std::min(bar + 1, closure.size())),
                        collected(next().items, [](auto& x) { return std::vector{x}; }), line_);
    }
    if (word_ == "shape" && at_.is(fortran)) {
      const Value matrix = next();
      if (!matrix.is_matrix()) return std::nullopt;
      return Value{.items = {count(matrix.items.size()), count(matrix.items[0].items.size())}};
    }
    if (word_ == "sum") return sums();
    if (word_ == "reshape") return reshaped();
    if (word_ == "diag" && !at_.is(julia)) {
      const Value entries = next();
      const std::optional<Tokens> offset = option("k", true);
      if (!offset || at_.whole_number(*offset) != -1) return std::nullopt;
      return below_diagonal(entries);
    }
    if (among(word_, "convert parse map")) {
      const std::optional<Type> type = leading_type();
      return type ? std::optional(converted(next(), *type)) : std::nullopt;
    }
    return wrapped();
  }

  [[nodiscard]] Value number(const char* digits) const {
    return literal({Token::Kind::number, digits, line_, true}, julia);
  }

  [[nodiscard]] Value count(std::size_t n) const { return number(std::to_string(n).c_str()); }

  static Value filled(Value room, const Value& entry) {
    if (!room.is_list()) return converted(entry, room.type);
    if (!room.is_sized) throw Doubt{entry.line, "its length is not known"};
    for (Value& item : room.items) item = filled(std::move(item), entry);
    room.line = entry.line;
    return room;
  }

  std::optional<Value> wrapped() {
    const bool is_defined = at_.type_names != nullptr && at_.type_names->contains(name_);
    std::optional<Type> type =
        is_defined ? at_.type_names->at(name_) : type_named(word_, at_.language);
    const bool copies = among(word_, copied_array);
    if (!type && !copies && !among(word_, same_number) && !among(word_, same_array))
      return std::nullopt;
    Value value = next();
    if (at_.is(c) && copies && !value.is_list()) return std::nullopt;  // it is a length
    if (at_.is(fortran) && word_ == "real") type = Type::single;
    if (const std::optional<Type> stated = precision()) type = stated;
    if (word_ == "copy" && value.is_plain) {
      value.is_shared = false;  // but its rows still are
      return value;
    }
    if (copies) set_sharing(value, false);
    if (at_.is(python) && value.is_list()) type = type.value_or(as_array(value));
    return type ? converted(std::move(value), *type) : value;
  }

  Value room() {
    const std::optional<Type> leading = leading_type();
    std::vector<Subscript> shape;
    const auto add = [&](const Value& length) {
      shape.push_back(
          {at_.origin(), at_.origin() + static_cast<int>(std::clamp(length.estimate, 0.0, 1e6))});
    };
    try {
      do {
        const Value size = next();
        std::ranges::for_each(size.is_list() ? size.items : std::vector{size}, add);
      } while (has_more() && !at_.is(python));
    } catch (const Doubt&) {  // its size is not known
      shape.assign(1, {at_.origin()});
      if (!at_.is(python)) taken_ = arguments_.size();
    }
    if (at_.is(matlab) && shape.size() == 1 && shape[0].to) shape.push_back(shape[0]);
    if (at_.is(matlab) && shape.size() == 2 && (shape[0].to == 2 || shape[1].to == 2))
      shape = {shape[shape[0].to == 2 ? 1 : 0]};  // a row or a column
    const Type type = precision().value_or(leading.value_or(Type::wide));
    return converted(zeros(shape, line_), type);
  }

  std::optional<Value> sums() {
    const bool adds_columns = !arguments_.empty() && owner_ == nullptr &&
                              arguments_[0].size() > 1 && arguments_[0][0].is("eachcol");
    if (adds_columns) arguments_[0] = arguments_[0].subspan(1);
    const Value array = next();
    const std::optional<Tokens> axis = option("axis dim dims", true);
    if (!axis && array.is_list() && !array.is_matrix())
      return row_sums({.items = {array}}).items[0];
    if (!axis && at_.is(matlab)) return row_sums(transposed(array));
    if (axis ? at_.whole_number(*axis) != at_.origin() + 1 && at_.whole_number(*axis) != -1
             : !adds_columns)
      return std::nullopt;
    return row_sums(array);
  }

  // Vectors end to end, or with vstack one below the other.
  std::optional<Value> joined_lists() {
    Value pieces = next();
    if (at_.is(julia) || word_ == "append") pieces = {.items = {pieces}};
    while (has_more() && (at_.is(julia) || word_ == "append")) pieces.items.push_back(next());
    Value list{.line = line_, .first = at_.origin(), .is_sized = true};
    for (const Value& piece : pieces.items) {
      if (piece.is_matrix() && word_ != "vstack") return std::nullopt;
      if (piece.is_list() && !piece.is_sized)
        throw Doubt{line_, "the length of a list is not known"};
      const bool is_one = word_ == "vstack" ? !piece.is_matrix() : !piece.is_list();
      std::ranges::copy(is_one ? std::vector{piece} : piece.items, std::back_inserter(list.items));
    }
    set_sharing(list, false);
    return converted(list, as_array(list));
  }

  // After the numbers of rows and of columns, if those are given.
  Value by_rows() {
    Value value = next();
    if (!has_more()) return value;
    const std::size_t columns = length_in(next());
    return in_rows(next(), columns);
  }

  // (n, n) is a square, whatever n is.
  [[nodiscard]] Value extents_in(Tokens shape, std::size_t entries) const {
    const std::vector<Tokens> sides = split_at(Cursor{shape}.pass(), ",");
    if (sides.size() != 2 ||
        !std::ranges::equal(sides[0], sides[1], {}, &Token::text, &Token::text))
      return at_.value_of(shape);
    const Value side = count(std::lround(std::sqrt(entries)));
    return {.items = {side, side}};
  }

  // NumPy fills by rows, and the others by columns.
  std::optional<Value> reshaped() {
    const Value list = next();
    const std::optional<Tokens> stated = option("shape", false);
    if (!stated && taken_ == arguments_.size()) return std::nullopt;
    Value shape = extents_in(stated ? *stated : arguments_[taken_++], list.items.size());
    if (!shape.is_list() && has_more()) shape = Value{.items = {shape, next()}};
    const std::optional<Tokens> order = at_.is(fortran) ? option("order", false) : std::nullopt;
    if (shape.items.size() != 2 || shape.items[0].estimate < 1 ||
        shape.items[0].estimate * shape.items[1].estimate != static_cast<double>(list.items.size()))
      return std::nullopt;
    const bool by_rows =
        at_.is(python) ||
        (order && selected(at_.value_of(*order), std::array{Subscript{1}}, line_).estimate == 2);
    if (!by_rows && at_.origin() == 0) return std::nullopt;
    const Value rows =
        in_rows(list, static_cast<std::size_t>(shape.items[by_rows ? 1 : 0].estimate));
    return by_rows ? rows : transposed(rows);
  }

  const Evaluator& at_;
  std::string name_, word_;
  std::size_t line_;
  const Value* owner_;
  std::optional<Tokens> list_;  // as in T[1, 2]
  std::vector<Tokens> arguments_;
  std::vector<std::pair<std::string, Tokens>> keywords_;
  std::size_t taken_ = 0;
};

Doubt unknown(const Reference& reference) {
  return {reference.line,
          quote(reference.path()) + " is neither a known function nor given a value above"};
}

}  // namespace

Value Evaluator::value_of(const Reference& reference) const {
  for (std::size_t count = reference.links.size(); count > 0 && look_up; --count) {
    if (const Value* known = look_up(reference, count)) {
      Value value = followed(*known, reference, count - 1);
      if (!value.is_list()) value.line = reference.line;
      return value;
    }
  }
  // Before a function may stand its module.
  const auto called =
      std::ranges::find_if(reference.links, [](auto& x) { return !x.brackets.empty(); });
  if (called == reference.links.end()) {
    if (is(plain) && reference.last().name == "null") return blank();
    if (is(c) && reference.path() == "nil") return {.line = reference.line};  // Go's empty row
    const std::string name = lower_case(reference.last().name);
    if (name == "m_sqrt2" || (reference.links.size() > 1 && among(name, "sqrt2 sqrt3")))
      return applied("sqrt",
                     literal({Token::Kind::number, {name.back()}, reference.line, true}, c));
    if (!among(name, "pi m_pi π")) throw unknown(reference);
    return pi(reference.line);
  }
  Reference::Link function = *called;
  if (function.name == "new" && called != reference.links.begin()) function.name = called[-1].name;
  // Julia's typeof(h)[...], and SMatrix{2, 2}(...), which takes its entries column after column.
  const bool has_type =
      is(julia) && function.brackets.size() > 1 && among(function.name, "typeof eltype SMatrix");
  const bool has_shape = has_type && function.name == "SMatrix";
  if (has_type) function = {"SVector", {function.brackets[1]}};
  std::optional<Value> result = Call(*this, function, reference.line, nullptr).result();
  if (!result) throw unknown(reference);
  if (has_shape && !result->is_matrix()) {
    if (!result->is_list()) result = Value{.line = reference.line, .items = {*result}, .first = 1};
    result =
        transposed(in_rows(*result, whole_number(split_at(called->brackets[0].inside, ",")[0])));
  }
  return followed(*result, reference, called - reference.links.begin(), has_type ? 2 : 1);
}

Value Evaluator::followed(const Value& start, const Reference& reference, std::size_t first,
                          std::size_t brackets_taken) const {
  std::optional<Value> value;
  const auto take = [&](Value part) {
    if (brackets_taken == 0 && !reference.links[first].name.empty()) set_sharing(part, true);
    value = std::move(part);
  };
  for (std::size_t i = first; i < reference.links.size(); ++i) {
    const Reference::Link& link = reference.links[i];
    if (i > first) {
      if (!value) take(start);
      value = Call(*this, link, reference.line, &*value).result();
      if (!value) throw unknown(reference);
    }
    for (std::size_t k = i > first ? 1 : brackets_taken; k < link.brackets.size(); ++k) {
      const std::vector<Subscript> place = subscripts_in(link.brackets[k].inside);
      if (origin() == 1 && place.size() == 1 && (value ? *value : start).is_matrix() &&
          !(is(julia) && k + 1 < link.brackets.size())) {
        throw Doubt{reference.line, "a matrix has one subscript"};
      }
      take(selected(value ? *value : start, place, reference.line));
    }
  }
  if (!value) take(start);
  charge(value->bytes(), reference.line);
  return *std::move(value);
}

}  // namespace clausius::detail::pasted
