// A name with its owners and its brackets: B->A[1][0], a(2, :), a_{21}, np.array(x).T, t["b"].
#pragma once

#include "clausius/files/pasted/tokens.hpp"

namespace clausius::detail::pasted {

struct Reference {
  /// Subscripts or arguments.
  struct Bracket {
    bool is_round;
    Tokens inside;
  };
  struct Link {
    std::string name;
    std::vector<Bracket> brackets{};
  };

  std::vector<Link> links{};  // never empty
  std::size_t line = 0;
  bool is_own = false;  // it came after self or this

  [[nodiscard]] const Link& last() const { return links.back(); }
  /// Of the first `count` links, without the last one's brackets: "B.A", "methods[0].b".
  [[nodiscard]] std::string path(std::size_t count) const;
  [[nodiscard]] std::string path() const { return path(links.size()); }
};

/// The cursor must be at a name.
Reference read_reference(Cursor& cursor, Language language);
/// Any brackets and members that follow are added.
void read_links(Cursor& cursor, Language language, Reference& reference);

}  // namespace clausius::detail::pasted
