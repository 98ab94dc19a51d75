#include "clausius/files/indices.hpp"

#include <map>
#include <set>

#include "clausius/files/formula.hpp"
#include "clausius/files/limits.hpp"

namespace clausius::detail {
namespace {

// A name, a number with its exponent, or else one character.
std::string_view take_token(std::string_view& text) {
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c > 127; };
  std::size_t length = std::ranges::find_if_not(text, in_word) - text.begin();
  for (const std::string_view sign : {"−", "–", "×", "·", "÷", "²", "³"}) {
    length =
        text.starts_with(sign) ? sign.size() : std::min(length, text.substr(0, length).find(sign));
  }
  const std::string_view token = text.substr(0, std::max<std::size_t>(length, 1));
  text.remove_prefix(token.size());
  return token;
}

bool take_sign(std::string_view& text, char sign) {
  const std::size_t at = text.find_first_not_of(" \t\n");
  if (at == std::string_view::npos || text[at] != sign) return false;
  text.remove_prefix(at + 1);
  return true;
}

// What stands before the bracket that closes one just taken.
std::string_view take_bracketed(std::string_view& text, char open, char close) {
  for (std::size_t at = 0, depth = 1; at < text.size(); ++at) {
    if (text[at] == open) ++depth;
    if (text[at] != close || --depth > 0) continue;
    const std::string_view inside = text.substr(0, at);
    text.remove_prefix(at + 1);
    return inside;
  }
  throw InputError("a bracket is not closed");
}

}  // namespace

class IndexExpander {
 public:
  explicit IndexExpander(const Item& indices) {
    for (const Item& entry : indices.entries(limits::indices)) {
      if (!is_name(entry.key())) entry.refuse("this cannot be a name in a formula");
      if (entry.is_list()) {
        std::ignore = entry.tuple(2, "[first, last]");
        ranges_.push_back(&entry);
      } else {
        values_[entry.key()] = whole_number(entry);
      }
    }
  }

  Item expand_file(Item file) {
    for (Item& entry : file.items_) {
      if (entry.key() != "indices" && entry.key() != "name") entry = expand(entry);
    }
    return file;
  }

  [[nodiscard]] std::vector<std::string> free_in(const Item& entry) const {
    Names free;
    collect_free(entry, free);
    std::vector<std::string> names;
    for (const Item* index : ranges_) {
      if (free.contains(index->key())) names.push_back(index->key());
    }
    return names;
  }

 private:
  using Names = std::set<std::string, std::less<>>;

  [[nodiscard]] const Item* range_of(std::string_view name) const {
    const auto found = std::ranges::find(ranges_, name, &Item::key);
    return found == ranges_.end() ? nullptr : *found;
  }

  void spend(std::size_t bytes) {
    spent_ += bytes;
    if (spent_ > limits::written_out_bytes) {
      throw InputError("written out, the file is larger than " +
                       std::to_string(limits::written_out_bytes >> 20) + " MiB");
    }
  }

  // The index of a sum whose name has just been taken.
  std::pair<const Item*, std::string_view> take_sum(std::string_view& text) const {
    std::string_view inside = take_bracketed(text, '(', ')');
    inside.remove_prefix(std::min(inside.find_first_not_of(" \t\n"), inside.size()));
    const Item* index = inside.empty() ? nullptr : range_of(take_token(inside));
    if (index == nullptr || !take_sign(inside, ',')) {
      throw InputError("a sum is sum(INDEX, formula), with an index of [indices]");
    }
    return {index, inside};
  }

  std::string written_out(std::string_view text, int depth = 0) {
    if (depth > static_cast<int>(limits::indices))
      throw InputError("sums and indices are nested too deep");
    spend(text.size());
    std::string result;
    while (!text.empty()) {
      const std::string_view token = take_token(text);
      if (token == "sum" && take_sign(text, '(')) {
        const auto sum = take_sum(text);
        result += "(0";
        for_each_value(*sum.first,
                       [&] { result += "+(" + written_out(sum.second, depth + 1) + ")"; });
        result += ")";
      } else if (token == "[") {
        const int index = whole_number(take_bracketed(text, '[', ']'), depth + 1);
        if (index < 0) throw InputError("the index " + std::to_string(index) + " is negative");
        result += "_" + std::to_string(index);
      } else if (const auto known = values_.find(token); known != values_.end()) {
        result += "(" + std::to_string(known->second) + ")";
      } else if (range_of(token) != nullptr) {
        throw InputError("the index " + quote(token) + " has no value here: put it in a sum");
      } else {
        result += token;
      }
    }
    return result;
  }

