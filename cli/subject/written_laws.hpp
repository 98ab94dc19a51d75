// A system's laws as formulas in the syntax of a file, whether it came from one or from C++.
#pragma once

#include "clausius/cli/typeset/formula_math.hpp"
#include "clausius/files/inputs.hpp"

namespace clausius::detail {

struct WrittenLaws {
  struct Named {
    std::string name;
    std::string formula;
  };
  struct Entry {
    std::string row;
    std::string column;
    std::string formula;
  };
  struct Factor {
    std::vector<Named> entries{};
    std::vector<std::string> indices{};  ///< there is one for each of their values
  };
  /// A size has no last value.
  struct Index {
    std::string name;
    std::string first;
    std::string last{};
  };

  std::vector<std::string> state;
  std::string energy;
  std::string entropy;
  std::string damping;
  std::vector<Entry> poisson;  ///< with the mirror images
  std::vector<Entry> friction;
  std::vector<Factor> factors;
  std::vector<Named> field;
  std::vector<Named> invariants;
  std::vector<Named> definitions;
  std::vector<Index> indices;
  Symbols symbols;
};

/// As they were typed, with their indices and definitions.
WrittenLaws laws_in_file(const InputFile& input);
/// From the graph that is evaluated. Long parts get names, so the text grows only as it does.
WrittenLaws laws_in_graph(const System& system);

}  // namespace clausius::detail
