#include "brep/triangulate/solid_triangles.hpp"

#include <algorithm>
#include <mutex>
#include <set>

#include "base/parallel.hpp"
#include "brep/triangulate/face_patch.hpp"
#include "brep/unsettled.hpp"
#include "mesh/kernel/integrals.hpp"
#include "mesh/repair/side_pairs.hpp"
#include "mesh/solids/shells.hpp"

namespace massprops::brep {
namespace {

class SolidMesher {
 public:
  SolidMesher(const Boundary& boundary, std::span<const WalkedFace> faces, double unpaired_length,
              const Fineness& fineness, Progress* progress)
      : boundary_(boundary),
        faces_(faces),
        fineness_(fineness),
        progress_(progress),
        cuts_(boundary, faces, unpaired_length, fineness),
        regions_(faces.size()),
        patches_(faces.size()),
        outline_points_(faces.size()) {
    // Where a face fails, its edges are cut finer, and all the faces along them are made again.
    constexpr int rounds = 5;
    for (int round = 1; round <= rounds && std::ranges::count(patches_, false, has_patch) > 0; ++round) {
      for_each_index(faces.size(), 8, [&](std::size_t i) {
        if (!patches_[i]) make_patch(i, round == rounds);
      });
      if (round < rounds) refine_failed_faces(round);
    }
  }

  FacedMesh gather() {
    FacedMesh result;
    std::vector<Vec3>& vertices = result.mesh.vertices;
    std::vector<std::uint32_t> numbers(cuts_.vertices.size(), own_vertex);
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      const FacePatch& patch = patches_[i].value();
      const auto first_own = static_cast<std::uint32_t>(vertices.size());
      vertices.insert(vertices.end(), patch.own_vertices.begin(), patch.own_vertices.end());
      for (Triangle triangle : patch.triangles) {
        for (std::uint32_t& corner : triangle) {
          if (corner < own_vertex && numbers[corner] == own_vertex) {
            numbers[corner] = static_cast<std::uint32_t>(vertices.size());
            vertices.push_back(cuts_.vertices[corner]);
          }
          corner = corner < own_vertex ? numbers[corner] : first_own + (corner - own_vertex);
        }
        result.mesh.triangles.push_back(turned_if(faces_[i].is_turned, triangle));
      }
      double sag = patch.deflection;
      for_each_use(boundary_.faces[faces_[i].index],
                   [&](const EdgeUse& use) { sag = std::max(sag, cuts_.of(use.edge).sag); });
      result.mesh.deflection = std::max(result.mesh.deflection, std::min(1.2 * sag, fineness_.deflection));
      result.faces.push_back({result.mesh.triangles.size(), faces_[i].straight_axes == 2 ? 0 : 1.2 * sag});
      // A point of an edge has to be found on the surface, which on a spline takes iterations.
      result.work += static_cast<double>(patch.triangles.size() +
                                         outline_points_[i] * (faces_[i].straight_axes == 0 ? 3 : 1));
      if (faces_[i].straight_axes == 0) result.doubly_curved_triangles += patch.triangles.size();
    }
    return result;
  }

  std::vector<ChartPointer> take_charts() && {
    std::vector<ChartPointer> charts;
    for (FaceRegion& region : regions_) charts.push_back(std::move(region.surface.chart));
    return charts;
  }

 private:
  static bool has_patch(const std::optional<FacePatch>& patch) { return patch.has_value(); }

  void make_patch(std::size_t i, bool is_last_try) {
    throw_if_cancelled(progress_);
    if (!regions_[i].surface.chart)
      regions_[i] = find_region(boundary_.faces[faces_[i].index], boundary_.edges, Vec3::Zero());
    if (regions_[i].outlines.empty()) {
      patches_[i].emplace();
      return;
    }
    const FacePlane plane(regions_[i], faces_[i].follows_normal, fineness_);
    for_each_use(boundary_.faces[faces_[i].index],
                 [&](const EdgeUse& use) { outline_points_[i] += cuts_.of(use.edge).vertices.size(); });
    const auto outline = [&] { return outline_of_face(boundary_, regions_[i], plane, cuts_); };
    patches_[i] = patch_within(outline(), plane, fineness_, progress_);
    if (!patches_[i] && is_last_try) patches_[i] = rough_patch_within(outline());
  }

