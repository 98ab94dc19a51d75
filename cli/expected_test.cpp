// Every expected verdict and state, through the command.
#include "clausius/cli/helpers_test.hpp"

namespace clausius::test {
namespace {

struct Row {
  Json json;
};

void PrintTo(const Row& row, std::ostream* out) {
  *out << std::filesystem::path(row.json["scheme"].get<std::string>()).stem().string() << "_on_"
       << row.json["system"].get<std::string>() << '_' << row.json.value("needs", "state");
}

std::vector<Row> rows_of(const char* file) {
  std::vector<Row> rows;
  for (const Json& row :
       Json::parse(read_file(CLAUSIUS_SOURCE_DIR "/reference/expected/" + std::string(file)))) {
    rows.push_back({row});
  }
  return rows;
}

class ExpectedVerdicts : public testing::TestWithParam<Row> {};

TEST_P(ExpectedVerdicts, AreGiven) {
  const Json& row = GetParam().json;
  const std::string scheme = row["scheme"];
  const Result result =
      run("certify --format json --cases",
          {row["needs"] == "search" ? "1000" : "30",
           (scheme.ends_with(".toml") ? "examples/" : "") + scheme, "--system", row["system"]});
  ASSERT_LT(result.status, 2) << result.err;
  const Json found = result.properties();
  for (const auto& [property, fields] : row["expect"].items()) {
    for (const auto& [field, value] : fields.items()) {
      EXPECT_EQ(field == "has_floor" ? Json(!found[property]["floor"].is_null())
                                     : found[property].value(field, Json()),
                value)
          << property << ' ' << field << ": " << found[property];
    }
  }
  EXPECT_NEAR(found["order"]["observed"].get<double>(), found["order"]["value"].get<double>(), 0.1);
  if (row["system"] == "pendulum") expect_replays_to_fail(result.json());
}

INSTANTIATE_TEST_SUITE_P(All, ExpectedVerdicts, testing::ValuesIn(rows_of("verdicts.json")));

class ExpectedStates : public testing::TestWithParam<Row> {};

TEST_P(ExpectedStates, AreReachedByTheBuiltInSystemAndByItsFile) {
  const Json& row = GetParam().json;
  const std::string name = row["system"];
  for (const std::string& system : {name, "examples/systems/" + name + ".toml"}) {
    const Result result =
        run("run --precision quad --every 1000",
            {row["scheme"], "--system", system, "--h", row["h"], "--count", row["count"].dump()});
    ASSERT_EQ(result.status, 0) << result.err;
    const Words lines = words_of(result.out);
    ASSERT_EQ(lines.size(), 3);
    const Words names = words_of(replaced(lines[0], ",", " "));
    const Words values = words_of(replaced(lines[2], ",", " "));
    for (const auto& [variable, due] : row["state"].items()) {
      const Quad found =
          parse_decimal(values.at(std::ranges::find(names, variable) - names.begin())).value_or(99);
      // Ten steps lose a digit or two of the 32 that are given; the reference is held to 1e-28.
      EXPECT_LT(abs(found - parse_decimal(due.get<std::string>()).value_or(0)),
                row["scheme"] == "reference" ? 1e-28 : 1e-30)
          << variable;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, ExpectedStates, testing::ValuesIn(rows_of("states.json")));

TEST(Expected, AnEulerStepOfDampingScalesTheTwoFormByAConstant) {
  for (const char* state : {"q=2", "q=-0.5"}) {
    const Json conformal = run("certify examples/schemes/ybaby-euler.toml --system pendulum "
                               "--format json --cases 5 --h 0.5 "
                               "--set gamma=0.8 --set p=1 --set",
                               {state})
                               .properties()["conformal"];
    EXPECT_EQ(conformal["sense"], "weak");
    EXPECT_NEAR(std::exp(-0.5 * conformal["decay_rate"].get<double>()),
                std::pow(1 - 0.8 * 0.5 / 2, 2), 1e-15);
  }
}

}  // namespace
}  // namespace clausius::test
