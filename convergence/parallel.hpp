// Loops over several cores. They may nest, and never use more threads than they were given.
#pragma once

#include <atomic>
#include <functional>

namespace clausius::detail {

class Workers {
 public:
  /// 0 means all cores.
  explicit Workers(int jobs);

  /// Calls body(i) for each i below `count`. Of the exceptions, that of the lowest i is rethrown.
  void for_each(int count, const std::function<void(int)>& body) const;
  /// The lowest i for which test(i) is true, or `count`. Every lower i has been tested.
  int find_first(int count, const std::function<bool(int)>& test) const;

 private:
  mutable std::atomic<int> idle_;
};

}  // namespace clausius::detail
