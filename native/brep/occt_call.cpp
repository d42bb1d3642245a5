#include "brep/occt_call.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <thread>

#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "base/system/machine.hpp"

namespace massprops::brep {
namespace {

std::mutex occt_entrance;
std::atomic<int> occt_calls = 0;

[[maybe_unused]] const bool forks_wait_for_occt = run_around_forks(
    [] {
      occt_entrance.lock();
      while (occt_calls > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    },
    [] { occt_entrance.unlock(); });

struct CallUnderWay {
  CallUnderWay() {
    const std::scoped_lock lock(occt_entrance);
    ++occt_calls;
  }
  CallUnderWay(const CallUnderWay&) = delete;
  CallUnderWay& operator=(const CallUnderWay&) = delete;
  ~CallUnderWay() { --occt_calls; }
};

// Asks the caller's cancel callback on a thread of its own. The call itself must never wait for the caller,
// who may be waiting to fork, and hold Python's lock.
class CancelRelay {
 public:
  explicit CancelRelay(Progress* caller) {
    if (caller == nullptr) return;
    asking_ = std::thread([this, caller, end = end_.get_future()] {
      try {
        while (end.wait_for(std::chrono::milliseconds(5)) == std::future_status::timeout)
          caller->throw_if_cancelled();
      } catch (const Cancelled&) {
        is_cancelled_ = true;
      }
    });
  }
  CancelRelay(const CancelRelay&) = delete;
  CancelRelay& operator=(const CancelRelay&) = delete;
  ~CancelRelay() {
    end_.set_value();
    if (asking_.joinable()) asking_.join();
  }

  Progress progress{nullptr, [this] { return is_cancelled_.load(); }};

 private:
  std::atomic<bool> is_cancelled_ = false;
  std::promise<void> end_;
  std::thread asking_;
};

}  // namespace

Measurement call_occt(const Settings& settings,
                      const std::function<Measurement(const OcctModule&, const Settings&)>& work) {
  throw_if_cancelled(settings.progress);
  CancelRelay relay(settings.progress);
  Settings relayed = settings;
  relayed.progress = &relay.progress;
  const CallUnderWay call;
  if (!has_threads()) occt_module().give_up_threads();
  return work(occt_module(), relayed);
}

}  // namespace massprops::brep
