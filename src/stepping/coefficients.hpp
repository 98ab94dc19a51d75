// A scheme as data: what `analyse` reads. A scheme offers it by a member of its own, which a
// derived type does not inherit, since that may step otherwise:
//
//   std::optional<Coefficients> coefficients() const;
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "clausius/scalar/quad.hpp"

namespace clausius {

class Scheme;

/// How a coefficient stands in its file.
struct Spelling {
  std::string text;
  std::size_t line = 0;
  std::string entry{};  ///< its name there, if that is another
};

struct Coefficients {
  using List = std::vector<Quad>;
  using Rows = std::vector<List>;

  enum class Kind : std::uint8_t {
    runge_kutta,
    additive,
    partitioned,
    nystrom,
    low_storage,
    splitting,
    composition
  };
  static constexpr std::array kind_names{"runge-kutta", "additive",  "partitioned", "nystrom",
                                         "low-storage", "splitting", "composition"};

  /// What takes the place of the exact Y in a splitting.
  struct Solver {
    std::string name;
    int order = 1;
    bool is_sharp = false;  ///< every Y is one step of one method, of no higher order
  };

  Kind kind = Kind::runge_kutta;
  /// By their keys in a scheme file, such as "b" or "reversible.a". An empty one is not given.
  std::map<std::string, List> lists{};
  std::map<std::string, Rows> matrices{};
  std::optional<int> embedded_order{};
  std::optional<int> dense_order{};
  std::string flows{};  ///< of a splitting: A, B, Y or R, for each of its "stages"
  std::optional<Solver> solver{};
  std::shared_ptr<const Scheme> base{};  ///< of a composition

  /// What a reader knows besides.
  struct Source {
    std::map<std::string, Spelling> spellings{};  ///< by entry, such as "a[6][3]"
    /// The value that a text would have in this file.
    std::function<std::optional<Quad>(const std::string&)> evaluate{};
    std::string toml{};                          ///< the text of a scheme file
    std::string understood{};                    ///< what was made of a pasted table
    std::vector<std::size_t> nodes_from_rows{};  ///< those of "c" that it does not give
  };
  std::shared_ptr<const Source> source{};

  [[nodiscard]] bool is_tableau() const { return kind < Kind::splitting; }
};

namespace detail {

template <class S>
concept HasCoefficients =
    std::same_as<decltype(&S::coefficients), std::optional<Coefficients> (S::*)() const>;

/// How far past the diagonal the entries reach: 0 if explicit, 1 if diagonally implicit.
inline std::size_t reach_of(const Coefficients::Rows& a) {
  std::size_t reach = 0;
  for (std::size_t i = 0; i < a.size() && reach < 2; ++i) {
    for (std::size_t j = i; j < a[i].size(); ++j) {
      if (!is_zero(a[i][j])) reach = std::max(reach, j == i ? 1 : a.size());
    }
  }
  return reach;
}

/// "b[1]", for the key "b" and the index 0.
inline std::string entry_name(const std::string& key, std::size_t index) {
  return key + "[" + std::to_string(index + 1) + "]";
}

}  // namespace detail
}  // namespace clausius
