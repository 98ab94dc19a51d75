// Requirement (iii) does not depend on the coordinates.
#include <gtest/gtest.h>

#include "clausius/properties/certificate.hpp"
#include "clausius/schemes/ybaby.hpp"
#include "clausius/systems/oscillators.hpp"

namespace clausius {
namespace {

template <class T>
std::array<T, 3> unwarped(const T& u, const T& v, const T& w) {
  using std::sin;
  const T q = u + sin(w) / 4;
  const T p = v + q * q / 8;
  return {q, p, w + p * q / 5};
}

// The pendulum after a nonlinear change of all its variables.
struct WarpedPendulum : Pendulum {
  static constexpr auto name = "warped";
  static Laws laws(Formulas<3> z, Formulas<4> a) {
    const auto [q, p, S] = unwarped(z[0], z[1], z[2]);
    const auto [m, k, T, gamma] = a;
    const Expr c = cos(z[2]) / 4;
    const std::array<Formulas<3>, 3> gradients{
        {{1 + c * p / 5, c * q / 5, -c}, {-q / 4, 1, 0}, {-p / 5, -q / 5, 1}}};
    Laws laws{.energy = p * p / (2 * m) - k * cos(q) + T * S, .entropy = S, .factors = {{}}};
    laws.factors.resize(1);
    for (int i = 0; i < 3; ++i) {
      const Formulas<3>& g = gradients.at(i);
      laws.factors[0].push_back({z.at(i), sqrt(gamma * m * T) * (g[1] - g[2] * p / (m * T))});
      for (int j = 0; j < i; ++j) {
        laws.entries.push_back(
            {z.at(i), z.at(j), g[0] * gradients.at(j)[1] - g[1] * gradients.at(j)[0]});
      }
    }
    return laws;
  }
};

template <class Base>
struct Carried {
  static constexpr auto name = "carried";
  static constexpr int order = 2;

  template <class T>
  void step(const Model<T>& system, Vector<T>& z, const T& h) const {
    using std::sin;
    const auto [q, p, S] = unwarped(z[0], z[1], z[2]);
    Vector<T> x(3);
    x << q, p, S;
    Base{}.step(Model<T>(built_in().system("pendulum"), system.values(), system.friction_scale()),
                x, h);
    z[2] = x[2] - x[1] * x[0] / 5;
    z[1] = x[1] - x[0] * x[0] / 8;
    z[0] = x[0] - sin(z[2]) / 4;
  }
};

TEST(Coordinates, ANonlinearChangeOfAllVariablesChangesNoVerdict) {
  const Options options{.cases = 20, .only = {"poisson", "degeneracy", "modified-energy"}};
  const Certificate modified = certify(Carried<Mybaby>{}, {WarpedPendulum{}}, options);
  EXPECT_TRUE(modified.passed()) << modified["warped"]["degeneracy"].reason;
  const Certificate plain = certify(Carried<Ybaby>{}, {WarpedPendulum{}}, options);
  EXPECT_EQ(plain.verdict("poisson"), Verdict::holds);
  EXPECT_EQ(plain["warped"]["degeneracy"].defect_order, 3);
  EXPECT_EQ(plain["warped"]["modified-energy"].defect_order, 3);
}

}  // namespace
}  // namespace clausius
