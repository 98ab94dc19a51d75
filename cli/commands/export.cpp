#include <ostream>

#include "clausius/cli/commands/call.hpp"
#include "clausius/cli/output/system_source.hpp"

namespace clausius::detail {

int export_command(const Call& call) {
  const std::vector<System> systems = call.systems(false);
  if (systems.size() > 1) throw InputError("export takes one system");
  const std::optional<std::string> language = call.arguments.option("--language");
  if (!language) throw InputError("export needs --language python or --language c");
  if (language != "python" && language != "c")
    throw InputError(unknown_name("language", *language, {"python", "c"}));
  call.streams.out << (language == "c" ? c_source : python_source)(systems.front());
  return 0;
}

}  // namespace clausius::detail
