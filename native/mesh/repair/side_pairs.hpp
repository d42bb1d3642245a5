// How the sides of a solid's triangles pair up, and what is done where they do not.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/curved_faces.hpp"

namespace massprops {

struct UnpairedSides {
  using Side = std::array<std::uint32_t, 2>;

  explicit UnpairedSides(const TriangleMesh& mesh);

  std::vector<Side> open;     // no other triangle runs back along these
  std::vector<Side> crowded;  // over two triangles have these; ascending, with the lower vertex first
};

// A fan across each rim, as part of the last face.
void close_rims(std::span<const UnpairedSides::Side> open, FacedMesh& faced);

// Where two triangles that lie back to back are dropped. Across solids that would fuse them.
enum class Fins { within_a_face, anywhere };

// Faces may touch along an edge, or draw the same chord. Other programs take a side with four triangles for
// a fault, so each pair after the first gets a vertex of its own on it. The shape stays as it is.
void separate_crowded_sides(std::span<const UnpairedSides::Side> crowded, Fins dropped, FacedMesh& faced);

}  // namespace massprops
