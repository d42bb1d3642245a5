#include "mesh/enclosed/body_pair.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <numeric>

#include "mesh/enclosed/ray_grid.hpp"

namespace massprops {
namespace {

double distance_to_triangle(const Vec3& point, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalized();
  bool is_above = !normal.isZero();
  double to_sides = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3 side = corners[(i + 1) % 3] - corners[i];
    const Vec3 arm = point - corners[i];
    const double along = std::clamp(arm.dot(side) / std::max(side.squaredNorm(), 1e-300), 0.0, 1.0);
    to_sides = std::min(to_sides, (arm - along * side).norm());
    is_above = is_above && side.cross(arm).dot(normal) >= 0;
  }
  return is_above ? std::abs(normal.dot(point - corners[0])) : to_sides;
}

class PairSampler {
 public:
  explicit PairSampler(const BodyPair& pair) : pair_(pair), into_second_(pair.second.inverse()) {}

  double sample(double rays, std::uint64_t seed) {
    const Vec3 sides = pair_.window.sizes();
    const RayGrid grid(pair_.window, sides.dot(Vec3(sides.y(), sides.z(), sides.x())), rays, seed);
    std::vector<RaySurface> surfaces;
    owners_.clear();
    for (std::size_t body = 0; body < 2; ++body) {
      const FacedMesh& faced = pair_.meshes[body]->faced;
      const Placement placement = body == 0 ? Placement::Identity() : pair_.second;
      const double stretch = placement.linear().colwise().norm().maxCoeff();
      for (const ChunkedMesh::Chunk& chunk : pair_.meshes[body]->chunks) {
        if (!grid.may_cross(placement * chunk.centre, stretch * chunk.radius)) continue;
        const double sag = stretch * faced.faces[chunk.face].deflection;
        surfaces.push_back(
            {faced.mesh.vertices, std::span(faced.mesh.triangles).subspan(chunk.first, chunk.count),
             static_cast<std::uint32_t>(owners_.size()), false, sag + pair_.tolerance, placement});
        owners_.push_back({body, chunk.face, sag, sag / (sag + pair_.tolerance)});
      }
    }
    GridSums sums{sides.norm() / grid.spacing()};
    grid.cast(surfaces, [&](const Ray& ray) { follow(grid, ray, sums); });
    const double cell = grid.spacing() * grid.spacing() * grid.spacing();
    share_.facet_error += cell * sums.facet_length;
    if (sums.length == 0) return 0;
    const Vec3 middle = sums.moment / sums.length;
    volume_ += cell * sums.length;
    moment_ += cell * sums.length * grid.point({middle.head<2>(), {}}, middle.z());
    return cell * sums.length;
  }

  PairShare finish(double grids) {
    if (volume_ > 0) share_.centre = moment_ / volume_;
    share_.facet_error /= grids;
    return share_;
  }

 private:
  struct Owner {
    std::size_t body;
    std::size_t face;
    double sag;
    double sag_share;  // of its crossings' slack
  };

  // In the grid's own coordinates.
  struct GridSums {
    double longest;  // of the stretches in the window
    double length = 0;
    Vec3 moment = Vec3::Zero();
    double facet_length = 0;
    int proofs_left = 100;  // each try takes a pass over the chunks
  };

  void follow(const RayGrid& grid, const Ray& ray, GridSums& sums) {
    std::array<int, 2> windings{};
    for (std::size_t i = 1; i < ray.crossings.size(); ++i) {
      const Crossing& near = ray.crossings[i - 1];
      const Crossing& far = ray.crossings[i];
      const Owner& from = owners_[near.label];
      const Owner& to = owners_[far.label];
      windings[from.body] += near.step;
      const double length = far.depth - near.depth;
      const bool is_certain = length > near.slack + far.slack;
      const bool is_shared = windings[0] > 0 && windings[1] > 0;
      const bool are_close = !is_certain && from.body != to.body && near.step != far.step;
      if (!is_shared && !are_close) continue;
      // A ray that grazes a facet has far more slack than the facet can hide.
      sums.facet_length += std::min(sums.longest, near.slack * from.sag_share) +
                           std::min(sums.longest, far.slack * to.sag_share);
      share_.facet_sag = std::max({share_.facet_sag, from.sag, to.sag});
      const double middle = (near.depth + far.depth) / 2;
      if (is_shared && is_certain) {
        sums.length += length;
        sums.moment += length * Vec3(ray.place.x(), ray.place.y(), middle);
        if (!share_.is_proven && sums.proofs_left-- > 0)
          share_.is_proven = is_clear_of_facets(grid.point(ray, middle));
      } else if (are_close && from.sag + to.sag > 0) {
        probe(grid.point(ray, middle), from.body == 0 ? from.face : to.face,
              from.body == 0 ? to.face : from.face);
      }
    }
  }

