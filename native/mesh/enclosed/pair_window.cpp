#include "mesh/enclosed/pair_window.hpp"

#include <algorithm>
#include <span>

namespace massprops {
namespace {

using Wall = Eigen::Hyperplane<double, 3>;  // its normal points out

// Of the box, as `placement` places it.
void add_walls(const Box& box, const Placement& placement, std::vector<Wall>& walls) {
  const Mat3 normals = placement.linear().inverse().transpose();
  for (int axis = 0; axis < 3; ++axis) {
    walls.emplace_back(-normals.col(axis).normalized(), placement * box.min());
    walls.emplace_back(normals.col(axis).normalized(), placement * box.max());
  }
}

// The box of the parts of triangles that lie within some walls.
class ClippedBox {
 public:
  void add(const ChunkedMesh& chunked, const Placement& placement, std::span<const Wall> walls) {
    const TriangleMesh& mesh = chunked.faced.mesh;
    const double stretch = placement.linear().colwise().norm().maxCoeff();
    for (const ChunkedMesh::Chunk& chunk : chunked.chunks) {
      const double sag = stretch * chunked.faced.mesh.deflection;  // also of a flat face's round rim
      const Vec3 centre = placement * chunk.centre;
      if (std::ranges::any_of(walls, [&](const Wall& wall) {
            return wall.signedDistance(centre) > stretch * chunk.radius + sag;
          }))
        continue;
      for (const Triangle& triangle : std::span(mesh.triangles).subspan(chunk.first, chunk.count)) {
        polygon_.clear();
        for (const std::uint32_t corner : triangle) polygon_.push_back(placement * mesh.vertices[corner]);
        for (auto wall = walls.begin(); wall != walls.end() && !polygon_.empty(); ++wall) clip(*wall, sag);
        for (const Vec3& point : polygon_) box.extend(Box(point.array() - sag, point.array() + sag));
      }
    }
  }

  Box box;

 private:
  // Sutherland and Hodgman, "Reentrant polygon clipping", 1974.
  void clip(const Wall& wall, double margin) {
    if (std::ranges::all_of(polygon_,
                            [&](const Vec3& point) { return wall.signedDistance(point) <= margin; }))
      return;
    kept_.clear();
    const Vec3* from = &polygon_.back();
    double from_beyond = wall.signedDistance(*from) - margin;
    for (const Vec3& to : polygon_) {
      const double to_beyond = wall.signedDistance(to) - margin;
      if ((from_beyond > 0) != (to_beyond > 0))
        kept_.emplace_back(*from + (to - *from) * (from_beyond / (from_beyond - to_beyond)));
      if (to_beyond <= 0) kept_.push_back(to);
      from = &to;
      from_beyond = to_beyond;
    }
    polygon_.swap(kept_);
  }

  std::vector<Vec3> polygon_;
  std::vector<Vec3> kept_;
};

}  // namespace

Box tightened_window(const BodyPair& pair, const Box& own_box_of_second) {
  std::vector<Wall> walls;
  add_walls(pair.window, Placement::Identity(), walls);
  add_walls(own_box_of_second, pair.second, walls);
  for (Wall& wall : walls) wall.offset() -= pair.tolerance;
  ClippedBox clipped;
  clipped.add(*pair.meshes[0], Placement::Identity(), walls);
  clipped.add(*pair.meshes[1], pair.second, std::span(walls).first(6));
  return clipped.box.intersection(pair.window);
}

}  // namespace massprops
