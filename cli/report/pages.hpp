// The reports of certify, analyse, audit and converge.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/remarks.hpp"
#include "clausius/cli/report/page.hpp"
#include "clausius/properties/paper/experiments.hpp"

namespace clausius::detail {

/// `command` repeats the run.
Page certificate_page(const Certificate& certificate, const std::string& command,
                      const Remarks& remarks);
Page analysis_page(const Analysis& analysis, const std::string& command, const Remarks& remarks);
Page convergence_page(const std::vector<Study>& studies, const std::string& command,
                      const Remarks& remarks);
Page reproduction_page(const Experiments& experiments, const Table& claims);

}  // namespace clausius::detail
