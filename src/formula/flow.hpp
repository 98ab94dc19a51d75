// The flow of x' = f(x) to rounding, in any arithmetic: Taylor series, summed until their terms no
// longer count, over as many substeps as the step control asks for.
#pragma once

#include "clausius/formula/step_control.hpp"

namespace clausius::detail {

/// Is told the share of the time that has passed, and the state, after each substep.
template <class T>
using FlowObserver = std::function<void(double share, const Vector<T>&)>;

/// Returns the number of terms computed. Throws NoConvergence.
template <class T>
int taylor_flow(const Program& program, const Vector<double>& scales, Vector<T>& x, const T& t,
                const typename StepControl<T>::Evaluate& evaluate,
                const FlowObserver<T>& observe = {});

}  // namespace clausius::detail
