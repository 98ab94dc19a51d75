#include "clausius/cli/report/advice.hpp"

namespace clausius::detail {
namespace {

struct Remedy {
  std::string_view property;
  const char* words;
};

constexpr auto scheme_remedies = std::to_array<Remedy>({
    {"finite",
     "Lower the largest step size with --h, or narrow the system's ranges, to what the scheme must "
     "bear."},
    {"order",
     "Check the coefficients and the sequence of the stages, or claim a lower order with --order."},
    {"weak-order",
     "Give each stage with noise draws of its own and the variance that goes with its friction, or "
     "claim a lower order with --order."},
    {"equilibrium",
     "Lower the largest step size with --h if the step is unstable. If not, mend the weak order "
     "first."},
    {"order-conditions",
     "Correct the coefficients, give them more digits, or claim a lower order."},
    {"poisson",
     "Take the reversible part by a Poisson map, such as a splitting into exact flows. If the "
     "scheme is meant to conserve the energy instead, ask for --require thermodynamic."},
    {"entropy",
     "Look for an irreversible stage that runs backwards in time or overshoots, and for a "
     "reversible one that changes $S$."},
    {"casimir",
     "Make the reversible stages leave $S$ as it is. They do so most easily where the entropy is a "
     "state variable."},
    {"degeneracy",
     "Use a friction $M~$ with $M~ grad E~ = 0$, for the modified energy $E~$ of the reversible "
     "stages. "
     "In the file of a splitting, that is friction = \"modified\"."},
    {"modified-energy",
     "If degeneracy holds, solve the irreversible stages to a higher order. If not, mend that "
     "first."},
    {"rank",
     "Modify the friction by an invertible map on both of its sides, which keeps the rank of $M$."},
    {"invariants", "Make each stage conserve the invariant, or project onto it after the step."},
    {"constraints",
     "End the step with a projection of the positions, and then of the momenta, as RATTLE does."},
    {"reversibility",
     "Make the reversible stages a palindrome, and solve any implicit one to rounding."},
    {"conformal", "Solve the damping exactly, at its declared rate, between symplectic stages."},
    {"symmetry",
     "Make the stages a palindrome of symmetric maps, or compose the scheme with its adjoint."},
    {"energy",
     "Use a discrete gradient if $E$ itself must be conserved. Splittings conserve only a modified "
     "energy."},
});

}  // namespace

Message advice_on(std::string_view property, Verdict verdict, bool of_scheme) {
  if (verdict == Verdict::not_applicable)
    return "Add a system on which it has a meaning, or name what must hold with --require.";
  if (verdict == Verdict::inconclusive)
    return "This does not count as holding. Remove that cause, and run again.";
  if (!of_scheme) return "Correct the system's formulas before a scheme is certified on it.";
  const auto* found = std::ranges::find(scheme_remedies, property, &Remedy::property);
  return found == scheme_remedies.end() ? "" : marked(found->words);
}

}  // namespace clausius::detail