  // A straight edge is its own chord, and only its image in (u, v) can bend. So it is left to the later
  // rounds.
  void refine_failed_faces(int round) {
    std::set<std::uint32_t> refined;
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      if (patches_[i]) continue;
      for (const std::vector<TracedEdge>& loop : regions_[i].loops) {
        for (const TracedEdge& traced : loop) {
          const bool may_bend =
              traced.path != nullptr && (round > 1 || !boundary_.edges[traced.use.edge].curve->straight());
          if (may_bend && refined.insert(traced.use.edge).second) cuts_.refine(traced.use.edge);
        }
      }
    }
    for (std::size_t i = 0; i < faces_.size() && !refined.empty(); ++i) {
      for_each_use(boundary_.faces[faces_[i].index], [&](const EdgeUse& use) {
        if (refined.contains(use.edge)) patches_[i].reset();
      });
    }
  }

  const Boundary& boundary_;
  std::span<const WalkedFace> faces_;
  Fineness fineness_;
  Progress* progress_;
  EdgeCuts cuts_;
  std::vector<FaceRegion> regions_;
  std::vector<std::optional<FacePatch>> patches_;
  std::vector<std::size_t> outline_points_;  // of each face, over all tries
};

class WalkedFaces final : public CurvedFaces {
 public:
  WalkedFaces(const Settled& settled, std::size_t body, double metres_per_unit)
      : boundary_(settled.boundary),
        faces_(settled.walked.faces[body]),
        body_(settled.walked.measurement.bodies[body]),
        unpaired_length_(settled.unpaired_length),
        has_holes_(settled.has_holes),
        unit_(metres_per_unit) {
    constexpr std::array<double, 3> work_by_straight_axes{190, 50, 27};
    for (const WalkedFace& face : faces_) work_ += work_by_straight_axes[face.straight_axes];
  }

  std::optional<FacedMesh> triangulate(double deflection, double angle, Progress* progress) const override {
    try {
      SolidMesher mesher(*boundary_, faces_, unpaired_length_, {deflection / unit_, angle}, progress);
      FacedMesh result = mesher.gather();
      if (!passes_audit(result, deflection / unit_)) return std::nullopt;
      for (Vec3& vertex : result.mesh.vertices) vertex *= unit_;
      result.mesh.deflection *= unit_;
      for (FacedMesh::Face& face : result.faces) face.deflection *= unit_;
      result.foot = feet_on(std::move(mesher).take_charts());
      return result;
    } catch (const Unsettled&) {
      return std::nullopt;
    }
  }

  double work() const override { return work_; }

 private:
  bool passes_audit(FacedMesh& result, double deflection) const {
    TriangleMesh& mesh = result.mesh;
    if (mesh.triangles.empty()) return false;
    if (body_.sheet) return true;
    UnpairedSides sides(mesh);
    if (!sides.open.empty()) {
      if (!has_holes_) return false;
      close_rims(sides.open, result);
      sides = UnpairedSides(mesh);
    }
    separate_crowded_sides(sides.crowded, Fins::anywhere, result);
    const double volume = volume_about(view_of(mesh), body_.volume.centre);
    return std::abs(volume - body_.volume.amount) <=
           body_.area * (deflection + body_.rounding) + body_.volume_error;
  }

  std::function<SurfaceFoot(std::size_t, const Vec3&)> feet_on(std::vector<ChartPointer> charts) const {
    struct Surfaces {
      std::vector<ChartPointer> charts;
      std::mutex in_use;
    };
    auto surfaces = std::make_shared<Surfaces>();
    surfaces->charts = std::move(charts);
    return [surfaces, faces = faces_, unit = unit_](std::size_t face, const Vec3& point) -> SurfaceFoot {
      const std::scoped_lock lock(surfaces->in_use);
      const Chart& chart = *surfaces->charts[face];
      const SurfacePoint at = chart.at(chart.locate(point / unit));
      return {unit * at.point, at.du.cross(at.dv).normalized() *
                                   (faces[face].follows_normal != faces[face].is_turned ? 1 : -1)};
    };
  }

  std::shared_ptr<const Boundary> boundary_;
  std::vector<WalkedFace> faces_;
  Body body_;
  double unpaired_length_;
  bool has_holes_;
  double unit_;
  double work_ = 0;
};

}  // namespace

std::shared_ptr<const CurvedFaces> walked_faces(const Settled& settled, std::size_t body,
                                                double metres_per_unit) {
  return std::make_shared<const WalkedFaces>(settled, body, metres_per_unit);
}

}  // namespace massprops::brep
