#include "brep/curved_piece.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/parallel.hpp"
#include "brep/built_audit.hpp"
#include "brep/triangulate/solid_triangles.hpp"
#include "brep/unsettled.hpp"

namespace massprops::brep {
namespace {

// OpenCASCADE's triangles for the body, which take a second build.
class BuiltFaces final : public CurvedFaces {
 public:
  BuiltFaces(const CurvedPiece& piece, Body body, const Settings& settings)
      : build_(piece.build), body_(std::move(body)), shell_thickness_(settings.shell_thickness) {}

  std::optional<FacedMesh> triangulate(double deflection, double /*angle*/,
                                       Progress* progress) const override {
    try {
      const Measurement built = build_({.deflection = deflection,
                                        .shell_thickness = shell_thickness_,
                                        .keep_surface = true,
                                        .progress = progress});
      const auto same =
          std::ranges::find_if(built.bodies, [&](const Body& other) { return is_same_solid(body_, other); });
      if (same == built.bodies.end() || !same->surface) return std::nullopt;
      const std::size_t count = same->surface->triangles.size();
      return FacedMesh{*same->surface, {{count, same->surface->deflection}}, count};
    } catch (const Refusal&) {
      return std::nullopt;  // the numbers stand without the triangles
    }
  }

  double work() const override { return 0; }

 private:
  std::function<Measurement(const Settings&)> build_;
  Body body_;
  double shell_thickness_;
};

// The walk's own triangles, and OpenCASCADE's where those fail their audit.
void add_surface(const CurvedPiece& piece, Body& body, const Settings& settings) {
  const double size = body.extent.box().diagonal().norm();
  double deflection = settings.deflection > 0 ? settings.deflection : 5e-4 * size;
  const double angle = settings.angle > 0 ? settings.angle : default_facet_angle;
  std::optional<FacedMesh> made = body.faces->triangulate(
      deflection < finest_deflection * size ? size : deflection, angle, settings.progress);
  if (made && made->mesh.deflection > 0 && deflection < finest_deflection * size) refuse_fine_deflection();
  if (!made) {
    body.faces = std::make_shared<const BuiltFaces>(piece, body, settings);
    if (settings.reader != Reader::direct)
      made = body.faces->triangulate(deflection, angle, settings.progress);
  }
  if (made) body.surface = std::make_shared<const TriangleMesh>(std::move(made->mesh));
}

Measurement walk_piece(const CurvedPiece& piece, Boundary boundary, const Settings& settings) {
  Settled settled = settle_boundary(std::move(boundary), piece.facts, settings);
  Measurement& walked = settled.walked.measurement;
  const bool may_overlap = settings.finds_overlaps && (settings.among_others || walked.bodies.size() > 1);
  if (settings.keep_surface ||
      (may_overlap && (piece.keeps_faces || settings.rules.overlap == Overlap::once))) {
    std::vector<std::shared_ptr<const CurvedFaces>> faces;
    for (std::size_t i = 0; i < walked.bodies.size(); ++i)
      faces.push_back(walked_faces(settled, i, piece.facts.metres_per_unit));
    for (std::size_t i = 0; i < faces.size(); ++i) walked.bodies[i].faces = std::move(faces[i]);
  }
  rescale(walked, piece.facts.metres_per_unit);
  return std::move(walked);
}

Measurement with_surfaces(const CurvedPiece& piece, Measurement walked, const Settings& settings) {
  for_each_index(walked.bodies.size(), 1,
                 [&](std::size_t i) { add_surface(piece, walked.bodies[i], settings); });
  if (std::ranges::any_of(walked.bodies, [](const Body& body) { return !body.surface; })) {
    walked.findings.emplace_back(Code::no_surface,
                                 "This solid could not be triangulated, so pictures and sections lack it. "
                                 "Its numbers are not affected.");
  }
  return walked;
}

Measurement build_piece(const CurvedPiece& piece, const Settings& settings) {
  Measurement built = piece.build(settings);
  for (Body& body : built.bodies) body.faces = std::make_shared<const BuiltFaces>(piece, body, settings);
  return built;
}

}  // namespace

Measurement measure_curved(const CurvedPiece& piece, const Settings& settings) {
  const bool wants_built = settings.reader == Reader::occt || settings.method == Method::mesh;
  Measurement walked;
  FactsOfFile facts;
  try {
    Boundary boundary = piece.read();
    facts = facts_of_file(boundary, piece.facts.metres_per_unit);
    walked = walk_piece(piece, std::move(boundary), settings);
  } catch (const Unsettled& unsettled) {
    if (wants_built || settings.reader == Reader::automatic) {
      Measurement built = build_piece(piece, settings);
      audit_built(built, facts, unsettled, piece.facts);
      return built;
    }
    if (piece.facts.role == FaceRole::annotation && settings.shell_thickness == 0)
      return {.findings = {loose_surfaces_left_out()}};
    throw Refusal(Code::unsettled, fmt::format("The direct walk cannot settle this solid, because {}. "
                                               "Without --reader direct, OpenCASCADE tries to build it.",
                                               unsettled.what()));
  }
  if (!wants_built) return settings.keep_surface ? with_surfaces(piece, std::move(walked), settings) : walked;
  if (walked.bodies.empty()) return walked;
  Measurement built = build_piece(piece, settings);
  require_agreement(built, walked, settings.method);
  return built;
}

}  // namespace massprops::brep
