// The space that two bodies share, where their triangles may stand for curved faces. Facets of parts that
// only touch do cross, so a stretch of a ray counts only if it is longer than the facets' sag can explain.
#pragma once

#include <vector>

#include "mesh/curved_faces.hpp"
#include "mesh/enclosed/sampling.hpp"

namespace massprops {

// A body's triangles in small runs, so that rays through a corner of it pass over the rest.
struct ChunkedMesh {
  struct Chunk {
    std::size_t first;
    std::size_t count;
    std::size_t face;
    Vec3 centre;
    double radius;
  };

  explicit ChunkedMesh(FacedMesh made);

  // Whether the point may lie between a curved face and its triangles, give or take `margin`.
  bool is_within_sag(const Vec3& point, double margin) const;

  FacedMesh faced;
  std::vector<Chunk> chunks;
};

// In the frame of the first body.
struct BodyPair {
  std::array<const ChunkedMesh*, 2> meshes;
  Placement second;
  Box window;        // holds all that they can share
  double tolerance;  // true faces that are this close only touch
};

struct PairShare {
  SampledAmount volume;
  Vec3 centre = Vec3::Zero();
  double facet_error = 0;  // how much the sag of the facets may add to the volume, or hide of it
  double facet_sag = 0;    // the largest, of the faces that come that close
  bool is_proven = false;  // a shared point lies so far from all curved facets that the true bodies share it
  double thin_depth = 0;   // how far the true faces were seen to overlap where the facets could not tell
};

// About this many rays go through the window, over `grids` directions. Only grid_count of them give an error
// bar.
PairShare share_of_pair(const BodyPair& pair, double rays, std::size_t grids);

}  // namespace massprops
