// A value that is computed by the first thread that asks for it.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

namespace clausius::detail {

template <class T>
class Lazy {
 public:
  const T& get(const auto& compute) {
    if (!ready_.load(std::memory_order_acquire)) {
      const std::lock_guard lock(computing_);
      if (!value_) value_.emplace(compute());
      ready_.store(true, std::memory_order_release);
    }
    return *value_;
  }

 private:
  std::atomic<bool> ready_ = false;
  std::mutex computing_;
  std::optional<T> value_;
};

}  // namespace clausius::detail
