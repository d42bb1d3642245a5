#include "base/parallel.hpp"
#include "base/system/machine.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace massprops {
namespace {

// A child of fork has the pool's locks as they were, but none of its threads. So it works alone.
std::atomic<bool> pool_was_used = false;
std::atomic<bool> pool_is_lost = false;
[[maybe_unused]] const bool notices_forks =
    run_in_forked_children([] { pool_is_lost = pool_was_used.load(); });

bool claim_pool() {
  pool_was_used = true;
  return !pool_is_lost;
}

#ifdef MASSPROPS_THREAD_SANITIZER
// The sanitizer cannot see how TBB orders its tasks, and would report them all.
template <typename Attempt>
void share_among_threads(std::size_t count, std::size_t /*grain*/, const Attempt& attempt) {
  std::atomic<std::size_t> next = 0;
  const auto take_turns = [&] {
    for (std::size_t i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < count;) attempt(i);
  };
  const std::jthread other(take_turns);
  take_turns();
}
#else
template <typename Attempt>
void share_among_threads(std::size_t count, std::size_t grain, const Attempt& attempt) {
  const auto run = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end(); ++i) attempt(i);
  };
  // Isolated, so that a waiting thread starts no outer task while its caller holds memory or a lock.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), run); });
}
#endif

}  // namespace

std::size_t usable_threads() { return claim_pool() ? tbb::this_task_arena::max_concurrency() : 1; }

bool has_threads() { return claim_pool(); }

void give_up_threads() { pool_is_lost = true; }

void with_thread_limit(int threads, const std::function<void()>& work) {
  if (threads == 0 || !claim_pool()) return work();
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute(work);
}

void for_each_index(std::size_t count, std::size_t grain, const std::function<void(std::size_t)>& work) {
  if (count <= grain || !claim_pool()) {
    for (std::size_t i = 0; i < count; ++i) work(i);
    return;
  }
  std::mutex mutex;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  share_among_threads(count, grain, [&](std::size_t i) {
    try {
      if (i < first_failed) work(i);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (i > first_failed) return;
      first_failed = i;
      failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace massprops
