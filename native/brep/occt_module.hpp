// The door to OpenCASCADE. It lives in a module of its own (brep/occt/), which is loaded on first need:
// loading it takes as long as walking a megabyte of STEP.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "brep/walk/boundary.hpp"
#include "mesh/body.hpp"

namespace massprops::brep {

// A STEP file whose last record is the shape representation to build.
struct StepPiece {
  std::string text;
  double metres_per_unit = 1e-3;  // of what the text calls a millimetre
  FaceRole role = FaceRole::solid;
};

// An IGES file, which OpenCASCADE parses when the first of its pieces needs that.
struct IgesLines {
  std::string text;
  std::shared_ptr<const void> parsed;  // the module's own, and touched only by one reader at a time
};

// One solid, or the loose surfaces of one part.
struct IgesPiece {
  struct Entity {
    int number = 0;         // from 1
    std::size_t faces = 1;  // that it lists
    int group = 0;
  };

  std::shared_ptr<IgesLines> lines;
  double metres_per_unit = 1e-3;
  double resolution = 0;  // in the file's unit
  FaceRole role = FaceRole::solid;
  std::vector<Entity> entities;
  std::vector<std::string> group_names;
};

// Safe to call from several threads at once.
struct OcctModule {
  const char* version;  // of massprops: C++ types cross here, so both sides must be of one build
  Measurement (*measure_step)(const StepPiece&, const Settings&);  // in metres
  Measurement (*measure_iges)(const IgesPiece&, const Settings&);
  void (*give_up_threads)();
};

// Throws Refusal ("no-opencascade") when the module cannot be loaded.
const OcctModule& occt_module();

// OpenCASCADE's tolerances are absolute, and suit parts of everyday size. Gives 1 for those, and otherwise
// the power of two that brings the part to that size.
double occt_magnification(double millimetres);

// The tolerance to build with, for a part of `size` whose exporter states `uncertainty`. All are magnified.
double occt_tolerance(double uncertainty, double size);

}  // namespace massprops::brep
