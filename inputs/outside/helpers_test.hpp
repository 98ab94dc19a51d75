// What the tests of programs share.
#pragma once

#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {

inline std::string specimen(const std::string& kind) {
  return shell_word(CLAUSIUS_SPECIMEN) + " " + kind;
}

inline Result certify_program(const std::string& command, const std::string& options = "") {
  return run("certify --system pendulum --cases 50 --format json " + options + " --exec",
             {command});
}

// `verdicts` is "property=verdict ...".
inline Json expect_verdicts(const std::string& command, int order, const std::string& verdicts) {
  const Result result = certify_program(command);
  EXPECT_LT(result.status, 2) << result.err;
  const Json found = result.properties();
  EXPECT_EQ(found["order"]["value"], order) << command << found["order"];
  for (const std::string& word : words_of(verdicts)) {
    const Words parts = words_of(replaced(word, "=", " "));
    EXPECT_EQ(found[parts[0]]["verdict"], parts[1])
        << command << ' ' << parts[0] << found[parts[0]];
  }
  return result.json();
}

inline constexpr const char* split_verdicts =
    "finite=holds poisson=holds entropy=holds casimir=holds symmetry=holds rank=not-applicable ";

}  // namespace clausius::test
