// The schemes that are made from data, as a file's are. The library compiles their steps once.
#pragma once

#include "clausius/schemes/composition.hpp"
#include "clausius/schemes/low_storage.hpp"
#include "clausius/schemes/modified_splitting.hpp"
#include "clausius/schemes/nystrom.hpp"
#include "clausius/schemes/runge_kutta.hpp"
#include "clausius/schemes/tableau_pairs.hpp"

// clang-format off
#define CLAUSIUS_EACH_SCHEME_FROM_DATA(EACH)                                       \
  EACH(RungeKutta) EACH(Additive) EACH(Partitioned) EACH(Nystrom) EACH(LowStorage) \
  EACH(Splitting) EACH(ModifiedSplitting) EACH(Composition<Scheme>)
// clang-format on

namespace clausius {

#define CLAUSIUS_DECLARE(Kind) extern template void Scheme::adopt(Kind);
CLAUSIUS_EACH_SCHEME_FROM_DATA(CLAUSIUS_DECLARE)
#undef CLAUSIUS_DECLARE

}  // namespace clausius
