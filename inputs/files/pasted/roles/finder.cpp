// Reads each array that is shown to be a Butcher matrix, and lists all else that looks like one.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/roles/attempt.hpp"

namespace clausius::detail::pasted {
namespace {

using Letter = Matrix::Letter;

constexpr std::size_t most_tables = 1000;
constexpr int strong_evidence = 4;  // more than two stages can give with a slip

std::vector<std::string> names_of(const Scope* scope) {
  std::vector<std::string> names;
  for (; scope != nullptr; scope = scope->parent) {
    names.insert(names.begin(), {scope->name, scope->subject});
  }
  std::erase(names, "");
  return names;
}

// What RK4_TABLEAU and EULER_TABLEAU have in common.
std::string kind_of(const Part& part) {
  const bool has_one = !part.words.empty() && among(part.words.back(), "tableau table");
  return has_one ? '*' + part.words.back() : "";
}

class TableFinder {
 public:
  explicit TableFinder(const Source& source)
      : language_(source.language),
        outline_(outline_of(source)),
        variables_(variables_of(outline_, source)),
        sections_(sections_of(variables_, language_)) {}

  std::vector<Found> run() {
    list_matrices();
    std::vector<Attempt> failures;
    for (const Matrix& matrix : matrices_) {
      if (is_accounted_for(matrix) || (matrix.part->rows().size() > 2 && is_dense(matrix)))
        continue;
      Attempt attempt = attempt_at(matrix, nullptr);
      attempt.draft ? keep(std::move(attempt)) : failures.push_back(std::move(attempt));
    }
    // A table that is too small or too wrong to speak for itself is kept as the others are.
    learn_forms();
    for (Attempt& table : tables_) {
      const Form* form = form_of(table.part());
      if (form == nullptr || (table.evidence >= strong_evidence && !table.departs_from(*form)))
        continue;
      for (const Part* part : table.parts) taken_.erase(&part->front());
      table = attempt_at(*table.matrix, form);
      for (const Part* part : table.parts) account_for(*part);
    }
    std::ranges::stable_partition(failures, [](auto& x) { return x.part().is_matrix(); });
    for (Attempt& attempt : failures) {
      if (is_accounted_for(*attempt.matrix) || is_dense(*attempt.matrix)) continue;
      const Form* form = form_of(attempt.part());
      if (form != nullptr) attempt = attempt_at(*attempt.matrix, form);
      if (attempt.draft || attempt.looks_like_a_table(form, taken_)) keep(std::move(attempt));
    }
    std::vector<Found> found = collected(tables_, [&](const Attempt& x) { return settled(x); });
    for (const Section& section : sections_) add_lone_weights(found, section);
    return found;
  }

 private:
  // The plainest first. A list that is made of a21 and the like goes before them.
  void list_matrices() {
    for (const Section& section : sections_) {
      for (const Part& part : section.parts) {
        for (const void* bracket : part.front().brackets)
          directory_.in_brackets.emplace(bracket, &part);
        if (part.is_accessory()) {
          account_for(part);
        } else if (part.numbered
                       ? part.is_matrix() && (part.members.size() > 1 || part.is_called("a b"))
                       : part.front().is_assigned && (part.is_matrix() || !part.is_called("c"))) {
          matrices_.emplace_back(part);
        }
      }
    }
    for (Matrix& x : matrices_) {
      if (x.letter == Letter::b && !x.part->is_matrix() &&
          (x.part->entries || x.part->is_called("b")))
        x.letter = Letter::unknown;
    }
    std::ranges::stable_sort(matrices_, {}, [](const Matrix& x) {
      return std::tuple(!x.part->is_matrix() && x.letter != Letter::a, x.letter, x.part->numbered);
    });
    for (const Matrix& x : matrices_) {
      if (x.is_lettered() && x.part->has_numbers() &&
          (x.letter == Letter::a || x.part->members.size() > 1 || !x.part->numbered))
        directory_.lettered.insert(x.part->section);
      Rows rows = x.part->rows();
      std::erase_if(rows, std::mem_fn(&Row::empty));
      const bool is_squarish = std::abs(std::ssize(rows) - std::ssize(columns_of(rows))) <
                               (x.letter == Letter::a ? 4 : 2);
      if (x.part->has_numbers() && x.part->is_matrix() && is_squarish)
        directory_.matrices[x.part->section].push_back(&x);
    }
  }

