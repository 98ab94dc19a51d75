#include "clausius/cli/commands/arguments.hpp"

#include <CLI/CLI.hpp>

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

struct Flag {
  const char* name;
  const char* value;
  const char* commands;
  const char* help;
};

constexpr auto single_flags = std::to_array<Flag>({
    {"--exec", "COMMAND", "certify converge run", "In place of SCHEME: a program in any language"},
    {"--draws", "N", "certify converge run",
     "With --exec: a request ends with N standard normal draws"},
    {"--table", "NAME", "certify analyse converge run",
     "One table of a source file that has several"},
    {"--timeout", "SECONDS", "certify converge run", "How long --exec waits for a reply (10)"},
    {"--h", "H", "certify converge",
     "One step size, a list 0.1,0.05 or a range 0.01:0.5 (the system's)"},
    {"--h", "H", "run", "The step size"},
    {"--count", "N", "run", "The number of steps"},
    {"--every", "K", "run", "Print each Kth row, and the last (1)"},
    {"--t-end", "T", "converge", "The end of each run (the system's)"},
    {"--t-end", "T", "run", "In place of --count: take floor(T / h) steps"},
    {"--precision", "double|quad", "converge run", "The scheme's arithmetic (double)"},
    {"--cases", "N", "certify audit", "Random cases for each system (1000)"},
    {"--seed", "N|random", "certify audit", "One seed gives one output (1)"},
    {"--seed", "N|random", "run", "One seed gives one path of the noise (1)"},
    {"--jobs", "N", "certify audit converge reproduce", "Threads (all cores)"},
    {"--order", "P", "certify", "The claimed order (the scheme's, or 1)"},
    {"--order", "P", "analyse", "The claimed order (the scheme's, or none)"},
    {"--embedded-order", "Q", "analyse", "The claimed order of the embedded method"},
    {"--order", "P", "converge", "Exit 1 if an observed or exact order falls short of P"},
    {"--tolerance", "X", "certify analyse audit converge",
     "A relative defect below this is a floor, not a failure (1e-12)"},
    {"--format", "FORMAT", "certify audit converge reproduce list",
     "text, json, junit, markdown, csv or latex (text)"},
    {"--format", "FORMAT", "analyse", "text, json, junit, markdown, csv, latex or toml (text)"},
    {"--format", "csv", "run", "A trajectory is always CSV"},
    {"--report", "DIR", "certify analyse audit converge reproduce",
     "Also write DIR/index.html, with its figures and data"},
    {"--language", "python|c", "export", "The language of the source"},
    {"--function", "NAME", "certify converge",
     "With --exec: it serves this Python function, so replays are calls in Python"},
});

constexpr std::array<std::array<const char*, 2>, 8> command_help{{
    {"certify", "Certify a scheme's order and structure"},
    {"analyse", "Prove the order of a scheme's coefficients, and name a wrong one"},
    {"audit", "Check that a system is GENERIC"},
    {"converge", "Measure error against step size and cost, and the observed order"},
    {"run", "Print a trajectory as CSV; the scheme may be `reference`"},
    {"export", "Print a system's field, force, Jacobian, energy and entropy as source"},
    {"reproduce", "Compute the paper's figures again, and check its claims"},
    {"list", "List the schemes, the systems and the properties"},
}};

