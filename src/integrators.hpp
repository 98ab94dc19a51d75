// All that it takes to write a scheme or a system, and to run one on the other.
#pragma once

#include "clausius/model/inlined.hpp"
#include "clausius/schemes/composition.hpp"
#include "clausius/stepping/discrete_gradient.hpp"
#include "clausius/stepping/dissipation.hpp"
#include "clausius/stepping/drift_kick.hpp"
#include "clausius/stepping/implicit.hpp"
#include "clausius/stepping/scheme.hpp"
