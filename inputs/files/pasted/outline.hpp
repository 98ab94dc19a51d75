// A file as statements, each in the class, function or branch that holds it.
#pragma once

#include <deque>

#include "clausius/files/pasted/tokens.hpp"

namespace clausius::detail::pasted {

struct Scope {
  /// A branch may run any number of times. A record is a bracket with fields or keyword arguments.
  enum class Kind : std::uint8_t { file, type, function, block, branch, record };

  Kind kind = Kind::file;
  std::string name{};
  const Scope* parent = nullptr;
  /// In order, each with the words that may be its name.
  std::vector<std::vector<std::string>> parameters{};
  std::string subject{};  // Heun, in tableau(method::Heun) and in struct Table<Heun>

  bool is_case = false;  // so that no other case of its parent runs with it

  /// Is `inner` this scope, or somewhere in it?
  [[nodiscard]] bool holds(const Scope* inner) const;
  /// The innermost of these kinds, from this one outwards, or else the file.
  [[nodiscard]] const Scope* nearest(auto... kinds) const {
    return ((kind == kinds) || ...) || parent == nullptr ? this : parent->nearest(kinds...);
  }
};

struct Statement {
  const Scope* scope;
  std::vector<Token> tokens;  // never empty. It has a line end only where that may mean something
  bool is_heading = false;    // of its scope
};

struct Outline {
  std::deque<Scope> scopes;  // the file is the first
  std::vector<Statement> statements;
};

inline constexpr std::size_t deepest_nesting = 100;

/// Throws Doubt if the file is past a limit.
Outline outline_of(const Source& source);

/// The scope that a heading opens, such as `def f(x)`, `case RK4` or `void f(int x)`.
Scope scope_headed(Tokens heading, Language language);

}  // namespace clausius::detail::pasted
