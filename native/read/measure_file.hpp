// From a path to a result, and all that a caller can ask for on the way.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "model/measure_model.hpp"
#include "read/source.hpp"

namespace massprops {

struct Request {
  Settings settings;
  ReadOptions read;
  Weighing weighing;
  int threads = 0;
  std::shared_ptr<Progress> progress;  // what `settings` and `read` point to
  std::optional<Bytes> content;        // in place of the file
};

// Runs `work` so that what it does in parallel keeps to the request's number of threads.
void within_threads(const Request& request, const std::function<void()>& work);

// Reads and measures, within the request's threads. A refusal comes back as a result without a total.
Result measure_path(const std::filesystem::path& path, const Request& request);

// The same, with surfaces that are fine enough for the area of a section, unless a deflection is given.
Result measure_for_section(const std::filesystem::path& path, Request request);

}  // namespace massprops
