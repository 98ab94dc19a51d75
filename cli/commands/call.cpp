#include "clausius/cli/commands/call.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string.hpp>
#include <ostream>
#include <random>

#include "clausius/cli/commands/program_files.hpp"
#include "clausius/cli/report/gnuplot.hpp"
#include "clausius/files/evaluation.hpp"
#include "clausius/outside/program.hpp"
#include "clausius/properties/certificate.hpp"
#include "clausius/properties/replay.hpp"

namespace clausius::detail {
namespace {

Quad number_for(const std::string& flag, const std::string& text) {
  try {
    return evaluate_constant(text);
  } catch (const InputError& error) {
    throw InputError(flag + ": " + error.what());
  }
}

Quad positive_for(const std::string& flag, const std::string& text) {
  Quad value = number_for(flag, text);
  if (!(value > 0)) throw InputError(flag + " must be positive, but is " + to_string(value));
  return value;
}

System with_steps(const System& system, const std::string& text) {
  const bool is_range = text.find(':') != std::string::npos;
  std::vector<Quad> steps;
  for (const std::string& part : split(text, is_range ? ':' : ',')) {
    if (part == "0" && text.starts_with("0,"))
      throw InputError("--h: a decimal comma? Write a point; a comma makes a list");
    steps.push_back(positive_for("--h", part));
  }
  if (!is_range && steps.size() > 1) return system.with_listed_steps(std::move(steps));
  if (steps.size() > 2) throw InputError("--h: a range is LOW:HIGH");
  if (steps.front() > steps.back()) throw InputError("--h: the range is reversed");
  return system.with_steps({steps.front(), steps.back()});
}

// A file need not say which parameters are masses, but the curvature of its kinetic energy does.
void require_same_inertia(const System& before, const System& after, const std::string& setting) {
  const auto inverse_masses = [](const System& system) {
    const Model<double> model(system);
    Vector<double> momenta = Vector<double>::Zero(system.dimension());
    for (const Pair& pair : system.pairs()) momenta[pair.p] = 1;
    return Vector<double>(
        model.hessian_times(model.initial_state(), momenta).cwiseProduct(momenta));
  };
  if (!after.structure().plain_masses) return;
  if (((inverse_masses(before).array() > 0) && (inverse_masses(after).array() < 0)).any()) {
    throw InputError("--set " + setting + " makes a mass of " + after.name() + " negative");
  }
}

void apply_setting(std::vector<System>& systems, const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos)
    throw InputError("--set takes NAME=VALUE, not " + quote(setting));
  const std::string name = setting.substr(0, equals);
  const Quad value = number_for("--set " + name, setting.substr(equals + 1));
  std::vector<std::string> known;
  for (System& system : systems) {
    std::ranges::copy(system.names(), std::back_inserter(known));
    const std::optional<int> place = system.find(name);
    if (!place) continue;
    const System before = std::exchange(system, system.with(name, value));
    if (value < 0 && *place >= system.dimension()) require_same_inertia(before, system, setting);
  }
  if (std::ranges::count(known, name) == 0)
    throw InputError("--set: " + unknown_name("variable", name, known));
}

}  // namespace

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  boost::split(parts, text, [&](char c) { return c == separator; });
  return collected(parts, [](const std::string& part) { return boost::trim_left_copy(part); });
}

std::optional<std::int64_t> Call::whole_number(const std::string& flag, std::int64_t least,
                                               std::int64_t most) const {
  const std::optional<std::string> text = arguments.option(flag);
  if (!text) return std::nullopt;
  const std::optional<Quad> value = parse_decimal(*text);
  if (value && *value >= least && *value <= most && *value == floor(*value))
    return static_cast<std::int64_t>(*value);
  throw InputError(fmt::format("{} must be a whole number from {} to {}, not {}", flag, least, most,
                               quote(*text)));
}

std::optional<Quad> Call::number(const std::string& flag) const {
  const std::optional<std::string> text = arguments.option(flag);
  return text ? std::optional(number_for(flag, *text)) : std::nullopt;
}