  int whole_number(std::string_view text, int depth) {
    if (const auto known = values_.find(text); known != values_.end()) return known->second;
    const Quad value = evaluate_constant(written_out(text, depth));
    if (value == floor(value) && abs(value) <= limits::entries) return static_cast<int>(value);
    throw InputError(quote(text) + " must be a whole number up to " +
                     std::to_string(limits::entries));
  }
  int whole_number(const Item& item) {
    const std::string& text = item.text();
    if (++evaluating_ > limits::indices) item.refuse("the range refers to itself");
    const int value = item.blame([&] { return whole_number(text, 0); });
    --evaluating_;
    return value;
  }

  void for_each_value(const Item& index, const std::function<void()>& action) {
    if (values_.contains(index.key()))
      throw InputError("the index " + quote(index.key()) + " is in use here");
    const int last = whole_number(index.items_[1]);
    for (int value = whole_number(index.items_[0]); value <= last; ++value) {
      spend(limits::bytes_for_each_value);
      values_[index.key()] = value;
      action();
    }
    values_.erase(index.key());
  }

  // The indices that have no value yet, and are not those of a sum.
  void collect_free(std::string_view text, Names& free, Names bound = {}) const {
    while (!text.empty()) {
      const std::string_view token = take_token(text);
      if (token == "sum" && take_sign(text, '(')) {
        const auto [index, term] = take_sum(text);
        Names inner = bound;
        if (inner.insert(index->key()).second) collect_free(term, free, inner);
      } else if (range_of(token) != nullptr && !values_.contains(token) && !bound.contains(token)) {
        free.emplace(token);
      }
    }
  }
  void collect_free(const Item& item, Names& free) const {
    item.blame([&] { collect_free(item.key_ + " " + item.text_, free); });
    for (const Item& part : item.items_) collect_free(part, free);
  }

  // In the order of [indices], so that a range may depend on an earlier index.
  void for_all_values(const Names& free, std::size_t next, const std::function<void()>& action) {
    if (next == ranges_.size()) return action();
    const auto go_on = [&] { for_all_values(free, next + 1, action); };
    free.contains(ranges_[next]->key()) ? for_each_value(*ranges_[next], go_on) : go_on();
  }

  Item expand(const Item& item) {
    Item result = item;
    result.items_.clear();
    result.text_ = item.blame([&] { return written_out(item.text_); });
    Names single_keys;  // "q[1]" overrides "q[i]"
    for (const Item& part : item.items_) {
      Names free;
      part.blame([&] { collect_free(part.key_, free); });
      if (!free.empty() || item.is_list()) continue;
      if (!single_keys.insert(key_of(part)).second) part.refuse("this is given twice");
    }
    Names repeated_keys;
    for (const Item& part : item.items_) {
      Names free;
      item.is_list() ? collect_free(part, free) : collect_free(part.key_, free);
      const auto add = [&] {
        const std::string key = key_of(part);
        if (!free.empty() && single_keys.contains(key)) return;
        if (!key.empty() && !repeated_keys.insert(key).second)
          part.refuse(quote(key) + " is given twice");
        result.items_.push_back(expand(part));
        result.items_.back().key_ = key;
      };
      free.empty() ? add() : part.blame([&] { for_all_values(free, 0, add); });
    }
    return result;
  }

  std::string key_of(const Item& entry) {
    if (values_.contains(entry.key_) || range_of(entry.key_) != nullptr)
      entry.refuse("this name is in [indices] as well");
    return entry.blame([&] { return written_out(entry.key_); });
  }

  std::vector<const Item*> ranges_;
  std::map<std::string, int, std::less<>> values_;  // of the sizes, and of the indices in use
  std::size_t spent_ = 0;
  std::size_t evaluating_ = 0;
};

Item with_indices_written_out(const Item& file) {
  const Item* indices = file.find("indices");
  return indices == nullptr ? file : IndexExpander(*indices).expand_file(file);
}

std::vector<std::string> free_indices(const Item& file, const Item& entry) {
  const Item* indices = file.find("indices");
  return indices == nullptr ? std::vector<std::string>{} : IndexExpander(*indices).free_in(entry);
}

}  // namespace clausius::detail
