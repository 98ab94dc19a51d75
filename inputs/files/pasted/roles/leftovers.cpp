// What a table has not taken may show that it was misread.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/roles/casting.hpp"

namespace clausius::detail::pasted {

// Is it plainly a part, which no other name has given?
bool Casting::is_missed(const Neighbour& unread) const {
  const Part& part = *unread.part;
  if (part.stem.empty()) return part.stands_with(matrix());
  const bool is_one_number =
      part.numbered && (part.members.size() == 1 || !part.members.back().binding->is_assigned);
  if (is_one_number && !part.has_numbers()) return false;
  const auto is_unnamed = [](const Line* x) { return x == nullptr || x->role == Role::none; };
  switch (unread.role) {
    case Role::none: return false;
    case Role::weights: return is_unnamed(weights_);
    case Role::nodes: return is_unnamed(nodes_);
    case Role::diagonal: return true;
    default:
      return embedded_ == nullptr && (unread.role == Role::embedded || part.has_numbers() ||
                                      among(unread.word, "berror berr btilde"));
  }
}

// Other kinds of method use the same letters.
void Casting::require_no_other_kind() const {
  for (const Neighbour& kin : around_->neighbours) {
    const Part& part = *kin.part;
    const auto is_related = [&](const Part* x) { return x->takes_in(part) || part.takes_in(*x); };
    const bool is_of_vectors =
        part.numbered && (kin.word == "b" || part.members[0].label[0].size() == 1);
    if (kin.is_at_hand() && among(kin.word, "b c alpha beta α β gamma γ") && part.has_numbers() &&
        part.is_matrix() && !is_of_vectors && std::ranges::none_of(parts_, is_related) &&
        !is_dense_output(part.rows(), draft_.b))
      refuse(part,
             "is a second matrix beside " + matrix().title() + ", as in a method of another kind");
  }
  // One of that method's two sets of weights sums to 1/2.
  for (const Line* x : around_->named(Role::nystrom)) {
    if (std::min(std::abs(sum_of(x->row) - 0.5), std::abs(sum_of(draft_.b) - 0.5)) < 0.25)
      refuse(*x->part,
             "may make this a Nyström method; if they are embedded weights, call them bhat");
  }
}

// A part may be unreadable, and a slip spoils the sums by which one of another name is known.
void Casting::require_no_spoilt_part() const {
  for (const Neighbour& kin : around_->neighbours) {
    if (!kin.part->entries && kin.is_at_hand() && is_missed(kin)) throw Doubt{kin.part->doubt};
  }
  const bool may_lack_weights =
      embedded_ == nullptr || weights_ == nullptr || weights_->role == Role::none;
  for (const Line& x : around_->lines) {
    if (!is_free(x) || x.is_piece || x.row.size() > stages() + 1 || x.row.size() + 3 < stages() ||
        holds_the_row_sums(as_nodes(x), draft_.a))
      continue;
    const auto [equal, unequal] = agreement_of(draft_.a, as_nodes(x));
    const bool may_be_nodes =
        x.word.starts_with('c') || (nodes_ == nullptr && x.is_beside && count_nonzero(x.row) > 1);
    if (equal >= unequal && equal > (may_be_nodes ? 0 : 1))
      refuse(*x.part,
             "looks like the nodes, but is not quite the row sums: if it is them, call it c");
    if (!x.is_beside || x.row.size() < stages()) continue;
    const bool is_an_argument =
        x.part->stem.empty() && x.part->stands_with(matrix()) && !x.is_shared;
    if (is_an_argument && nodes_ == nullptr)
      refuse(*x.part, "may be weights with a wrong sum, or wrong nodes: call them b and c");
    const bool has_no_sum =
        !sums_to(x.row, 1) &&
        (!sums_to(x.row, 0) || (weights_ == nullptr && count_nonzero(x.row) == 0));
    const bool is_cut_to_integers = std::ranges::any_of(
        x.row, [](const Cell& y) { return y && y->loss.kind == Value::Loss::Kind::cut; });
    const bool is_suspect =
        is_an_argument || is_cut_to_integers || (stages() > 2 && may_be_weights(x.row));
    if (may_lack_weights && is_suspect && has_no_sum)
      refuse(*x.part, "may be weights with a wrong sum: if so, call it b or bhat");
  }
}

void Casting::warn_of_leftovers() {
  const Rows& a = draft_.a;
  if (sum_of(a[0]) != 0 && is_lower(columns_of(a), 0)) {
    const std::string why =
        "has entries only above its diagonal. If the code takes its columns for the stages, its "
        "transpose is the method";
    if (around_->language == Language::fortran) refuse(matrix(), why);  // which is usual there
    draft_.warnings.push_back({matrix().line(), matrix().title() + " " + why});
  }
  for (const Binding* x : matrix().section->bindings) {
    const auto is_made_of_it = [&](const Family::Member& member) {
      return member.binding->inputs.contains(x);
    };
    if (!among(x->variable->path, "gamma γ") || !x->value || a.back().size() >= stages() ||
        std::ranges::any_of(matrix().members, is_made_of_it))
      continue;
    const std::string name = quote(x->variable->path);
    if (weights_ == nullptr)
      throw Doubt{x->line,
                  name + " may be the diagonal of " + matrix().title() + ": write that out"};
    draft_.warnings.push_back({x->line, name + " is not taken for the diagonal"});
  }
  std::vector<std::string> titles;
  for (const Neighbour& kin : around_->neighbours) {
    const Part& part = *kin.part;
    if (kin.is_at_hand() && part.has_numbers() && !part.stem.empty() && titles.size() < 6 &&
        std::ranges::none_of(parts_, [&](const Part* x) { return x->takes_in(part); }))
      titles.push_back(titles.size() < 5 ? part.title() : "more");
  }
  if (!titles.empty()) readings_.push_back("not taken: " + listed(titles));
}

}  // namespace clausius::detail::pasted
