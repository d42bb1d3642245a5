#include "brep/triangulate/side_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace massprops::brep {
namespace {

// The n-th triangle that runs up a side is paired with the n-th that runs down it.
class CrowdedSide {
 public:
  // Nothing for the first pair.
  std::optional<std::uint32_t> vertex_for(std::uint32_t from, std::uint32_t to, std::vector<Vec3>& vertices) {
    const std::size_t pair = uses_[from < to ? 1 : 0]++;
    if (pair == 0) return std::nullopt;
    if (pair > added_.size()) {
      const double share = 1 / (1 + static_cast<double>(pair));
      const Vec3 point = (1 - share) * vertices[std::min(from, to)] + share * vertices[std::max(from, to)];
      added_.push_back(static_cast<std::uint32_t>(vertices.size()));
      vertices.push_back(point);
    }
    return added_[pair - 1];
  }

 private:
  std::array<std::size_t, 2> uses_{};
  std::vector<std::uint32_t> added_;
};

// Of the last triangles, cuts the one that has this side.
void split_side(std::uint32_t from, std::uint32_t to, std::uint32_t between,
                std::vector<Triangle>& triangles) {
  Triangle& whole = *std::find_if(triangles.rbegin(), triangles.rend(), [&](const Triangle& each) {
    return std::ranges::count(each, from) + std::ranges::count(each, to) == 2;
  });
  Triangle other_part = whole;
  std::ranges::replace(whole, from, between);
  std::ranges::replace(other_part, to, between);
  triangles.push_back(other_part);
}

}  // namespace

UnpairedSides::UnpairedSides(const TriangleMesh& mesh) {
  // The sides are listed by their lower vertex. Each entry has the higher one, and a bit for the way.
  std::vector<std::size_t> ends(mesh.vertices.size() + 1);
  for (const Triangle& triangle : mesh.triangles)
    for (int i = 0; i < 3; ++i) ++ends[std::min(triangle[i], triangle[(i + 1) % 3]) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<std::uint32_t> entries(ends.back());
  for (const Triangle& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      const auto [low, high] = std::minmax(triangle[i], triangle[(i + 1) % 3]);
      entries[ends[low]++] = high << 1U | (low == triangle[i] ? 1U : 0U);
    }
  }
  auto entry = entries.begin();
  for (std::uint32_t low = 0; low < mesh.vertices.size(); ++low) {
    const auto end = entries.begin() + static_cast<std::ptrdiff_t>(ends[low]);
    std::sort(entry, end);
    while (entry != end) {
      const std::uint32_t high = *entry >> 1U;
      const auto first = entry;
      int rising = 0;
      for (; entry != end && *entry >> 1U == high; ++entry) rising += (*entry & 1U) != 0 ? 1 : -1;
      if (entry - first > 2) crowded.push_back({low, high});
      if (rising != 0)
        open.insert(open.end(), std::abs(rising), rising > 0 ? Side{low, high} : Side{high, low});
    }
  }
}

void close_rims(std::span<const UnpairedSides::Side> open, FacedMesh& faced) {
  std::vector<Triangle>& triangles = faced.mesh.triangles;
  std::multimap<std::uint32_t, std::uint32_t> onward;
  for (const auto& [from, to] : open) onward.emplace(to, from);
  while (!onward.empty()) {
    const std::uint32_t first = onward.begin()->first;
    for (auto side = onward.begin(); side != onward.end();) {
      const auto [from, to] = *side;
      onward.erase(side);
      if (from != first && to != first) triangles.push_back({first, from, to});
      side = to == first ? onward.end() : onward.find(to);
    }
  }
  faced.faces.back().end = triangles.size();
}

void separate_crowded_sides(std::span<const UnpairedSides::Side> crowded, FacedMesh& faced) {
  if (crowded.empty()) return;
  std::vector<CrowdedSide> sides(crowded.size());
  std::vector<Triangle> triangles;
  std::size_t next = 0;
  for (FacedMesh::Face& face : faced.faces) {
    for (; next < face.end; ++next) {
      const Triangle whole = faced.mesh.triangles[next];
      triangles.push_back(whole);
      for (int i = 0; i < 3; ++i) {
        const std::uint32_t from = whole[i];
        const std::uint32_t to = whole[(i + 1) % 3];
        const auto found =
            std::ranges::equal_range(crowded, UnpairedSides::Side{std::min(from, to), std::max(from, to)});
        if (found.empty()) continue;
        if (const auto between =
                sides[found.begin() - crowded.begin()].vertex_for(from, to, faced.mesh.vertices))
          split_side(from, to, *between, triangles);
      }
    }
    face.end = triangles.size();
  }
  faced.mesh.triangles = std::move(triangles);
}

}  // namespace massprops::brep
