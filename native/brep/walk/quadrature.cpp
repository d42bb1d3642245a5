#include "brep/walk/quadrature.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "brep/walk/nested_rules.hpp"

namespace massprops::brep {
namespace {

// The values of FaceSums, a spare that keeps the count even for vector registers, and the error.
using Terms = Eigen::Matrix<double, 20, 1>;
constexpr int error_term = 19;

void set_monomials(Terms& terms, const Vec3& p, double constant, double linear, double quadratic) {
  const Vec3 scaled = quadratic * p;
  terms[0] = constant;
  terms.segment<3>(1) = linear * p;
  terms[4] = scaled.x() * p.y();
  terms[5] = scaled.y() * p.z();
  terms[6] = scaled.x() * p.z();
  terms.segment<3>(7) = scaled.cwiseProduct(p);
}

// Calls `visit(from, to)` for the pieces into which the parameter_axis's breaks cut an ascending interval.
template <typename Visit>
void for_each_piece(const ParameterAxis& parameter_axis, double from, double to, Visit visit) {
  const std::vector<double>& breaks = parameter_axis.breaks;
  const double sliver = 1e-9 * (to - from);
  const bool repeats =
      parameter_axis.period > 0 && !breaks.empty() && to - from < 1000 * parameter_axis.period;
  double shift =
      repeats ? std::floor((from - breaks.front()) / parameter_axis.period) * parameter_axis.period : 0;
  for (auto next = std::ranges::upper_bound(breaks, from - shift);; ++next) {
    if (next == breaks.end() && repeats && shift + parameter_axis.period > shift) {
      next = breaks.begin();
      shift += parameter_axis.period;
    }
    if (next == breaks.end() || !(*next + shift < to - sliver)) return visit(from, to);
    if (*next + shift <= from + sliver) continue;
    visit(from, *next + shift);
    from = *next + shift;
  }
}

class FaceQuadrature {
 public:
  FaceQuadrature(const Surface& surface, const Region& region, const IntegrationFrame& frame)
      : surface_(surface),
        frame_(frame),
        inner_(region.inner_axis),
        outer_(1 - region.inner_axis),
        start_(region.inner_start),
        rough_(frame.integrand == Integrand::solid_angle),
        tolerance_(rough_ ? 1e-4 : 1e-12) {}

  void add_path(const Path& path) {
    const std::span<const double> breaks = path.breaks();
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
      if (breaks[i] != breaks[i + 1]) add_stretch(path, breaks[i], breaks[i + 1]);
    }
  }

  FaceSums sums() const {
    // With v inside, Green's theorem has ∬f du dv = -∮(∫f dv) du.
    return {(inner_ == 1 ? -1.0 : 1.0) * total_.head<18>(), total_[error_term]};
  }

 private:
  void set_terms(const SurfacePoint& at, Terms& terms) const {
    const double shrink = 1 / frame_.size;
    const Vec3 p = (at.point - frame_.origin) * shrink;
    const Vec3 normal = at.du.cross(at.dv) * (shrink * shrink);
    const double area = normal.norm();
    const double flux = p.dot(normal);
    if (frame_.integrand == Integrand::volume) {
      set_monomials(terms, p, flux * (1.0 / 3), flux * 0.25, flux * 0.2);
      terms[10] = area;
      terms.segment<3>(11) = normal;
      terms.segment<3>(14) = p.cwiseProduct(normal);
      terms.tail<3>().setZero();
    } else if (frame_.integrand == Integrand::sheet) {
      set_monomials(terms, p, area, area, area);
      const Vec3 unit = normal / (area + 1e-300);
      terms.tail<10>() << area, unit.cwiseProduct(normal), unit.x() * normal.y(), unit.y() * normal.z(),
          unit.x() * normal.z(), 0, 0, 0;
    } else {
      terms.setZero();
      terms[0] = flux / (p.squaredNorm() * p.norm() + 1e-30);
    }
  }

  // From the inner start to `uv`. `weight` is what the outer integral will multiply it by, at most.
  Terms inner_integral(const Vec2& uv, double weight) const {
    const double from = std::min(start_, uv[inner_]);
    const double to = std::max(start_, uv[inner_]);
    auto evaluate = [&](std::span<const double> parameters, Terms* values) {
      std::array<SurfacePoint, 16> points;
      surface_.along(inner_, uv[outer_], parameters, points.data());
      for (std::size_t i = 0; i < parameters.size(); ++i) set_terms(points[i], values[i]);
    };
    Terms sum = Terms::Zero();
    if (surface_.parameter_axis(inner_).straight && !rough_) {
      // Along a ruling every term is at most cubic, which two Gauss points integrate exactly.
      const double half = (to - from) / 2;
      const double offset = half * std::numbers::inv_sqrt3;
      std::array<Terms, 2> values;
      evaluate(std::array{from + half - offset, from + half + offset}, values.data());
      sum = half * (values[0] + values[1]);
    } else if (from < to) {
      for_each_piece(surface_.parameter_axis(inner_), from, to, [&](double low, double high) {
        int bisections = rough_ ? 200 : 30;
        integrate_nested(low, high, tolerance_ / weight, bisections, evaluate, sum);
      });
    }
    return uv[inner_] < start_ ? Terms(-sum) : sum;
  }

