// Scan conversion: which rays of a grid cross each triangle.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/enclosed/ray_grid.hpp"

namespace massprops {

// The rays of one row that cross one triangle.
struct RayRun {
  double depth;  // at the first column
  double rise;   // of the depth, for each column
  float slack;
  std::uint32_t label;
  std::int32_t step;
  std::int32_t row;
  std::int32_t first_column;
  std::int32_t last_column;
};

// The rays have the whole coordinates above `first_row` and 0, up to `last_row` and `last_column`.
struct RayBand {
  int first_row;
  int last_row;
  int last_column;
  std::span<const std::array<int, 2>>
      columns;  // for each row, the first and the last ray that meet the window
};

// The bounds are not negative.
inline int floor_within(double value, int least, int greatest) {
  const double above = value > least ? value : least;
  return static_cast<int>(above < greatest ? above : greatest);
}

// `to_grid` gives columns, rows and depths. Each list is of a fixed share of the triangles, whatever the
// number of threads.
std::vector<std::vector<RayRun>> scan_surfaces(std::span<const RaySurface> surfaces, const Placement& to_grid,
                                               double spacing, RayBand band);

}  // namespace massprops
