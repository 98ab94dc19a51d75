// What a call has to say besides its results.
#pragma once

#include <string>
#include <vector>

namespace clausius::detail {

struct Remarks {
  std::vector<std::string> warnings{};  // for JSON
  double seconds = 0;                   // for JUnit alone: elsewhere one seed gives one output
};

}  // namespace clausius::detail
