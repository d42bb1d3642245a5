#include "mesh/enclosed/chunked_mesh.hpp"

#include <algorithm>
#include <limits>
#include <span>

namespace massprops {
namespace {

double distance_to_triangle(const Vec3& point, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  bool is_above = !normal.isZero();
  double to_sides = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3 side = corners[(i + 1) % 3] - corners[i];
    const Vec3 arm = point - corners[i];
    const double along = std::clamp(arm.dot(side) / std::max(side.squaredNorm(), 1e-300), 0.0, 1.0);
    to_sides = std::min(to_sides, (arm - along * side).norm());
    is_above = is_above && side.cross(arm).dot(normal) >= 0;
  }
  return is_above ? std::abs(normal.dot(point - corners[0])) : to_sides;
}

std::span<const Triangle> triangles_of(const FacedMesh& faced, std::size_t face) {
  const std::size_t first = face == 0 ? 0 : faced.faces[face - 1].end;
  return std::span(faced.mesh.triangles).subspan(first, faced.faces[face].end - first);
}

bool are_neighbours(const FacedMesh& faced, std::size_t face, std::size_t other) {
  std::vector<bool> is_of_face(faced.mesh.vertices.size());
  for (const Triangle& triangle : triangles_of(faced, face))
    for (const std::uint32_t corner : triangle) is_of_face[corner] = true;
  return std::ranges::any_of(triangles_of(faced, other), [&](const Triangle& triangle) {
    return is_of_face[triangle[0]] || is_of_face[triangle[1]] || is_of_face[triangle[2]];
  });
}

bool always(std::size_t /*face*/) { return true; }

// `reach_of` gives the distance that counts for a face, or 0 to pass over it. `counts` is slow, and is asked
// only of a face that comes near.
template <typename ReachOf, typename Counts = decltype(always)>
bool comes_near(const ChunkedMesh& chunked, const Vec3& point, const ReachOf& reach_of,
                const Counts& counts = always) {
  const TriangleMesh& mesh = chunked.faced.mesh;
  return std::ranges::any_of(chunked.chunks, [&](const ChunkedMesh::Chunk& chunk) {
    const double reach = reach_of(chunk.face);
    if (reach == 0 || (point - chunk.centre).norm() > chunk.radius + reach) return false;
    return std::ranges::any_of(std::span(mesh.triangles).subspan(chunk.first, chunk.count),
                               [&](const Triangle& each) {
                                 return distance_to_triangle(point,
                                                             {mesh.vertices[each[0]], mesh.vertices[each[1]],
                                                              mesh.vertices[each[2]]}) <= reach;
                               }) &&
           counts(chunk.face);
  });
}

}  // namespace

ChunkedMesh::ChunkedMesh(FacedMesh made) : faced(std::move(made)) {
  constexpr std::size_t longest = 96;
  std::size_t first = 0;
  for (std::size_t face = 0; face < faced.faces.size(); ++face) {
    while (first < faced.faces[face].end) {
      const std::size_t count = std::min(longest, faced.faces[face].end - first);
      Box box;
      for (const Triangle& triangle : std::span(faced.mesh.triangles).subspan(first, count))
        for (const std::uint32_t corner : triangle) box.extend(faced.mesh.vertices[corner]);
      chunks.push_back({first, count, face, box.center(), box.diagonal().norm() / 2});
      first += count;
    }
  }
}

bool ChunkedMesh::is_within_sag(const Vec3& point, double margin) const {
  return comes_near(*this, point, [&](std::size_t face) {
    const double sag = faced.faces[face].deflection;
    return sag > 0 ? sag + margin : 0;
  });
}

bool ChunkedMesh::comes_within(const Vec3& point, double distance) const {
  return comes_near(*this, point, [&](std::size_t face) { return faced.faces[face].deflection + distance; });
}

bool ChunkedMesh::is_inside_face(std::size_t face, const Vec3& point, double margin) const {
  const double own_reach = faced.faces[face].deflection + margin;
  const double reach = std::max(faced.mesh.deflection + margin, own_reach);
  return comes_near(*this, point, [&](std::size_t each) { return each == face ? own_reach : 0; }) &&
         !comes_near(*this, point, [&](std::size_t each) { return each == face ? 0 : reach; });
}

bool ChunkedMesh::is_clear_of_rim(std::size_t face, const Vec3& point, double margin) const {
  const double reach = std::max(faced.mesh.deflection, faced.faces[face].deflection) + margin;
  return comes_near(*this, point, [&](std::size_t each) { return each == face ? reach : 0; }) &&
         !comes_near(
             *this, point, [&](std::size_t each) { return each == face ? 0 : reach; },
             [&](std::size_t each) { return are_neighbours(faced, face, each); });
}

}  // namespace massprops
