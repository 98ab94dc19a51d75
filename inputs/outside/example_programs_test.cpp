// The programs of examples/programs.
#include "clausius/outside/helpers_test.hpp"

namespace clausius::test {
namespace {

TEST(ExamplePrograms, Python) {
  if (!is_installed("python3")) GTEST_SKIP() << "python3 is not installed";
  expect_verdicts("python3 examples/programs/ybaby.py", 2,
                  split_verdicts + std::string("conformal=holds degeneracy=fails"));
}

TEST(ExamplePrograms, Scipy) {
  for (const std::string python : {"python3", "/usr/bin/python3"}) {
    if (shell(python + " -c 'import scipy' 2>/dev/null") != 0) continue;
    expect_verdicts(python + " examples/programs/scipy_rk45.py", 5,
                    "poisson=fails casimir=holds symmetry=fails");
    return;
  }
  GTEST_SKIP() << "python3-scipy is not installed";
}

TEST(ExamplePrograms, Gsl) {
  if (!is_installed("gsl-config")) GTEST_SKIP() << "libgsl-dev is not installed";
  const Scratch scratch;
  const std::string program = shell_word(scratch / "gsl");
  ASSERT_EQ(shell("cc -Wall -Wextra -Werror examples/programs/gsl_rkf45.c -o " + program +
                  " -lgsl -lgslcblas -lm"),
            0);
  expect_verdicts(program, 5, "poisson=fails casimir=holds symmetry=fails");
}

TEST(ExamplePrograms, FortranInDoubleAndInQuad) {
  if (!is_installed("gfortran")) GTEST_SKIP() << "gfortran is not installed";
  const Scratch scratch;
  const std::string source = read_file("examples/programs/mybaby.f90");
  const std::string in_quad =
      replaced(replaced(source, "only: real64", "only: real64 => real128"), "es26.17", "es46.36");
  for (const auto& [precision, text] : {std::pair{"double", source}, {"quad", in_quad}}) {
    const std::string program = shell_word(scratch / precision);
    ASSERT_EQ(shell("gfortran -Wall -Wextra -Werror " + shell_word(scratch.file("step.f90", text)) +
                    " -o " + program),
              0);
    const Json certificate = expect_verdicts(
        program, 2, split_verdicts + std::string("degeneracy=holds conformal=fails"));
    EXPECT_EQ(certificate["systems"][0]["precision"]["name"], precision);
  }
}

}  // namespace
}  // namespace clausius::test
