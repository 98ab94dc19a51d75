#include "clausius/catalogue.hpp"

#include "definitions.hpp"  // written by CMake: all of schemes/ and systems/

namespace clausius {
namespace {

template <class Entry, class Name>
const Entry& look_up(const std::vector<Entry>& entries, Name name_of, std::string_view kind,
                     std::string_view name) {
  std::vector<std::string> known;
  for (const Entry& entry : entries) {
    known.push_back(std::invoke(name_of, entry));
    if (known.back() == name) return entry;
  }
  throw InputError(detail::unknown_name(kind, name, known));
}

}  // namespace

const Scheme& Catalogue::scheme(std::string_view name) const {
  return look_up(schemes, &Scheme::name, "scheme", name);
}

const System& Catalogue::system(std::string_view name) const {
  return look_up(systems, &System::name, "system", name);
}

const Catalogue& built_in() {
  static const Catalogue catalogue{
      {Ybaby{}, Mybaby{}, MybabyRk4{}, Rk3{}, Adg{}, AdgTrapezoid{}, Yryry{}},
      {Harmonic{}, Pendulum{}, TwoGas{}, HenonHeiles{}, RigidBody{}, TwoGasEnergies{}}};
  return catalogue;
}

}  // namespace clausius
