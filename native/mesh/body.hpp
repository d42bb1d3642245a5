// What measuring one piece of geometry takes and gives, whether its faces are flat or curved.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/finding.hpp"
#include "base/progress.hpp"
#include "mesh/polyhedron.hpp"
#include "moments/extent.hpp"
#include "moments/moments.hpp"

namespace massprops {

enum class Method { exact, mesh };
enum class Reader { automatic, direct, occt };

// Space that several bodies share counts once, or once for each of them.
enum class Overlap { by_format, once, full };
// What a closed surface is when it lies inside another and faces the same way.
enum class Nested { by_format, cavity, solid };

struct Rules {
  Overlap overlap = Overlap::by_format;
  Nested nested = Nested::by_format;
};

inline constexpr double default_max_error = 0.01;

struct Settings {
  Method method = Method::exact;
  Reader reader = Reader::automatic;
  double deflection = 0;  // m; 0 lets each solid's size decide
  bool cap_holes = false;
  // m. Above 0, every face is the middle of a sheet this thick: the moments are t·∫m dA, plus the
  // t³/12·∫n nᵀ dA that makes them exact for a flat plate.
  double shell_thickness = 0;
  bool keep_surface = false;  // fill Body::surface
  Progress* progress = nullptr;
  Rules rules;
  // A surface with holes is measured when the bar on its volume is within this share. 0 refuses them all.
  std::optional<double> max_error;
  bool hull = false;             // measure the convex hull
  bool among_others = false;     // the model has more shapes, so the bars of holes are judged on its total
  double sampling_error = 1e-4;  // the share of the volume to which enclosed space is estimated
  double hole_sampling_error = 1e-4;  // the same, where holes or repairs make it uncertain anyway
  double placed_scale = 1;            // by which the scene magnifies the shape, for the sizes in messages

  double angle = 0;            // rad: the most that a curved face turns within a triangle; 0 for the default
  bool finds_overlaps = true;  // among the solids of a model
  bool lists_clashes = false;  // every pair is searched afterwards, so the bounded search is not needed

  double error_limit() const { return max_error.value_or(default_max_error); }
};

// Where a body's numbers came from.
enum class Route {
  direct,        // curved faces, walked straight from the file's records
  occt,          // curved faces, built by OpenCASCADE
  triangulated,  // built and triangulated by OpenCASCADE
  mesh,          // flat faces that the file or the caller gave
  given          // numbers that the caller gave
};

class CurvedFaces;

// One solid with its cavities, at unit density, in the unit of the geometry that it came from.
struct Body {
  std::string name;  // empty unless the geometry names its solids itself
  Route route = Route::mesh;
  bool sheet = false;  // a thin sheet, whose surface is its middle and not its boundary
  Moments volume;
  double volume_error = 0;
  double area = 0;
  double outer_area = 0;  // without the cavities
  Extent extent;
  std::shared_ptr<const TriangleMesh> surface;  // closed and outward, unless the body is a sheet

  std::shared_ptr<const CurvedFaces> faces;  // where the direct walk can make triangles later

  // Route::mesh only.
  Vec3 area_centre = Vec3::Zero();
  std::size_t facets = 0;
  double rounding = 0;  // how far writing the file may have moved a coordinate
};

struct BodyRemainder {
  Moments volume;
  double error = 0;  // that sampling adds to the volume
};

// What an editor should select. Indices count the vertices and faces as they were given.
struct Defects {
  std::vector<std::array<std::uint32_t, 2>> open_edges;
  std::vector<std::uint32_t> open_faces;  // those that border a hole
  std::vector<std::uint32_t> flipped_faces;
};

// With an error among the findings, `bodies` holds those that could be measured all the same.
struct Measurement {
  std::vector<Body> bodies;
  Findings findings;
  Defects defects;
  // Under Settings::among_others: the bar that holes put on the volume, and the error that they are if the
  // model's total cannot carry it.
  double hole_error = 0;
  std::optional<Finding> hole_refusal;
};

// Changes the unit of every body: each length is multiplied by `factor`.
void rescale(Measurement& measurement, double factor);

}  // namespace massprops
