// A TOML file as a tree of texts, lists and tables, each of which knows where it stands.
#pragma once

#include <filesystem>

#include "clausius/files/indices.hpp"

namespace clausius::detail {

class Item {
 public:
  /// The file's top table. Every member throws InputError as "file:line: key: cause".
  static Item read(const std::filesystem::path& path, const std::string* bytes = nullptr);

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::string located(const std::string& message) const;
  [[noreturn]] void refuse(const std::string& why) const { throw InputError(located(why)); }
  /// Runs `action`, and puts this item's place before the message of an InputError that has none.
  auto blame(const auto& action) const {
    try {
      return action();
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with(*file_ + ":")) throw;
      refuse(error.what());
    }
  }

  [[nodiscard]] bool is_list() const { return kind_ == Kind::list; }
  [[nodiscard]] const std::string& text() const;
  /// A text that is fit to print: a scheme's or a system's name.
  [[nodiscard]] const std::string& title() const;
  [[nodiscard]] const Formula& formula() const;
  /// As they are where it stands, once they have been written out.
  [[nodiscard]] const Indices& indices() const { return indices_; }
  [[nodiscard]] Quad number(const std::map<std::string, Quad>& constants = {}) const;
  /// The place of this text among `choices`.
  [[nodiscard]] int choice(const char* kind, const std::vector<std::string>& choices) const;
  [[nodiscard]] const std::vector<Item>& list(std::size_t most) const;
  /// A list of exactly `count` items; `shape` says what they should be.
  [[nodiscard]] const std::vector<Item>& tuple(std::size_t count, const std::string& shape) const;
  /// A table's entries, in the file's order.
  [[nodiscard]] const std::vector<Item>& entries(std::size_t most) const;

  /// Refuses a table with any other key.
  void allow(const std::vector<std::string>& keys) const;
  [[nodiscard]] const Item* find(std::string_view key) const;
  const Item& operator[](std::string_view key) const;

 private:
  enum class Kind : std::uint8_t { text, list, table };
  friend struct ItemBuilder;
  friend class Indices;
  friend Item with_indices_written_out(Item file);

  std::shared_ptr<const std::string> file_;
  std::size_t line_ = 1;
  std::string key_;
  std::string path_;  // dotted keys from the top
  Kind kind_ = Kind::table;
  std::string text_;
  mutable std::shared_ptr<const Formula> formula_;
  Indices indices_;
  std::vector<Item> items_;
};

/// Throws InputError, without the file's name.
std::string read_bytes(const std::filesystem::path& path);

/// The words by which the command finds this file again, and not a scheme or a system of that name.
std::string source_of(const std::filesystem::path& path);

/// Is this meant as a file, and not as a misspelt name?
bool means_file(const std::filesystem::path& path, const std::string& as_written);

}  // namespace clausius::detail