std::optional<Quad> Call::positive_number(const std::string& flag) const {
  const std::optional<std::string> text = arguments.option(flag);
  return text ? std::optional(positive_for(flag, *text)) : std::nullopt;
}

int Call::jobs() const { return static_cast<int>(whole_number("--jobs", 1, 1024).value_or(0)); }

std::uint64_t Call::seed() const {
  if (arguments.option("--seed") == "random") return std::random_device()();
  return whole_number("--seed", 0, std::numeric_limits<std::int64_t>::max())
      .value_or(Options{}.seed);
}

std::optional<int> Call::order(const std::string& flag) const {
  const auto order = whole_number(flag, 1, 30);
  return order ? std::optional(static_cast<int>(*order)) : std::nullopt;
}

double Call::tolerance() const {
  constexpr double largest = 1e-4;  // as in certify()
  const double tolerance = to_double(number("--tolerance").value_or(Options{}.tolerance));
  if (tolerance >= 0 && tolerance <= largest) return tolerance;
  throw InputError(
      "the tolerance must be between 0 and 1e-4: a larger one would hide real defects");
}

Format Call::format() const {
  const std::vector<std::string> names{"text", "json", "junit", "markdown", "csv", "latex"};
  const std::string name = arguments.option("--format").value_or("text");
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw InputError(unknown_name("format", name, names));
  return static_cast<Format>(found - names.begin());
}

Arithmetic Call::arithmetic() const {
  const std::string name = arguments.option("--precision").value_or("double");
  if (name != "double" && name != "quad")
    throw InputError(unknown_name("precision", name, {"double", "quad"}));
  return name == "double" ? Arithmetic::double_precision : Arithmetic::quad_precision;
}

std::vector<SourceTable> Call::tables(const std::string& name) const {
  if (name == "reference" && std::ranges::count(catalogue.schemes, name, &Scheme::name) == 0) {
    throw InputError("the reference is a scheme for run alone");
  }
  std::error_code ignored;
  if ((name.ends_with(".py") || name.ends_with(".jl")) && !std::filesystem::exists(name, ignored))
    throw InputError("there is no file " + name +
                     ". To run a program, give its command after --exec");
  // Beside a source file, there may be other schemes to compare its table with.
  const bool is_other = arguments.schemes.size() > 1 &&
                        (name.ends_with(".toml") || !std::filesystem::exists(name, ignored));
  return find_tables_keeping(inputs, name, is_other ? std::nullopt : arguments.option("--table"),
                             catalogue, warn());
}

