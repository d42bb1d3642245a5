#include "mesh/enclosed/ray_grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "mesh/enclosed/triangle_scan.hpp"
#include "mesh/kernel/integrals.hpp"

namespace massprops {
namespace {

// By row, and within a row by first column: two counting sorts, which keep the order of equal keys.
std::vector<const RayRun*> in_reading_order(std::span<const std::vector<RayRun>> lists, RayBand band) {
  std::vector<std::size_t> column_places(static_cast<std::size_t>(band.last_column) + 2);
  std::vector<std::size_t> row_places(static_cast<std::size_t>(band.last_row - band.first_row) + 2);
  for (const std::vector<RayRun>& list : lists) {
    for (const RayRun& run : list) {
      ++column_places[run.first_column + 1];
      ++row_places[run.row - band.first_row + 1];
    }
  }
  std::partial_sum(column_places.begin(), column_places.end(), column_places.begin());
  std::partial_sum(row_places.begin(), row_places.end(), row_places.begin());
  std::vector<const RayRun*> by_column(column_places.back());
  for (const std::vector<RayRun>& list : lists)
    for (const RayRun& run : list) by_column[column_places[run.first_column]++] = &run;
  std::vector<const RayRun*> by_row(by_column.size());
  for (const RayRun* run : by_column) by_row[row_places[run->row - band.first_row]++] = run;
  return by_row;
}

// Moves from ray to ray, with the runs that the ray is in.
class RowSweep {
 public:
  explicit RowSweep(std::span<const RayRun* const> runs) : waiting_(runs) {}

  // False after the last ray that crosses something.
  bool advance() {
    if (++column_ > first_end_) {
      std::erase_if(current_, [&](const RayRun* run) { return run->last_column < column_; });
      first_end_ = std::numeric_limits<int>::max();
      for (const RayRun* run : current_) first_end_ = std::min(first_end_, run->last_column);
    }
    if (current_.empty()) {
      if (waiting_.empty()) return false;
      row_ = waiting_.front()->row;
      column_ = waiting_.front()->first_column;
    }
    for (; !waiting_.empty() && waiting_.front()->first_column == column_ && waiting_.front()->row == row_;
         waiting_ = waiting_.subspan(1)) {
      current_.push_back(waiting_.front());
      first_end_ = std::min(first_end_, waiting_.front()->last_column);
    }
    return true;
  }

  Vec2 place() const { return {column_, row_}; }

  std::span<const Crossing> crossings_by_depth() {
    constexpr std::size_t most_inserted = 24;  // std::sort costs more than the rest of a short ray
    const std::size_t count = current_.size();
    if (crossings_.size() < count) crossings_.resize(count);
    const std::span crossings(crossings_.data(), count);
    for (std::size_t i = 0; i < count; ++i) {
      const RayRun& run = *current_[i];
      const double depth = run.depth + (column_ - run.first_column) * run.rise;
      std::size_t slot = i;
      for (; count <= most_inserted && slot > 0 && depth < crossings[slot - 1].depth; --slot) {
        crossings[slot] = crossings[slot - 1];
        std::swap(current_[slot], current_[slot - 1]);  // the next ray most likely has the same order
      }
      crossings[slot] = {depth, run.slack, run.label, run.step};
    }
    if (count > most_inserted) std::ranges::sort(crossings, {}, &Crossing::depth);
    return crossings;
  }

