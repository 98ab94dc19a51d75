// A derivative is taken on either side of a kink, and so misses the impulse of a formula that
// jumps there, as q / abs(q) does. Such jumps are looked for where the motion crosses a kink.
#pragma once

#include <span>

#include "clausius/model/model.hpp"

namespace clausius::detail {

/// Such as "the energy jumps by 2", if one of these does on the straight way from a to b. Or empty.
std::string jump_between(const Model<Quad>& model, std::span<const Quantity> quantities,
                         const Vector<Quad>& a, const Vector<Quad>& b);

}  // namespace clausius::detail
