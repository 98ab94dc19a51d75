// The reports. Each has its verdict first, then the evidence, the equations, and how to repeat it.
#pragma once

#include "clausius/cli/formats.hpp"
#include "clausius/cli/output/tables_view.hpp"
#include "clausius/cli/report/record.hpp"
#include "clausius/properties/paper/experiments.hpp"

namespace clausius::detail {

Page certificate_page(const Certificate& certificate, const Record& run);
Page analysis_page(const Analysis& analysis, const Record& run);
Page tables_page(const FileAnalysis& file, const Record& run);
/// `order` is the one that each study must reach.
Page convergence_page(const std::vector<Study>& studies, std::optional<int> order,
                      const Record& run);
Page reproduction_page(const Experiments& experiments, const Table& claims, Record run);

}  // namespace clausius::detail
