// The hard systems on which the ground truth is tested.
#pragma once

#include "clausius/cli/helpers_test.hpp"
#include "clausius/files/files.hpp"

namespace clausius::test {

inline std::string hard(const std::string& name) {
  return " reference/expected/truth/" + name + ".toml ";
}
inline System hard_system(const std::string& name) {
  return load_system(words_of(hard(name)).front());
}

// One variable x, from `start`, with the time t.
inline std::string scalar_field(const std::string& rate, const std::string& start) {
  return "name = 'scalar'\nstate = ['x', 't']\ntime = 't'\nt_end = 1\nsteps = [0.01, 0.25]\n"
         "field.x = '" +
         rate + "'\nvalues = { x = " + start + ", t = 0 }\nranges.t = [0, 1]";
}

inline Quad last_value(const Result& result, const std::string& variable) {
  const Words lines = words_of(result.out);
  const Words names = words_of(replaced(lines.at(0), ",", " "));
  const auto column = std::ranges::find(names, variable) - names.begin();
  return parse_decimal(words_of(replaced(lines.back(), ",", " ")).at(column)).value_or(99);
}

}  // namespace clausius::test
