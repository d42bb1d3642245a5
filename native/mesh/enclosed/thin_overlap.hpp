// How far two faces overlap where their triangles are too close to tell: the true surfaces are asked.
#pragma once

#include <span>

#include "mesh/enclosed/chunked_mesh.hpp"

namespace massprops {

// A place where a ray crossed the triangles of both faces within their sag.
struct FaceMeeting {
  Vec3 point;
  double area;  // of the faces, that it stands for
};

struct ThinOverlap {
  double depth = 0;   // the greatest that was seen; near a rim, it may be of the surfaces alone
  double volume = 0;  // above 0 only if the faces themselves overlap, at most of the places tried
  Vec3 centre = Vec3::Zero();
  bool faces_cross = false;  // at an angle, as the walls of two pipes do
};

ThinOverlap thin_overlap(const BodyPair& pair, std::size_t first_face, std::size_t second_face,
                         std::span<const FaceMeeting> meetings);

}  // namespace massprops
