#include "model/overlaps.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "base/text.hpp"
#include "mesh/enclosed/shared_space.hpp"
#include "model/clash_search.hpp"
#include "model/names.hpp"
#include "model/tree.hpp"

namespace massprops {
namespace {

bool can_be_sampled(const PlacedBody& body) {
  return std::isnormal(body.volume.amount) && body.volume.spread.allFinite() && std::isnormal(body.area) &&
         std::isfinite(body.box.volume());
}

std::string volume_in_words(double cubic_metres) {
  if (cubic_metres < 1e-6) return fmt::format("{:.3g} mm³", 1e9 * cubic_metres);
  return cubic_metres < 1e-3 ? fmt::format("{:.3g} cm³", 1e6 * cubic_metres)
                             : fmt::format("{:.3g} m³", cubic_metres);
}

class OverlapSettler {
 public:
  // With `fine` meshes for the solids whose faces are curved.
  OverlapSettler(Result& result, const std::vector<std::size_t>& solids, const ClashSearch::FineMeshes& fine)
      : result_(result), facet_error_(fine.facet_error) {
    for (const std::size_t i : solids) {
      const PlacedSolid& solid = result.solids[i];
      PlacedBody body = placed_body(*solid.body, solid.placement);
      if (const auto found = fine.of_body.find(solid.body.get()); found != fine.of_body.end()) {
        body.surface.vertices = found->second->faced.mesh.vertices;
        body.surface.triangles = found->second->faced.mesh.triangles;
      } else if (solid.body->route != Route::mesh) {
        continue;
      }
      if (!can_be_sampled(body)) continue;
      bodies_.push_back(std::move(body));
      solids_.push_back(i);
    }
  }

  void add_cutter(const Cutter& cutter) {
    PlacedBody body = placed_body(*cutter.body, cutter.placement);
    if (!can_be_sampled(body)) return;
    body.cuts.emplace();
    for (const std::size_t solid : solids_beneath(result_, cutter.node)) {
      const auto found = std::ranges::lower_bound(solids_, solid);
      if (found == solids_.end() || *found != solid) continue;
      body.cuts->push_back(found - solids_.begin());
      result_.solids[solid].is_cut = true;
    }
    bodies_.push_back(std::move(body));
  }

  void settle(const Settings& settings) {
    const auto has_surface = [](const PlacedBody& body) { return !body.surface.triangles.empty(); };
    // A mesh keeps no surfaces when its bodies are far apart.
    if (bodies_.size() < 2 || std::ranges::none_of(bodies_, has_surface)) return;
    const bool once = result_.rules.overlap == Overlap::once;
    const SharedSpace space = find_shared_space(bodies_, once, settings.sampling_error, settings.progress);
    double errors = 0;
    for (std::size_t i = 0; i < solids_.size(); ++i) {
      if (!space.remainders[i]) continue;
      properties(i).volume = space.remainders[i]->volume;
      properties(i).volume_error += space.remainders[i]->error;
      errors += space.remainders[i]->error;
      PlacedSolid& solid = result_.solids[solids_[i]];
      solid.remainder = {space.remainders[i]->volume.placed(solid.placement.inverse()),
                         space.remainders[i]->error / std::abs(solid.placement.linear().determinant())};
    }
    result_.cancelling_error = std::max(errors - space.error, 0.0);
    add_facet_error();
    if (!space.sharing.empty()) report_shared(space, once);
    if (!space.unchecked.empty()) report_unchecked(space.unchecked, once);
  }

 private:
  Properties& properties(std::size_t body) { return result_.solids[solids_[body]].properties; }

  // To the solids that have lost space, by how much that is.
  void add_facet_error() {
    const auto lost = [&](std::size_t solid) {
      const PlacedSolid& placed = result_.solids[solid];
      return placed.remainder ? std::abs(placed.body->volume.amount - placed.remainder->volume.amount) : 0;
    };
    double all = 0;
    for (const std::size_t solid : solids_) all += lost(solid);
    for (const std::size_t solid : solids_) {
      if (facet_error_ > 0 && all > 0)
        result_.solids[solid].properties.volume_error += facet_error_ * lost(solid) / all;
    }
  }

  std::string names_of(const std::vector<std::uint32_t>& bodies) const {
    std::vector<std::string_view> paths;
    for (const std::uint32_t body : bodies)
      if (body < solids_.size()) paths.emplace_back(result_.solids[solids_[body]].path);
    return list_names(paths);
  }

  void report_shared(const SharedSpace& space, bool once) {
    result_.findings.emplace_back(
        Code::overlap, once ? Severity::note : Severity::warning,
        fmt::format("{} overlap by {}. {}", names_of(space.sharing), volume_in_words(space.shared),
                    once ? "The shared space counts once, for the smaller body."
                         : "Each is counted in full. Use --overlap once to count the shared space once."));
  }

  void report_unchecked(const std::vector<std::uint32_t>& unchecked, bool once) {
    // Any of them may lie wholly within the others.
    for (const std::uint32_t body : unchecked)
      if (once && body < solids_.size()) properties(body).volume_error += properties(body).volume.amount;
    result_.findings.emplace_back(
        Code::overlap_unchecked,
        fmt::format(
            "{} are too many or too finely meshed to be searched for overlaps, and each is counted in "
            "full. Use --select to measure fewer at a time.",
            names_of(unchecked)));
  }

