// The ways in which a call can go wrong. Numerical outcomes are returned, not thrown.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace clausius {

/// The caller's input is wrong. Never blamed on a scheme.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A scheme asked for something that this system does not have, such as a drift or a damping rate.
struct NotApplicable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An iteration inside a step did not reach rounding level.
struct NoConvergence : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An outside program does not take a request that it need not take. That is no fault.
struct Declined : std::runtime_error {
  using std::runtime_error::runtime_error;
};

namespace detail {

/// `text` in quotes, cut short and without control characters, for a message.
std::string quote(std::string_view text, std::size_t longest = 60);

/// "a", "a and b", "a, b and c".
std::string listed(const std::vector<std::string>& items);

/// "unknown `kind` 'name'; did you mean 'nearest'?", or the few known names if none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& known);

/// The results of `function` for each of `items`, in order.
auto collected(auto&& items, const auto& function) {
  std::vector<std::remove_cvref_t<decltype(std::invoke(function, *std::begin(items)))>> results;
  results.reserve(std::size(items));
  for (auto&& item : items) results.push_back(std::invoke(function, item));
  return results;
}

/// The entry of that name. Throws InputError, with the nearest name that there is.
template <class Entries, class Name>
const auto& look_up(const Entries& entries, Name name_of, std::string_view kind,
                    std::string_view name) {
  std::vector<std::string> known;
  for (const auto& entry : entries) {
    if (known.emplace_back(std::invoke(name_of, entry)) == name) return entry;
  }
  throw InputError(unknown_name(kind, name, known));
}

}  // namespace detail
}  // namespace clausius
