// The files that the command of --exec names, such as a script.
#pragma once

#include "clausius/files/inputs.hpp"

namespace clausius::detail {

/// Those that it does not redirect its output to.
InputFiles files_named_by(const std::string& command);

}  // namespace clausius::detail
