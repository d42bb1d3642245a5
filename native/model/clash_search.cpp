#include "model/clash_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/parallel.hpp"
#include "mesh/enclosed/pair_window.hpp"

namespace massprops {
namespace {

constexpr double wanted_error = 0.01;  // as a share of a clash, for the facets and for the rays
constexpr double wanted_error_of_a_sliver = 0.2;
constexpr int deepest_level = 6;
constexpr int telling_level = 2;  // at which what only facets share has plainly shrunk

int levels_to_shrink(double factor) {
  return factor > 1 ? static_cast<int>(std::min<double>(std::ceil(std::log2(factor) / 2), deepest_level)) : 0;
}

std::vector<std::size_t> ascending(const std::set<std::size_t>& solids) {
  return {solids.begin(), solids.end()};
}

}  // namespace

ClashSearch::ClashSearch(const Result& result, const std::vector<std::size_t>& solids, ClashEffort effort,
                         Progress* progress)
    : result_(result),
      effort_(effort),
      progress_(progress),
      pairs_(pairs_of_solids(result, solids, effort == ClashEffort::listing)),
      outcomes_(pairs_.cases.size()),
      meshes_(progress) {
  if (effort == ClashEffort::bounded) {
    search_within(ClashBudget(result, solids));
  } else {
    search_fully();
  }
  std::set<std::size_t> unchecked;
  for (std::size_t i = 0; i < outcomes_.size(); ++i) {
    for (const auto& both : pairs_.cases[i].solids)
      if (!outcomes_[i].share || outcomes_[i].is_in_doubt) unchecked.insert(both.begin(), both.end());
  }
  unchecked_ = pairs_.is_complete ? ascending(unchecked) : solids;
}

void ClashSearch::search_fully() {
  constexpr double some_rays = 3600;
  const double most_rays = effort_ == ClashEffort::listing ? 24'000 : 6000;
  for_each_index(outcomes_.size(), 1, [&](std::size_t pair) {
    take_first_look({pair, 0, {.rays = 3000, .grids = 2, .sounds_clashes = true}});
    const Outcome& outcome = outcomes_[pair];
    if (!outcome.is_clash && !outcome.is_in_doubt) return;
    const int level = level_wanted(outcome.share.value());
    double rays = most_rays;
    if (outcome.is_clash) {
      take_closer_look({pair, level, {some_rays, grid_count}});
      // More rays are of little use while the facets make most of the bar.
      const PairShare& share = outcome.share.value();
      rays = finer_crossings(some_rays, share.volume.error,
                             std::max(share.facet_error, wanted_error * share.volume.mean), most_rays);
      if (rays == 0) return;
    }
    take_closer_look({pair, level, {rays, grid_count}});
    if (outcome.is_in_doubt && level < deepest_level)
      take_closer_look({pair, std::min(level + telling_level, deepest_level), {rays, grid_count}});
  });
}

// A first look at each pair finds all that is large. What is left goes to the pairs in doubt, and then to
// the error bars.
void ClashSearch::search_within(ClashBudget budget) {
  const RayCount few{std::clamp(9000 / (1 + static_cast<double>(outcomes_.size())), 600.0, 3000.0), 2};
  std::vector<Look> looks;
  for (std::size_t pair = 0; pair < outcomes_.size(); ++pair) {
    const auto guess = [&](std::size_t side) {
      return ClashBudget::first_meshing(body_of(pairs_.cases[pair], side));
    };
    if (budget.pay(std::array{guess(0), guess(1)}, few)) looks.push_back({pair, 0, few});
  }
  for (const auto& [body, level] : make_meshes_for(looks))
    if (const ChunkedMesh* mesh = meshes_.at(*body, level)) budget.correct_guess(*body, mesh->faced.work);
  for_each_index(looks.size(), 1, [&](std::size_t i) { take_first_look(looks[i]); });

  const auto largest_first = [&](bool Outcome::*is_chosen) {
    std::vector<std::size_t> chosen;
    for (std::size_t pair = 0; pair < outcomes_.size(); ++pair)
      if (outcomes_[pair].*is_chosen) chosen.push_back(pair);
    std::ranges::stable_sort(chosen, std::greater(),
                             [&](std::size_t pair) { return outcomes_[pair].share.value().volume.mean; });
    return chosen;
  };
  looks.clear();
  for (const std::size_t pair : largest_first(&Outcome::is_in_doubt)) {
    Look look{pair, level_wanted(outcomes_[pair].share.value()), {2000, 2}};
    while (look.level > 0 && !plan_look(look, budget, looks)) --look.level;
  }
  take_looks(looks);
  looks.clear();
  for (const std::size_t pair : largest_first(&Outcome::is_clash))
    if (!outcomes_[pair].share.value().is_thin)
      plan_look({pair, outcomes_[pair].level, {2000, grid_count}}, budget, looks);
  take_looks(looks);
}

bool ClashSearch::plan_look(const Look& look, ClashBudget& budget, std::vector<Look>& looks) {
  const PairCase& pair = pairs_.cases[look.pair];
  const std::array meshes{meshes_.meshing_for(body_of(pair, 0), look.level),
                          meshes_.meshing_for(body_of(pair, 1), look.level)};
  if (!budget.pay(meshes, look.count)) return false;
  looks.push_back(look);
  return true;
}

// Beforehand, since a thread that waits for another's mesh cannot help with it.
std::vector<LevelMeshes::Key> ClashSearch::make_meshes_for(const std::vector<Look>& looks) {
  std::set<LevelMeshes::Key> distinct;
  for (const Look& look : looks) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Body& body = body_of(pairs_.cases[look.pair], side);
      distinct.emplace(&body, look.level == 0 ? 0 : meshes_.meshing_for(body, look.level).level);
    }
  }
  std::vector wanted(distinct.begin(), distinct.end());
  for_each_index(wanted.size(), 1, [&](std::size_t i) { meshes_.at(*wanted[i].first, wanted[i].second); });
  return wanted;
}

