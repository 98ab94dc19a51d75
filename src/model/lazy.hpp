// A value that is computed by the first thread that asks for it.
#pragma once

#include <mutex>
#include <optional>

namespace clausius::detail {

template <class T>
class Lazy {
 public:
  const T& get(const auto& compute) {
    std::call_once(computed_, [&] { value_.emplace(compute()); });
    return *value_;
  }

 private:
  std::once_flag computed_;
  std::optional<T> value_;
};

}  // namespace clausius::detail
