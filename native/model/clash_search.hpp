// Which placed solids share space, whether their faces are flat or curved.
#pragma once

#include <map>

#include "mesh/enclosed/body_pair.hpp"
#include "model/clash_budget.hpp"
#include "model/solid_pairs.hpp"

namespace massprops {

enum class ClashEffort {
  bounded,  // by work in proportion to that of measuring
  full,
  listing  // full, with tight error bars, and also between meshes
};

class ClashSearch {
 public:
  ClashSearch(const Result& result, const std::vector<std::size_t>& solids, ClashEffort effort,
              Progress* progress);

  std::vector<Clash> clashes() const;         // the largest first
  std::vector<std::size_t> clashing() const;  // the solids of those, ascending
  const std::vector<std::size_t>& unchecked() const { return unchecked_; }

  struct FineMeshes {
    std::map<const Body*, const ChunkedMesh*> of_body;
    double facet_error = 0;  // in the space that they share, m³
  };
  // Of the clashing solids, and fine enough for this error if that takes no more than a bounded number of
  // triangles.
  FineMeshes meshes_within(double error);

 private:
  struct Outcome {
    std::optional<PairShare> share;  // nothing if it was not looked at
    bool is_clash = false;
    bool is_in_doubt = false;  // the triangles were too coarse to tell
    int level = 0;
  };
  struct Look {
    std::size_t pair;
    int level;
    RayCount count;
  };

  const Body& body_of(const PairCase& pair, std::size_t side) const {
    return *result_.solids[pair.solids.front()[side]].body;
  }
  void search_fully();
  void search_within(ClashBudget budget);
  // Adds it to the looks if the budget pays for it.
  bool plan_look(const Look& look, ClashBudget& budget, std::vector<Look>& looks);
  std::vector<LevelMeshes::Key> make_meshes_for(const std::vector<Look>& looks);
  void take_looks(const std::vector<Look>& looks);

  // The coarser of the two bodies' finest levels. Flat faces are as fine as is wanted.
  int level_reached(const PairCase& pair, int wanted);

  PairShare sample(const Look& look);
  int level_wanted(const PairShare& coarse) const;
  void take_first_look(const Look& look);
  void take_closer_look(const Look& look);

  const Result& result_;
  ClashEffort effort_;
  Progress* progress_;
  SolidPairs pairs_;
  std::vector<Outcome> outcomes_;
  std::vector<std::size_t> unchecked_;
  LevelMeshes meshes_;
};

}  // namespace massprops
