#include "read/measure_file.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "model/overlaps.hpp"
#include "read/read_model.hpp"

namespace massprops {

void within_threads(const Request& request, const std::function<void()>& work) {
  with_thread_limit(request.threads, work);
}

Result measure_path(const std::filesystem::path& path, const Request& request) {
  Result result;
  within_threads(request, [&] {
    throw_if_cancelled(request.progress.get());
    try {
      result = measure_model(std::make_shared<const Model>(read_model(path, request.read, request.content)),
                             request.settings, request.weighing);
      if (request.settings.lists_clashes) list_clashes(result, request.progress.get());
    } catch (const Refusal& refusal) {
      result = refused_result(refusal.finding());
    }
  });
  result.file = path.string();
  if (request.progress) request.progress->report(1);
  return result;
}

Result measure_for_section(const std::filesystem::path& path, Request request) {
  request.settings.keep_surface = true;
  Result result = measure_path(path, request);
  if (request.settings.deflection > 0 || !result.total) return result;
  double largest_diagonal = 0;  // m, of the solids that may have curved faces
  for (const PlacedSolid& solid : result.solids) {
    if (solid.body->route == Route::mesh) continue;
    const Vec3 edges = solid.properties.box.sizes();
    largest_diagonal = std::max(largest_diagonal, std::hypot(edges.x(), edges.y(), edges.z()));
  }
  if (largest_diagonal == 0) return result;
  request.settings.deflection = 2e-5 * largest_diagonal;  // the triangles that suit a picture are too coarse
  return measure_path(path, request);
}

}  // namespace massprops
