// Each occurrence of a name is one of three things: an assignment that is evaluated, a use that is
// known only to read, or else a change that leaves the name in doubt.
#pragma once

#include "clausius/files/pasted/variables.hpp"

namespace clausius::detail::pasted {

inline constexpr std::string_view assignment_signs = "= := += -= *= /= .=";

/// Is a function of that name, in lower case, likely to make a table or to keep one?
bool names_a_constructor(const std::string& word);

/// Does it start with rows in brackets, or parted by semicolons or lines, whatever their entries?
bool spells_a_matrix(Tokens tokens);

class Interpreter {
 public:
  Interpreter(Outline& outline, const Source& source, Variables& variables);
  void run(const Statement& statement);
  /// After the last statement.
  void unpack_lists();

 private:
  /// What becomes of the names in an expression.
  struct Use {
    std::string change{};          // why they may be changed, unless they are only read
    bool reaches_numbers = false;  // and not only arrays
    bool is_discarded = false;     // so that it is there only for its effect
    std::vector<Variable*> holders{};
    std::string name{};          // of a record in it
    bool only_prepares = false;  // an array that has no numbers yet
    bool is_evaluated = false;   // so that its lists are a variable's
  };
  struct Target {
    Tokens before;
    Reference reference;
    Tokens annotation;
  };

  [[nodiscard]] bool is(auto... languages) const { return is_one_of(language_, languages...); }
  Scope* add_scope(Scope::Kind kind, std::string name, const Scope* parent);

  // statements.cpp
  bool follow_keyword(Tokens tokens);
  void define_macro(Tokens tokens);
  [[nodiscard]] std::vector<Token> expanded(Tokens tokens, std::size_t depth = 0);
  void clauses(Tokens tokens);
  void clause(Tokens tokens, std::optional<Tokens>& declaration);
  [[nodiscard]] std::optional<Target> target_in(Tokens side) const;
  [[nodiscard]] bool is_plain_prefix(Tokens before) const;
  void assign_several(Tokens side, Tokens value, bool is_plain);

  // declarations.cpp
  [[nodiscard]] bool declares(Tokens tokens) const;
  void declare_all(Tokens names, Tokens words, Tokens value);
  void declare(const Target& target, Tokens words, Tokens value);
  [[nodiscard]] std::optional<Value::Type> declared_type(Tokens words, Tokens annotation) const;
  std::vector<Subscript> shape_of(const std::vector<Reference::Bracket>& sizes);
  void construct(Variable& variable, const Scope* scope, Tokens arguments, Tokens words,
                 std::size_t line);
  void follow_implicit(Tokens tokens);
  void follow_common(const std::string& block, Tokens names, std::size_t line);
  [[nodiscard]] std::optional<Value::Type> type_of(const Variable& variable) const;

  // assignments.cpp
  struct Reading;
  Reading read(Tokens tokens);
  Evaluator evaluator_for(Reading& reading);
  Binding& bind(Variable& variable, const Scope* scope, std::size_t line);
  Binding& amend(Variable& variable, const Scope* scope, std::size_t line);
  void assign(const Reference& target, Tokens value, char operation = 0);
  void assign_whole(Variable& variable, const Scope* scope, std::size_t line, Reading reading);
  void assign_entries(Variable& variable, const Scope* scope, const Reference& target, Tokens value,
                      char operation);
  void put(Binding& binding, std::vector<Subscript> place, Value value, char operation);
  void follow(const Reading& reading, Variable& target, Binding& binding, bool may_share);

  // fillings.cpp
  bool follow_filling(Tokens tokens);
  void append(const Reference& list, Tokens item);
  void initialise_members(Tokens initialisers);
  std::pair<std::size_t, std::size_t> place_in_class(const Variable& member);
  void follow_data(Tokens tokens);
  void list_places(Tokens target, std::vector<std::vector<Token>>& places);

  // brackets.cpp
  void scan_bracket(Tokens inside, char open, const Use& use,
                    const Reference::Link* call = nullptr);
  bool keep_nameless_list(Tokens tokens, const Use& use, bool is_whole);
  Binding& assign_field(Scope& record, const Token& key, Tokens value, Use use);
  void scan_part(Tokens part, const Use& use);

  // uses.cpp
  void scan(Tokens tokens, Use use);
  std::size_t scan_brackets_of(const Reference& reference, std::size_t array_links, const Use& use);
  void note_use(Variable& variable, Binding& known, const Token& before, const Token& after,
                const Use& use);
  void mention(const Reference& reference, const Token& before, const Token& after, Use use);
  [[nodiscard]] Use use_of_arguments(const Reference& reference, std::size_t link, Use use) const;
  void hand_over(Use& use, const Reference::Link& call, std::size_t position,
                 const std::string& keyword);
  void change(Variable& variable, std::size_t line, const Use& use, int subscripts = 0);
  static Use unknown_statement() { return {"this statement is not understood", true, true}; }

  Outline& outline_;
  Language language_;
  std::string extension_;
  Variables& variables_;
  Work work_;
  std::multimap<std::string, const Scope*> functions_;
  std::map<std::string, Tokens> macros_;  // from their parameters on; empty if defined twice
  std::map<std::string, std::pair<std::string, std::vector<Variable*>>> commons_;  // Fortran's
  std::map<std::string, Value::Type> type_names_;
  std::map<char, Value::Type> implicit_types_;  // Fortran's, by a name's first letter

  Tokens statement_;
  bool is_heading_ = false;
  const Scope* scope_ = nullptr;
  const Scope* record_ = nullptr;                   // the innermost, or else the same as scope_
  const Token* bracket_ = nullptr;                  // the start of what the innermost holds
  std::string place_;                               // in that
  std::pair<const Token*, std::size_t> last_list_;  // so that none is kept twice
  std::size_t time_ = 0;
  std::size_t depth_ = 0;
};

struct Interpreter::Reading {
  Tokens tokens;
  std::optional<Value> value{};
  Doubt doubt{};
  std::vector<std::pair<Variable*, const Binding*>> inputs{};
};

}  // namespace clausius::detail::pasted
