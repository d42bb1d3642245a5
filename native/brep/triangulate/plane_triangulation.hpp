// A constrained Delaunay triangulation, by flipping edges: Lawson, "Software for C1 surface interpolation",
// 1977, and Sloan, "A fast algorithm for generating constrained Delaunay triangulations", 1993.
//
// Points are snapped to a grid of integers, so that every test of orientation is exact.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/polyhedron.hpp"

namespace massprops::brep {

class PlaneTriangulation {
 public:
  static constexpr std::uint32_t none = ~0U;
  static constexpr std::uint32_t first_point = 3;  // those before it lie far outside

  // Side i runs from corner i to the next.
  struct Side {
    std::uint32_t across = none;
    std::int16_t winding = 0;  // how much more often the outline runs along it than against it
    bool is_fixed = false;
  };
  struct Cell {
    Triangle corners;  // anticlockwise
    std::array<Side, 3> sides;
    bool is_inside = false;
    bool is_new = true;  // for the caller to clear
  };

  // All points lie in `box`. Triangles are round where lengths along x and y count `metric` times.
  PlaneTriangulation(const Eigen::AlignedBox2d& box, const Vec2& metric);

  // Gives the point's index: the next one, or that of an earlier point in the same place.
  std::uint32_t add_point(const Vec2& point);
  // After all points of the outline, which has the inside on its left. False if it crosses itself.
  bool add_outline_side(std::uint32_t from, std::uint32_t to);
  // False unless the outline goes round all space once or not at all.
  bool mark_inside();
  // Afterwards. False, with no change, unless the point is a new one and lies inside.
  bool add_inner_point(const Vec2& point, std::uint32_t near_cell);

  std::vector<Cell> cells;

 private:
  using Spot = std::array<std::int64_t, 2>;
  struct SideOfCell {
    std::uint32_t cell;
    int side;
  };
  // Which sides a flip puts in doubt. The sides that meet at a new point never need one.
  enum class Doubt { far_sides, all_sides };

  Spot snapped(const Vec2& point) const;
  int turn(std::uint32_t a, std::uint32_t b, const Spot& c) const;
  int turn(std::uint32_t a, std::uint32_t b, std::uint32_t c) const { return turn(a, b, spots_[c]); }
  std::uint32_t corner(SideOfCell at, int offset) const {
    return cells[at.cell].corners[(at.side + offset) % 3];
  }
  SideOfCell twin(SideOfCell at) const;
  SideOfCell leaving(std::uint32_t point) const;
  std::optional<SideOfCell> side_between(std::uint32_t from, std::uint32_t to) const;
  std::uint32_t locate(const Spot& spot, std::uint32_t cell) const;
  void relink(std::uint32_t cell);
  void split(std::uint32_t cell, const Spot& spot);
  bool can_flip(SideOfCell at) const;
  bool is_in_circle(SideOfCell at) const;
  void flip(SideOfCell at, Doubt doubt);
  void restore_circles(Doubt doubt);
  std::uint32_t list_crossed_sides(std::uint32_t from, std::uint32_t to,
                                   std::vector<std::array<std::uint32_t, 2>>& crossed) const;

  Vec2 origin_;
  Vec2 grid_scale_;
  Vec2 weights_;  // of a step of the grid
  std::vector<Spot> spots_;
  std::vector<std::uint32_t> homes_;  // a cell at each point
  std::vector<SideOfCell> suspects_;
};

}  // namespace massprops::brep
