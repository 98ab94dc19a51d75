// Reads each table that a file's names give, and accounts for all else that looks like one.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/sections.hpp"

namespace clausius::detail::pasted {
namespace {

std::vector<std::string> names_of(const Scope* scope) {
  std::vector<std::string> names;
  for (; scope != nullptr; scope = scope->parent) {
    if (!scope->name.empty()) names.insert(names.begin(), scope->name);
  }
  return names;
}

std::vector<std::string> names_of(const Candidate& table, const std::vector<Candidate>& all) {
  const Section& section = *table.section;
  const Binding& matrix = table.matrix->front();
  std::vector<std::string> names = names_of(section.scope);
  const bool is_nameless =
      section.scope->name.empty() && section.scope->parent != nullptr && all.size() > 1;
  if (section.is_one_of_several || is_nameless)
    names.push_back(matrix.label.empty() ? "line " + std::to_string(matrix.line) : matrix.label);
  if (std::ranges::count(all, &section, &Candidate::section) > 1 ||
      (!table.tag.empty() && (!matrix.variable->is_member || (names.empty() && all.size() > 1))))
    names.push_back(table.tag.empty() ? table.matrix->stem : table.tag);
  return names;
}

double total_of(const Value& value) {
  double sum = value.estimate;
  for (const Value& item : value.items) sum += total_of(item);
  return sum;
}

bool is_vector(const Value& value) {
  return value.items.size() > 1 && std::ranges::none_of(value.items, &Value::is_list);
}

// The triangle of an explicit method, or a square with weights beside it.
bool looks_like_a_matrix(const Value& value, const std::vector<const Value*>& beside) {
  if (value.items.size() < 2 || value.is_zero()) return false;
  std::vector<Row> rows;
  bool is_explicit = true;
  for (const Value& row : value.items) {
    if (!row.is_list() || row.is_matrix()) return false;
    for (std::size_t j = rows.size(); j < row.items.size(); ++j)
      is_explicit = is_explicit && row.items[j].is_zero();
    rows.emplace_back(row.items.size());
  }
  const auto is_weights = [&](const Value* x) {
    return is_vector(*x) && x->items.size() == rows.size() && is_near(total_of(*x), 1) &&
           !x->items.back().is_zero();
  };
  const bool is_ragged = rows.front().size() < rows.back().size();
  return (is_regular(rows) && (is_explicit || is_ragged)) ||
         (rows.back().size() == rows.size() && std::ranges::any_of(beside, is_weights));
}

class TableFinder {
 public:
  explicit TableFinder(const Source& source)
      : language_(source.language),
        outline_(outline_of(source)),
        variables_(variables_of(outline_, language_)),
        sections_(sections_of(variables_)),
        candidates_(candidates_in(sections_)) {}

  std::vector<Found> run() {
    std::vector<std::set<const Binding*>> used(candidates_.size());
    for (std::size_t i = 0; i < used.size(); ++i) {
      Found& table = found_.emplace_back(
          Found{names_of(candidates_[i], candidates_), candidates_[i].matrix->front().line});
      try {
        table.draft = read_table(candidates_[i], candidates_, sections_, language_, used[i]);
        require_settled(candidates_[i], used[i]);
      } catch (const Doubt& doubt) {
        table.draft.reset();
        table.doubt = doubt;
      }
      for (const Binding* binding : used[i]) account_for(*binding);
    }
    for (const Section& section : sections_) add_look_alikes(section);
    return std::move(found_);
  }

 private:
  void account_for(const Binding& binding) {
    if (!accounted_.insert(&binding).second) return;
    for (const Binding* input : binding.inputs) accounted_.insert(input);
  }

