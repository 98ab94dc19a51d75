// The reports of certify, audit and converge.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/report/page.hpp"

namespace clausius::detail {

/// `command` repeats the run.
Page certificate_page(const Certificate& certificate, const std::string& command);
Page convergence_page(const std::vector<Study>& studies, const std::string& command);

/// One of the three errors against the step size, or against the cost, for studies of one system.
Figure error_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                    bool against_cost = false);
/// The same against time, in each study's row `row`.
Figure history_figure(std::string name, const std::vector<Study>& studies, double Errors::*error,
                      std::size_t row);

}  // namespace clausius::detail