  Result& result_;
  double facet_error_;
  std::vector<PlacedBody> bodies_;   // the solids, then the cutters
  std::vector<std::size_t> solids_;  // of the first bodies, ascending
};

std::vector<std::size_t> solids_to_search(const Result& result, const std::vector<bool>& counted) {
  std::vector<std::size_t> solids;
  for (std::size_t i = 0; i < result.solids.size(); ++i) {
    const PlacedSolid& solid = result.solids[i];
    if (counted[i] && !solid.body->sheet && !solid.is_cut && solid.body->route != Route::given)
      solids.push_back(i);
  }
  return solids;
}

void report_clashes(Result& result) {
  if (result.clashes.empty()) return;
  const Clash& largest = result.clashes.front();
  double all = 0;
  for (const Clash& clash : result.clashes) all += clash.volume;
  const std::string others =
      result.clashes.size() == 1
          ? ""
          : fmt::format(", and with {} that is {}", counted(result.clashes.size() - 1, "more pair"),
                        volume_in_words(all));
  result.findings.emplace_back(
      Code::overlap, Severity::warning,
      fmt::format("{} and {} overlap by about {}{}. Each is counted in full. `massprops clash` lists the "
                  "pairs, and --overlap once counts the shared space once.",
                  largest.first, largest.second, volume_in_words(largest.volume), others));
}

void report_unsearched(Result& result, const std::vector<std::size_t>& solids, ClashEffort effort) {
  if (solids.empty()) return;
  std::vector<std::string_view> paths;
  paths.reserve(solids.size());
  for (const std::size_t solid : solids) paths.emplace_back(result.solids[solid].path);
  const bool is_bounded = effort == ClashEffort::bounded;
  result.findings.emplace_back(
      Code::overlap_unchecked, is_bounded ? Severity::note : Severity::warning,
      fmt::format("{} were not all searched for overlaps. {}", list_names(paths),
                  is_bounded
                      ? "That would take longer than measuring them. `massprops clash` searches them all."
                      : "They are too many, or their triangles are too coarse or missing. Use --select to "
                        "take fewer at a time."));
}

}  // namespace

PlacedBody placed_body(const Body& body, const Placement& placement) {
  const Box own = body.extent.box();
  const double stretch = placement.linear().colwise().norm().maxCoeff();
  PlacedBody placed{.volume = body.volume.placed(placement), .area = body.area * stretch * stretch};
  for (int corner = 0; corner < 8; ++corner)
    placed.box.extend(placement * own.corner(static_cast<Box::CornerType>(corner)));
  // Scenes store their placements in single precision.
  const double size = placed.box.diagonal().norm();
  const double rounding =
      placement.matrix().isIdentity(0) ? 0 : 0x1p-22 * (size + placement.translation().norm());
  placed.surface = {.tolerance = stretch * body.rounding + std::min(rounding, 1e-5 * size),
                    .placement = placement};
  if (body.surface) {
    placed.surface.vertices = body.surface->vertices;
    placed.surface.triangles = body.surface->triangles;
  }
  return placed;
}

void settle_overlaps(Result& result, const std::vector<bool>& counted, const std::vector<Cutter>& cutters,
                     const Settings& settings) {
  if (result.solids.size() + cutters.size() < 2 || (!settings.finds_overlaps && cutters.empty())) return;
  const std::vector<std::size_t> solids = solids_to_search(result, counted);
  const bool once = result.rules.overlap == Overlap::once;
  std::optional<ClashSearch> search;
  ClashSearch::FineMeshes fine;
  const auto is_curved = [&](std::size_t i) { return result.solids[i].body->route != Route::mesh; };
  if ((once || !settings.lists_clashes) && std::ranges::any_of(solids, is_curved)) {
    const ClashEffort effort = once ? ClashEffort::full : ClashEffort::bounded;
    search.emplace(result, solids, effort, settings.progress);
    result.clashes = search->clashes();
    double volume = 0;
    for (const std::size_t solid : solids) volume += result.solids[solid].properties.volume.amount;
    if (once) fine = search->meshes_within(2 * settings.sampling_error * volume);
    if (!once) report_clashes(result);
    report_unsearched(result, search->unchecked(), effort);
  }
  OverlapSettler settler(result, solids, fine);
  for (const Cutter& cutter : cutters) settler.add_cutter(cutter);
  settler.settle(settings);
}

void list_clashes(Result& result, Progress* progress) {
  std::vector<std::size_t> solids = solids_to_search(result, std::vector<bool>(result.solids.size(), true));
  const ClashSearch search(result, solids, ClashEffort::listing, progress);
  std::erase_if(result.findings, [](const Finding& each) {
    return each.code == Code::overlap_unchecked ||
           (each.code == Code::overlap && each.severity == Severity::warning);
  });
  result.clashes = search.clashes();
  if (result.rules.overlap != Overlap::once) report_clashes(result);
  report_unsearched(result, search.unchecked(), ClashEffort::listing);
}

}  // namespace massprops
