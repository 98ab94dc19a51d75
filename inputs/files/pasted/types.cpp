// The arithmetic that the names of types stand for.
#include <algorithm>

#include "clausius/files/pasted/expression.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Type = Value::Type;

constexpr std::string_view wide_types =
    "doub value t t1 t2 ft rt dble float64 f64 float128 quad big mpf decimal number type";
constexpr std::string_view single_types = "float32 f32 single sngl";
constexpr std::string_view integer_types =
    "int long short unsigned size_t integer int32 int64 int32_t int64_t i32 i64 u32 u64 usize bool "
    "char petscint sunindextype";

}  // namespace

std::optional<Type> type_named(const std::string& name, Language language) {
  const std::string word = lower_case(name);
  if (among(word, single_types) || (word == "float" && is_one_of(language, c, fortran)))
    return Type::single;
  // Eigen's VectorXi and Matrix3f.
  const bool is_eigens = word.size() == 8 && among(word.substr(0, 6), "vector matrix");
  if (is_eigens && word.ends_with('f')) return Type::single;
  if (among(word, integer_types) || (is_eigens && word.ends_with('i'))) return Type::integer;
  // Such as sunrealtype, RealT and value_type.
  std::string_view stem = word;
  for (const std::string_view ending : {"_type", "type", "_t", "t"}) {
    if (stem.ends_with(ending) && !stem.ends_with("float")) stem.remove_suffix(ending.size());
  }
  const bool is_wide = among(word, wide_types) || among(stem, "value time") ||
                       std::ranges::any_of(std::array{"real", "scalar", "float", "double"},
                                           [&](const char* x) { return stem.ends_with(x); });
  return is_wide && word != "time" ? std::optional(Type::wide) : std::nullopt;
}

std::optional<Type> type_in(Tokens words, Language language) {
  std::optional<Type> widest;
  for (Cursor in{words}; !in.done(); in.next()) {
    std::optional<Type> type = type_named(in.peek().text, language);
    if (language == fortran && in.sees("real") &&
        (!in.sees("( *", 1) || in.sees("4 sp real32", in.sees("kind", 2) ? 4 : 2))) {
      type = Type::single;
    }
    // As in long double, and Matrix<int, Scalar>.
    const bool is_entries = type && in.sees(",", -1) && in.sees(">", 1);
    if (in.sees("double") || is_entries || !widest) widest = type;
  }
  return widest;
}

}  // namespace clausius::detail::pasted
