#include "mesh/enclosed/thin_overlap.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace massprops {
namespace {

// Of two faces at one place.
struct Sounding {
  Vec3 on_first;
  Vec3 on_second;  // in the second body's own frame
  double depth;    // negative for a gap
  Vec3 wedge;      // the sum of their outward normals: 0 where they are parallel, else towards the gap
  Vec3 first_normal;

  bool face_each_other() const { return wedge.squaredNorm() < 0.1; }
};

class FacingFaces {
 public:
  FacingFaces(const BodyPair& pair, std::size_t first_face, std::size_t second_face)
      : pair_(pair),
        into_second_(pair.second.inverse()),
        first_face_(first_face),
        second_face_(second_face) {}

  Sounding sound(const Vec3& point) const {
    const SurfaceFoot first = pair_.meshes[0]->faced.foot(first_face_, point);
    const SurfaceFoot second = pair_.meshes[1]->faced.foot(second_face_, into_second_ * first.point);
    const Vec3 outward = (into_second_.linear().transpose() * second.normal).normalized();
    return {first.point, second.point, outward.dot(pair_.second * second.point - first.point),
            outward + first.normal, first.normal};
  }

  bool is_overlap(const Sounding& at) const { return at.face_each_other() && at.depth > 2 * pair_.tolerance; }

  // Surfaces go on beyond their faces, and may cross there.
  bool is_on_both_faces(const Sounding& at) const {
    return pair_.meshes[0]->is_inside_face(first_face_, at.on_first, at.depth) &&
           pair_.meshes[1]->is_inside_face(second_face_, at.on_second,
                                           at.depth * into_second_.linear().col(0).norm());
  }

  // A ball on a plate is deepest where the faces are parallel. Secant steps lead there.
  Sounding deepest_from(Sounding at) const {
    double radius = pair_.window.diagonal().norm() / 8;  // of the wedge's curvature, at first a guess
    for (int step = 0; step < 4 && at.wedge.squaredNorm() > 1e-6; ++step) {
      const Sounding next = sound(at.on_first - radius * at.wedge);
      const Vec3 moved = next.on_first - at.on_first;
      const double turned = moved.dot(next.wedge - at.wedge);
      if (!(turned > 0)) break;
      radius = moved.squaredNorm() / turned;
      at = next;
    }
    return at;
  }

  // Newton's steps along the first face lead to the curve in which the surfaces meet.
  bool cross_near(Sounding at) const {
    for (int step = 0; step < 4; ++step) {
      const Vec3 slope = at.wedge - at.wedge.dot(at.first_normal) * at.first_normal;
      if (slope.squaredNorm() < 0.1) return false;
      if (std::abs(at.depth) <= 10 * pair_.tolerance) {
        const double margin = 100 * pair_.tolerance;
        return pair_.meshes[0]->is_clear_of_rim(first_face_, at.on_first, margin) &&
               pair_.meshes[1]->is_clear_of_rim(second_face_, at.on_second,
                                                margin * into_second_.linear().norm());
      }
      at = sound(at.on_first + slope * (at.depth / slope.squaredNorm()));
    }
    return false;
  }

 private:
  const BodyPair& pair_;
  Placement into_second_;
  std::size_t first_face_;
  std::size_t second_face_;
};

}  // namespace

ThinOverlap thin_overlap(const BodyPair& pair, std::size_t first_face, std::size_t second_face,
                         std::span<const FaceMeeting> meetings) {
  if (!pair.meshes[0]->faced.foot || !pair.meshes[1]->faced.foot) return {};
  const FacingFaces faces(pair, first_face, second_face);
  const auto tries = std::min<std::size_t>(std::bit_width(meetings.size()), 6);
  ThinOverlap thin;
  std::optional<Sounding> deepest;
  std::size_t overlaps = 0;
  double depths = 0;
  bool is_proven = false;
  for (std::size_t i = 0; i < tries; ++i) {
    const Sounding at = faces.sound(meetings[(2 * i + 1) * meetings.size() / (2 * tries)].point);
    if (at.face_each_other() && (!deepest || at.depth > deepest->depth)) deepest = at;
    if (i == tries / 2 && !at.face_each_other()) thin.faces_cross = faces.cross_near(at);
    if (!faces.is_overlap(at)) continue;
    ++overlaps;
    depths += at.depth;
    thin.depth = std::max(thin.depth, at.depth);
    is_proven = is_proven || faces.is_on_both_faces(at);
  }
  if (overlaps == 0 && deepest) {
    const Sounding at = faces.deepest_from(*deepest);
    if (faces.is_overlap(at) && faces.is_on_both_faces(at)) thin.depth = at.depth;
  }
  constexpr std::size_t fewest_for_a_volume = 5;
  if (!is_proven || overlaps < fewest_for_a_volume || 4 * overlaps < 3 * tries) return thin;
  double area = 0;
  for (const FaceMeeting& meeting : meetings) {
    area += meeting.area;
    thin.centre += meeting.area * meeting.point;
  }
  thin.centre /= area;
  thin.volume = area * depths / static_cast<double>(tries);
  return thin;
}

}  // namespace massprops
