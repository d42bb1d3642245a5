#include "brep/triangulate/plane_triangulation.hpp"

#include <algorithm>
#include <cmath>

namespace massprops::brep {
namespace {

constexpr std::int64_t grid_steps = std::int64_t{1} << 27;  // so that products of differences fit 63 bits

}  // namespace

PlaneTriangulation::PlaneTriangulation(const Eigen::AlignedBox2d& box, const Vec2& metric)
    : cells{{{0, 1, 2}}},
      origin_(box.min()),
      grid_scale_(grid_steps * box.sizes().cwiseMax(1e-290).cwiseInverse()),
      weights_(metric.cwiseQuotient(grid_scale_).normalized()),
      spots_{{-2 * grid_steps, -2 * grid_steps},
             {8 * grid_steps, -2 * grid_steps},
             {-2 * grid_steps, 8 * grid_steps}},
      homes_(3) {}

PlaneTriangulation::Spot PlaneTriangulation::snapped(const Vec2& point) const {
  const Vec2 steps = (point - origin_).cwiseProduct(grid_scale_);
  const auto whole = [](double value) {
    return static_cast<std::int64_t>(value > 0 ? std::min<double>(value, grid_steps) + 0.5 : 0);
  };
  return {whole(steps.x()), whole(steps.y())};
}

int PlaneTriangulation::turn(std::uint32_t a, std::uint32_t b, const Spot& c) const {
  const std::int64_t area = (spots_[b][0] - spots_[a][0]) * (c[1] - spots_[a][1]) -
                            (spots_[b][1] - spots_[a][1]) * (c[0] - spots_[a][0]);
  return area > 0 ? 1 : area < 0 ? -1 : 0;
}

PlaneTriangulation::SideOfCell PlaneTriangulation::twin(SideOfCell at) const {
  const std::uint32_t other = cells[at.cell].sides[at.side].across;
  const Triangle& corners = cells[other].corners;
  const std::uint32_t end = corner(at, 1);
  return {other, corners[0] == end ? 0 : corners[1] == end ? 1 : 2};
}

PlaneTriangulation::SideOfCell PlaneTriangulation::leaving(std::uint32_t point) const {
  const Triangle& corners = cells[homes_[point]].corners;
  return {homes_[point], corners[0] == point ? 0 : corners[1] == point ? 1 : 2};
}

std::optional<PlaneTriangulation::SideOfCell> PlaneTriangulation::side_between(std::uint32_t from,
                                                                               std::uint32_t to) const {
  if (from < first_point) {  // no cell lies beyond these to go round by
    const std::optional<SideOfCell> back = side_between(to, from);
    return back ? std::optional(twin(*back)) : std::nullopt;
  }
  const SideOfCell first = leaving(from);
  for (SideOfCell at = first;;) {
    if (corner(at, 1) == to) return at;
    at = twin({at.cell, (at.side + 2) % 3});
    if (at.cell == first.cell) return std::nullopt;
  }
}

// Walks towards the spot. The sides are tried in a changing order, so the walk cannot circle for ever.
std::uint32_t PlaneTriangulation::locate(const Spot& spot, std::uint32_t cell) const {
  for (std::uint32_t shuffle = 1;;) {
    shuffle = shuffle * 1664525U + 1013904223U;
    const std::uint32_t before = cell;
    for (int i = 0; i < 3 && cell == before; ++i) {
      const SideOfCell at{cell, static_cast<int>(((shuffle >> 16U) + i) % 3)};
      if (turn(corner(at, 0), corner(at, 1), spot) < 0) cell = cells[cell].sides[at.side].across;
    }
    if (cell == before) return cell;
  }
}

void PlaneTriangulation::relink(std::uint32_t cell) {
  for (int side = 0; side < 3; ++side) {
    homes_[cells[cell].corners[side]] = cell;
    if (cells[cell].sides[side].across == none) continue;
    const SideOfCell other = twin({cell, side});
    cells[other.cell].sides[other.side].across = cell;
  }
}

void PlaneTriangulation::split(std::uint32_t cell, const Spot& spot) {
  const auto point = static_cast<std::uint32_t>(spots_.size());
  spots_.push_back(spot);
  homes_.push_back(cell);
  const Cell old = cells[cell];
  const auto next = static_cast<std::uint32_t>(cells.size());
  const std::array<std::uint32_t, 3> parts{cell, next, next + 1};
  cells.resize(next + 2);
  for (int i = 0; i < 3; ++i) {
    cells[parts[i]] = {{old.corners[i], old.corners[(i + 1) % 3], point},
                       {{old.sides[i], {parts[(i + 1) % 3]}, {parts[(i + 2) % 3]}}},
                       old.is_inside};
  }
  for (const std::uint32_t part : parts) relink(part);
  for (int i = 0; i < 3; ++i) {
    // A point on a side leaves a cell without area, which a flip removes.
    if (turn(old.corners[i], old.corners[(i + 1) % 3], spot) == 0) {
      flip({parts[i], 0}, Doubt::far_sides);
    } else {
      suspects_.push_back({parts[i], 0});
    }
  }
  restore_circles(Doubt::far_sides);
}

bool PlaneTriangulation::can_flip(SideOfCell at) const {
  const std::uint32_t far = corner(twin(at), 2);
  return turn(corner(at, 2), corner(at, 0), far) > 0 && turn(far, corner(at, 1), corner(at, 2)) > 0;
}

// Whether the corner beyond the side lies plainly within the cell's circle.
bool PlaneTriangulation::is_in_circle(SideOfCell at) const {
  const Spot& far = spots_[corner(twin(at), 2)];
  std::array<Vec2, 3> arms;
  for (int i = 0; i < 3; ++i) {
    const Spot& spot = spots_[corner(at, i)];
    arms[i] = weights_.cwiseProduct(
        Vec2(static_cast<double>(spot[0] - far[0]), static_cast<double>(spot[1] - far[1])));
  }
  double sum = 0;
  double size = 0;
  for (int i = 0; i < 3; ++i) {
    const double left = arms[(i + 1) % 3].x() * arms[(i + 2) % 3].y();
    const double right = arms[(i + 1) % 3].y() * arms[(i + 2) % 3].x();
    sum += arms[i].squaredNorm() * (left - right);
    size += arms[i].squaredNorm() * (std::abs(left) + std::abs(right));
  }
  return sum > 1e-7 * size;
}

void PlaneTriangulation::flip(SideOfCell at, Doubt doubt) {
  const SideOfCell other = twin(at);
  const Cell near = cells[at.cell];
  const Cell far = cells[other.cell];
  const std::uint32_t a = corner(at, 0);
  const std::uint32_t b = corner(at, 1);
  const std::uint32_t c = corner(at, 2);
  const std::uint32_t d = corner(other, 2);
  cells[at.cell] = {{c, a, d},
                    {{near.sides[(at.side + 2) % 3], far.sides[(other.side + 1) % 3], {other.cell}}},
                    near.is_inside};
  cells[other.cell] = {{d, b, c},
                       {{far.sides[(other.side + 2) % 3], near.sides[(at.side + 1) % 3], {at.cell}}},
                       near.is_inside};
  relink(at.cell);
  relink(other.cell);
  suspects_.push_back({at.cell, 1});
  suspects_.push_back({other.cell, 0});
  if (doubt == Doubt::far_sides) return;
  suspects_.push_back({at.cell, 0});
  suspects_.push_back({other.cell, 1});
}

void PlaneTriangulation::restore_circles(Doubt doubt) {
  while (!suspects_.empty()) {
    const SideOfCell at = suspects_.back();
    suspects_.pop_back();
    const Side& side = cells[at.cell].sides[at.side];
    if (side.across != none && !side.is_fixed && is_in_circle(at) && can_flip(at)) flip(at, doubt);
  }
}

std::uint32_t PlaneTriangulation::add_point(const Vec2& point) {
  const Spot spot = snapped(point);
  const std::uint32_t cell = locate(spot, homes_.back());
  for (const std::uint32_t known : cells[cell].corners)
    if (spots_[known] == spot) return known;
  split(cell, spot);
  return static_cast<std::uint32_t>(spots_.size() - 1);
}

bool PlaneTriangulation::add_inner_point(const Vec2& point, std::uint32_t near_cell) {
  const Spot spot = snapped(point);
  const std::uint32_t cell = locate(spot, near_cell);
  if (!cells[cell].is_inside) return false;
  for (int i = 0; i < 3; ++i) {
    const SideOfCell at{cell, i};
    if (spots_[corner(at, 0)] == spot ||
        (cells[cell].sides[i].is_fixed && turn(corner(at, 0), corner(at, 1), spot) == 0))
      return false;
  }
  split(cell, spot);
  return true;
}

// As far as the first point on the way, which it gives; `none` if the way crosses the outline.
std::uint32_t PlaneTriangulation::list_crossed_sides(
    std::uint32_t from, std::uint32_t to, std::vector<std::array<std::uint32_t, 2>>& crossed) const {
  SideOfCell at = leaving(from);
  while (turn(from, corner(at, 1), to) < 0 || turn(from, corner(at, 2), to) >= 0)
    at = twin({at.cell, (at.side + 2) % 3});
  if (turn(from, corner(at, 1), to) == 0) return corner(at, 1);
  for (at.side = (at.side + 1) % 3;;) {
    if (cells[at.cell].sides[at.side].is_fixed) return none;
    crossed.push_back({corner(at, 0), corner(at, 1)});
    at = twin(at);
    const int side_of_way = turn(from, to, corner(at, 2));
    if (side_of_way == 0) return corner(at, 2);
    at.side = (at.side + (side_of_way > 0 ? 1 : 2)) % 3;
  }
}

bool PlaneTriangulation::add_outline_side(std::uint32_t from, std::uint32_t to) {
  while (from != to) {
    std::vector<std::array<std::uint32_t, 2>> crossed;
    const std::uint32_t stop = list_crossed_sides(from, to, crossed);
    if (stop == none) return false;
    for (std::size_t i = 0; i < crossed.size(); ++i) {
      if (i > 1'000'000) return false;
      const SideOfCell at = side_between(crossed[i][0], crossed[i][1]).value();
      std::array<std::uint32_t, 2> ends = crossed[i];
      if (can_flip(at)) {
        ends = {corner(at, 2), corner(twin(at), 2)};
        flip(at, Doubt::all_sides);
      }
      if (turn(from, stop, ends[0]) * turn(from, stop, ends[1]) < 0) crossed.push_back(ends);
    }
    const SideOfCell at = side_between(from, stop).value();
    for (const auto& [each, step] : {std::pair(at, 1), std::pair(twin(at), -1)}) {
      Side& side = cells[each.cell].sides[each.side];
      side = {side.across, static_cast<std::int16_t>(side.winding + step), true};
    }
    restore_circles(Doubt::all_sides);
    from = stop;
  }
  return true;
}

bool PlaneTriangulation::mark_inside() {
  std::vector<bool> seen(cells.size());
  seen[homes_[0]] = true;
  for (std::vector<std::uint32_t> waiting{homes_[0]}; !waiting.empty();) {
    const Cell& cell = cells[waiting.back()];
    waiting.pop_back();
    for (const Side& side : cell.sides) {
      if (side.across == none || seen[side.across]) continue;
      const int winding = (cell.is_inside ? 1 : 0) - side.winding;
      if (winding != 0 && winding != 1) return false;
      cells[side.across].is_inside = winding == 1;
      seen[side.across] = true;
      waiting.push_back(side.across);
    }
  }
  return true;
}

}  // namespace massprops::brep
