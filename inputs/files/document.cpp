#include "clausius/files/document.hpp"

#include <toml++/toml.h>

#include <fstream>

#include "clausius/files/evaluation.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/tidy_toml.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {

std::string read_bytes(const std::filesystem::path& path) {
  std::error_code ignored;
  if (is_directory(path, ignored)) throw InputError("this is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError("cannot be read: " + std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 1 << 14> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > limits::file_bytes) {
      throw InputError("the file is larger than " + std::to_string(limits::file_bytes >> 20) +
                       " MiB");
    }
  }
  if (file.bad()) throw InputError("cannot be read: " + std::generic_category().message(errno));
  return bytes;
}

struct ItemBuilder {
  static void fill(Item& item, const toml::node& node) {
    item.line_ = std::max<std::size_t>(1, node.source().begin.line);
    const auto add = [&](const toml::node& child, const std::string& key) {
      Item& added = item.items_.emplace_back();
      added.file_ = item.file_;
      added.key_ = key;
      const std::string shown = quote(key, 40);
      added.path_ = item.path_ + (key.empty() || item.path_.empty() ? "" : ".") +
                    shown.substr(1, shown.size() - 2);
      fill(added, child);
    };
    if (const toml::table* table = node.as_table()) {
      std::vector<std::pair<const toml::key*, const toml::node*>> ordered;
      for (const auto& [key, child] : *table) ordered.emplace_back(&key, &child);
      std::ranges::sort(ordered, [](const auto& a, const auto& b) {
        return a.first->source().begin < b.first->source().begin;
      });
      for (const auto& [key, child] : ordered) add(*child, std::string(key->str()));
    } else if (const toml::array* array = node.as_array()) {
      item.kind_ = Item::Kind::list;
      for (const toml::node& child : *array) add(child, {});
    } else {
      item.kind_ = Item::Kind::text;
      item.text_ = node.value_or(std::string());
    }
  }
};

Item Item::read(const std::filesystem::path& path, const std::string* bytes) {
  Item top;
  top.file_ = std::make_shared<const std::string>(path.string());
  try {
    const std::string text = decode(bytes != nullptr ? *bytes : read_bytes(path));
    ItemBuilder::fill(top, toml::parse(tidy_toml(text)));
  } catch (const toml::parse_error& error) {
    top.line_ = error.source().begin.line;
    const std::string cause = quote(error.description(), 200);
    top.refuse("this is not TOML: " + cause.substr(1, cause.size() - 2));
  } catch (const LineError& error) {
    top.line_ = error.line;
    top.refuse(error.what());
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
  if (top.items_.empty()) top.refuse("the file is empty");
  if (const Item* format = top.find("format"); format != nullptr && format->number() != 1) {
    format->refuse("this release reads format 1");
  }
  return top;
}

std::string Item::located(const std::string& message) const {
  return *file_ + ":" + std::to_string(line_) + ": " + (path_.empty() ? "" : path_ + ": ") +
         message;
}

const std::string& Item::text() const {
  if (kind_ != Kind::text) refuse("expected a number, or a text in quotes");
  return text_;
}

const std::string& Item::title() const {
  if (text().empty() || text_.size() > limits::name_bytes) {
    refuse("a name takes 1 to " + std::to_string(limits::name_bytes) + " bytes");
  }
  if (has_control(text_)) refuse("a name must not hold control characters");
  return text_;
}

const Formula& Item::formula() const {
  if (!formula_)
    formula_ = std::make_shared<const Formula>(blame([&] { return parse_formula(text()); }));
  return *formula_;
}

Quad Item::number(const Constants& constants) const {
  return blame([&] { return value_of(formula(), constants, indices_); });
}

int Item::choice(const char* kind, const std::vector<std::string>& choices) const {
  const auto found = std::ranges::find(choices, text());
  if (found == choices.end()) refuse(unknown_name(kind, text_, choices));
  return static_cast<int>(found - choices.begin());
}

const std::vector<Item>& Item::list(std::size_t most) const {
  if (kind_ != Kind::list) refuse("expected a list in [ ]");
  if (items_.size() > most) refuse("more than the limit of " + std::to_string(most) + " entries");
  return items_;
}

const std::vector<Item>& Item::tuple(std::size_t count, const std::string& shape) const {
  if (kind_ != Kind::list) refuse("expected " + shape);
  if (items_.size() != count) {
    refuse("expected " + shape + ", but the list's length is " + std::to_string(items_.size()));
  }
  return items_;
}

const std::vector<Item>& Item::entries(std::size_t most) const {
  if (kind_ != Kind::table) refuse("expected a table of keys and values");
  if (items_.size() > most) refuse("more than the limit of " + std::to_string(most) + " entries");
  return items_;
}

void Item::allow(const std::vector<std::string>& keys) const {
  for (const Item& entry : entries(limits::file_bytes)) {
    if (std::ranges::count(keys, entry.key_) == 0)
      entry.refuse(unknown_name("key", entry.key_, keys));
  }
}

const Item* Item::find(std::string_view key) const {
  const auto& all = entries(limits::file_bytes);
  const auto found = std::ranges::find(all, key, &Item::key_);
  return found == all.end() ? nullptr : &*found;
}

const Item& Item::operator[](std::string_view key) const {
  const Item* found = find(key);
  if (found == nullptr) refuse("the key " + quote(key) + " is missing");
  return *found;
}

std::string source_of(const std::filesystem::path& path) {
  const bool could_be_misread = !path.has_parent_path() && !path.has_extension();
  return could_be_misread || path.string().starts_with('-') ? "./" + path.string() : path.string();
}

bool means_file(const std::filesystem::path& path, const std::string& as_written) {
  std::error_code ignored;
  if (as_written.find_first_of("/.") != std::string::npos || is_regular_file(path, ignored))
    return true;
  if (!std::filesystem::is_regular_file(path.string() + ".toml", ignored)) return false;
  throw InputError(unknown_name("name", as_written, {as_written + ".toml"}));
}

}  // namespace clausius::detail
