// A kink allows a step across it a larger error, of a known order, and nothing else.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/properties/faults_test.hpp"

namespace clausius {
namespace {

// A damped unit mass, with the potential max(0, -q)^power behind a wall at q = 0.
System wall_of_power(double power, double drag = 0.5) {
  return {{"wall",
           "wall",
           3,
           {{"q", 0.5, {0.125, 1}}, {"p", -2, {-3, -1}}, {"S", 0, {0, 1}}},
           {0.0625, 0.25},
           1},
          [power, drag](detail::Graph& graph) {
            const Expr q(graph, graph.input(0));
            const Expr p(graph, graph.input(1));
            const Expr entropy(graph, graph.input(2));
            return Laws{.energy = p * p / 2 + pow(max(0, -q), power) + entropy,
                        .entropy = entropy,
                        .pairs = {{q, p}},
                        .factors = {{{p, drag}, {entropy, -drag * p}}},
                        .damping = drag * drag};
          }};
}

// YBABY, with a kick of h^power in a step that goes through the wall or starts on it.
struct KickedByTheWall {
  static constexpr auto name = "kicked";
  static constexpr int order = 2;
  int power = 0;
  double factor = 1;
  double next = 0;  // the following term, beside the first

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    using std::pow;
    const bool outside = x[0] >= 0;
    Ybaby{}.step(system, x, h);
    if (outside && x[0] < 0) x[1] += factor * pow(h, T(power)) * (1 + next * h);
  }
};

// With the power n, the force jumps in its derivative of order n - 1, which costs h^n.
TEST(Crossing, ExcusesAnErrorOfItsOwnOrderAndNoLarger) {
  for (const auto& [wall, kick, due] : {std::tuple{1, 0, Verdict::fails},
                                        {1, 1, Verdict::holds},
                                        {2, 1, Verdict::fails},
                                        {2, 2, Verdict::holds},
                                        {4, 2, Verdict::fails}}) {
    const Finding order = check(KickedByTheWall{kick}, wall_of_power(wall), "order", {.cases = 10});
    EXPECT_EQ(order.verdict, due) << wall << ' ' << kick << ' ' << order.reason;
  }
}

TEST(Crossing, ExcusesALargeErrorOfItsOwnOrderAndAGrowingOneThatStaysSmall) {
  for (const auto& [wall, kick, factor] : {std::tuple{1, 1, 100.0}, {2, 2, 100.0}, {3, 1, 1e-7}}) {
    const Finding order =
        check(KickedByTheWall{kick, factor}, wall_of_power(wall), "order", {.cases = 10});
    EXPECT_EQ(order.verdict, Verdict::holds) << wall << ' ' << kick << ' ' << order.reason;
  }
}

TEST(Crossing, ExcusesAnErrorOfItsOwnOrderThatNearsItsLimitFromBelow) {
  const Finding order =
      check(KickedByTheWall{2, 1e3, -3}, wall_of_power(2), "order", {.cases = 10});
  EXPECT_EQ(order.verdict, Verdict::holds) << order.reason;
}

// Its weights add up to 1.00005, as they may if they are given to four digits.
struct Rounded {
  static constexpr auto name = "rounded";
  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    Ybaby{}.step(system, x, T(1.00005 * h));
  }
};

TEST(Crossing, TakesNoFloorForAnError) {
  const faults::Split rounded{"rounded", faults::Fault::ninth_digit};
  const Finding order = check(rounded, wall_of_power(4), "order", {.cases = 10, .tolerance = 1e-6});
  EXPECT_EQ(order.verdict, Verdict::holds) << order.reason;
  const System on_wall = wall_of_power(4, 0).with("q", 0).with("p", 2);
  const Finding coarse = check(Rounded{}, on_wall, "order", {.cases = 10, .tolerance = 1e-4});
  EXPECT_NE(coarse.verdict, Verdict::fails) << coarse.reason;
}

TEST(Crossing, AWrongSchemeThatStartsOnAKinkFails) {
  const System on_wall = wall_of_power(2).with("q", 0).with("p", -2);
  const Finding wrong = check(KickedByTheWall{1}, on_wall, "order", {.cases = 3});
  EXPECT_EQ(wrong.verdict, Verdict::fails) << wrong.reason;
  EXPECT_NE(wrong.reason.find("across the kink at q = 0"), std::string::npos) << wrong.reason;
  EXPECT_EQ(check(Ybaby{}, on_wall, "order", {.cases = 3}).verdict, Verdict::holds);
}

// It refuses a step that passes q = -1/64, behind the wall.
struct StopsShort {
  static constexpr auto name = "short";
  static constexpr int order = 2;
  void step(const auto& system, auto& x, const auto& h) const {
    const auto start = x;
    Ybaby{}.step(system, x, h);
    if (start[0] > -0x1p-6 && x[0] < -0x1p-6) x = start;
  }
};

TEST(Crossing, ExcusesNoFaultElsewhereInTheStep) {
  const System across = wall_of_power(2).with("q", 0.125).with("p", -2).with_steps({0.25, 0.25});
  const Finding order = check(StopsShort{}, across, "order", {.cases = 1});
  EXPECT_EQ(order.verdict, Verdict::fails) << order.reason;
}

// A step through the wall gives NaN, if it is shorter than `longest`.
struct LostAtTheWall {
  static constexpr auto name = "lost";
  static constexpr int order = 2;
  double longest = 0;

  template <class T>
  void step(const Model<T>& system, Vector<T>& x, const T& h) const {
    const bool outside = x[0] >= 0;
    Ybaby{}.step(system, x, h);
    if (outside && x[0] < 0 && h < longest) x[1] = T(std::nan(""));
  }
};

TEST(Crossing, ExcusesNoNaN) {
  const System across = wall_of_power(2).with("q", 0.125).with("p", -2).with_steps({0.25, 0.25});
  for (const auto& [longest, due] :
       {std::pair{1.0, Verdict::fails}, {0.01, Verdict::inconclusive}, {0.0, Verdict::holds}}) {
    const Finding order = check(LostAtTheWall{longest}, across, "order", {.cases = 1});
    EXPECT_EQ(order.verdict, due) << longest << ' ' << order.reason;
  }
}

struct ForgetsTheHeat {
  static constexpr auto name = "cold";
  void step(const auto& system, auto& x, const auto& h) const {
    const auto entropy = x[2];
    Ybaby{}.step(system, x, h);
    x[2] = entropy;
  }
};

// Under a constant force Verlet is exact, so there the modified energy is E.
TEST(Crossing, AMapThatIsExactOnEachBranchIsNotBlamedForTheKink) {
  const Finding right = check(Ybaby{}, wall_of_power(1), "degeneracy", {.cases = 10});
  EXPECT_EQ(right.verdict, Verdict::inconclusive);
  EXPECT_NE(right.reason.find("as across a kink"), std::string::npos) << right.reason;
  EXPECT_EQ(check(ForgetsTheHeat{}, wall_of_power(1), "degeneracy", {.cases = 10}).verdict,
            Verdict::fails);
}

}  // namespace
}  // namespace clausius
