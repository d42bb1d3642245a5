// A grid of parallel rays, and where each crosses some triangles. Summing the crossings' steps along a ray
// gives the winding number, whatever the way in which the faces connect.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "mesh/polyhedron.hpp"

namespace massprops {

struct RaySurface {
  std::span<const Vec3> vertices;
  std::span<const Triangle> triangles;
  std::uint32_t label = 0;  // for its crossings
  bool reversed = false;
  double tolerance = 0;  // faces that are this close to it, after placing, only touch it
  Placement placement = Placement::Identity();
};

// Lengths along and across rays count in the grid's spacing.
struct Crossing {
  double depth;
  float slack;  // the surface's tolerance, as a length along the ray
  std::uint32_t label;
  std::int32_t step;  // +1 through the front of a face, -1 through its back
};

struct Ray {
  Vec2 place;
  std::span<const Crossing> crossings;  // by depth; at least one
};

// Whether the stretch between two crossings is only the rounding of faces that lie on one another.
inline bool only_touch(const Crossing& front, const Crossing& back) {
  return back.depth - front.depth <= 2 * std::min(front.slack, back.slack);
}

// The integrals of 1, t and t² over stretches of one ray.
using RaySums = Eigen::Array3d;

inline RaySums sums_between(double front, double back) {
  return (back - front) * RaySums(1, (front + back) / 2, (front * front + front * back + back * back) / 3);
}

// Adds them to integrals in the grid's own coordinates.
inline void add_along(Integrals& integrals, const Ray& ray, const RaySums& sums) {
  const double x = ray.place.x();
  const double y = ray.place.y();
  integrals += Integrals(sums[0], x * sums[0], y * sums[0], sums[1], x * y * sums[0], y * sums[1],
                         x * sums[1], x * x * sums[0], y * y * sums[0], sums[2]);
}

// A number from 0 to 1 that depends on the seed alone.
double seeded_share(std::uint64_t seed);

class RayGrid {
 public:
  // The rays cover `window`, and cross faces of this `area` about `crossings` times. The seed picks their
  // direction, which is near no axis or diagonal, and their shift. So grids of different seeds give
  // independent and unbiased estimates.
  RayGrid(const Box& window, double area, double crossings, std::uint64_t seed);

  // Visits, in a fixed order, each ray that meets the window and crosses something. A ray through an edge
  // crosses just one of the two triangles there.
  void cast(std::span<const RaySurface> surfaces, const std::function<void(const Ray&)>& visit) const;

  // False only if no ray can meet the ball.
  bool may_cross(const Vec3& centre, double radius) const {
    const Vec2 place = (axes_.transpose() * (centre - origin_)).head<2>();
    return (place.array().abs() <= spacing_ * middle_.cast<double>() + radius).all();
  }

  double spacing() const { return spacing_; }
  Vec3 point(const Ray& ray, double depth) const {
    return origin_ + spacing_ * (axes_ * Vec3(ray.place.x(), ray.place.y(), depth));
  }
  // What add_along gave, in the model's axes and unit, with coordinates that count from `about`.
  Integrals in_model(const Integrals& integrals, const Vec3& about) const;

 private:
  std::vector<std::array<int, 2>> columns_in_window(int first_row, int last_row) const;

  Mat3 axes_;  // columns: along a row of rays, across the rows, along a ray
  Vec3 origin_;
  double spacing_;
  Eigen::Array2i middle_;                   // the column and the row of the ray through the origin
  Vec2 window_centre_;                      // in columns and rows
  Eigen::Matrix<double, 2, 3> half_sides_;  // of the window, likewise
  int bands_;                               // of rows that are cast at a time, to bound the memory
};

}  // namespace massprops
