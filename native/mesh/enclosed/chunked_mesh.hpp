// A body's triangles in small runs, so that a question about a corner of it passes over the rest.
#pragma once

#include <array>
#include <vector>

#include "mesh/curved_faces.hpp"

namespace massprops {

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
  // Whether the true surface may come within `distance` of the point.
  bool comes_within(const Vec3& point, double distance) const;
  // Whether a point of the face's surface surely lies on the face, and over `margin` from all others.
  bool is_inside_face(std::size_t face, const Vec3& point, double margin) const;
  // The same, but only its neighbours count: the far side of a thin wall may be near.
  bool is_clear_of_rim(std::size_t face, const Vec3& point, double margin) const;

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

}  // namespace massprops
