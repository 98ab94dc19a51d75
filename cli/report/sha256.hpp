// SHA-256, after FIPS 180-4: a reader can check a file against a page with sha256sum.
#pragma once

#include <string>
#include <string_view>

namespace clausius::detail {

/// In 64 hexadecimal digits.
std::string sha256(std::string_view bytes);

}  // namespace clausius::detail
