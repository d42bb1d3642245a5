#include "mesh/enclosed/body_pair.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/enclosed/ray_grid.hpp"
#include "mesh/enclosed/thin_overlap.hpp"

namespace massprops {
namespace {

using Stretches = Eigen::Vector4d;  // the first moments of some stretches of rays, and then their length

class PairSampler {
 public:
  explicit PairSampler(const BodyPair& pair) : pair_(pair), into_second_(pair.second.inverse()) {}

  void sample(double rays, std::size_t seed) {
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
    certain_.add(sums.certain, grid, seed);
    with_walls_.add(sums.certain + sums.walls, grid, seed);
  }

  PairShare finish(RayCount count) {
    const auto grids = static_cast<double>(count.grids);
    const Shared& shared = share_.is_proven ? with_walls_ : certain_;
    const double sum = std::accumulate(shared.volumes.begin(), shared.volumes.end(), 0.0);
    share_.facet_error /= grids;
    share_.volume =
        count.grids == grid_count ? sampled(shared.volumes) : SampledAmount{sum / grids, sum / grids};
    if (sum > 0) share_.centre = shared.moment / sum;
    if (!share_.is_proven || (count.sounds_clashes && share_.volume.mean < share_.facet_error))
      ask_true_faces(grids);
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
    Stretches certain = Stretches::Zero();
    Stretches walls = Stretches::Zero();  // of one body within the other, too thin for its own facets
    double facet_length = 0;
    int proofs_left = 100;  // each try takes a pass over the chunks
    int wall_proofs_left = 30;
  };

  struct Shared {
    PerGrid<double> volumes{};
    Vec3 moment = Vec3::Zero();

    void add(const Stretches& stretches, const RayGrid& grid, std::size_t seed) {
      if (stretches.w() == 0) return;
      const Vec3 middle = stretches.head<3>() / stretches.w();
      volumes[seed] = std::pow(grid.spacing(), 3) * stretches.w();
      moment += volumes[seed] * grid.point({middle.head<2>(), {}}, middle.z());
    }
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
      const bool face_each_other = from.body != to.body && near.step != far.step;
      if (!is_shared && (is_certain || !face_each_other)) continue;
      // A ray that grazes a facet has far more slack than the facet can hide.
      sums.facet_length += std::min(sums.longest, near.slack * from.sag_share) +
                           std::min(sums.longest, far.slack * to.sag_share);
      share_.facet_sag = std::max({share_.facet_sag, from.sag, to.sag});
      const double middle = (near.depth + far.depth) / 2;
      const bool is_wall = is_shared && from.body == to.body && from.sag + to.sag > 0;
      if (is_wall || (is_shared && is_certain))
        (is_certain ? sums.certain : sums.walls) +=
            length * Stretches(ray.place.x(), ray.place.y(), middle, 1);
      if (!share_.is_proven && is_shared && is_certain && sums.proofs_left-- > 0)
        share_.is_proven = is_clear_of_facets(grid.point(ray, middle));
      if (!share_.is_proven && is_wall && length > 0 && sums.wall_proofs_left-- > 0)
        share_.is_proven = is_deep_in_the_other(from, grid.point(ray, near.depth));
      if (face_each_other && from.sag + to.sag > 0 && (!is_certain || !share_.is_proven)) {
        // Slack is longer than the sag by as much as the ray's square is stretched on the facet.
        const double slant = std::min(near.slack * grid.spacing() / (from.sag + pair_.tolerance), 20.0);
        meetings_[from.body == 0 ? std::pair(from.face, to.face) : std::pair(to.face, from.face)].push_back(
            {grid.point(ray, middle), slant * grid.spacing() * grid.spacing()});
      }
    }
  }

  // Without a proof, what the facets share may be theirs alone. What the true faces share then replaces it.
  void ask_true_faces(double grids) {
    double volume = 0;
    Vec3 moment = Vec3::Zero();
    for (const auto& [faces, meetings] : meetings_) {
      const ThinOverlap thin = thin_overlap(pair_, faces.first, faces.second, meetings);
      share_.thin_depth = std::max(share_.thin_depth, thin.depth);
      share_.faces_cross = share_.faces_cross || thin.faces_cross;
      volume += thin.volume;
      moment += thin.volume * thin.centre;
    }
    if (share_.is_proven || volume == 0) return;
    share_.is_proven = share_.is_thin = true;
    share_.volume = {volume / grids, volume / grids};
    share_.centre = moment / volume;
  }

  // A ray may pass through the flat sides of a thin part, within the sag of a round rim that it never meets.
  bool is_clear_of_facets(const Vec3& point) const {
    return !pair_.meshes[0]->is_within_sag(point, pair_.tolerance) &&
           !pair_.meshes[1]->is_within_sag(into_second_ * point,
                                           pair_.tolerance * into_second_.linear().norm());
  }

  // Of a point on a facet that lies in the other body: whether the true face there does too.
  bool is_deep_in_the_other(const Owner& owner, const Vec3& point) const {
    const double depth =
        pair_.tolerance + std::max(owner.sag, pair_.meshes[owner.body]->faced.mesh.deflection);
    return owner.body == 0
               ? !pair_.meshes[1]->comes_within(into_second_ * point, depth * into_second_.linear().norm())
               : !pair_.meshes[0]->comes_within(point, depth);
  }

  const BodyPair& pair_;
  Placement into_second_;
  std::vector<Owner> owners_;                                                         // by label
  std::map<std::pair<std::size_t, std::size_t>, std::vector<FaceMeeting>> meetings_;  // by their faces
  Shared certain_;
  Shared with_walls_;  // these count only beside a proof, since the facets of parts that touch share corners
  PairShare share_;
};

}  // namespace

PairShare share_of_pair(const BodyPair& pair, RayCount count) {
  PairSampler sampler(pair);
  for (std::size_t i = 0; i < count.grids; ++i)
    sampler.sample(count.rays / static_cast<double>(count.grids), i);
  return sampler.finish(count);
}

}  // namespace massprops