 private:
  std::span<const RayRun* const> waiting_;
  std::vector<const RayRun*> current_;
  std::vector<Crossing> crossings_;
  int row_ = 0;
  int column_ = 0;
  int first_end_ = std::numeric_limits<int>::max();  // the least last column of the current runs
};

Mat3 unfavoured_axes(std::uint64_t seed) {
  for (std::uint64_t draw = seed << 16U;; draw += 4) {
    const auto signed_share = [&](std::uint64_t i) { return 2 * seeded_share(draw + i) - 1; };
    Mat3 axes = Eigen::Quaterniond(signed_share(0), signed_share(1), signed_share(2), signed_share(3))
                    .normalized()
                    .toRotationMatrix();
    const Vec3 way = axes.col(2).cwiseAbs();
    if (way.minCoeff() > 0.25 && (way - Vec3(way.y(), way.z(), way.x())).cwiseAbs().minCoeff() > 0.07)
      return axes;
  }
}

}  // namespace

// The mixing function of Steele, Lea and Flood, "Fast splittable pseudorandom number generators", 2014.
double seeded_share(std::uint64_t seed) {
  std::uint64_t bits = (seed + 1) * 0x9E3779B97F4A7C15U;
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
  return static_cast<double>((bits ^ bits >> 31U) >> 11U) * 0x1p-53;
}

RayGrid::RayGrid(const Box& window, double area, double crossings, std::uint64_t seed)
    : axes_(unfavoured_axes(seed)), bands_(1 + static_cast<int>(crossings / 1e6)) {
  // Averaged over all directions, a face shows half of its area. The second term is for wires, whose rows
  // cost more than their crossings.
  spacing_ = std::max(std::sqrt(area / 2 / crossings), window.diagonal().norm() / std::min(crossings, 1e6));
  const Vec3 shift(seeded_share(~seed), seeded_share(~seed << 1U), 0);
  origin_ = window.center() + spacing_ * (axes_ * shift);
  half_sides_ = (axes_.transpose() * window.sizes().asDiagonal()).topRows<2>() / (2 * spacing_);
  middle_ = half_sides_.cwiseAbs().rowwise().sum().array().cast<int>() + 3;
  window_centre_ = middle_.cast<double>().matrix() - shift.head<2>();
}

// The outline of a box is where three strips meet, each along one of its sides.
std::vector<std::array<int, 2>> RayGrid::columns_in_window(int first_row, int last_row) const {
  constexpr double margin = 0.25;
  Eigen::Array3d slopes;
  Eigen::Array3d half_widths;
  for (int side = 0; side < 3; ++side) {
    const Vec2 way = half_sides_.col(side);
    const bool is_level = std::abs(way.y()) <= 1e-9 * std::abs(way.x());
    slopes[side] = is_level ? 0 : way.x() / way.y();
    half_widths[side] = is_level
                            ? middle_.x()
                            : margin + (half_sides_.row(0) - slopes[side] * half_sides_.row(1)).lpNorm<1>();
  }
  std::vector<std::array<int, 2>> columns;
  for (int row = first_row + 1; row <= last_row; ++row) {
    const Eigen::Array3d centres = window_centre_.x() + slopes * (row - window_centre_.y());
    const int before = floor_within((centres - half_widths).maxCoeff(), 0, 2 * middle_.x());
    columns.push_back(
        {before + 1, floor_within((centres + half_widths).minCoeff(), before, 2 * middle_.x())});
  }
  return columns;
}

void RayGrid::cast(std::span<const RaySurface> surfaces, const std::function<void(const Ray&)>& visit) const {
  Placement to_grid = Placement::Identity();
  to_grid.linear() = axes_.transpose() / spacing_;
  to_grid.translation() = Vec3(middle_.x(), middle_.y(), 0) - to_grid.linear() * origin_;
  const std::int64_t rows = 2 * std::int64_t{middle_.y()};
  for (int i = 0; i < bands_; ++i) {
    const auto first_row = static_cast<int>(rows * i / bands_);
    const auto last_row = static_cast<int>(rows * (i + 1) / bands_);
    const std::vector<std::array<int, 2>> columns = columns_in_window(first_row, last_row);
    const RayBand band{first_row, last_row, 2 * middle_.x(), columns};
    const std::vector<std::vector<RayRun>> runs = scan_surfaces(surfaces, to_grid, spacing_, band);
    const std::vector<const RayRun*> ordered = in_reading_order(runs, band);
    for (RowSweep sweep(ordered); sweep.advance();)
      visit({sweep.place() - middle_.cast<double>().matrix(), sweep.crossings_by_depth()});
  }
}

Integrals RayGrid::in_model(const Integrals& integrals, const Vec3& about) const {
  const Integrals& in = integrals;
  const Mat3 map = spacing_ * axes_;
  const Mat3 second =
      map * Mat3{{in[7], in[4], in[6]}, {in[4], in[8], in[5]}, {in[6], in[5], in[9]}} * map.transpose();
  const Vec3 first = map * in.segment<3>(1);
  const Integrals turned(in[0], first.x(), first.y(), first.z(), second(0, 1), second(1, 2), second(0, 2),
                         second(0, 0), second(1, 1), second(2, 2));
  return shifted_from(std::pow(spacing_, 3) * turned, origin_ - about);
}

}  // namespace massprops
