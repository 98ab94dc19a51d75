// Where a system lacks what a property is about, no scheme could have failed it.
#pragma once

#include "clausius/model/model.hpp"

namespace clausius::detail {

class Trial;

/// Something that a system may lack: it does if `witness` is zero throughout.
struct Absence {
  const char* words;
  Vector<Jet> (*witness)(const Model<Jet>&, const Vector<Jet>& x);
  bool is_by_construction = false;  // and not only as far as the cases show
};

extern const Absence no_motion;
extern const Absence no_poisson_matrix;
extern const Absence constant_poisson;
extern const Absence given_as_pairs;
extern const Absence no_reversible_motion;
extern const Absence no_friction_matrix;
extern const Absence given_as_factors;
extern const Absence no_dissipation;
extern const Absence no_production;
extern const Absence constant_entropy;
extern const Absence idle_energy;

/// It is zero in the variables that neither the field nor any noise moves.
Vector<Jet> motion_of(const Model<Jet>& model, const Vector<Jet>& x);

/// Its words, or null if it is there.
const char* absence_in(const Trial& trial, const Absence& absence);

}  // namespace clausius::detail
