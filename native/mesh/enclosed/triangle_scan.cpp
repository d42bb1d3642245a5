#include "mesh/enclosed/triangle_scan.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/kernel/mesh_threads.hpp"

namespace massprops {
namespace {

constexpr std::size_t scanned_share = 32768;  // triangles or vertices, for one thread at a time

// The square of the grid that a vertex lies in: its row in the upper half, and its column in the lower.
using GridCell = std::uint64_t;

// Whether the box of a triangle's corners holds a ray.
bool spans_a_ray(GridCell first, GridCell second, GridCell third) {
  const GridCell differences = (first ^ second) | (first ^ third);
  return std::min(differences >> 32U, differences & 0xFFFFFFFFU) != 0;
}

// An edge is always followed from its lower end. Both of its triangles then round alike, and no ray slips
// between them.
struct RisingEdge {
  RisingEdge(const Vec3& low, const Vec3& high)
      : start(low), slope((high.x() - low.x()) / (high.y() - low.y())), end(high) {}
  double column_at(int row) const { return start.x() + (row - start.y()) * slope; }
  double depth_at(int row) const {
    return start.z() + (row - start.y()) / (end.y() - start.y()) * (end.z() - start.z());
  }

  const Vec3& start;
  double slope;
  const Vec3& end;
};

class TriangleScanner {
 public:
  TriangleScanner(const RaySurface& surface, const Placement& to_grid, double spacing, RayBand band)
      : surface_(surface),
        to_grid_((to_grid * surface.placement).affine()),
        mirrored_((surface.placement.linear().determinant() < 0) != surface.reversed),
        tolerance_(surface.tolerance / spacing),
        band_(band) {}

  [[gnu::flatten]] std::vector<GridCell> cells_of_all_vertices() const {
    std::vector<GridCell> cells(surface_.vertices.size());
    for_each_share((cells.size() + scanned_share - 1) / scanned_share, cells.size(), [&](std::size_t share) {
      const std::size_t end = std::min(cells.size(), (share + 1) * scanned_share);
      for (std::size_t i = share * scanned_share; i < end; ++i) cells[i] = cell_of(surface_.vertices[i]);
    });
    return cells;
  }

  // `cells` may be empty.
  void scan(std::span<const Triangle> triangles, std::span<const GridCell> cells,
            std::vector<RayRun>& runs) const {
    if (cells.empty())
      return sift(
          triangles, [&](std::uint32_t vertex) { return cell_of(surface_.vertices[vertex]); }, runs);
    sift(
        triangles, [&](std::uint32_t vertex) { return cells[vertex]; }, runs);
  }

 private:
  double coordinate(int axis, const Vec3& point) const {
    return to_grid_(axis, 0) * point.x() + to_grid_(axis, 1) * point.y() + to_grid_(axis, 2) * point.z() +
           to_grid_(axis, 3);
  }
  int row_of(double y) const { return floor_within(y, band_.first_row, band_.last_row); }
  GridCell cell_of(const Vec3& point) const {
    return static_cast<GridCell>(row_of(coordinate(1, point))) << 32U |
           static_cast<GridCell>(floor_within(coordinate(0, point), 0, band_.last_column));
  }

  // Most triangles of a fine mesh lie between the rays. They are sifted out first, with no branch to guess.
  template <typename CellOf>
  [[gnu::flatten]] void sift(std::span<const Triangle> triangles, const CellOf& cell,
                             std::vector<RayRun>& runs) const {
    constexpr std::size_t batch = 256;
    std::array<const Triangle*, batch> kept;
    for (std::size_t first = 0; first < triangles.size(); first += batch) {
      std::size_t count = 0;
      for (const Triangle& triangle : triangles.subspan(first, std::min(batch, triangles.size() - first))) {
        kept[count] = &triangle;
        count += spans_a_ray(cell(triangle[0]), cell(triangle[1]), cell(triangle[2])) ? 1 : 0;
      }
      for (const Triangle* triangle : std::span(kept).first(count)) scan_rows(*triangle, runs);
    }
  }

