#include "clausius/cli/report/folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <csignal>
#include <fstream>
#include <sstream>

#include "clausius/errors.hpp"

namespace clausius::detail {
namespace {

namespace fs = std::filesystem;

constexpr const char* manifest_name = ".clausius-report";
constexpr const char* staging_name = ".clausius-staging";

[[noreturn]] void cannot_write(const fs::path& path, const std::error_code& error) {
  throw InputError("cannot write " + path.string() + ": " + error.message());
}

std::uint32_t checksum_of(const fs::path& path) {
  const std::string content = read_file(path);
  boost::crc_32_type crc;
  crc.process_bytes(content.data(), content.size());
  return crc.checksum();
}

// The hidden folder. While it exists, other runs wait for the lock, and Ctrl-C waits too.
class Staging {
 public:
  explicit Staging(const fs::path& folder)
      : path(folder / staging_name),
        lock_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    flock(lock_, LOCK_EX);
    sigset_t held;
    sigemptyset(&held);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ}) sigaddset(&held, number);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
    fs::remove_all(path, error);  // left by a run that was killed
    fs::create_directory(path, error);
  }
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging() {
    fs::remove_all(path, error);
    close(lock_);
    sigset_t too_large;  // a limit on file sizes has been reported as an error already
    sigemptyset(&too_large);
    sigaddset(&too_large, SIGXFSZ);
    const timespec at_once{};
    sigtimedwait(&too_large, nullptr, &at_once);
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

  fs::path path;
  std::error_code error;

 private:
  int lock_;
  sigset_t before_{};
};

}  // namespace

void write_file(const fs::path& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  file << content;
  file.close();
  if (!file) cannot_write(path, {errno, std::generic_category()});
}

std::string read_file(const fs::path& path) {
  std::ostringstream content;
  std::error_code ignored;
  if (fs::is_regular_file(path, ignored)) content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

ReportFolder::ReportFolder(fs::path path, std::function<void(const std::string&)> warn)
    : path_(std::move(path)), warn_(std::move(warn)) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) cannot_write(path_, error);
  const Staging staging(path_);
  if (staging.error) cannot_write(path_, staging.error);
  write_file(staging.path / "probe", "\n");
  require_ours(read_manifest(), "index.html");
}

ReportFolder::Manifest ReportFolder::read_manifest() const {
  Manifest manifest;
  std::istringstream lines(read_file(path_ / manifest_name));
  lines.imbue(std::locale::classic());
  std::string name;
  for (std::uint32_t checksum = 0; lines >> checksum >> name;) {
    if (name.find('/') == std::string::npos && !name.starts_with('.'))
      manifest.emplace(name, checksum);
  }
  return manifest;
}

void ReportFolder::require_ours(const Manifest& manifest, const std::string& name) const {
  if (manifest.contains(name) || !exists(fs::symlink_status(path_ / name))) return;
  throw InputError((path_ / name).string() +
                   " is not from a report, and would be overwritten; "
                   "move it, or choose another folder");
}

void ReportFolder::set_aside(const std::string& name) const {
  std::string kept = "edited-" + name;
  for (int n = 2; exists(fs::symlink_status(path_ / kept)); ++n)
    kept = "edited-" + std::to_string(n) + "-" + name;
  fs::rename(path_ / name, path_ / kept);
  warn_((path_ / name).string() + " was edited since the last report, and is kept as " + kept);
}

void ReportFolder::commit(const fs::path& staging) const {
  const Manifest earlier = read_manifest();
  Manifest fresh;
  for (const fs::directory_entry& file : fs::directory_iterator(staging)) {
    require_ours(earlier, file.path().filename());
    fresh.emplace(file.path().filename(), checksum_of(file));
  }
  const auto listing = [](const Manifest& manifest) {
    std::string lines;
    for (const auto& [name, checksum] : manifest)
      lines += std::to_string(checksum) + ' ' + name + '\n';
    return lines;
  };
  // All that needs space is written first. While files move, the manifest claims old and new alike.
  write_file(staging / ".both", listing(earlier) + listing(fresh));
  write_file(staging / ".fresh", listing(fresh));
  fs::rename(staging / ".both", path_ / manifest_name);
  for (auto entry = earlier.begin(); entry != earlier.end();
       entry = earlier.upper_bound(entry->first)) {
    const std::string& name = entry->first;
    if (!exists(fs::symlink_status(path_ / name))) continue;
    const Manifest::value_type found{name, checksum_of(path_ / name)};
    const bool untouched = std::find(entry, earlier.end(), found) != earlier.end();
    if (!untouched) set_aside(name);
    if (untouched && !fresh.contains(name)) fs::remove(path_ / name);
  }
  for (const auto& [name, checksum] : fresh) fs::rename(staging / name, path_ / name);
  fs::rename(staging / ".fresh", path_ / manifest_name);
}

void ReportFolder::publish(const std::function<void(const fs::path&)>& write) const {
  const Staging staging(path_);
  if (staging.error) cannot_write(path_, staging.error);
  try {
    write(staging.path);
    commit(staging.path);
  } catch (const fs::filesystem_error& error) {
    cannot_write(error.path1(), error.code());
  }
}

}  // namespace clausius::detail
