// This must not compile. A test checks that each error names what is missing.
#include "clausius/stepping/scheme.hpp"

struct Nameless {
  void step(const auto& /*system*/, auto& /*x*/, const auto& /*h*/) const {}
};
struct OnlyDouble {
  static constexpr auto name = "only-double";
  void step(const clausius::Model<double>& /*system*/, clausius::Vector<double>& /*x*/,
            double /*h*/) const {}
};
struct FrictionWithoutStep : Nameless {
  static constexpr auto name = "friction-without-step";
  auto modified_friction(const auto& system, const auto& x) const { return system.friction(x); }
};
struct Lawless {
  static constexpr auto name = "lawless";
  static constexpr std::array state{clausius::Variable{"q"}};
  static constexpr std::array parameters{clausius::Variable{"m"}};
  static constexpr clausius::Range steps{0.1, 0.2};
  static constexpr double t_end = 1;
};

const clausius::Scheme nameless = Nameless{};
const clausius::Scheme only_double = OnlyDouble{};
const clausius::Scheme friction_without_step = FrictionWithoutStep{};
const clausius::System lawless = Lawless{};
