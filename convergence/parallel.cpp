#include "clausius/convergence/parallel.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace clausius::detail {
namespace {

// A thread reserves its stack and up to 128 MiB for an arena of malloc. Under a limit on address
// space each is given twice that, so that the threads leave room for their work.
constexpr rlim_t space_for_a_thread = rlim_t{256} << 20;

int affordable_threads(int jobs) {
  const rlim_t wanted = jobs > 0 ? jobs : std::thread::hardware_concurrency();
  rlimit space{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &space);
  return static_cast<int>(std::min(wanted, space.rlim_cur / space_for_a_thread));
}

}  // namespace

Workers::Workers(int jobs) : idle_(affordable_threads(jobs) - 1) {}

int Workers::find_first(int count, const std::function<bool(int)>& test) const {
  std::atomic<int> next = 0;
  std::atomic<int> first = count;
  std::mutex mutex;
  std::exception_ptr error;
  std::vector<std::thread> helpers;
  int active = 1;

  const auto take_core = [&] {
    int idle = idle_.load();
    return idle > 0 && idle_.compare_exchange_strong(idle, idle - 1);
  };
  const auto stop_at = [&](int i, std::exception_ptr thrown) {
    const std::lock_guard lock(mutex);
    if (i >= first) return;
    first = i;
    error = std::move(thrown);
  };
  const std::function<void()> work = [&] {
    for (int i = next++; i < first; i = next++) {
      if (i + 1 < count && take_core()) {
        const std::lock_guard lock(mutex);
        try {
          helpers.emplace_back(work);
          ++active;
        } catch (const std::system_error&) {
          idle_ = 0;  // no more threads will start, so go on with those there are
        }
      }
      try {
        if (test(i)) stop_at(i, nullptr);
      } catch (...) {
        stop_at(i, std::current_exception());
      }
    }
    const std::lock_guard lock(mutex);
    if (--active > 0) ++idle_;  // the last to finish hands its core back to the caller
  };
  work();
  for (std::unique_lock lock(mutex); !helpers.empty(); lock.lock()) {
    std::thread helper = std::move(helpers.back());
    helpers.pop_back();
    lock.unlock();
    helper.join();
  }
  if (error) std::rethrow_exception(error);
  return first;
}

void Workers::for_each(int count, const std::function<void(int)>& body) const {
  find_first(count, [&](int i) {
    body(i);
    return false;
  });
}

}  // namespace clausius::detail
