#include "brep/walk/loop_trace.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "brep/unsettled.hpp"

namespace massprops::brep {
namespace {

struct FootPoint {
  double t;
  Vec2 uv;
  Vec3 point;  // on the edge
  Vec3 gap;    // from there to the surface
};

void add_strip(EdgeGaps& gaps, const FootPoint& from, const FootPoint& to, const Vec3& anchor) {
  const Vec3 strip = (to.point - from.point).cross(to.gap + from.gap) / 2;
  gaps.widest = std::max({gaps.widest, from.gap.norm(), to.gap.norm()});
  gaps.area += strip.norm();
  gaps.normal_sum += strip;
  gaps.flux += strip.dot((to.point + from.point) / 2 - anchor);
}

// An edge, inverted point by point. The feet of its samples start each inversion and fix its period.
class ProjectedEdge final : public Path {
 public:
  ProjectedEdge(const Chart& chart, const Edge& edge, bool forward, const std::vector<FootPoint>& feet)
      : chart_(chart), curve_(*edge.curve), breaks_(edge.breaks) {
    if (!forward) std::ranges::reverse(breaks_);
    seeds_.reserve(feet.size());
    for (const FootPoint& foot : feet) seeds_.push_back({foot.t, foot.uv});
    if (seeds_.front().t > seeds_.back().t) std::ranges::reverse(seeds_);
  }

  PathPoint at(double t) const override {
    const auto after = std::ranges::upper_bound(seeds_.begin() + 1, seeds_.end() - 1, t, {}, &Seed::t);
    const Seed& before = after[-1];
    const double share = after->t > before.t ? (t - before.t) / (after->t - before.t) : 0;
    return chart_.project(curve_.at(t), before.uv + share * (after->uv - before.uv));
  }
  std::span<const double> breaks() const override { return breaks_; }

 private:
  struct Seed {
    double t;
    Vec2 uv;
  };

  const Chart& chart_;
  const Curve& curve_;
  std::vector<double> breaks_;
  std::vector<Seed> seeds_;  // by rising t
};

// Where control points are doubled at a corner, the surface has no tangents to leave it by.
bool has_stalled(const FootPoint& from, const FootPoint& to) {
  return to.gap.norm() > std::max(0.5 * (to.point - from.point).norm(), 10 * from.gap.norm());
}

class LoopTracer {
 public:
  explicit LoopTracer(const Tracing& tracing) : tracing_(tracing), chart_(tracing.chart) {
    for (int axis = 0; axis < 2; ++axis) {
      for (const bool high : {false, true}) {
        if (const auto point = pole_point(chart_, axis, high)) poles_.push_back({axis, *point});
      }
    }
  }

  TracedLoop trace(const Loop& loop, const std::optional<Vec2>& near) {
    std::optional<FootPoint> first;
    std::optional<FootPoint> last;
    for (const EdgeUse& use : loop) {
      const Edge& edge = tracing_.edges[use.edge];
      if (edge.length <= 1e-12 * tracing_.face_size) continue;
      find_feet(edge, use.forward, last ? std::optional(last->uv) : near, last.has_value());
      if (last) join(*last, feet_.front());
      if (!first) first = feet_.front();
      last = feet_.back();
      add_edge(edge, use.forward);
      traced_.edges.push_back(
          {use, feet_.front().uv, feet_.back().uv, is_ruling(edge) ? nullptr : traced_.paths.back().get()});
    }
    if (!first) return {};
    const Vec2 start = first->uv;
    first->uv = chart_.unwrapped_near(start, last->uv);
    join(*last, *first);
    traced_.outline.push_back(first->uv);
    for (int axis = 0; axis < 2; ++axis) {
      const double period = chart_.parameter_axis(axis).period;
      if (period > 0) traced_.windings[axis] = std::round((first->uv[axis] - start[axis]) / period);
    }
    return std::move(traced_);
  }

 private:
  struct Pole {
    int axis;
    Vec3 point;
  };

  FootPoint foot_at(const Edge::Sample& sample, const Vec2& uv) const {
    return {sample.t, uv, sample.at.point, chart_.at(uv).point - sample.at.point};
  }

