#include "clausius/catalogue.hpp"

#include "definitions.hpp"  // written by CMake: all of schemes/ and systems/

namespace clausius {

using detail::look_up;

#define CLAUSIUS_COMPILE(Kind) template void Scheme::adopt(Kind);
CLAUSIUS_EACH_SCHEME_FROM_DATA(CLAUSIUS_COMPILE)
#undef CLAUSIUS_COMPILE

const Scheme& Catalogue::scheme(std::string_view name) const {
  return look_up(schemes, &Scheme::name, "scheme", name);
}

const System& Catalogue::system(std::string_view name) const {
  return look_up(systems, &System::name, "system", name);
}

const Catalogue& built_in() {
  static const Catalogue catalogue{
      {Ybaby{}, Mybaby{}, MybabyRk4{}, Rk3{}, Adg{}, AdgTrapezoid{}, Yryry{}, AdgConsistent{},
       Verlet{}, Myryry{}, Rattle{}, EulerMaruyama{}, FullHarmonic{}},
      {Harmonic{}, Pendulum{}, TwoGas{}, HenonHeiles{}, RigidBody{}, TwoGasEnergies{}}};
  return catalogue;
}

}  // namespace clausius
