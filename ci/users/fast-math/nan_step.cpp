// A certifier that was compiled with fast math takes NaN for a number, and finds no fault in it.
#include <clausius/properties/certificate.hpp>

struct NanStep {
  static constexpr auto name = "nan-step";

  void step(const auto& /*system*/, auto& x, const auto& /*h*/) const {
    x *= clausius::ScalarOf<decltype(x)>(std::numeric_limits<double>::quiet_NaN());
  }
};

int main() {
  using clausius::Verdict;
  const auto certificate =
      clausius::certify(NanStep{}, {clausius::built_in().system("pendulum")}, {.cases = 10});
  const bool seen = certificate.verdict("finite") == Verdict::fails &&
                    certificate.verdict("entropy") != Verdict::holds;
  return seen ? 0 : 1;
}