  // The best attested tables go first, and of those the most usual.
  void learn_forms() {
    std::map<std::map<std::string, Role>, int> uses;
    for (const Attempt& x : tables_) ++uses[x.form.roles];
    std::vector<const Attempt*> models = collected(tables_, [](const Attempt& x) { return &x; });
    std::ranges::stable_sort(models, std::greater(), [&](auto* x) {
      return std::pair(std::min(x->evidence, strong_evidence), uses[x->form.roles]);
    });
    for (const Attempt* model : models) {
      const Part& part = model->part();
      const bool is_in_a_call = std::ranges::any_of(
          model->parts, [&](const Part* x) { return x != &part && x->stands_with(part); });
      for (const std::string& address :
           {part.address(), is_in_a_call ? part.front().place : "", kind_of(part)}) {
        if (model->evidence < 2 || address.empty()) continue;
        Form& form = forms_.try_emplace(address, model->form).first->second;
        form.steps_with_last_row |= model->form.steps_with_last_row;
        form.roles.insert(model->form.roles.begin(), model->form.roles.end());
      }
    }
  }

  [[nodiscard]] const Form* form_of(const Part& part) const {
    const auto found =
        forms_.find(forms_.contains(part.address()) ? part.address() : kind_of(part));
    return found == forms_.end() ? nullptr : &found->second;
  }

  void account_for(const Part& part) {
    for (const Family::Member& member : part.members) {
      taken_.insert(member.binding);
      ingredients_.insert(member.binding->inputs.begin(), member.binding->inputs.end());
    }
  }

  [[nodiscard]] bool is_accounted_for(const Matrix& matrix) const {
    const Part& part = *matrix.part;
    const bool is_ingredient = std::ranges::any_of(
        part.members, [&](auto& x) { return ingredients_.contains(x.binding); });
    return taken_.contains(&part.front()) ||
           (is_ingredient && part.entries && (part.numbered || !part.is_matrix()));
  }

  [[nodiscard]] bool is_dense(const Matrix& matrix) const {
    const Part& part = *matrix.part;
    return matrix.letter != Letter::a && std::ranges::any_of(tables_, [&](const Attempt& x) {
             const Part& other = x.part();
             return x.draft &&
                    (part.stands_with(other) ||
                     (other.section == part.section && !part.stem.empty())) &&
                    is_dense_output(part.rows(), x.draft->b);
           });
  }

  [[nodiscard]] Attempt attempt_at(const Matrix& matrix, const Form* form) const {
    const Part& part = *matrix.part;
    const bool is_short = !part.is_matrix() && part.entries && part.entries->all.size() < 3;
    if (matrix.letter != Letter::a && form == nullptr && (is_short || !part.has_numbers()))
      return {&matrix, {}, part.doubt, {&part}};
    return pasted::attempt_at(
        {matrix, language_, neighbours_of(matrix, directory_, sections_), taken_, form});
  }

  void keep(Attempt attempt) {
    const bool is_new =
        std::ranges::none_of(tables_, [&](const Attempt& x) { return attempt.repeats(x); });
    for (const Part* part : attempt.parts) account_for(*part);
    if (!is_new) return;
    if (tables_.size() >= most_tables)
      throw Doubt{attempt.part().line(), "the file has too many tables"};
    tables_.push_back(std::move(attempt));
  }

  [[nodiscard]] std::vector<std::string> names_for(const Matrix& matrix) const {
    const Part& part = *matrix.part;
    const Section& section = *part.section;
    std::vector<std::string> names = names_of(section.scope);
    const std::string label =
        part.front().label.empty() ? "line " + std::to_string(part.line()) : part.front().label;
    const bool is_nameless =
        section.scope->name.empty() && section.scope->parent != nullptr && tables_.size() > 1;
    if (section.is_one_of_several || is_nameless || part.stem.empty()) names.push_back(label);
    std::string tag = matrix.typed_tag();
    if (!matrix.is_lettered() || !(matrix.before + matrix.after).empty()) tag = part.stem;
    const auto others = std::ranges::count_if(tables_, [&](const Attempt& x) {
      return x.part().section == &section && x.matrix->is_lettered();
    });
    if (others > 1 || (!tag.empty() && (!part.front().variable->is_member ||
                                        (names.empty() && tables_.size() > 1))))
      names.push_back(tag.empty() ? part.stem : tag);
    return names;
  }