void ClashSearch::take_looks(const std::vector<Look>& looks) {
  make_meshes_for(looks);
  for_each_index(looks.size(), 1, [&](std::size_t i) { take_closer_look(looks[i]); });
}

int ClashSearch::level_reached(const PairCase& pair, int wanted) {
  int reached = wanted;
  for (std::size_t side = 0; side < 2; ++side) {
    const Body& body = body_of(pair, side);
    if (meshes_.at(body, 0)->faced.mesh.deflection > 0)
      reached = std::min(reached, meshes_.finest_level(body, wanted));
  }
  return reached;
}

int ClashSearch::level_wanted(const PairShare& coarse) const {
  if (coarse.is_proven && !coarse.is_thin && coarse.volume.mean > coarse.facet_error)
    return std::min(levels_to_shrink(coarse.facet_error / (wanted_error * coarse.volume.mean)), 3);
  if (coarse.thin_depth == 0 && coarse.is_proven)  // a thin wall, or a small corner
    return levels_to_shrink(coarse.facet_error / (wanted_error_of_a_sliver * coarse.volume.mean));
  if (coarse.thin_depth == 0) return telling_level;
  const double depth_over_sag = effort_ == ClashEffort::bounded ? 8 : 30;
  return std::max(telling_level, levels_to_shrink(depth_over_sag * coarse.facet_sag / coarse.thin_depth));
}

PairShare ClashSearch::sample(const Look& look) {
  throw_if_cancelled(progress_);
  const PairCase& pair = pairs_.cases[look.pair];
  std::array<const ChunkedMesh*, 2> meshes{};
  for (std::size_t side = 0; side < 2; ++side)
    meshes[side] = meshes_.at(body_of(pair, side), meshes_.finest_level(body_of(pair, side), look.level));
  return share_of_pair({meshes, pair.second, pair.window, pair.tolerance}, look.count);
}

void ClashSearch::take_first_look(const Look& look) {
  PairCase& pair = pairs_.cases[look.pair];
  const std::array meshes{meshes_.at(body_of(pair, 0), 0), meshes_.at(body_of(pair, 1), 0)};
  if (meshes[0] == nullptr || meshes[1] == nullptr) return;
  pair.window =
      tightened_window({meshes, pair.second, pair.window, pair.tolerance}, body_of(pair, 1).extent.box());
  const PairShare share = is_thick(pair.window, pair.tolerance) ? sample(look) : PairShare{};
  const bool is_suspect =
      share.thin_depth > 0 || share.faces_cross || (share.volume.mean > 0 && effort_ != ClashEffort::bounded);
  outcomes_[look.pair] = {share, share.is_proven, !share.is_proven && is_suspect};
}