  // A foot that misses by much more than the ones before may be a false one, so the whole surface is
  // searched.
  FootPoint foot_near(const Edge::Sample& sample, const Vec2& near) {
    FootPoint foot = foot_at(sample, chart_.project(sample.at, near).uv);
    if (foot.gap.norm() > std::max(1e-4 * tracing_.face_size, 3 * usual_gap_)) {
      const FootPoint other = foot_at(sample, chart_.unwrapped_near(chart_.locate(sample.at.point), near));
      if (other.gap.norm() < 0.5 * foot.gap.norm()) foot = other;
      usual_gap_ = std::max(usual_gap_, std::min(foot.gap.norm(), 1e-3 * tracing_.face_size));
    }
    return foot;
  }

  const Pole* pole_beside(const Vec3& point, double distance) const {
    const auto pole = std::ranges::find_if(
        poles_, [&](const Pole& each) { return (each.point - point).norm() < distance; });
    return pole == poles_.end() ? nullptr : &*pole;
  }

  // Whether one foot lies so far from the next that the path between them is ambiguous.
  bool is_jump(const Vec2& step) const {
    for (int axis = 0; axis < 2; ++axis) {
      const Direction& direction = chart_.direction(axis);
      if (direction.parameter_axis.straight) continue;
      if (std::abs(step[axis]) > direction.domain.width() / (direction.wraps() ? 8 : 3)) return true;
    }
    return false;
  }

  void step_to(const Edge& edge, const Edge::Sample& sample, int bisections) {
    const FootPoint from = feet_.back();
    // At a pole one parameter is free. It keeps the value with which the edge comes in.
    if (const Pole* pole = pole_beside(sample.at.point, 1e-3 * (sample.at.point - from.point).norm())) {
      for (const double share : {0.5, 0.9, 0.99}) {
        const double t = from.t + share * (sample.t - from.t);
        feet_.push_back(foot_near({t, edge.curve->at(t)}, feet_.back().uv));
      }
      Vec2 uv = chart_.project(sample.at, feet_.back().uv).uv;
      uv[1 - pole->axis] = feet_.back().uv[1 - pole->axis];
      feet_.push_back(foot_at(sample, uv));
      return;
    }
    const FootPoint foot = foot_near(sample, from.uv);
    if (bisections == 0 || !is_jump(foot.uv - from.uv)) return feet_.push_back(foot);
    const double middle = (from.t + sample.t) / 2;
    step_to(edge, {middle, edge.curve->at(middle)}, bisections - 1);
    step_to(edge, sample, bisections - 1);
  }

  // Outwards from the second sample, since the first is a vertex, where poles and seams lie.
  void find_feet(const Edge& edge, bool forward, const std::optional<Vec2>& near, bool continues) {
    const std::size_t count = edge.samples.size();
    const auto sample = [&](std::size_t i) -> const Edge::Sample& {
      return edge.samples[forward ? i : count - 1 - i];
    };
    const bool from_pole = pole_beside(sample(0).at.point, 1e-2 * edge.length) != nullptr;
    feet_.clear();
    if (continues && !from_pole) {
      feet_.push_back(foot_near(sample(0), *near));
      step_to(edge, sample(1), 6);
      if (has_stalled(feet_.front(), feet_.back())) feet_.clear();
    }
    if (feet_.empty()) {
      feet_.push_back(foot_at(sample(1), chart_.locate(sample(1).at.point)));
      step_to(edge, sample(0), 6);
      std::ranges::reverse(feet_);
      const Vec2 shift =
          near ? Vec2(chart_.unwrapped_near(feet_.front().uv, *near) - feet_.front().uv) : Vec2::Zero();
      for (FootPoint& foot : feet_) foot.uv += shift;
    }
    for (std::size_t i = 2; i < count; ++i) step_to(edge, sample(i), 6);
  }

