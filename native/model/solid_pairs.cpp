#include "model/solid_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/box_tree.hpp"

namespace massprops {
namespace {

using CaseKey = std::tuple<const Body*, const Body*, std::array<std::int64_t, 12>>;

// CAD systems mate parts to about a millionth of their size, and exporters miss their faces by the edges'
// gaps.
double contact_tolerance(const Body& body) {
  return 1e-6 * body.extent.box().diagonal().norm() + body.rounding;
}

CaseKey key_of_pair(const Body& first, const Body& second, const Placement& relative) {
  const double size = first.extent.box().diagonal().norm();
  std::array<std::int64_t, 12> steps{};
  for (int i = 0; i < 12; ++i)
    steps[i] = std::llround(std::clamp(1e9 * relative(i % 3, i / 3) / (i < 9 ? 1 : size), -1e18, 1e18));
  return {&first, &second, steps};
}

std::optional<PairCase> case_of_pair(const Body& first, const Body& second, const Placement& relative) {
  const double scale = relative.linear().colwise().norm().maxCoeff();
  const double tolerance = std::max(std::min(contact_tolerance(first), scale * contact_tolerance(second)),
                                    first.rounding + scale * second.rounding);
  const Box window = first.extent.box().intersection(second.extent.box(relative));
  if (!is_thick(window, tolerance) ||
      !is_thick(second.extent.box().intersection(first.extent.box(relative.inverse())), tolerance / scale))
    return std::nullopt;
  return PairCase{{}, relative, window, tolerance};
}

}  // namespace

SolidPairs pairs_of_solids(const Result& result, const std::vector<std::size_t>& solids, bool with_meshes) {
  std::vector<Box> boxes;
  boxes.reserve(solids.size());
  for (const std::size_t solid : solids) boxes.push_back(result.solids[solid].properties.box);
  const BoxTree tree(boxes);
  SolidPairs pairs;
  std::map<CaseKey, std::optional<std::size_t>> known;
  const auto add = [&](std::size_t one, std::size_t other) {
    // The smaller one's frame gives the tighter window.
    const auto size = [&](std::size_t solid) { return result.solids[solid].body->volume.amount; };
    if (size(other) < size(one)) std::swap(one, other);
    const PlacedSolid& first = result.solids[one];
    const PlacedSolid& second = result.solids[other];
    if (!with_meshes && first.body->route == Route::mesh && second.body->route == Route::mesh) return;
    const Placement relative = first.placement.inverse() * second.placement;
    if (!relative.matrix().allFinite()) return;
    const auto [entry, is_new] = known.try_emplace(key_of_pair(*first.body, *second.body, relative));
    if (std::optional<PairCase> found =
            is_new ? case_of_pair(*first.body, *second.body, relative) : std::nullopt) {
      entry->second = pairs.cases.size();
      pairs.cases.push_back(std::move(*found));
    }
    if (entry->second) pairs.cases[*entry->second].solids.push_back({one, other});
  };
  std::size_t visits_left = 10'000 + 100 * solids.size();
  for (std::size_t i = 0; i < solids.size() && pairs.is_complete; ++i) {
    pairs.is_complete = !tree.search_box(boxes[i], [&](std::size_t other) {
      if (other > i && is_thick(boxes[i].intersection(boxes[other]),
                                1e-7 * std::min(boxes[i].diagonal().norm(), boxes[other].diagonal().norm())))
        add(solids[i], solids[other]);
      return --visits_left == 0;
    });
  }
  std::ranges::stable_sort(pairs.cases, std::greater(),
                           [](const PairCase& each) { return each.window.volume(); });
  return pairs;
}

}  // namespace massprops
