#include "brep/geometry/chart.hpp"

#include <algorithm>
#include <cmath>

namespace massprops::brep {
namespace {

// The change of (u, v) that comes nearest to moving the point by `move`: the normal equations, whose matrix
// is the first fundamental form. Where the tangents are parallel or one vanishes, it moves along the longer
// one.
Vec2 least_squares_step(const SurfacePoint& at, const Vec3& move) {
  const double uu = at.du.squaredNorm();
  const double uv = at.du.dot(at.dv);
  const double vv = at.dv.squaredNorm();
  const Vec2 pull(at.du.dot(move), at.dv.dot(move));
  const double determinant = uu * vv - uv * uv;
  if (determinant > 1e-14 * uu * vv && std::min(uu, vv) > 1e-24 * std::max(uu, vv)) {
    return Vec2(vv * pull[0] - uv * pull[1], uu * pull[1] - uv * pull[0]) / determinant;
  }
  return uu > vv ? Vec2(pull[0] / uu, 0) : Vec2(0, pull[1] / (vv + 1e-300));
}

}  // namespace

double size_of(std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.extend(point);
  return box.isEmpty() ? 0 : box.diagonal().norm();
}

void IteratedChart::find_seams_and_poles(double size) {
  size_ = size;
  const double tolerance = 1e-5 * size;
  for (int axis = 0; axis < 2; ++axis) {
    Direction& direction = directions_[axis];
    const Interval& across = directions_[1 - axis].domain;
    if (direction.wraps() || !std::isfinite(direction.domain.width()) || !std::isfinite(across.width()))
      continue;
    Box low_side;
    Box high_side;
    double widest_gap = 0;
    double widest_girth = 0;
    for (const double share : {0.0, 0.19, 0.43, 0.61, 0.83, 1.0}) {
      const auto side_point = [&](double along) {
        return at(axis == 0 ? Vec2(along, across.at(share)) : Vec2(across.at(share), along)).point;
      };
      const Vec3 low = side_point(direction.domain.low);
      const Vec3 high = side_point(direction.domain.high);
      low_side.extend(low);
      high_side.extend(high);
      widest_gap = std::max(widest_gap, (high - low).norm());
      widest_girth = std::max(widest_girth, (side_point(direction.domain.at(0.5)) - low).norm());
    }
    direction.low_pole = low_side.diagonal().norm() < tolerance;
    direction.high_pole = high_side.diagonal().norm() < tolerance;
    if (widest_gap < tolerance && widest_gap < 1e-2 * widest_girth && !direction.low_pole) {
      direction.parameter_axis.period = direction.domain.width();
    }
  }
}

// Edges overshoot a surface's rim by the exporter's tolerance, so the surface is continued a little.
Vec2 IteratedChart::clamped_near_domain(Vec2 uv) const {
  for (int axis = 0; axis < 2; ++axis) {
    const Direction& direction = directions_[axis];
    const Interval& domain = direction.domain;
    if (direction.wraps() || (uv[axis] >= domain.low && uv[axis] <= domain.high)) continue;
    const std::vector<double>& knots = direction.parameter_axis.breaks;
    const std::size_t count = knots.size();
    const double below = direction.low_pole ? 0 : count > 1 ? knots[1] - knots[0] : domain.width();
    const double above = direction.high_pole ? 0
                         : count > 1         ? knots[count - 1] - knots[count - 2]
                                             : domain.width();
    uv[axis] = std::clamp(uv[axis], domain.low - 0.1 * below, domain.high + 0.1 * above);
  }
  return uv;
}

PathPoint IteratedChart::project(const CurvePoint& moving, const Vec2& near) const {
  const double close_enough = 1e-11 * size_ + 1e-15 * moving.point.cwiseAbs().maxCoeff();
  Vec2 uv = near;
  SurfacePoint here = at(uv);
  for (int evaluations = 0; evaluations < 40;) {
    const Vec3 residual = moving.point - here.point;
    Vec2 step = least_squares_step(here, residual);
    for (int axis = 0; axis < 2; ++axis) {
      const double longest = directions_[axis].domain.width() / 4;
      step[axis] = std::clamp(step[axis], -longest, longest);
    }
    step = clamped_near_domain(uv + step) - uv;
    // Halve a step that leads away, as at a crease or where the surface curls.
    for (;; step /= 2) {
      if (!((here.du * step[0] + here.dv * step[1]).norm() > close_enough) || ++evaluations > 40) {
        return {unwrapped_near(uv, near), least_squares_step(here, moving.velocity)};
      }
      const SurfacePoint next = at(uv + step);
      if ((moving.point - next.point).norm() <= residual.norm() + close_enough * 1e-3) {
        uv += step;
        here = next;
        break;
      }
    }
  }
  return {unwrapped_near(uv, near), least_squares_step(here, moving.velocity)};
}

std::vector<double> IteratedChart::seed_parameters(int axis) const {
  const Direction& direction = directions_[axis];
  if (!std::isfinite(direction.domain.width()))
    return {std::clamp(0.0, direction.domain.low, direction.domain.high)};
  std::vector<double> knots = direction.parameter_axis.breaks;
  if (knots.size() < 2) knots = {direction.domain.low, direction.domain.high};
  const int spans = static_cast<int>(knots.size()) - 1;
  const int count = std::clamp(spans * seeds_per_span_[axis], 3, std::max(12, std::min(spans * 2, 400)));
  std::vector<double> parameters;
  for (int i = 0; i < count; ++i) {
    const double position = (i + 0.5) * spans / count;
    const auto span = static_cast<std::size_t>(position);
    parameters.push_back(Interval{knots[span], knots[span + 1]}.at(position - std::floor(position)));
  }
  return parameters;
}

Vec2 IteratedChart::locate(const Vec3& point) const {
  if (seeds_.empty()) {
    const std::vector<double> along_v = seed_parameters(1);
    for (const double u : seed_parameters(0)) {
      for (const double v : along_v) seeds_.push_back({{u, v}, at({u, v}).point});
    }
  }
  return locate_from(seeds_, point);
}

// The nearest seed may lie on another fold of the surface, so several are tried.
Vec2 IteratedChart::locate_from(std::span<Seed> seeds, const Vec3& point) const {
  const auto nearest = seeds.begin() + std::min<std::ptrdiff_t>(6, std::ssize(seeds));
  // Ties are broken, so that the answer does not depend on the order that earlier calls left.
  std::ranges::partial_sort(seeds, nearest, {}, [&](const Seed& seed) {
    return std::array{(seed.point - point).squaredNorm(), seed.uv.x(), seed.uv.y()};
  });
  Vec2 best = seeds.front().uv;
  double least = unbounded;
  for (auto seed = seeds.begin(); seed != nearest && least > 1e-6 * size_; ++seed) {
    const Vec2 uv = project({point, Vec3::Zero()}, seed->uv).uv;
    const double distance = (at(uv).point - point).norm();
    if (distance < least) {
      least = distance;
      best = uv;
    }
  }
  return best;
}

}  // namespace massprops::brep
