// A scheme's certificate as GoogleTest tests, one for each system and property:
//
//   const bool enrolled = clausius::enrol(MyScheme{});
//
// gives my_scheme/pendulum.poisson and so on. Each stands alone, so filters, `ctest -j`, sharding
// and XML output work as for any other test.
#pragma once

#include "clausius/properties/certificate.hpp"

namespace clausius {

struct Enrolment {
  std::vector<System> systems = built_in().systems;
  /// A required property must hold, and must apply to some system. The test of any other passes
  /// if it holds, and is otherwise skipped, with the reason.
  Options options{};
  /// Where this gives a verdict, the test asks for exactly that one: a known failure stays known.
  std::function<std::optional<Verdict>(const std::string& system, const std::string& property)>
      expected{};
};

/// Call it before RUN_ALL_TESTS, most simply to initialise a global. Returns true.
bool enrol(const Scheme& scheme, const Enrolment& enrolment = {}) noexcept;

}  // namespace clausius
