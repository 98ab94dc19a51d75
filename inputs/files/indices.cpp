#include "clausius/files/indices.hpp"

#include "clausius/files/document.hpp"
#include "clausius/files/evaluation.hpp"
#include "clausius/files/limits.hpp"
#include "clausius/files/unicode.hpp"

namespace clausius::detail {

namespace {

Formula indexed_name(const Item& entry) {
  try {
    Formula name = parse_formula(entry.key());
    if (name.kind == Formula::Kind::name) return name;
  } catch (const InputError&) {  // it is not even a formula
  }
  entry.refuse("this cannot be a name in a formula");
}

}  // namespace

struct Indices::Table {
  std::vector<Item> ranges;    // pointers into it are in its order
  std::set<std::string> keys;  // of the file, that have indices: "q[]"
  std::size_t spent = 0;
  std::size_t evaluating = 0;
};

Indices::Indices(const Item& file) : table_(std::make_shared<Table>()) {
  for (const Item& table : file.items_) {
    for (const Item& entry : table.items_)
      if (entry.key().find('[') != std::string::npos) table_->keys.insert(indexed_name(entry).text);
  }
  for (const Item& entry : file["indices"].entries(limits::indices)) {
    if (!is_name(entry.key())) entry.refuse("this cannot be a name in a formula");
    if (entry.is_list()) {
      std::ignore = entry.tuple(2, "[first, last]");
      table_->ranges.push_back(entry);
    } else {
      values_[entry.key()] = whole_number(entry);
    }
  }
}

const Item* Indices::range_of(const std::string& name) const {
  if (!is_declared()) return nullptr;
  const auto found = std::ranges::find(table_->ranges, name, &Item::key);
  return found == table_->ranges.end() ? nullptr : &*found;
}

void Indices::spend(std::size_t bytes) const {
  if (!is_declared()) return;
  table_->spent += bytes;
  if (table_->spent <= limits::written_out_bytes) return;
  throw InputError("written out, the file is larger than " +
                   std::to_string(limits::written_out_bytes >> 20) + " MiB");
}

std::optional<int> Indices::value_of(const std::string& name) const {
  if (const auto known = values_.find(name); known != values_.end()) return known->second;
  if (range_of(name) == nullptr) return std::nullopt;
  throw InputError("the index " + quote(name) + " has no value here: put it in a sum");
}

std::string Indices::written_out(const Formula& name) const {
  std::string text = name.text;
  for (const Formula& part : name.parts) {
    if (!is_declared()) throw InputError("an index needs the table [indices]");
    const int index = whole_number(part);
    if (index < 0) throw InputError("the index " + std::to_string(index) + " is negative");
    const std::size_t at = text.find("[]");
    if (is_digit(text[at + 2]) && !table_->keys.contains(name.text))  // q[1]2 is not q[12]
      throw InputError("an operator is missing in " + quote(spelt(name)));
    text.replace(at, 2, "_" + std::to_string(index));
  }
  return text;
}

const Item& Indices::index_of(const Formula& sum) const {
  const Item* index = sum.parts.size() == 2 && sum.parts[0].kind == Formula::Kind::name
                          ? range_of(sum.parts[0].text)
                          : nullptr;
  if (index == nullptr)
    throw InputError("a sum is sum(INDEX, formula), with an index of [indices]");
  return *index;
}

int Indices::whole_number(const Formula& formula) const {
  if (formula.kind == Formula::Kind::name && values_.contains(formula.text))
    return values_.at(formula.text);
  const Quad value = detail::value_of(formula, {}, *this);
  if (value == floor(value) && abs(value) <= limits::entries) return static_cast<int>(value);
  throw InputError(quote(spelt(formula)) + " must be a whole number up to " +
                   std::to_string(limits::entries));
}

int Indices::whole_number(const Item& item) const {
  if (++table_->evaluating > limits::indices) item.refuse("the range refers to itself");
  const int value = item.blame([&] { return whole_number(item.formula()); });
  --table_->evaluating;
  return value;
}

void Indices::for_each_value(const Item& index, const std::function<void()>& action) {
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

// In the order of the table, so that a range may depend on an earlier index.
void Indices::for_all_values(std::set<const Item*> free, const std::function<void()>& action) {
  if (free.empty()) return action();
  const Item* first = free.extract(free.begin()).value();
  for_each_value(*first, [&] { for_all_values(free, action); });
}

void Indices::collect_free(const Formula& formula, std::set<const Item*>& free) const {
  std::set<const Item*> inside;
  for (const Formula& part : formula.parts) collect_free(part, inside);
  if (formula.is_sum_over_index()) inside.erase(&index_of(formula));
  free.merge(inside);
  const Item* index = formula.kind == Formula::Kind::name ? range_of(formula.text) : nullptr;
  if (index != nullptr && !values_.contains(formula.text)) free.insert(index);
}

void Indices::collect_free(const Item& item, bool with_value, std::set<const Item*>& free) const {
  item.blame([&] {
    if (item.key_.find('[') != std::string::npos) collect_free(indexed_name(item), free);
    if (with_value && item.kind_ == Item::Kind::text) collect_free(item.formula(), free);
  });
  for (std::size_t k = 0; with_value && k < item.items_.size(); ++k)
    collect_free(item.items_[k], true, free);
}

std::vector<const Item*> Indices::free_in(const Item& entry) const {
  std::set<const Item*> free;
  collect_free(entry, true, free);
  return {free.begin(), free.end()};
}

std::string Indices::key_of(const Item& entry) const {
  if (values_.contains(entry.key_) || range_of(entry.key_) != nullptr)
    entry.refuse("this name is in [indices] as well");
  if (entry.key_.find('[') == std::string::npos) return entry.key_;
  return entry.blame([&] { return written_out(indexed_name(entry)); });
}

Item Indices::expand(const Item& item) {
  if (item.kind_ == Item::Kind::text) {
    const Formula& formula = item.formula();  // which its copies then share
    Item result = item;
    result.indices_ = *this;
    item.blame([&] {
      spend(item.text_.size());
      if (formula.kind == Formula::Kind::name) result.text_ = written_out(formula);
    });
    return result;
  }
  Item result = item;
  result.items_.clear();
  std::set<std::string> single_keys;  // "q[1]" overrides "q[i]"
  std::vector<std::set<const Item*>> free(item.items_.size());
  for (std::size_t k = 0; k < free.size(); ++k) {
    const Item& part = item.items_[k];
    collect_free(part, item.is_list(), free[k]);
    if (free[k].empty() && !item.is_list() && !single_keys.insert(key_of(part)).second)
      part.refuse("this is given twice");
  }
  std::set<std::string> repeated_keys;
  for (std::size_t k = 0; k < free.size(); ++k) {
    const Item& part = item.items_[k];
    const auto add = [&] {
      const std::string key = key_of(part);
      if (!free[k].empty() && single_keys.contains(key)) return;
      if (!key.empty() && !repeated_keys.insert(key).second)
        part.refuse(quote(key) + " is given twice");
      result.items_.emplace_back(expand(part)).key_ = key;
    };
    part.blame([&] { for_all_values(free[k], add); });
  }
  return result;
}

Item with_indices_written_out(Item file) {
  if (file.find("indices") == nullptr) return file;
  Indices indices(file);
  for (Item& entry : file.items_) {
    if (entry.key() != "indices" && entry.key() != "name") entry = indices.expand(entry);
  }
  return file;
}

}  // namespace clausius::detail