void ClashSearch::take_closer_look(const Look& look) {
  Outcome& outcome = outcomes_[look.pair];
  const PairShare before = outcome.share.value();
  const PairShare fine = sample(look);
  if (outcome.is_clash && fine.volume.mean == 0) return;  // so small that only the first rays met it
  const int reached = level_reached(pairs_.cases[look.pair], look.level);
  // What only the facets share shrinks as they get finer. What the parts share stays.
  const bool stays = fine.volume.mean > std::max(before.volume.mean / 2, fine.facet_error / 20);
  const bool hides_depth = fine.thin_depth > 0 && fine.facet_sag > fine.thin_depth / 2 &&
                           (fine.volume.mean > 0 || reached < level_wanted(before));
  const bool is_clash = outcome.is_clash || fine.is_proven;
  outcome = {fine, is_clash, !is_clash && (stays || hides_depth || fine.faces_cross || before.faces_cross),
             reached};
}

std::vector<Clash> ClashSearch::clashes() const {
  std::vector<Clash> found;
  for (std::size_t i = 0; i < outcomes_.size(); ++i) {
    if (!outcomes_[i].is_clash) continue;
    const PairShare& share = outcomes_[i].share.value();
    const double error = share.volume.error + (share.is_thin ? 0 : share.facet_error);
    for (const auto& [one, other] : pairs_.cases[i].solids) {
      const Placement& placement = result_.solids[one].placement;
      const double scale = std::abs(placement.linear().determinant());
      found.push_back({result_.solids[std::min(one, other)].path, result_.solids[std::max(one, other)].path,
                       scale * share.volume.mean, scale * error, placement * share.centre});
    }
  }
  std::ranges::stable_sort(found, std::greater(), &Clash::volume);
  return found;
}

std::vector<std::size_t> ClashSearch::clashing() const {
  std::set<std::size_t> solids;
  for (std::size_t i = 0; i < outcomes_.size(); ++i) {
    for (const auto& both : pairs_.cases[i].solids)
      if (outcomes_[i].is_clash) solids.insert(both.begin(), both.end());
  }
  return ascending(solids);
}

ClashSearch::FineMeshes ClashSearch::meshes_within(double error) {
  const std::vector<std::size_t> solids = clashing();
  // At level 0, for each case: parts that only touch add to the error too, if both clash elsewhere.
  std::vector<double> coarse_errors(outcomes_.size());
  int level = 0;
  for (std::size_t i = 0; i < outcomes_.size(); ++i) {
    if (outcomes_[i].is_clash) level = std::max(level, outcomes_[i].level);
    for (const auto& [one, other] : pairs_.cases[i].solids) {
      if (!outcomes_[i].share || !std::ranges::binary_search(solids, one) ||
          !std::ranges::binary_search(solids, other))
        continue;
      coarse_errors[i] += std::ldexp(outcomes_[i].share->facet_error, 2 * outcomes_[i].level) *
                          std::abs(result_.solids[one].placement.linear().determinant());
    }
  }
  level = std::max(
      level, levels_to_shrink(std::accumulate(coarse_errors.begin(), coarse_errors.end(), 0.0) / error));
  FineMeshes fine;
  for (const std::size_t solid : solids) fine.of_body[result_.solids[solid].body.get()];
  std::vector<std::pair<const Body* const, const ChunkedMesh*>*> slots;
  for (auto& slot : fine.of_body) slots.push_back(&slot);
  for_each_index(slots.size(), 1, [&](std::size_t i) {
    slots[i]->second = meshes_.at(*slots[i]->first, meshes_.finest_level(*slots[i]->first, level));
  });
  for (std::size_t i = 0; i < outcomes_.size(); ++i) {
    if (coarse_errors[i] == 0) continue;
    fine.facet_error += std::ldexp(coarse_errors[i], -2 * level_reached(pairs_.cases[i], level));
  }
  return fine;
}

}  // namespace massprops
