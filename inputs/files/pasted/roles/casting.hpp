// Decides what the vectors near a matrix are. Names go first. Where they are silent, the numbers
// must speak: each node that is its row's sum, and each power that the weights integrate, counts.
#pragma once

#include "clausius/files/pasted/roles/surroundings.hpp"

namespace clausius::detail::pasted {

/// One layout, with the vectors that fit it. Its members throw Doubt.
class Casting {
 public:
  /// Takes the weights and the nodes. Throws if the layout does not fit them.
  Casting(const Surroundings& around, Layout layout);

  [[nodiscard]] int evidence() const { return evidence_; }
  /// Is that enough for all that was guessed?
  [[nodiscard]] bool is_convincing() const;
  /// To compare layouts by: the evidence, less one for each way in which this is not plain.
  [[nodiscard]] int score() const;
  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] const std::set<const Part*>& parts() const { return parts_; }

  /// Takes the other parts, and accounts for all else.
  Draft finish();

 private:
  struct Embedding {
    const Line* line;
    Role role;  // embedded or error
  };

  [[nodiscard]] const Part& matrix() const { return *around_->matrix.part; }
  [[nodiscard]] std::size_t stages() const { return draft_.a.size(); }
  [[nodiscard]] int order_of(const Row& weights) const {
    return order_but_for_a_slip(weights, draft_.a);
  }

  // casting.cpp
  [[noreturn]] static void refuse(const Part& part, const std::string& why);
  /// Refuses the table if this layout turns out the best, lest a worse one be taken.
  void doubt(const Part& part, const std::string& why);
  /// Returns what to call it.
  std::string take(const Line& line, Role role);
  /// Neither a part of the table, nor what one is made of.
  [[nodiscard]] bool is_free(const Line& line) const;
  [[nodiscard]] bool is_as_taught() const;
  void complete_matrix();
  [[nodiscard]] std::size_t rows_before_a_gap(std::size_t most) const;
  void fit_matrix();

  // weights.cpp
  void take_weights();
  [[nodiscard]] std::optional<Row> as_weights(const Line& line) const;
  const Line* weights_by_name(bool may_borrow);
  const Line* nodes_that_are_the_weights(const Line& named);
  const Line* weights_by_numbers();
  const Line* one_of(const Lines& all);
  [[nodiscard]] bool last_row_can_serve() const;
  void take_last_row();

  // nodes.cpp
  [[nodiscard]] Row as_nodes(const Line& line) const;
  [[nodiscard]] const Line* nodes_by_numbers() const;
  void take_nodes();
  void fit_nodes();

  // embedded.cpp
  [[nodiscard]] Row as_embedded(const Line& line) const;
  [[nodiscard]] Role embedding_by_name(const Line& line) const;
  [[nodiscard]] Role embedding_by_numbers(const Line& line) const;
  [[nodiscard]] std::vector<Embedding> embeddings() const;
  void take_embedded_row();
  void take_embedded();

  // leftovers.cpp
  [[nodiscard]] bool is_missed(const Neighbour& unread) const;
  void require_no_other_kind() const;
  void require_no_spoilt_part() const;
  void warn_of_leftovers();

  const Surroundings* around_;
  Layout layout_;
  Form form_;
  Draft draft_;
  std::set<const Part*> parts_;
  const Line* weights_ = nullptr;
  const Line* nodes_ = nullptr;
  const Line* embedded_ = nullptr;
  std::vector<std::string> readings_;  // that are special
  std::optional<Doubt> doubt_;
  int evidence_ = 0;
};

}  // namespace clausius::detail::pasted