  [[nodiscard]] Found settled(const Attempt& table) const {
    Found found{names_for(*table.matrix), table.part().line(), table.draft, table.doubt};
    try {
      if (table.draft) require_settled(table);
    } catch (const Doubt& doubt) {
      found.draft.reset();
      found.doubt = doubt;
    }
    return found;
  }

  [[nodiscard]] bool has_a_table(const Section& section) const {
    return std::ranges::any_of(tables_, [&](auto& x) { return x.part().section == &section; });
  }

  void require_settled(const Attempt& table) const {
    const Section* own = table.part().section;
    const Scope* scope = own->scope;
    std::set<const Binding*> used;
    std::set<std::string> stems;
    for (const Part* part : table.parts) {
      for (const Family::Member& member : part->members) used.insert(member.binding);
      if (part->numbered) stems.insert(part->stem);
    }
    const auto is_of_another_table = [&](const Binding& binding) {
      return !used.contains(&binding) && std::ranges::any_of(tables_, [&](const Attempt& other) {
        const Section& section = *other.part().section;
        if (&section == own) return false;
        if (section.scope == scope) return std::ranges::count(section.bindings, &binding) > 0;
        return section.scope->holds(binding.scope) && !section.scope->holds(scope) &&
               !binding.amends;
      });
    };
    for (const Binding* binding : used) {
      while (binding->whole != nullptr) binding = binding->whole;
      variables_.require_settled(*binding, is_of_another_table);
    }
    // One more entry, such as b5, under a condition.
    for (const Section& section : sections_) {
      if (section.scope == scope || section.scope->kind != Scope::Kind::branch ||
          !scope->holds(section.scope))
        continue;
      for (const Part& part : section.parts) {
        const bool is_alone = has_a_table(section) && section.parts.size() > 1;
        if (part.numbered && part.has_numbers() && stems.contains(part.stem) && !is_alone)
          throw Doubt{part.line(),
                      "whether " + quote(part.front().variable->path) + " is set is not known"};
      }
    }
  }

  [[nodiscard]] bool are_lone_weights(const Part& part) const {
    const Binding& binding = part.front();
    const bool is_a_vector = part.has_numbers() && part.entries && !part.numbered &&
                             !part.is_matrix() &&
                             (part.entries->length || part.entries->all.size() > 1);
    const bool is_used =
        taken_.contains(&binding) || ingredients_.contains(&binding) || !binding.inputs.empty();
    if (!is_a_vector || is_used || (!part.stem.empty() && has_a_table(*part.section))) return false;
    const std::string name = lower_case(part.name());
    const bool is_named =
        among(name, "b b_sol weights α") || std::ranges::any_of(forms_, [&](auto& x) {
          const auto role = x.second.roles.find(part.address());
          return role != x.second.roles.end() && role->second == Role::weights;
        });
    // A class may inherit the rest.
    if (part.section->scope->kind == Scope::Kind::type && (is_named || name == "c")) return true;
    return is_named ? may_be_weights(part.rows()[0]) : name.starts_with("bhat");
  }

  void add_lone_weights(std::vector<Found>& found, const Section& section) const {
    for (const Part& part : section.parts) {
      if (tables_.empty() || !are_lone_weights(part)) continue;
      std::vector<std::string> names = names_of(section.scope);
      if (names.empty() || part.stem.empty())
        names.push_back(part.stem.empty() ? part.front().label : part.stem);
      const Doubt doubt{part.line(),
                        part.title() + " looks like weights or nodes, but has no matrix beside it"};
      found.push_back({names, part.line(), {}, doubt});
    }
  }

  Language language_;
  Outline outline_;
  Variables variables_;
  std::deque<Section> sections_;
  std::vector<Matrix> matrices_;
  Directory directory_;
  std::set<const Binding*> taken_, ingredients_;  // by the tables so far, and of those
  std::map<std::string, Form> forms_;             // by the address of the matrix
  std::vector<Attempt> tables_;
};

}  // namespace

std::vector<Found> tables_in_code(const Source& source) { return TableFinder(source).run(); }

}  // namespace clausius::detail::pasted
