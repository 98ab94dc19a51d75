#include "clausius/files/pasted/roles/attempt.hpp"

#include <algorithm>

#include "clausius/files/pasted/roles/casting.hpp"

namespace clausius::detail::pasted {
namespace {

// What is typed, but for zeros.
std::vector<std::string> texts_of(const Rows& rows) {
  std::vector<std::string> texts;
  for (const Row& row : rows) {
    for (const Cell& x : row) {
      if (x && !x->is_zero()) texts.push_back(x->text());
    }
  }
  return texts;
}

Casting best_casting(const Surroundings& around, int& most_evidence) {
  const Part& matrix = *around.matrix.part;
  const auto doubt = [&](const char* why) { return Doubt{matrix.line(), matrix.title() + why}; };
  const bool is_flat = !matrix.is_matrix() && matrix.has_numbers();
  Doubt failure =
      is_flat ? doubt(" is not made of rows, and no nodes confirm a triangle or a square of them")
              : doubt(" looks like a Butcher matrix: if so, call it a and the weights b");
  std::vector<Casting> convincing;
  const std::vector<Layout> layouts = layouts_of(matrix, around.language);
  for (const Layout& layout : layouts) {
    const int of_last_row = quadrature_order(layout.a.back(), layout.a);
    most_evidence = std::max(most_evidence, of_last_row - (layout.kind.is_simple() ? 1 : 2));
    try {
      const Casting casting(around, layout);
      most_evidence = std::max(most_evidence, casting.evidence());
      if (casting.is_convincing()) convincing.push_back(casting);
    } catch (const Doubt& misfit) {
      if (&layout == layouts.data() && around.matrix.is_lettered() && !is_flat) failure = misfit;
    }
  }
  if (convincing.empty()) throw Doubt{failure};
  const Casting& best = *std::ranges::max_element(convincing, {}, &Casting::score);
  const auto is_as_good = [&](const Casting& x) {
    return x.form().kind.is_simple() && x.score() == best.score();
  };
  if (std::ranges::count_if(convincing, is_as_good) > 1)
    throw doubt(" may be implicit, or lack its empty first row: write out its zeros");
  return best;
}

void note_named_weights(Attempt& attempt, const Surroundings& around) {
  const Part& matrix = attempt.part();
  for (const Neighbour& kin : around.neighbours) {
    const Part& weights = *kin.part;
    if (kin.role != Role::weights || !kin.is_at_hand()) continue;
    attempt.has_named_weights |= weights.has_numbers()
                                     ? !weights.numbered || matrix.numbered || matrix.has_numbers()
                                     : matrix.has_numbers() && !weights.entries;
    if (around.matrix.is_lettered() || around.form != nullptr) attempt.parts.insert(&weights);
  }
}

// A class may take all three parts from another file, and a function may derive two from the nodes.
bool is_computed(const Matrix& matrix, bool is_kept_like_a_table) {
  const Section& section = *matrix.part->section;
  const auto find = [&](const char* word) {
    const auto part =
        std::ranges::find(section.parts, std::vector<std::string>{word}, &Part::words);
    return part == section.parts.end() ? nullptr : &*part;
  };
  const Part* const nodes = find("c");
  if (matrix.letter != Matrix::Letter::a || find("b") == nullptr || nodes == nullptr) return false;
  return nodes->entries ? is_kept_like_a_table && nodes->has_numbers()
                        : section.scope->kind == Scope::Kind::type;
}

bool is_a_triangle(const Part& part) {
  const Rows rows = part.rows();
  if (rows.size() < 2 || !is_lower(rows, 1) || texts_of(rows).empty()) return false;
  if (part.numbered && part.entries->all.size() > 5) return true;
  return is_regular(rows) && (is_lower(rows, 0) || rows[0].size() < rows.back().size());
}

}  // namespace

Attempt attempt_at(Surroundings around) {
  const Part& matrix = *around.matrix.part;
  Attempt attempt{&around.matrix, {}, matrix.doubt, {&matrix}};
  try {
    if (matrix.entries) around.list_lines();
    note_named_weights(attempt, around);
    if (!matrix.entries) return attempt;
    if (matrix.entries->all.empty() && around.named(Role::weights).empty())
      throw Doubt{matrix.line(), matrix.title() + " has no numbers"};
    Casting casting = best_casting(around, attempt.evidence);
    attempt.parts = casting.parts();
    attempt.draft = casting.finish();
    attempt.parts = casting.parts();
    attempt.form = casting.form();
  } catch (const Doubt& doubt) {
    attempt.doubt = doubt;
    // Weights that cannot be read are the likelier cause.
    for (const Part* x : attempt.parts) {
      if (!x->entries) attempt.doubt = x->doubt;
    }
  }
  return attempt;
}

bool Attempt::repeats(const Attempt& table) const {
  if (!table.draft || !(part().takes_in(table.part()) || table.part().takes_in(part())))
    return false;
  const auto numbers_of = [](const Draft& x) {
    return std::pair(texts_of(x.a), texts_of({x.b, x.c, x.b_embedded, x.b_error}));
  };
  if (draft && numbers_of(*draft) == numbers_of(*table.draft)) return true;
  return std::ranges::all_of(parts, [&](const Part* own) {
    return std::ranges::any_of(table.parts, [&](const Part* other) {
      return texts_of(own->rows()) == texts_of(other->rows());
    });
  });
}

bool Attempt::departs_from(const Form& usual) const {
  return std::ranges::any_of(parts, [&](const Part* x) {
    const std::string& place = x->front().place;
    return x->stem.empty() && usual.roles.contains(place) && form.roles.contains(place) &&
           usual.roles.at(place) != form.roles.at(place);
  });
}

bool Attempt::looks_like_a_table(const Form* form_of_others,
                                 const std::set<const Binding*>& taken) const {
  const Part& array = part();
  const bool is_kept_like_one = form_of_others != nullptr;
  if (has_named_weights &&
      (matrix->is_lettered() || is_kept_like_one || array.front().is_spelt_in_rows))
    return true;
  if (array.entries && !array.entries->length && texts_of(array.rows()).empty())
    return false;  // it only clears room
  if (!array.has_numbers()) return !array.entries && is_computed(*matrix, is_kept_like_one);
  if (is_kept_like_one && (array.is_matrix() || !array.entries || form_of_others->kind.is_folded))
    return true;
  // Weights are known by their sum, or by the nodes that come with them.
  bool stands_with_weights = false;
  int as_long = 0;
  for (const Part& x : array.section->parts) {
    if (&x == &array || !x.stands_with(array) || !x.entries || x.entries->all.empty() ||
        x.is_matrix() || taken.contains(&x.front()))
      continue;
    as_long += static_cast<int>(array.is_matrix() && x.entries->length == array.rows().size());
    stands_with_weights |=
        as_long > 1 || (x.entries->all.size() > 1 && may_be_weights(x.rows()[0]));
  }
  const bool is_plainly_named =
      matrix->is_lettered() && (matrix->tag.empty() || array.words.back() == "a");
  const bool is_called_one = array.is_called("butcher tableau") && array.front().is_spelt_in_rows;
  if (!array.entries) return is_plainly_named || is_called_one || stands_with_weights;
  if (!array.is_matrix()) return evidence > (stands_with_weights ? 0 : 2);
  if (array.numbered)
    return !(array.members.size() == 1 && array.front().value->is_list()) &&
           (is_plainly_named || is_a_triangle(array));
  return is_plainly_named || stands_with_weights || evidence > 0 || is_a_triangle(array);
}

}  // namespace clausius::detail::pasted
