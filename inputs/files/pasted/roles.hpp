// Decides which arrays are the weights, the nodes and the embedded weights of a matrix.
#pragma once

#include "clausius/files/pasted/sections.hpp"

namespace clausius::detail::pasted {

inline constexpr std::string_view embedded_words =
    "bhat bstar bembed bembedded bemb bh blow bloworder b2 αeest chat cstar ch cprime";
inline constexpr std::string_view error_words = "berror berr cerror cerr error err er ec ct db dc";

/// Nothing unless it is a vector that can be read.
std::optional<Row> numbers_of(const Family& family);
bool sums_to(const Family& family, double total);
bool is_zero(const Row& row);

class TableReader {
 public:
  /// The variables that the table takes are added to `used`.
  TableReader(const Candidate& table, const std::vector<Candidate>& all,
              const std::deque<Section>& sections, Language language,
              std::set<const Binding*>& used);
  /// Throws Doubt.
  Draft read();

 private:
  using Vouches = std::function<bool(const Family&)>;
  using Fits = std::function<bool(const Family&, const Row&)>;

  // roles_by_name.cpp
  [[noreturn]] static void refuse(const Family& family, const std::string& why);
  Draft euler(const Convention& convention);
  Entries take(const Family& family, bool as_matrix = false);
  [[nodiscard]] bool is_used(const Family& family) const;
  [[nodiscard]] bool is_of_a_rival(const Family& family) const;
  [[nodiscard]] bool is_owned(const Family& family, std::string_view words) const;
  [[nodiscard]] bool is_free_vector(const Family& family) const;
  [[nodiscard]] std::vector<const Family*> named(std::string_view words,
                                                 const Vouches& fits_apart) const;
  void require_none_unread(std::string_view words);
  std::optional<Entries> vector_named(std::string_view words, std::string_view role);
  void take_embedded(Parts& parts);
  void check_kind() const;
  void check_the_rest(const Parts& parts, Draft& draft);

  // roles_by_numbers.cpp
  Entries take_part(const Family& whole, const Value& part, const std::string& which);
  void take_pair(Parts& parts);
  void take_stack(Parts& parts, const Value& whole);
  [[nodiscard]] std::vector<const Family*> vectors_beside(const std::vector<Row>& a,
                                                          const Fits& fits) const;
  void take_weights_by_their_numbers(Parts& parts);
  bool take_embedded_by_their_numbers(Parts& parts, const Draft& draft);
  bool take_nodes_by_their_numbers(Parts& parts, const Draft& draft);
  static bool is_exactly(const Draft& draft, const Row& nodes);
  void require_no_weights(const Family& x, const Row& row, const Parts& parts,
                          const Draft& draft) const;

  const Candidate& table_;
  Candidate bare_;  // with neither prefix nor suffix
  Language language_;
  std::set<const Binding*>& used_;
  std::vector<const Candidate*> rivals_;  // in its section
  bool is_bare_free_ = true;
  std::vector<const Family*> own_, outer_, apart_;
  std::vector<Doubt> warnings_;
};

}  // namespace clausius::detail::pasted