  void add_smooth_stretch(const Path& path, double from, double to) {
    auto evaluate = [&](std::span<const double> parameters, Terms* values) {
      for (const double t : parameters) {
        const PathPoint at = path.at(t);
        const double speed = at.velocity[outer_];
        *values =
            speed == 0 ? Terms::Zero() : Terms(speed * inner_integral(at.uv, std::abs(speed * (to - from))));
        (*values)[error_term] = std::abs((*values)[error_term]);
        ++values;
      }
    };
    if (path.kind() == PathKind::negligible) {
      Terms middle;
      evaluate(std::array{(from + to) / 2}, &middle);
      add_exact((to - from) * middle);
    } else if (path.kind() == PathKind::ruling && !rough_) {
      const double half = (to - from) / 2;
      const double offset = half * nested_nodes[1];
      std::array<Terms, 3> values;
      evaluate(std::array{from + half, from + half - offset, from + half + offset}, values.data());
      add_exact(half * (nested_weights[0][0] * values[0] + nested_weights[0][1] * (values[1] + values[2])));
    } else {
      total_ += general_integral(from, to, evaluate);
    }
  }

  // At a corner where the surface has no tangents, u and v move like a root of the path's parameter, which
  // cutting does not cure. A parameter that slows down at both ends does.
  template <typename Evaluate>
  Terms general_integral(double from, double to, Evaluate& evaluate) const {
    Terms plain = Terms::Zero();
    int bisections = rough_ ? 200 : 30;
    integrate_nested(from, to, 10 * tolerance_, bisections, evaluate, plain);
    if (rough_ || !(plain[error_term] > 1e-7)) return plain;
    auto evaluate_slowed = [&](std::span<const double> shares, Terms* values) {
      for (const double share : shares) {
        evaluate(std::array{from + (to - from) * share * share * (3 - 2 * share)}, values);
        *values *= 6 * share * (1 - share) * (to - from);
        (*values)[error_term] = std::abs((*values)[error_term]);
        ++values;
      }
    };
    Terms slowed = Terms::Zero();
    bisections = 10;
    integrate_nested(0, 1, 1e-10, bisections, evaluate_slowed, slowed);
    return slowed[error_term] < plain[error_term] / 10 ? slowed : plain;
  }

  void add_exact(Terms sum) {
    sum[error_term] = std::abs(sum[error_term]);
    total_ += sum;
  }

  // The parameter in [from, to] at which the outer coordinate is `target`, by safeguarded Newton steps.
  double crossing(const Path& path, double from, double to, double at_from, double at_to,
                  double target) const {
    double t = from + (to - from) * (target - at_from) / (at_to - at_from);
    const double close_enough = 1e-9 * std::abs(at_to - at_from);
    for (int step = 0; step < 12; ++step) {
      const PathPoint at = path.at(t);
      const double residual = at.uv[outer_] - target;
      if (std::abs(residual) <= close_enough) break;
      ((residual < 0) == (at_from < target) ? from : to) = t;
      t -= residual / at.velocity[outer_];
      if (!((t - from) * (t - to) < 0)) t = (from + to) / 2;
    }
    return t;
  }

  // Cuts the stretch where it crosses the surface's breaks, since the integrand has kinks there.
  void add_stretch(const Path& path, double from, double to) {
    const ParameterAxis& parameter_axis = surface_.parameter_axis(outer_);
    if (parameter_axis.breaks.empty()) return add_smooth_stretch(path, from, to);
    double at_from = path.at(from).uv[outer_];
    const double at_to = path.at(to).uv[outer_];
    std::vector<double> targets;
    const double margin = 1e-4 * std::abs(at_to - at_from);
    for_each_piece(parameter_axis, std::min(at_from, at_to) + margin, std::max(at_from, at_to) - margin,
                   [&](double /*low*/, double high) { targets.push_back(high); });
    targets.pop_back();
    if (at_to < at_from) std::ranges::reverse(targets);
    for (const double target : targets) {
      const double cut = crossing(path, from, to, at_from, at_to, target);
      add_smooth_stretch(path, from, cut);
      from = cut;
      at_from = target;
    }
    add_smooth_stretch(path, from, to);
  }

  const Surface& surface_;
  const IntegrationFrame& frame_;
  int inner_;
  int outer_;
  double start_;
  bool rough_;
  double tolerance_;  // of one piece, in the frame's coordinates
  Terms total_ = Terms::Zero();
};

}  // namespace

Mat3 FaceSums::normal_spread() const {
  Mat3 spread;
  spread << values[11], values[14], values[16],  //
      values[14], values[12], values[15],        //
      values[16], values[15], values[13];
  return spread;
}

FaceSums integrate(const Surface& surface, const Region& region, const IntegrationFrame& frame) {
  FaceQuadrature quadrature(surface, region, frame);
  for (const auto& path : region.paths) quadrature.add_path(*path);
  return quadrature.sums();
}

}  // namespace massprops::brep
