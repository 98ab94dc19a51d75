// libFuzzer's entry: any bytes, as a formula, a system file, and a scheme file or a pasted table.
// Each must be read or refused with InputError. `ci/fuzz` runs it.
#include <sys/mman.h>
#include <unistd.h>

#include "clausius/cli/report/folder.hpp"
#include "clausius/files/evaluation.hpp"
#include "clausius/files/files.hpp"
#include "clausius/files/pasted/table.hpp"

namespace {

bool is_read(const auto& reader) {
  try {
    reader();
    return true;
  } catch (const clausius::InputError&) {
    return false;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
  const std::string bytes(data, data + size);
  const clausius::Warn quiet = [](const std::string& /*message*/) {};
  clausius::detail::write_file(path, bytes);
  is_read([&] { clausius::detail::evaluate_constant(bytes); });
  if (!is_read([&] { clausius::load_system(path, quiet); })) {
    is_read([&] { clausius::load_scheme(path, clausius::built_in(), quiet); });
  }
  // The path above has no extension, and the reader of tables takes the language from one.
  constexpr std::array names{"a.c",   "a.f90",  "a.jl", "a.m",  "a.py", "a.tex",
                             "a.csv", "a.json", "a.f",  "a.rs", "a.go"};
  is_read([&] { clausius::detail::read_pasted_tables(bytes, names.at(size % names.size())); });
  return 0;
}
