// One call of the command: its arguments, read as values, and where its output goes.
#pragma once

#include <chrono>

#include "clausius/cli/commands/arguments.hpp"
#include "clausius/cli/output/remarks.hpp"
#include "clausius/cli/output/table.hpp"
#include "clausius/cli/report/record.hpp"
#include "clausius/convergence/trajectory.hpp"

namespace clausius::detail {

struct Streams {
  std::ostream& out;
  std::ostream& err;
  bool to_terminal = false;
  bool colour = false;
  bool progress = false;
};

/// Every reader throws InputError, naming the option.
struct Call {
  Arguments arguments;
  Catalogue catalogue;
  Streams streams;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
  mutable std::vector<std::string> warnings{};
  mutable InputFiles inputs{};

  [[nodiscard]] std::optional<std::int64_t> whole_number(const std::string& flag,
                                                         std::int64_t least,
                                                         std::int64_t most) const;
  [[nodiscard]] std::optional<Quad> number(const std::string& flag) const;
  [[nodiscard]] std::optional<Quad> positive_number(const std::string& flag) const;
  [[nodiscard]] int jobs() const;
  [[nodiscard]] std::uint64_t seed() const;
  [[nodiscard]] std::optional<int> order(const std::string& flag = "--order") const;
  [[nodiscard]] double tolerance() const;
  [[nodiscard]] Format format() const;
  [[nodiscard]] Arithmetic arithmetic() const;

  /// Of one scheme that is named, with --table applied.
  [[nodiscard]] std::vector<SourceTable> tables(const std::string& name) const;
  [[nodiscard]] Scheme program(const std::string& command) const;
  /// Those named, and the program of --exec. There is at least one.
  [[nodiscard]] std::vector<Scheme> schemes() const;
  [[nodiscard]] Scheme one_scheme() const;
  /// Of the definitions of one name, the weakest.
  [[nodiscard]] Scheme one_of(const std::vector<Scheme>& definitions) const;
  /// Those named, or all if `or_all`, with --set and --h applied. --set may fix the draws of
  /// `scheme`.
  [[nodiscard]] std::vector<System> systems(bool or_all, const Scheme* scheme = nullptr) const;
  /// Opened before the work starts, so that a folder that cannot be written costs no time.
  [[nodiscard]] std::optional<ReportFolder> report_folder() const;
  void publish(const Page& page, const ReportFolder& folder) const;

  /// With the command line as it was typed, and the files that have been read.
  [[nodiscard]] Record record(std::vector<Scheme> schemes, std::vector<System> systems) const;
  /// Prints a warning at once, and keeps it for remarks().
  [[nodiscard]] Warn warn() const;
  void warn_of(const Conduct& conduct, const System& system) const;
  [[nodiscard]] Remarks remarks() const;
  /// Draws a bar on a terminal, and clears it when the work is done.
  [[nodiscard]] std::function<void(int, int)> progress() const;
};

/// The place of that whose coefficients have the lowest orders, and the last among equals.
std::size_t weakest_of(const std::vector<Scheme>& definitions, double tolerance);

std::vector<std::string> split(const std::string& text, char separator);

int certify_command(const Call& call);
int analyse_command(const Call& call);
int audit_command(const Call& call);
int converge_command(const Call& call);
int trajectory_command(const Call& call);
int export_command(const Call& call);
int reproduce_command(const Call& call);
int list_command(const Call& call);

}  // namespace clausius::detail
