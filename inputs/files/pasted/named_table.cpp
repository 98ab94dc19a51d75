// Reads each table that a file's names give, and accounts for all else that looks like one.
#include <algorithm>

#include "clausius/errors.hpp"
#include "clausius/files/pasted/roles.hpp"
#include "clausius/files/pasted/shapes.hpp"

namespace clausius::detail::pasted {
namespace {

std::vector<std::string> names_of(const Scope* scope) {
  std::vector<std::string> names;
  for (; scope != nullptr; scope = scope->parent) {
    names.insert(names.begin(), {scope->name, scope->subject});
  }
  std::erase(names, "");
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

bool sets_each_to_a_number(const Scope* scope, const std::set<const Binding*>& parts) {
  return std::ranges::all_of(parts, [&](const Binding* part) {
    return part->value && part->value->is_list() &&
           std::ranges::any_of(part->variable->bindings, [&](const Binding* x) {
             return x->scope == scope && x->value && !x->value->is_list();
           });
  });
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
    for (const Candidate& table : candidates_)
      add(table, names_of(table, candidates_), candidates_, sections_);
    for (const Section& section : sections_) group_the_rest(section);
    for (const Section& section : sections_) add_look_alikes(section);
    for (const Section& section : sections_) add_lone_weights(section);
    return std::move(found_);
  }

 private:
  void add(const Candidate& candidate, std::vector<std::string> names,
           const std::vector<Candidate>& all, const std::deque<Section>& sections) {
    Found table{std::move(names), candidate.matrix->front().line};
    std::set<const Binding*> used;
    try {
      Draft draft = TableReader(candidate, all, sections, language_, used).read();
      require_settled(candidate, used);
      table.draft = std::move(draft);
    } catch (const Doubt& doubt) {
      table.doubt = doubt;
    }
    for (const Binding* binding : used) account_for(*binding);
    keep(std::move(table));
  }

  void keep(Found table) {
    if (found_.size() > 2000) throw Doubt{table.line, "the file has too many tables"};
    found_.push_back(std::move(table));
  }

  void account_for(const Binding& binding) {
    if (!accounted_.insert(&binding).second) return;
    for (const Binding* input : binding.inputs) accounted_.insert(input);
  }

  void require_settled(const Candidate& table, const std::set<const Binding*>& used) const {
    const Scope* scope = table.section->scope;
    const auto is_of_another_table = [&](const Binding& binding) {
      // A branch beside this one that sets each part to a number has a method of one stage.
      const bool is_alternative = scope->kind == Scope::Kind::branch &&
                                  binding.scope->parent == scope->parent &&
                                  sets_each_to_a_number(binding.scope, used);
      return !used.contains(&binding) &&
             (is_alternative || std::ranges::any_of(candidates_, [&](const Candidate& other) {
                const Section& section = *other.section;
                if (&section == table.section) return false;
                if (section.scope == scope)
                  return std::ranges::count(section.bindings, &binding) > 0;
                return section.scope->holds(binding.scope) && !section.scope->holds(scope) &&
                       !binding.amends;
              }));
    };
    std::set<std::string> stems;
    for (const Family& family : table.section->families) {
      if (family.numbered && used.contains(&family.front())) stems.insert(family.stem);
    }
    for (const Binding* binding : used) {
      while (binding->variable == &nameless_) binding = *binding->inputs.begin();
      variables_.require_settled(*binding, is_of_another_table);
    }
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

  [[nodiscard]] bool is_handed_on(const Binding& binding, const Value& value) const {
    return !binding.inputs.empty() && std::ranges::any_of(accounted_, [&](const Binding* x) {
      return x->value && x->value->items.size() == value.items.size() && same(*x->value, value);
    });
  }

  // Those that no table has taken.
  [[nodiscard]] std::vector<const Family*> free_arrays(const Section& section) const {
    std::vector<const Family*> arrays;
    for (const Family& family : section.families) {
      const Binding& binding = family.front();
      if (!family.numbered && binding.value && binding.value->is_list() && !binding.amends &&
          !accounted_.contains(&binding) && !is_accessory(family))
        arrays.push_back(&family);
    }
    return arrays;
  }

  // A matrix of any other name goes with the rest of its bracket, or else of its section.
  static const void* group_of(const Binding& binding, const Section& section) {
    return binding.bracket != nullptr ? static_cast<const void*>(binding.bracket) : &section;
  }

  void group_the_rest(const Section& section) {
    constexpr std::size_t most_neighbours = 200;
    for (const Binding* x : section.bindings) {
      const bool may_be_a_part = x->value || x->is_numeric || among(x->variable->name(), "c C");
      std::vector<const Binding*>& group = groups_[group_of(*x, section)];
      if (may_be_a_part && !accounted_.contains(x) && group.size() < most_neighbours)
        group.push_back(x);
    }
  }

  void add_look_alikes(const Section& section) {
    for (const Family* family : free_arrays(section)) {
      const Binding& array = family->front();
      const std::string& name = family->stem.empty() ? array.label : family->stem;
      std::vector<std::string> names = names_of(section.scope);
      names.push_back(name.empty() ? "line " + std::to_string(array.line) : name);
      if (!accounted_.contains(&array)) look_into(array, groups_[group_of(array, section)], names);
    }
    for (const Binding* array : section.bindings) add_if_unread(*array, section);
  }

  // Rows that cannot be read, or that stand end to end, are known by the weights in their bracket.
  void add_if_unread(const Binding& array, const Section& section) {
    const auto is_its_weights = [&](const Binding* x) {
      if (x->bracket != array.bracket || !x->value || !is_vector(*x->value)) return false;
      const std::size_t s = x->value->items.size();
      const std::size_t length = array.value ? array.value->items.size() : s * s;
      return x != &array && (length == s * s || length == s * (s - 1) / 2) &&
             !(array.value && accounted_.contains(x)) && may_be_weights(row_of(*x->value));
    };
    if (!(array.value ? is_vector(*array.value) : array.is_numeric) || array.bracket == nullptr ||
        accounted_.contains(&array) || std::ranges::none_of(section.bindings, is_its_weights))
      return;
    std::vector<std::string> names = names_of(section.scope);
    names.push_back(array.label.empty() ? "line " + std::to_string(array.line) : array.label);
    const Doubt flat{array.line, "a list may be a matrix: if so, call it a and the weights b"};
    keep({names, array.line, {}, array.value ? flat : array.doubt});
  }

  void look_into(const Binding& array, std::vector<const Binding*> group,
                 const std::vector<std::string>& names) {
    const Value& value = *array.value;
    const auto is_its_weights = [&](const Binding* x) {
      return x->value && is_dense_output(value, *x->value);
    };
    if (is_handed_on(array, value) || std::ranges::any_of(accounted_, is_its_weights)) return;
    std::vector<const Value*> beside;
    for (const Binding* x : group) {
      if (x->value) beside.push_back(&*x->value);
    }
    if (looks_like_a_matrix(value, beside)) {
      if (stack_in(value) || std::ranges::count(group, &array) == 0) group = {&array};
      const std::deque<Section> alone{{array.scope, group, families_of(group)}};
      const auto matrix = std::ranges::find(
          alone[0].families, &array, [](auto& x) { return x.numbered ? nullptr : &x.front(); });
      return add({&alone.front(), &*matrix, &unnamed}, names, {}, alone);
    }
    if (std::ranges::none_of(value.items, &Value::is_matrix)) return;
    group.clear();
    for (const Value& item : value.items) {
      Binding& part =
          parts_.emplace_back(Binding{&nameless_, array.scope, item.line, array.time, item});
      part.is_assigned = true;
      part.inputs = {&array};
      group.push_back(&part);
    }
    for (const Binding* part : group) {
      if (part->value->is_matrix()) look_into(*part, group, names);
    }
  }

  void add_lone_weights(const Section& section) {
    if (section.has_matrix || candidates_.empty()) return;
    for (const Family* family : free_arrays(section)) {
      const Binding& binding = family->front();
      if (!is_vector(*binding.value) || is_handed_on(binding, *binding.value)) continue;
      if (among(family->key, butcher.weights) ? !may_be_weights(row_of(*binding.value))
                                              : !family->key.starts_with("bhat"))
        continue;
      std::vector<std::string> names = names_of(section.scope);
      if (names.empty()) names.push_back(family->stem);
      keep({names,
            binding.line,
            {},
            {binding.line, family->title() + " looks like weights, but has no matrix beside it"}});
    }
  }

  Language language_;
  Outline outline_;
  Variables variables_;
  std::deque<Section> sections_;
  std::vector<Candidate> candidates_;
  std::set<const Binding*> accounted_;
  std::map<const void*, std::vector<const Binding*>> groups_;
  std::deque<Binding> parts_;  // of lists that hold a matrix
  Variable nameless_{"", &outline_.scopes.front()};
  std::vector<Found> found_;
};

}  // namespace

std::vector<Found> tables_by_names(const Source& source) { return TableFinder(source).run(); }

}  // namespace clausius::detail::pasted
