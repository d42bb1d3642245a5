// Loops across threads.
#pragma once

#include <cstddef>
#include <functional>

namespace massprops {

// Calls `work(i)` for each i below `count`, at least `grain` to a task. Of the calls that throw, the one with
// the least index is passed on, so that errors do not depend on the number of threads.
void for_each_index(std::size_t count, std::size_t grain, const std::function<void(std::size_t)>& work);

// How many threads for_each_index may use here.
std::size_t usable_threads();

// False in a child of fork whose parent had used them.
bool has_threads();

// For a module with its own copy of this code, which has not seen the fork that cost the process its threads.
// From now on, all its loops run on the calling thread.
void give_up_threads();

// Runs `work` so that what it does in parallel keeps to this many threads. 0 allows all.
void with_thread_limit(int threads, const std::function<void()>& work);

}  // namespace massprops