  void scan_rows(const Triangle& triangle, std::vector<RayRun>& runs) const {
    std::array<Vec3, 3> given;
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3& point = surface_.vertices[triangle[i]];
      given[i] = {coordinate(0, point), coordinate(1, point), coordinate(2, point)};
    }
    // By rising y, again without a branch. The fourth number says whether that order is a mirrored one.
    const auto is_above = [&](int one, int other) { return given[one].y() > given[other].y() ? 1U : 0U; };
    const unsigned swaps = is_above(0, 1) | is_above(0, 2) << 1U | is_above(1, 2) << 2U;
    static constexpr std::array<std::array<std::uint8_t, 4>, 8> orders{{{0, 1, 2, 0},
                                                                        {1, 0, 2, 1},
                                                                        {0, 1, 2, 0},
                                                                        {1, 2, 0, 0},
                                                                        {0, 2, 1, 1},
                                                                        {0, 1, 2, 0},
                                                                        {2, 0, 1, 0},
                                                                        {2, 1, 0, 1}}};
    const auto [low, middle, high, is_odd] = orders[swaps];
    const bool flipped = mirrored_ != (is_odd == 1);

    const std::array edges{RisingEdge(given[low], given[middle]), RisingEdge(given[middle], given[high])};
    const RisingEdge tall(given[low], given[high]);
    const int middle_row = row_of(given[middle].y());
    float slack = -1;
    for (int row = row_of(tall.start.y()) + 1, last = row_of(tall.end.y()); row <= last; ++row) {
      const RisingEdge& side = edges[row > middle_row ? 1 : 0];
      const double from = tall.column_at(row);
      const double to = side.column_at(row);
      const auto [least, greatest] = band_.columns[row - band_.first_row - 1];
      const int first_column = floor_within(std::min(from, to), least - 1, greatest) + 1;
      const int last_column = floor_within(std::max(from, to), least - 1, greatest);
      if (first_column > last_column) continue;
      if (slack < 0) slack = slack_of(given);
      const double depth = tall.depth_at(row);
      const double rise = (side.depth_at(row) - depth) / (to - from);
      const int step = (to > from) == flipped ? 1 : -1;
      runs.push_back({depth + (first_column - from) * rise, rise, slack, surface_.label, step, row,
                      first_column, last_column});
    }
  }

  float slack_of(const std::array<Vec3, 3>& corners) const {
    constexpr double steepest = 1e4;
    const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    const double slant = normal.norm() / std::abs(normal.z());
    return static_cast<float>(tolerance_ * (slant < steepest ? slant : steepest));
  }

  const RaySurface& surface_;
  Eigen::Matrix<double, 3, 4> to_grid_;
  bool mirrored_;
  double tolerance_;
  RayBand band_;
};

}  // namespace

std::vector<std::vector<RayRun>> scan_surfaces(std::span<const RaySurface> surfaces, const Placement& to_grid,
                                               double spacing, RayBand band) {
  // A table of cells pays where the surface uses much of its list of vertices. Where several threads share a
  // surface, it is made beforehand.
  const auto cells_if_they_pay = [](const TriangleScanner& scanner, const RaySurface& surface) {
    return 2 * surface.triangles.size() > surface.vertices.size() ? scanner.cells_of_all_vertices()
                                                                  : std::vector<GridCell>();
  };
  std::vector<std::size_t> starts{0};
  std::map<std::size_t, std::vector<GridCell>> shared_cells;
  for (const RaySurface& surface : surfaces) {
    if (surface.triangles.size() > scanned_share)
      shared_cells[starts.size() - 1] = cells_if_they_pay({surface, to_grid, spacing, band}, surface);
    starts.push_back(starts.back() + surface.triangles.size());
  }
  std::vector<std::vector<RayRun>> lists((starts.back() + scanned_share - 1) / scanned_share);
  for_each_share(lists.size(), starts.back(), [&](std::size_t list) {
    const std::size_t end = std::min(starts.back(), (list + 1) * scanned_share);
    std::size_t next = list * scanned_share;
    for (std::size_t i = std::ranges::upper_bound(starts, next) - starts.begin() - 1; next < end; ++i) {
      const std::span triangles =
          surfaces[i].triangles.subspan(next - starts[i], std::min(end, starts[i + 1]) - next);
      const TriangleScanner scanner(surfaces[i], to_grid, spacing, band);
      if (const auto shared = shared_cells.find(i); shared != shared_cells.end()) {
        scanner.scan(triangles, shared->second, lists[list]);
      } else {
        scanner.scan(triangles, cells_if_they_pay(scanner, surfaces[i]), lists[list]);
      }
      next += triangles.size();
    }
  });
  return lists;
}

}  // namespace massprops
