// Y with noise, where the friction is p' = -gamma p: the exact step of Ornstein and Uhlenbeck.
//
// With the modified friction, dp = -gamma B p dt + sqrt(D) dW has B = 1 + 2 a U_qq K_pp and the
// same D. A bath gains what the momenta lose, so each path keeps the energy, or the modified one.
#pragma once

#include <optional>

#include "clausius/model/model.hpp"

namespace clausius::detail {

/// Takes one draw for each pair. Throws NotApplicable for any other friction, and for t < 0.
template <class T>
Vector<T> thermalised(const Model<T>& model, Vector<T> x, const T& t,
                      const std::optional<Correction<T>>& correction);

}  // namespace clausius::detail