void add_options(CLI::App& command, Arguments& arguments) {
  const std::string& name = command.get_name();
  const auto repeated = [&](const char* flag, std::vector<std::string>& into, const char* value,
                            const char* help) {
    return command.add_option(flag, into, help)->type_name(value)->allow_extra_args(false);
  };
  if (name == "audit" || name == "export") {
    command.add_option("SYSTEM", arguments.systems, "A built-in name or a file")->type_name("");
  } else if (name != "list" && name != "reproduce") {
    command.add_option("SCHEME", arguments.schemes, "A built-in name or a file")->type_name("");
  }
  if (name == "certify" || name == "converge" || name == "run") {
    repeated("--system", arguments.systems, "SYSTEM",
             name == "certify" ? "A built-in name or a file (every built-in system that applies)"
                               : "A built-in name or a file");
    command.add_flag(
        "--runs", arguments.asks_runs,
        "With --exec: a request starts with a number of steps, as a method with a memory needs");
  }
  if (name != "list" && name != "reproduce" && name != "analyse") {
    repeated("--set", arguments.settings, "NAME=VALUE", "Fix a parameter or a state variable");
  }
  if (name == "certify" || name == "audit") {
    repeated("--require", arguments.require, "P,...",
             name == "audit"
                 ? "The laws that decide the exit status (all)"
                 : "The properties that decide the exit status (generic,order,finite, "
                   "and weak-order, order-conditions, invariants and constraints where declared)");
  }
  if (name == "certify")
    repeated("--only", arguments.only, "P,...", "Check and require just these properties");
  for (const Flag& flag : single_flags) {
    if (std::string_view(flag.commands).find(name) == std::string_view::npos) continue;
    const auto keep = [&arguments, &flag](const std::string& value) {
      arguments.options[flag.name] = value;
    };
    command.add_option_function<std::string>(flag.name, keep, flag.help)->type_name(flag.value);
  }
  if (CLI::Option* report = command.get_option_no_throw("--report")) {
    command
        .add_flag("--embed-sources", arguments.embeds_sources,
                  "The page also holds the text of programs and source files")
        ->needs(report);
  }
}

[[noreturn]] void refuse_word(const CLI::App& where, const std::string& word) {
  std::vector<std::string> known;
  if (!word.starts_with('-')) {
    if (where.get_parent() != nullptr)
      throw InputError(where.get_name() + " does not take " + quote(word));
    for (const auto& [name, help] : command_help) known.emplace_back(name);
    throw InputError(unknown_name("command", word, known));
  }
  for (const CLI::Option* option : where.get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  const std::string flag = word.substr(0, word.find('='));
  if (where.get_parent() != nullptr && std::ranges::count(single_flags, flag, &Flag::name) > 0) {
    throw InputError(where.get_name() + " has no option " + flag + "; see " + where.get_name() +
                     " --help");
  }
  throw InputError(unknown_name("option", flag, known));
}

// An empty shell variable leaves `--report=` or `--report`, and CLI11 would take the next option
// for its value.
void require_values(const CLI::App& app, const std::vector<std::string>& words) {
  for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
    const std::string flag = word->substr(0, word->find('='));
    const auto takes_value = [&](const CLI::App* command) {
      const CLI::Option* option = command->get_option_no_throw(flag);
      return option != nullptr && option->get_items_expected_min() > 0;
    };
    if (!flag.starts_with("--") || app.get_subcommands(takes_value).empty()) continue;
    const bool before_option = word + 1 != words.end() && word[1].starts_with("--");
    if (*word == flag + "=" || (*word == flag && before_option))
      throw InputError(flag + " needs a value");
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(const std::vector<std::string>& words,
                                         std::string_view version, std::ostream& out) {
  Arguments arguments;
  arguments.words = words;
  CLI::App app("Verifies integrators for GENERIC and Hamiltonian systems, and for any ODE.",
               "clausius");
  app.set_help_flag("--help", "Print this help");
  app.set_version_flag("--version", "clausius " + std::string(version), "Print the version");
  app.footer(
      "Exit status: 0 if all that is required holds, 1 if not, 2 if the call or an input is "
      "wrong.");
  app.allow_extras()->require_subcommand(0, 1);
  for (const auto& [name, help] : command_help)
    add_options(*app.add_subcommand(name, help), arguments);

  require_values(app, words);
  std::vector<std::string> reversed(words.rbegin(), words.rend() - 1);
  if (!reversed.empty() && reversed.front() == "-h") reversed.front() = "--help";
  try {
    app.parse(reversed);
  } catch (const CLI::Success& done) {
    app.exit(done, out, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  if (!app.remaining().empty()) refuse_word(app, app.remaining().front());
  if (app.get_subcommands().empty()) throw InputError("a command is needed\n\n" + app.help());
  const CLI::App& command = *app.get_subcommands().front();
  for (const std::string& word : command.remaining()) {
    if (word != "--") refuse_word(command, word);
  }
  arguments.command = command.get_name();
  return arguments;
}

}  // namespace clausius::detail
