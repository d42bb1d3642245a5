// The space that two bodies share, where their triangles may stand for curved faces. Facets of parts that
// only touch do cross, so a stretch of a ray counts only if it is longer than the facets' sag can explain.
#pragma once

#include "mesh/enclosed/chunked_mesh.hpp"
#include "mesh/enclosed/sampling.hpp"

namespace massprops {

struct PairShare {
  SampledAmount volume;
  Vec3 centre = Vec3::Zero();
  double facet_error = 0;  // how much the sag of the facets may add to the volume, or hide of it
  double facet_sag = 0;    // the largest, of the faces that come that close
  double thin_depth = 0;   // how far the true faces were seen to overlap where the facets could not tell
  bool is_proven = false;  // a point was found that the true bodies share, whatever the facets
  bool is_thin = false;  // the volume comes from true depths at a few places, and owes nothing to the facets
};

// About this many rays go through the window, over `grids` directions. Only grid_count of them give an error
// bar.
PairShare share_of_pair(const BodyPair& pair, double rays, std::size_t grids);

}  // namespace massprops
