// The work that plain measuring may spend on its search for overlaps: as much as the measuring took. It is
// counted and not timed, so results repeat. The unit is the making of one triangle, about a microsecond.
#pragma once

#include <set>
#include <span>

#include "mesh/enclosed/body_pair.hpp"
#include "model/level_meshes.hpp"
#include "model/result.hpp"

namespace massprops {

class ClashBudget {
 public:
  ClashBudget(const Result& result, std::span<const std::size_t> solids);

  // Pays for one look at a pair, if enough is left. Triangles are paid for once.
  bool pay(std::span<const Meshing, 2> meshes, RayCount count);

  // A guess at the coarsest one.
  static Meshing first_meshing(const Body& body);
  // Once that is made: takes or gives back what the guess was off by.
  void correct_guess(const Body& body, double work) { left_ += first_meshing(body).work - work; }

 private:
  double left_;
  std::set<LevelMeshes::Key> paid_;
};

}  // namespace massprops
