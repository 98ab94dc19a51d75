// Past these a file is refused. docs/files.md lists them.
#pragma once

#include <cstddef>

namespace clausius::detail::limits {

inline constexpr std::size_t file_bytes = 4 << 20;
inline constexpr std::size_t toml_nesting = 16;
inline constexpr int formula_nesting = 200;
inline constexpr int operations = 1'000'000;
inline constexpr std::size_t digits = 400;
inline constexpr std::size_t name_bytes = 200;
inline constexpr std::size_t state_variables = 2000;
inline constexpr std::size_t values = 10'000;
inline constexpr std::size_t entries = 100'000;  // of L, or terms of the energy
inline constexpr std::size_t indices = 16;
inline constexpr std::size_t written_out_bytes = 16 << 20;
inline constexpr std::size_t bytes_for_each_value = 64;  // of an index, towards the last
inline constexpr std::size_t definitions = 20'000;
inline constexpr std::size_t tableau_stages = 100;
inline constexpr std::size_t stages = 2000;  // of a splitting, or of a composition written out
inline constexpr std::size_t bases = 16;

}  // namespace clausius::detail::limits
