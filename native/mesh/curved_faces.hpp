// Curved faces as a source of triangles, for those who know nothing else about them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/progress.hpp"
#include "mesh/polyhedron.hpp"

namespace massprops {

inline constexpr double default_facet_angle = 0.35;  // rad

struct SurfaceFoot {
  Vec3 point;
  Vec3 normal;  // outward, of unit length
};

// In metres, in the body's frame.
struct FacedMesh {
  struct Face {
    std::size_t end;    // of its triangles, which follow those of the face before
    double deflection;  // as measured; 0 for a flat face
  };

  TriangleMesh mesh;
  std::vector<Face> faces;
  std::size_t doubly_curved_triangles = 0;  // of the faces that may bend both ways
  double work = 0;  // of making it, with the tries that failed, in the unit of CurvedFaces::work
  // The nearest point of the surface that a face lies on. Threads may share it. Null where only triangles are
  // known.
  std::function<SurfaceFoot(std::size_t face, const Vec3& point)> foot;
};

class CurvedFaces {
 public:
  virtual ~CurvedFaces() = default;
  // Closed and outward, unless the body is a sheet. Nothing where the triangles fail their audit.
  virtual std::optional<FacedMesh> triangulate(double deflection, double angle, Progress* progress) const = 0;
  // What measuring them took, counted in triangles that could be made meanwhile. 0 where triangles take far
  // longer than measuring did.
  virtual double work() const = 0;
};

}  // namespace massprops
