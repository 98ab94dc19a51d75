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
std::string junit(const std::vector<TestCase>& cases);

}  // namespace clausius::detail
