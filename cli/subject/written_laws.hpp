// A system's laws as formulas, whether it came from one or from C++.
#pragma once

#include "clausius/cli/typeset/formula_math.hpp"
#include "clausius/files/inputs.hpp"

namespace clausius::detail {

struct WrittenLaws {
  struct Named {
    std::string name;
    Formula formula;
  };
  struct Entry {
    std::string row;
    std::string column;
    Formula formula;
  };
  struct Factor {
    std::vector<Named> entries{};
    std::vector<std::string> indices{};  ///< there is one for each of their values
  };
  /// A size has no last value.
  struct Index {
    std::string name;
    Formula first;
    std::optional<Formula> last{};
  };

  std::vector<std::string> state;
  std::optional<Formula> energy;
  std::optional<Formula> entropy;
  std::optional<Formula> damping;
  std::optional<Formula> temperature;
  std::optional<Formula> boltzmann;
  std::vector<Entry> poisson;  ///< with the mirror images
  std::vector<Entry> friction;
  std::vector<Factor> factors;
  std::vector<Factor> noise;
  std::vector<Named> field;
  std::vector<Named> invariants;
  std::vector<Named> constraints;
  std::vector<Named> periods;
  std::vector<Named> definitions;
  std::vector<Index> indices;
  Symbols symbols;
};

/// As they were typed, with their indices and definitions.
WrittenLaws laws_in_file(const InputFile& input);
/// From the graph that is evaluated. Long parts get names, so the text grows only as it does.
WrittenLaws laws_in_graph(const System& system);

}  // namespace clausius::detail
