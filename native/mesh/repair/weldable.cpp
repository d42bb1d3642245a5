#include "mesh/repair/weldable.hpp"

#include <bit>
#include <cmath>

#include "mesh/repair/side_pairs.hpp"
#include "mesh/repair/vertex_table.hpp"
#include "mesh/solids/shell_extent.hpp"

namespace massprops {
namespace {

// To the digits of a float, but no finer than `step`: near zero, floats would keep noise that readers drop.
Vec3 rounded_point(Vec3 point, double step) {
  constexpr std::uint64_t last_kept_bit = std::uint64_t{1} << 29U;
  for (double& coordinate : point) {
    const auto bits = std::bit_cast<std::uint64_t>(std::rint(coordinate / step) * step + 0.0);
    coordinate = std::bit_cast<double>((bits + last_kept_bit / 2) & ~(last_kept_bit - 1));
  }
  return point;
}

void weld(FacedMesh& solids, double step, Precision precision) {
  TriangleMesh welded;
  VertexTable table(solids.mesh.vertices.size());
  std::vector<std::uint32_t> indices;
  indices.reserve(solids.mesh.vertices.size());
  for (const Vec3& vertex : solids.mesh.vertices) {
    const Vec3 place = rounded_point(vertex, step);
    indices.push_back(table.index_of(place));
    if (indices.back() == welded.vertices.size())
      welded.vertices.push_back(precision == Precision::as_floats ? place : vertex);
  }
  std::size_t next = 0;
  for (FacedMesh::Face& solid : solids.faces) {
    for (; next < solid.end; ++next) {
      const auto [first, second, third] = solids.mesh.triangles[next];
      const Triangle triangle{indices[first], indices[second], indices[third]};
      if (has_three_corners(triangle)) welded.triangles.push_back(triangle);
    }
    solid.end = welded.triangles.size();
  }
  solids.mesh = std::move(welded);
}

// Those that have no room for another vertex. Whether there were any.
bool collapse_short_sides(std::span<const UnpairedSides::Side> sides, double step,
                          std::vector<Vec3>& vertices) {
  bool has_collapsed = false;
  for (const auto& [low, high] : sides) {
    const double digit = std::max(step, 0x1p-23 * vertices[low].cwiseAbs().maxCoeff());
    if ((vertices[high] - vertices[low]).norm() > 8 * digit) continue;
    vertices[high] = vertices[low];
    has_collapsed = true;
  }
  return has_collapsed;
}

}  // namespace

void make_weldable(FacedMesh& solids, Precision precision) {
  double largest = 1e-200;
  for (const Vec3& vertex : solids.mesh.vertices) largest = std::max(largest, vertex.cwiseAbs().maxCoeff());
  const double step = std::ldexp(1.0, std::ilogb(largest) - 27);
  // A round's new vertices may themselves fall on others.
  constexpr int most_rounds = 6;
  for (int round = 0; round < most_rounds; ++round) {
    weld(solids, step, precision);
    const UnpairedSides sides(solids.mesh);
    if (sides.crowded.empty()) return;
    if (!collapse_short_sides(sides.crowded, step, solids.mesh.vertices))
      separate_crowded_sides(sides.crowded, Fins::within_a_face, solids);
  }
}

}  // namespace massprops
