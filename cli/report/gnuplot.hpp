// Runs a figure's script.
#pragma once

#include <filesystem>
#include <string>

namespace clausius::detail {

bool can_draw();
/// Makes NAME.svg and NAME.pdf from NAME.gp. Throws InputError.
void draw(const std::filesystem::path& folder, const std::string& name);

}  // namespace clausius::detail
