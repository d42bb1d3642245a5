// The space that two bodies share, where their triangles may stand for curved faces. Facets of parts that
// only touch do cross, so a stretch of a ray counts only if it is longer than the facets' sag can explain.
#pragma once

#include "mesh/enclosed/chunked_mesh.hpp"
#include "mesh/enclosed/sampling.hpp"

namespace massprops {

struct PairShare {
  SampledAmount volume;
  Vec3 centre = Vec3::Zero();
  double facet_error = 0;    // how much the sag of the facets may add to the volume, or hide of it
  double facet_sag = 0;      // the largest, of the faces that come that close
  double thin_depth = 0;     // how far the true faces were seen to overlap where the facets could not tell
  bool faces_cross = false;  // the true faces do, where the facets could not tell
  bool is_proven = false;    // a point was found that the true bodies share, whatever the facets
  bool is_thin = false;  // the volume comes from true depths at a few places, and owes nothing to the facets
};

// The rays of one look at a pair.
struct RayCount {
  double rays;
  std::size_t grids;            // only grid_count of them give an error bar
  bool sounds_clashes = false;  // find `thin_depth` for a proven clash too, which is slow on splines
};

PairShare share_of_pair(const BodyPair& pair, RayCount count);

}  // namespace massprops
