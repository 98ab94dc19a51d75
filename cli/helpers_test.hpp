// What the tests of the command share. They run in the project's top folder.
#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>

#include "clausius/cli/command.hpp"
#include "clausius/cli/report/folder.hpp"
#include "clausius/properties/replay.hpp"

namespace clausius::test {

using Json = nlohmann::json;
using Words = std::vector<std::string>;
using detail::read_file;

inline Words words_of(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

struct Result {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
  [[nodiscard]] Json properties() const { return json()["systems"][0]["properties"]; }
};

/// `line` is split at spaces; each of `more` is one word.
inline Result run(const std::string& line, const Words& more = {}) {
  Words words = words_of(line);
  words.insert(words.begin(), CLAUSIUS_PROGRAM);
  words.insert(words.end(), more.begin(), more.end());
  std::ostringstream out;
  std::ostringstream err;
  const int status = run_command(words, out, err);
  return {status, out.str(), err.str()};
}

inline int shell(const std::string& command) {
  const int status = std::system(command.c_str());  // NOLINT(concurrency-mt-unsafe)
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

inline bool is_installed(const std::string& tool) {
  return shell("command -v " + tool + " >/dev/null") == 0;
}

inline testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << part << "\" is not in: " << text.substr(0, 2000);
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  EXPECT_TRUE(contains(text, from));
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// A temporary folder, with a space in its name.
class Scratch {
 public:
  Scratch() : path_((std::filesystem::temp_directory_path() / "clausius test.XXXXXX").string()) {
    EXPECT_NE(mkdtemp(path_.data()), nullptr);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  [[nodiscard]] std::string file(const std::string& name, const std::string& content) const {
    detail::write_file(*this / name, content);
    return *this / name;
  }

 private:
  std::string path_;
};

/// Runs every replay command of a certificate through the shell. Returns how many there were.
inline int expect_replays_to_fail(const Json& certificate) {
  int count = 0;
  for (const Json& system : certificate["systems"]) {
    for (const auto& [name, property] : system["properties"].items()) {
      EXPECT_EQ(property.contains("counterexample"), property["verdict"] == "fails") << name;
      if (!property.contains("counterexample")) continue;
      const Scratch scratch;
      const std::string replay = property["counterexample"]["replay"];
      EXPECT_EQ(shell(replay + " --format json >" + shell_word(scratch / "out")), 1) << replay;
      EXPECT_EQ(
          Json::parse(read_file(scratch / "out"))["systems"][0]["properties"][name]["verdict"],
          "fails")
          << replay;
      ++count;
    }
  }
  return count;
}

}  // namespace clausius::test