Scheme Call::program(const std::string& command) const {
  ProgramOptions options{.runs = arguments.asks_runs};
  if (const auto timeout = positive_number("--timeout"))
    options.timeout = std::chrono::duration<double>(to_double(*timeout));
  options.draws = static_cast<int>(whole_number("--draws", 0, 100'000).value_or(0));
  options.function = arguments.option("--function").value_or("");
  if (arguments.option("--report") && options.function.empty())
    std::ranges::move(files_named_by(command), std::back_inserter(inputs));
  return outside_program(command, options);
}

std::vector<Scheme> Call::schemes() const {
  std::vector<Scheme> found;
  for (const std::string& name : arguments.schemes) {
    for (Scheme& scheme : schemes_of_one_name(tables(name))) {
      if (std::ranges::count(found, scheme.name, &Scheme::name) > 0)
        scheme.name += " (" + name + ")";
      found.push_back(std::move(scheme));
    }
  }
  const auto is_table = [](const Scheme& x) { return std::ranges::count(x.source, "--table") > 0; };
  if (arguments.option("--table") && std::ranges::none_of(found, is_table))
    throw InputError("--table goes with a source file");
  if (const auto command = arguments.option("--exec")) {
    found.push_back(program(*command));
  } else {
    for (const std::string flag : {"--timeout", "--runs", "--draws", "--function"}) {
      if (flag == "--runs" ? arguments.asks_runs : arguments.options.contains(flag))
        throw InputError(flag + " goes with --exec");
    }
  }
  if (found.empty())
    throw InputError(arguments.command + " needs a scheme: a name, a file, or --exec COMMAND");
  return found;
}

Scheme Call::one_scheme() const {
  if (arguments.schemes.size() + arguments.options.count("--exec") > 1) {
    throw InputError(arguments.command +
                     " takes one scheme. Each system needs its own --system, and the command of "
                     "--exec needs quotes");
  }
  return one_of(schemes());
}

Scheme Call::one_of(const std::vector<Scheme>& definitions) const {
  if (definitions.size() == 1) return definitions.front();
  const Scheme& weakest = definitions[weakest_of(definitions, tolerance())];
  warn()(fmt::format("the table is defined {} times; {} is taken, since no other has a lower order",
                     definitions.size(), weakest.name));
  return weakest;
}

std::size_t weakest_of(const std::vector<Scheme>& definitions, double tolerance) {
  std::vector<std::vector<int>> orders;
  for (const Scheme& scheme : definitions) {
    const Analysis analysis = analyse(scheme, {.tolerance = tolerance, .find_suspects = false});
    const int main = analysis.orders.front().value;
    const auto value_of = [&](const char* key) {
      return analysis.find(key) != nullptr ? analysis.find(key)->value : main;
    };
    orders.push_back({std::min(main, value_of("order_with_time")), value_of("embedded_order")});
  }
  return orders.rend() - std::min_element(orders.rbegin(), orders.rend()) - 1;
}

std::vector<System> Call::systems(bool or_all, const Scheme* scheme) const {
  std::vector<System> found = collected(arguments.systems, [&](auto& name) {
    return find_system_keeping(inputs, name, catalogue, warn());
  });
  if (found.empty() && !or_all) {
    throw InputError(arguments.command +
                     (arguments.command == "audit" || arguments.command == "export"
                          ? " needs a system"
                          : " needs --system SYSTEM"));
  }
  if (found.empty()) found = catalogue.systems;
  for (const std::string& setting : arguments.settings) {
    for (System& system : found) {
      if (scheme != nullptr && setting.starts_with("draw.") && system.description().draws == 0)
        system = with_draws_of(*scheme, system);
    }
    apply_setting(found, setting);
  }
  if (const auto steps = arguments.option("--h")) {
    for (System& system : found) system = with_steps(system, *steps);
  }
  return found;
}

std::optional<ReportFolder> Call::report_folder() const {
  const std::optional<std::string> path = arguments.option("--report");
  if (!path) return std::nullopt;
  if (path->empty()) throw InputError("--report needs a folder");
  if (!can_draw()) {
    warn()(
        "gnuplot was not found, so the figures are not drawn; their data and scripts are written. "
        "Install gnuplot-nox to get them");
  }
  return ReportFolder(*path, warn());
}

void Call::publish(const Page& page, const ReportFolder& folder) const {
  streams.out.flush();
  page.publish(folder, jobs());
  streams.err << "report: " << (folder.path() / "index.html").string() << '\n';
}

Record Call::record(std::vector<Scheme> schemes, std::vector<System> systems) const {
  return {as_typed(arguments.words), std::move(schemes), std::move(systems), inputs, warnings,
          arguments.embeds_sources};
}

Warn Call::warn() const {
  return [this](const std::string& message) {
    streams.err << "warning: " << message << '\n';
    warnings.push_back(message);
  };
}

void Call::warn_of(const Conduct& conduct, const System& system) const {
  if (!conduct.warning.empty()) warn()("on " + system.name() + ", " + conduct.warning);
}

Remarks Call::remarks() const {
  return {warnings,
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

std::function<void(int, int)> Call::progress() const {
  if (!streams.progress) return nullptr;
  return [this](int done, int total) {
    constexpr int width = 30;
    const std::string bar(static_cast<std::size_t>(std::int64_t{width} * done / total), '#');
    streams.err << (done < total ? fmt::format("\r{} [{:<{}}] {}/{}", arguments.command, bar, width,
                                               done, total)
                                 : "\r\033[K")
                << std::flush;
  };
}

}  // namespace clausius::detail
