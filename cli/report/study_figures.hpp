// Convergence studies as figures.
#pragma once

#include "clausius/cli/report/figure.hpp"
#include "clausius/convergence/study.hpp"

namespace clausius::detail {

/// "state", "energy" or "entropy".
std::string quantity_of(double Errors::*error);

/// One of the three errors against the step size, or against the cost, for studies of one system.
Figure error_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                    bool against_cost = false);
/// The same against time, in each study's row `row`.
Figure history_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                      std::size_t row);
/// The change of invariant `number` against time, likewise.
Figure invariant_figure(std::string name, const std::vector<Study>& studies, std::size_t number,
                        std::size_t row);

}  // namespace clausius::detail
