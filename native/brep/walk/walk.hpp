// The direct walk: from faces and edges in space to measured bodies, without building anything.
#pragma once

#include <vector>

#include "brep/walk/face_extent.hpp"
#include "brep/walk/shell_nesting.hpp"
#include "mesh/body.hpp"

namespace massprops::brep {

struct WalkedFace {
  std::size_t index;
  bool follows_normal;  // its loops run anticlockwise about du × dv
  bool is_turned;       // they run clockwise as seen from outside the body
  int straight_axes;    // 2 for a plane, 1 for a cylinder or a cone
};

struct Walked {
  Measurement measurement;
  std::vector<std::vector<WalkedFace>> faces;  // of each body
  double hole_error = 0;                       // of the bodies' errors, what their holes account for
  std::size_t sheet_faces = 0;                 // in open surfaces that enclose nothing, and are left out
  double sheet_volume = 0;                     // that those would hold under caps
};

// Lengths are in the boundary's unit, also those of the settings. Everything here throws Unsettled.
class Walk {
 public:
  // Integrates every face. The boundary and the settings must outlive this.
  Walk(const Boundary& boundary, std::vector<FaceGroup> groups, FaceRole role, const Settings& settings);

  // Those whose loops run against their stated sense.
  std::vector<std::size_t> contrary() const;
  const FaceRegion& region(std::size_t face) const { return regions_[face]; }

  Walked finish() &&;

 private:
  bool is_sheet() const { return settings_.shell_thickness > 0; }
  void find_extents();
  void sum_faces(WalkedShell& shell) const;
  void require_closed(WalkedShell& shell, double largest_volume) const;
  double gap_volume(const WalkedShell& shell) const;
  void add_solids(Walked& walked);
  void add_body(std::size_t outer, Walked& walked);
  void list_faces(const WalkedShell& shell, bool turned, std::vector<WalkedFace>& faces) const;
  Extent exact_extent(const WalkedShell& shell);

  const Boundary& boundary_;
  FaceRole role_;
  const Settings& settings_;
  Vec3 anchor_;
  IntegrationFrame frame_;
  std::vector<WalkedShell> shells_;
  std::vector<FaceRegion> regions_;
  std::vector<std::optional<FaceBulge>> bulges_;
  std::vector<FaceSums> sums_;
  std::vector<bool> has_support_;  // for each edge
};

}  // namespace massprops::brep