  void require_settled(const Candidate& table, const std::set<const Binding*>& used) const {
    const Scope* scope = table.section->scope;
    const auto is_of_another_table = [&](const Binding& binding) {
      return !used.contains(&binding) &&
             std::ranges::any_of(candidates_, [&](const Candidate& other) {
               const Section& section = *other.section;
               if (&section == table.section) return false;
               if (section.scope == scope)
                 return std::ranges::count(section.bindings, &binding) > 0;
               return section.scope->holds(binding.scope) && !section.scope->holds(scope) &&
                      !binding.amends;
             });
    };
    std::set<std::string> stems;
    for (const Family& family : table.section->families) {
      if (family.numbered && used.contains(&family.front())) stems.insert(family.stem);
    }
    for (const Binding* binding : used) variables_.require_settled(*binding, is_of_another_table);
    // One more entry, such as b5, under a condition.
    for (const Section& section : sections_) {
      if (section.scope == scope || section.scope->kind != Scope::Kind::branch ||
          !scope->holds(section.scope))
        continue;
      for (const Family& family : section.families) {
        const bool is_alone = section.has_matrix && section.families.size() > 1;
        if (family.numbered && family.has_numbers() && stems.contains(family.stem) && !is_alone)
          throw Doubt{family.front().line,
                      "whether " + quote(family.front().variable->path) + " is set is not known"};
      }
    }
  }

  // Is it, or anything in it, like a matrix that `binding` did not take from a table?
  [[nodiscard]] bool holds_a_matrix(const Binding& binding, const Value& value,
                                    const std::vector<const Value*>& beside) const {
    if (is_handed_on(binding, value)) return false;
    std::vector<const Value*> inside;
    for (const Value& item : value.items) inside.push_back(&item);
    return looks_like_a_matrix(value, beside) ||
           std::ranges::any_of(value.items, [&](const Value& x) {
             return x.is_matrix() && holds_a_matrix(binding, x, inside);
           });
  }

  [[nodiscard]] bool is_handed_on(const Binding& binding, const Value& value) const {
    return !binding.inputs.empty() && std::ranges::any_of(accounted_, [&](const Binding* x) {
      return x->value && x->value->items.size() == value.items.size() && same(*x->value, value);
    });
  }

  void add_look_alikes(const Section& section) {
    std::vector<const Value*> unused;
    std::vector<const Family*> arrays;
    for (const Family& family : section.families) {
      const Binding& binding = family.front();
      if (family.numbered || !binding.value || !binding.value->is_list() ||
          accounted_.contains(&binding) || is_accessory(family))
        continue;
      if (unused.size() < 100) unused.push_back(&*binding.value);
      arrays.push_back(&family);
    }
    for (const Family* family : arrays) {
      const Binding& binding = family->front();
      const Value& value = *binding.value;
      const bool is_weights = !section.has_matrix && !candidates_.empty() &&
                              among(family->key, butcher.weights) && is_vector(value) &&
                              std::abs(total_of(value) - 1) < 0.4 && !is_handed_on(binding, value);
      if (binding.amends || !(is_weights || holds_a_matrix(binding, value, unused))) continue;
      const std::string& name = family->stem.empty() ? binding.label : family->stem;
      std::vector<std::string> names = names_of(section.scope);
      if (!is_weights || names.empty())
        names.push_back(name.empty() ? "line " + std::to_string(binding.line) : name);
      const std::string what = family->stem.empty() ? "this list" : family->title();
      found_.push_back(
          {names,
           binding.line,
           {},
           {binding.line,
            is_weights
                ? what + " looks like weights, but has no matrix beside it"
                : what + " looks like a Butcher matrix: if so, call it a and the weights b"}});
      if (found_.size() > 2000) throw Doubt{binding.line, "the file has too many tables"};
    }
  }

  Language language_;
  Outline outline_;
  Variables variables_;
  std::deque<Section> sections_;
  std::vector<Candidate> candidates_;
  std::set<const Binding*> accounted_;
  std::vector<Found> found_;
};

}  // namespace

std::vector<Found> tables_by_names(const Source& source) { return TableFinder(source).run(); }

}  // namespace clausius::detail::pasted
