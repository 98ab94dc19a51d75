// Results as the command prints them.
#pragma once

#include "clausius/convergence/study.hpp"
#include "clausius/properties/certificate.hpp"

namespace clausius {

/// This release, as "major.minor.patch".
std::string_view version();

std::string to_text(const Certificate& certificate, bool colour = false);
std::string to_json(const Certificate& certificate, const std::vector<std::string>& warnings = {});

std::string to_text(const Analysis& analysis);
std::string to_json(const Analysis& analysis, const std::vector<std::string>& warnings = {});

std::string to_text(const std::vector<Study>& studies);
std::string to_json(const std::vector<Study>& studies,
                    const std::vector<std::string>& warnings = {});

}  // namespace clausius
