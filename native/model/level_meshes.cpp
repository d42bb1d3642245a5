#include "model/level_meshes.hpp"

#include <algorithm>
#include <cmath>

namespace massprops {

const ChunkedMesh* LevelMeshes::at(const Body& body, int level) {
  std::unique_lock lock(mutex_);
  LazyMesh& lazy = meshes_[{&body, level}];
  lock.unlock();
  std::call_once(lazy.made, [&] {
    const double shrink = std::ldexp(1.0, -level);
    if (body.faces) {
      const double deflection =
          std::max(4e-3 * shrink * shrink, 1.01e-6) * body.extent.box().diagonal().norm();
      if (std::optional<FacedMesh> made = body.faces->triangulate(deflection, 0.55 * shrink, progress_))
        lazy.mesh.emplace(std::move(*made));
    } else if (body.surface) {
      lazy.mesh.emplace(
          FacedMesh{*body.surface, {{body.surface->triangles.size(), body.surface->deflection}}});
    }
  });
  return lazy.mesh ? &*lazy.mesh : nullptr;
}

// With each level, a cylinder gets twice as many triangles, and a sphere four times.
Meshing LevelMeshes::meshing_for(const Body& body, int wanted) {
  const FacedMesh& coarse = at(body, 0)->faced;
  const auto doubly_curved = static_cast<double>(coarse.doubly_curved_triangles);
  const double others = static_cast<double>(coarse.mesh.triangles.size()) - doubly_curved;
  const auto triangles = [&](int level) {
    return std::ldexp(others, level) + std::ldexp(doubly_curved, 2 * level);
  };
  constexpr double most_triangles = 5e5;
  int level = body.faces && coarse.mesh.deflection > 0 ? wanted : 0;
  while (level > 1 && triangles(level) > most_triangles) --level;
  return {&body, level, triangles(level), coarse.work * triangles(level) / std::max(triangles(0), 1.0)};
}

int LevelMeshes::finest_level(const Body& body, int wanted) {
  int level = meshing_for(body, wanted).level;
  while (at(body, level) == nullptr) --level;
  return level;
}

}  // namespace massprops