  void add_edge(const Edge& edge, bool forward) {
    for (std::size_t i = 0; i < feet_.size(); ++i) {
      traced_.outline.push_back(feet_[i].uv);
      if (i > 0) add_strip(traced_.gaps, feet_[i - 1], feet_[i], tracing_.anchor);
    }
    if (is_ruling(edge)) {
      traced_.paths.push_back(std::make_unique<Segment>(feet_.front().uv, feet_.back().uv, PathKind::ruling));
    } else {
      traced_.paths.push_back(std::make_unique<ProjectedEdge>(chart_, edge, forward, feet_));
    }
  }

  bool is_ruling(const Edge& edge) const {
    if (!edge.curve->straight() || !chart_.parameter_axis(1).straight) return false;
    const ParameterAxis& across = chart_.parameter_axis(0);
    return across.straight || std::abs(feet_.back().uv[0] - feet_.front().uv[0]) < 1e-12 * across.period;
  }

  void join(const FootPoint& from, const FootPoint& to) {
    const double apart = (to.point - from.point).norm();
    const double within_solid =
        1e-4 * (to.point - tracing_.anchor).norm();  // for a face that is a mere speck
    if (apart > 0.1 * tracing_.face_size + 10 * traced_.gaps.widest + within_solid)
      throw Unsettled("the edges of a loop do not meet");
    traced_.gaps.widest = std::max(traced_.gaps.widest, apart);
    const SurfacePoint at = chart_.at(from.uv);
    const Vec2 step = to.uv - from.uv;
    const double distance = std::abs(step[0]) * at.du.norm() + std::abs(step[1]) * at.dv.norm();
    if (distance > 1e-14 * tracing_.face_size || !poles_.empty()) {
      const bool is_negligible = distance < 1e-7 * tracing_.face_size && poles_.empty();
      traced_.paths.push_back(std::make_unique<Segment>(
          from.uv, to.uv, is_negligible ? PathKind::negligible : PathKind::general));
    }
  }

  const Tracing& tracing_;
  const Chart& chart_;
  std::vector<Pole> poles_;
  std::vector<FootPoint> feet_;  // of the edge in hand
  double usual_gap_ = 0;
  TracedLoop traced_;
};

}  // namespace

void EdgeGaps::add(const EdgeGaps& other) {
  widest = std::max(widest, other.widest);
  area += other.area;
  normal_sum += other.normal_sum;
  flux += other.flux;
}

TracedLoop trace_loop(const Tracing& tracing, const Loop& loop, const std::optional<Vec2>& near) {
  return LoopTracer(tracing).trace(loop, near);
}

Vec2 TracedEdge::at(const Edge& edge, double t) const {
  if (path != nullptr) return path->at(t).uv;
  const double share = (t - edge.breaks.front()) / (edge.breaks.back() - edge.breaks.front());
  return start + (use.forward ? share : 1 - share) * (end - start);
}

EdgeGaps gaps_between_samples(const Tracing& tracing, const TracedEdge& traced) {
  constexpr int pieces = 7;
  const Edge& edge = tracing.edges[traced.use.edge];
  const auto foot_at = [&](double t) -> FootPoint {
    const Vec2 uv = traced.at(edge, t);
    const Vec3 point = edge.curve->at(t).point;
    return {t, uv, point, tracing.chart.at(uv).point - point};
  };
  EdgeGaps gaps;
  FootPoint last = foot_at(edge.breaks.front());
  for (std::size_t i = 1; i < edge.samples.size(); ++i) {
    for (int piece = 1; piece <= pieces; ++piece) {
      const FootPoint next =
          foot_at(std::lerp(edge.samples[i - 1].t, edge.samples[i].t, 1.0 * piece / pieces));
      add_strip(gaps, traced.use.forward ? last : next, traced.use.forward ? next : last, tracing.anchor);
      last = next;
    }
  }
  return gaps;
}

std::optional<Vec3> pole_point(const Chart& chart, int axis, bool high) {
  const Direction& direction = chart.direction(axis);
  if (!(high ? direction.high_pole : direction.low_pole)) return std::nullopt;
  Vec2 uv = Vec2::Constant(high ? direction.domain.high : direction.domain.low);
  uv[1 - axis] = chart.direction(1 - axis).domain.at(0.5);
  return chart.at(uv).point;
}

}  // namespace massprops::brep
