// Results as JUnit XML, for CI servers.
#pragma once

#include <string>
#include <vector>

namespace clausius::detail {

/// `outcome` is empty, "failure" or "skipped".
struct TestCase {
  std::string suite;
  std::string name;
  std::string outcome;
  std::string message;
  std::string details{};
};

/// The cases are computed together, so each gets an equal share of the `seconds`.
std::string junit(std::vector<TestCase> cases, double seconds);

}  // namespace clausius::detail
