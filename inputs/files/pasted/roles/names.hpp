// What the names of a file's arrays say of them, and which of them go with a matrix.
#pragma once

#include "clausius/files/pasted/roles/sections.hpp"

namespace clausius::detail::pasted {

/// `either` is embedded weights or error weights, by its sum.
enum class Role : std::uint8_t { none, weights, nodes, embedded, error, either, diagonal, nystrom };

/// An array that may be a Butcher matrix.
struct Matrix {
  enum class Letter : std::uint8_t { a, b, unknown };  // Butcher's, or Fehlberg's older one

  const Part* part;
  Letter letter = Letter::unknown;
  std::vector<std::string> tag{};  // its other words, which the other parts may have too
  std::string before{}, after{};   // the same in one word with the letter, as in rkA and At

  explicit Matrix(const Part& array);
  [[nodiscard]] std::string typed_tag() const;
  [[nodiscard]] bool is_lettered() const { return letter != Letter::unknown; }
};

/// An array near a matrix.
struct Neighbour {
  const Part* part;
  std::string word;  // its name without the matrix's tag
  Role role;         // by that
  int closeness;
  bool is_own = true;      // no other matrix is closer to it
  bool is_shared = false;  // another is as close
  bool is_beside = true;   // in the same section
  bool is_apart = false;   // in another function, and no outer scope

  [[nodiscard]] bool is_at_hand() const { return is_own && is_beside; }
};

struct Directory {
  std::map<const Section*, std::vector<const Matrix*>> matrices;  // that can claim an array
  std::set<const Section*> lettered;  // that have a matrix called a or b
  std::multimap<const void*, const Part*> in_brackets;
};

std::vector<Neighbour> neighbours_of(const Matrix& matrix, const Directory& all,
                                     const std::deque<Section>& sections);

}  // namespace clausius::detail::pasted
