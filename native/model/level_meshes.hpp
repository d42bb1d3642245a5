// The triangles of bodies at several levels of fineness, each made once and on demand. Each level has a
// quarter of the sag of the one before. Threads may share this.
#pragma once

#include <map>
#include <mutex>

#include "mesh/body.hpp"
#include "mesh/enclosed/chunked_mesh.hpp"

namespace massprops {

// What a body's triangles at one level will take.
struct Meshing {
  const Body* body;
  int level;
  double triangles;
  double work;  // in the unit of CurvedFaces::work; 0 for triangles that are at hand
};

class LevelMeshes {
 public:
  using Key = std::pair<const Body*, int>;

  explicit LevelMeshes(Progress* progress) : progress_(progress) {}

  // Null where the body has no triangles.
  const ChunkedMesh* at(const Body& body, int level);
  // The finest that is worth having, up to `wanted`. The body has triangles at level 0.
  Meshing meshing_for(const Body& body, int wanted);
  // The same, but of those that can be made.
  int finest_level(const Body& body, int wanted);

 private:
  struct LazyMesh {
    std::once_flag made;
    std::optional<ChunkedMesh> mesh;
  };

  Progress* progress_;
  std::mutex mutex_;
  std::map<Key, LazyMesh> meshes_;
};

}  // namespace massprops