  // A ray may pass through the flat sides of a thin part, within the sag of a round rim that it never meets.
  bool is_clear_of_facets(const Vec3& point) const {
    return !pair_.meshes[0]->is_within_sag(point, pair_.tolerance) &&
           !pair_.meshes[1]->is_within_sag(into_second_ * point,
                                           pair_.tolerance * into_second_.linear().norm());
  }

  // On the true surfaces, at a few places of each pair of faces.
  void probe(const Vec3& point, std::size_t first_face, std::size_t second_face) {
    const FacedMesh& first = pair_.meshes[0]->faced;
    const FacedMesh& second = pair_.meshes[1]->faced;
    if (!std::has_single_bit(++meetings_[{first_face, second_face}]) || !first.foot || !second.foot) return;
    const SurfaceFoot on_first = first.foot(first_face, point);
    const SurfaceFoot on_second = second.foot(second_face, into_second_ * on_first.point);
    const Vec3 outward = (into_second_.linear().transpose() * on_second.normal).normalized();
    const double depth = outward.dot(pair_.second * on_second.point - on_first.point);
    if (outward.dot(on_first.normal) < -0.95 && depth > 2 * pair_.tolerance)
      share_.thin_depth = std::max(share_.thin_depth, depth);
  }

  const BodyPair& pair_;
  Placement into_second_;
  std::vector<Owner> owners_;  // by label
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> meetings_;
  double volume_ = 0;
  Vec3 moment_ = Vec3::Zero();
  PairShare share_;
};

}  // namespace

ChunkedMesh::ChunkedMesh(FacedMesh made) : faced(std::move(made)) {
  constexpr std::size_t longest = 96;
  std::size_t first = 0;
  for (std::size_t face = 0; face < faced.faces.size(); ++face) {
    while (first < faced.faces[face].end) {
      const std::size_t count = std::min(longest, faced.faces[face].end - first);
      Box box;
      for (const Triangle& triangle : std::span(faced.mesh.triangles).subspan(first, count))
        for (const std::uint32_t corner : triangle) box.extend(faced.mesh.vertices[corner]);
      chunks.push_back({first, count, face, box.center(), box.diagonal().norm() / 2});
      first += count;
    }
  }
}

bool ChunkedMesh::is_within_sag(const Vec3& point, double margin) const {
  const std::vector<Vec3>& vertices = faced.mesh.vertices;
  return std::ranges::any_of(chunks, [&](const Chunk& chunk) {
    const double sag = faced.faces[chunk.face].deflection;
    if (sag == 0 || (point - chunk.centre).norm() > chunk.radius + sag + margin) return false;
    return std::ranges::any_of(
        std::span(faced.mesh.triangles).subspan(chunk.first, chunk.count), [&](const Triangle& each) {
          return distance_to_triangle(point, {vertices[each[0]], vertices[each[1]], vertices[each[2]]}) <=
                 sag + margin;
        });
  });
}

PairShare share_of_pair(const BodyPair& pair, double rays, std::size_t grids) {
  const auto count = static_cast<double>(grids);
  PairSampler sampler(pair);
  PerGrid<double> volumes{};
  for (std::size_t i = 0; i < grids; ++i) volumes[i] = sampler.sample(rays / count, i);
  PairShare share = sampler.finish(count);
  const double mean = std::accumulate(volumes.begin(), volumes.end(), 0.0) / count;
  share.volume = grids == grid_count ? sampled(volumes) : SampledAmount{mean, mean};
  return share;
}

}  // namespace massprops
