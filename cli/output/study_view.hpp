// Convergence studies as tables.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/remarks.hpp"
#include "clausius/cli/output/table.hpp"

namespace clausius::detail {

/// "ybaby on pendulum: observed order 2.00, from 5 step sizes; exact order 2", or why there is
/// none.
Message headline_of(const Study& study);
/// For reading.
Table study_table(const Study& study);
/// For other programs: every study, with all digits.
Table study_data(const std::vector<Study>& studies);

/// Is `order` observed, and not ruled out by the exact order?
bool reaches(const Study& study, int order);

std::string render(const std::vector<Study>& studies, Format format, std::optional<int> order,
                   const Remarks& remarks = {});

}  // namespace clausius::detail
