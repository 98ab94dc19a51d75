// All that it takes to write a scheme or a system, and to run one on the other.
#pragma once

#include "clausius/scheme/dissipation.hpp"
#include "clausius/scheme/drift_kick.hpp"
#include "clausius/scheme/implicit.hpp"
#include "clausius/scheme/quadrature.hpp"
#include "clausius/scheme/scheme.hpp"
#include "clausius/schemes/composition.hpp"
#include "clausius/system/inlined.hpp"
