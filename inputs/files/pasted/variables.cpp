#include "clausius/files/pasted/variables.hpp"

#include <algorithm>
#include <utility>

#include "clausius/errors.hpp"

namespace clausius::detail::pasted {
namespace {

using enum Language;
using Kind = Scope::Kind;

[[noreturn]] void refuse(const Binding& binding, const Binding& other) {
  const std::string through =
      other.variable == binding.variable ? "" : " through " + quote(other.variable->path);
  const std::string why = !other.value ? other.doubt.cause
                          : other.scope == binding.scope || !through.empty()
                              ? "it has another value in line " + std::to_string(binding.line)
                              : "whether that statement runs, and when, is not known";
  throw Doubt{std::max(other.line, other.change_line),
              quote(binding.variable->path) + " may be changed here" + through + ": " + why};
}

int rank_of(const Value& value) {
  int rank = 0;
  for (const Value& item : value.items) rank = std::max(rank, rank_of(item));
  return value.is_list() ? rank + 1 : 0;
}

int rank_of(const Binding& binding) { return binding.value ? rank_of(*binding.value) : 100; }

}  // namespace

Binding* Variable::seen_from(const Scope* scope) const {
  const auto found = std::find_if(bindings.rbegin(), bindings.rend(),
                                  [&](const Binding* x) { return x->scope->holds(scope); });
  return found == bindings.rend() ? nullptr : *found;
}

void Variable::held_by(Variable& holder, bool of_a_number, int subscripts) {
  holders.push_back({&holder, of_a_number, subscripts});
  if (!of_a_number) holder.sources.push_back(this);
}

Variable& Variables::declare(const Scope* home, const std::string& path) {
  return all_.try_emplace({home, path}, Variable{path, home}).first->second;
}

Variable* Variables::find(const Scope* scope, const Reference& reference, std::size_t count) {
  const std::string path = reference.path(count);
  if (reference.is_own) scope = scope->nearest(Kind::type);
  for (const Scope* place = scope; place != nullptr; place = place->parent) {
    if (language_ == python && place->kind == Kind::type && place != scope &&
        scope->nearest(Kind::function, Kind::type) != place) {
      continue;  // a method does not see the names of its class
    }
    if (const auto found = all_.find({place, path}); found != all_.end()) return &found->second;
    if (reference.is_own || all_.contains({place, reference.path(1)})) break;
  }
  return nullptr;
}

Variable& Variables::resolve(const Scope* scope, const Reference& reference, std::size_t count,
                             bool is_assigned_whole) {
  const Scope* unit = scope->nearest(Kind::function, Kind::type);
  const bool is_member = reference.is_own || count > 1;
  Variable* found = find(scope, reference, count);
  if (is_assigned_whole && !is_member && is_one_of(language_, python, julia, matlab) &&
      !(language_ == julia && found != nullptr && found->home->kind == Kind::function)) {
    return declare(unit, reference.path(count));
  }
  if (found == nullptr) {
    const Variable* owner = count > 1 ? find(scope, reference, 1) : nullptr;
    const Scope* home = owner != nullptr                        ? owner->home
                        : reference.is_own                      ? scope->nearest(Kind::type)
                        : is_one_of(language_, fortran, matlab) ? unit
                                                                : scope->nearest(Kind::file);
    found = &declare(home, reference.path(count));
  }
  if (is_member) make_member(*found);
  return *found;
}

void Variables::make_member(Variable& variable) {
  if (!std::exchange(variable.is_member, true)) members_.emplace(variable.name(), &variable);
}

std::vector<Variable*> Variables::with_members(Variable& owner) {
  std::vector<Variable*> found{&owner};
  const auto end = all_.lower_bound({owner.home, owner.path + '/'});
  for (auto x = all_.lower_bound({owner.home, owner.path + '.'}); x != end; ++x)
    found.push_back(&x->second);
  return found;
}

// Which object an owner is, is not known. So any x.b may be the b of any class or record.
std::vector<const Variable*> Variables::namesakes_of(const Variable& variable) const {
  std::vector<const Variable*> found;
  if (!variable.is_member && variable.home->kind != Kind::type &&
      variable.home->kind != Kind::record)
    return found;
  for (auto [x, end] = members_.equal_range(variable.name()); x != end; ++x) {
    if (x->second != &variable) found.push_back(x->second);
  }
  return found;
}

void Variables::require_no_alias_changed(const Binding& binding, const Predicate& is_aside) const {
  const Variable& variable = *binding.variable;
  std::set<const Variable*> seen{&variable};
  std::vector<const Variable*> waiting{&variable};
  const std::vector<const Variable*> namesakes = namesakes_of(variable);
  const auto is_itself = [&](const Variable* x) {
    return x == &variable || std::ranges::count(namesakes, x) > 0;
  };
  const auto check = [&](const Variable* alias, const Predicate& counts) {
    if (!seen.insert(alias).second) return;
    waiting.push_back(alias);
    for (const Binding* other : alias->bindings) {
      if (counts(*other) && !is_aside(*other) &&
          other->spared_rank <
              (is_itself(alias) ? rank_of(binding) : std::min(rank_of(binding), 1) * 100))
        refuse(binding, *other);
    }
  };
  for (const Variable* source : variable.sources) {
    check(source, [&](const Binding& x) {
      return x.change_time > (x.scope->holds(binding.scope) ? binding.time : 0);
    });
  }
  const std::string owned = variable.home->name + '.' + variable.name();
  while (!waiting.empty()) {
    const Variable* held = waiting.back();
    waiting.pop_back();
    for (const Variable* namesake : namesakes_of(*held))
      check(namesake, [&](auto& x) {
        return x.change_time > 0 || (namesake->is_common && x.is_assigned) ||
               namesake->path.ends_with(owned);
      });
    for (const auto [holder, of_a_number, subscripts] : held->holders) {
      if (holder->is_reference ||
          !(of_a_number || rank_of(binding) <= (is_itself(held) ? subscripts : 0)))
        check(holder, [](const Binding& x) { return x.change_time > 0; });
    }
  }
}

void Variables::require_settled(const Binding& binding,
                                const Predicate& is_of_another_table) const {
  std::set<const Binding*> seen{&binding};
  for (std::vector waiting{&binding}; !waiting.empty();) {
    const Binding& used = *waiting.back();
    waiting.pop_back();
    for (const Binding* other : used.variable->bindings) {
      const bool is_earlier = other->time <= used.time && other->change_time <= used.time;
      const bool is_of_one_function =
          other->scope->nearest(Kind::function) == used.scope->nearest(Kind::function);
      const bool only_clears =
          is_of_one_function && other->value && other->value->is_list() && other->value->is_zero();
      const bool is_another_case = other->value && other->scope != used.scope &&
                                   other->scope->is_case && used.scope->is_case &&
                                   other->scope->parent == used.scope->parent;
      const bool is_over =
          is_another_case || (is_earlier && (only_clears || other->scope->holds(used.scope)));
      // A constant was read in its turn, unless another function could have run before. A macro
      // is read where it is expanded.
      const bool was_followed = &used != &binding && !used.variable->is_macro && is_of_one_function;
      if (other != &used && !is_over && !was_followed && !is_of_another_table(*other) &&
          other->spared_rank < rank_of(used)) {
        refuse(used, *other);
      }
    }
    if (!used.variable->is_constant) require_no_alias_changed(used, is_of_another_table);
    std::ranges::copy_if(used.inputs, std::back_inserter(waiting),
                         [&](const Binding* input) { return seen.insert(input).second; });
  }
}

}  // namespace clausius::detail::pasted
