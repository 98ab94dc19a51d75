// What a file's statements make of its names.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "clausius/files/pasted/expression.hpp"
#include "clausius/files/pasted/outline.hpp"

namespace clausius::detail::pasted {

struct Variable;

/// What one scope makes of a variable, until it assigns the whole of it again.
struct Binding {
  const Variable* variable;
  const Scope* scope;
  std::size_t line;
  std::size_t time;  // statements so far
  std::optional<Value> value{};
  Doubt doubt{};  // why there is no value

  bool is_assigned = false;  // else it only occurs where it may be changed
  bool is_numeric = false;   // a list of numbers, even if it could not be read
  bool is_spelt_in_rows = false;
  bool amends = false;          // the numbers of an outer scope
  int spared_rank = -1;         // what may change it could change only an array of more dimensions
  std::size_t change_time = 0;  // of its last change in place, if any
  std::size_t change_line = 0;
  std::set<const Binding*> inputs{};
  std::vector<Doubt> warnings{};
  std::string label{};                  // what the first statement to use it calls it
  std::set<const void*> brackets{};     // that it stands in, with other things
  std::string place{};                  // in the first of those
  const Binding* whole = nullptr;       // that it is an item of
  bool is_read = false;                 // by more than a constant or a difference
  std::set<const Variable*> results{};  // of that
  bool is_subtracted = false;
};

struct Variable {
  /// Another name for it, or for a part of it.
  struct Alias {
    const Variable* variable;
    bool of_a_number;
    int subscripts;
  };

  std::string path;  // with its owners
  const Scope* home;
  std::optional<Value::Type> type{};
  bool is_constant = false;
  bool is_reference = false;  // so that even a number is changed through it
  bool is_member = false;
  bool is_common = false;  // in Fortran
  bool has_room = false;   // of a length that is not followed
  bool is_macro = false;
  bool is_loose = false;      // a macro without brackets
  bool is_parameter = false;  // or a result of MATLAB's
  bool is_subtracted = false;
  bool is_read = false;  // as a binding is
  bool is_summed_along_rows = false;
  bool is_summed_down_columns = false;
  std::vector<Binding*> bindings{};
  std::vector<Alias> holders{};
  std::vector<const Variable*> sources{};  // that it holds

  [[nodiscard]] std::string name() const { return path.substr(path.rfind('.') + 1); }
  /// The last binding that `scope` is in, or null.
  [[nodiscard]] Binding* seen_from(const Scope* scope) const;
  void held_by(Variable& holder, bool of_a_number, int subscripts = 0);
};

class Variables {
 public:
  explicit Variables(Language language) : language_(language) {}

  /// In the file's order.
  std::deque<Binding> bindings;

  Variable& declare(const Scope* home, const std::string& path);
  /// The first `count` links of `reference`, as `scope` sees them. Null if they are not yet known.
  Variable* find(const Scope* scope, const Reference& reference, std::size_t count);
  /// Likewise, but made if need be. In some languages what is assigned whole is local.
  Variable& resolve(const Scope* scope, const Reference& reference, std::size_t count,
                    bool is_assigned_whole);
  /// From now on, any other member of its name may be the same.
  void make_member(Variable& variable);
  /// It, and those that it owns.
  std::vector<Variable*> with_members(Variable& owner);

  using Predicate = std::function<bool(const Binding&)>;
  /// Throws a Doubt if any statement could change `binding`, or a constant of it, that is not part
  /// of it or of another table.
  void require_settled(const Binding& binding, const Predicate& is_of_another_table) const;

 private:
  [[nodiscard]] std::vector<const Variable*> namesakes_of(const Variable& variable) const;
  void require_no_alias_changed(const Binding& binding, const Predicate& is_aside) const;

  Language language_;
  std::map<std::pair<const Scope*, std::string>, Variable> all_;
  std::multimap<std::string, const Variable*> members_;  // by their last names
};

/// Follows the statements. Records are added to the outline's scopes, and a list that has no name
/// is bound to an empty one. Throws Doubt if the file is past a limit.
Variables variables_of(Outline& outline, const Source& source);

}  // namespace clausius::detail::pasted
