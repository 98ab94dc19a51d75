// The folder of a report. A new report replaces an earlier one whole or not at all, and no other
// file is touched.
//
// Files are written to a hidden folder inside it and then renamed. A manifest lists those that are
// ours, with their checksums, so that one that was edited since is set aside and not lost.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>

namespace clausius::detail {

class ReportFolder {
 public:
  /// Creates it if need be. Throws InputError if a report could not be written there.
  ReportFolder(std::filesystem::path path, std::function<void(const std::string&)> warn);

  /// `write` fills the hidden folder that it is given. Throws InputError, leaving all as it was.
  void publish(const std::function<void(const std::filesystem::path&)>& write) const;
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  using Manifest = std::multimap<std::string, std::uint32_t>;
  [[nodiscard]] Manifest read_manifest() const;
  void require_ours(const Manifest& manifest, const std::string& name) const;
  void set_aside(const std::string& name) const;
  void commit(const std::filesystem::path& staging) const;

  std::filesystem::path path_;
  std::function<void(const std::string&)> warn_;
};

/// Throws InputError, as on a full disk.
void write_file(const std::filesystem::path& path, std::string_view content);
/// Empty if it cannot be read.
std::string read_file(const std::filesystem::path& path);

}  // namespace clausius::detail
