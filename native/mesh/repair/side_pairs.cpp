#include "mesh/repair/side_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace massprops {
namespace {

// The n-th triangle that runs up a side is paired with the n-th that runs down it.
class CrowdedSide {
 public:
  // Nothing for the first pair.
  std::optional<std::uint32_t> vertex_for(std::uint32_t from, std::uint32_t to, std::vector<Vec3>& vertices) {
    const std::size_t pair = uses_[from < to ? 1 : 0]++;
    if (pair == 0) return std::nullopt;
    if (pair > added_.size()) {
      // Steps of the golden ratio never repeat, and miss the round places where other vertices lie.
      const double share = 0.1 + 0.8 * std::fmod(std::numbers::phi * static_cast<double>(pair), 1.0);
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

std::optional<std::size_t> place_among(std::span<const UnpairedSides::Side> sides, const Triangle& triangle,
                                       int side) {
  const auto [low, high] = std::minmax(triangle[side], triangle[(side + 1) % 3]);
  const UnpairedSides::Side wanted{low, high};
  const auto found = std::ranges::lower_bound(sides, wanted);
  if (found == sides.end() || *found != wanted) return std::nullopt;
  return found - sides.begin();
}

// Splitting both triangles of a fin would only give it another crowded side.
std::vector<bool> find_fins(std::span<const UnpairedSides::Side> crowded, Fins dropped,
                            const FacedMesh& faced) {
  std::vector<bool> is_fin(faced.mesh.triangles.size());
  std::multimap<Triangle, std::size_t> single;
  std::size_t next = 0;
  for (const FacedMesh::Face& face : faced.faces) {
    if (dropped == Fins::within_a_face) single.clear();
    for (; next < face.end; ++next) {
      Triangle triangle = faced.mesh.triangles[next];
      if (!place_among(crowded, triangle, 0) && !place_among(crowded, triangle, 1) &&
          !place_among(crowded, triangle, 2))
        continue;
      std::rotate(triangle.begin(), std::ranges::min_element(triangle), triangle.end());
      const auto back = single.find({triangle[0], triangle[2], triangle[1]});
      if (back == single.end()) {
        single.emplace(triangle, next);
      } else {
        is_fin[next] = is_fin[back->second] = true;
        single.erase(back);
      }
    }
  }
  return is_fin;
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

void separate_crowded_sides(std::span<const UnpairedSides::Side> crowded, Fins dropped, FacedMesh& faced) {
  if (crowded.empty()) return;
  const std::vector<bool> is_fin = find_fins(crowded, dropped, faced);
  std::vector<CrowdedSide> sides(crowded.size());
  std::vector<Triangle> triangles;
  std::size_t next = 0;
  for (FacedMesh::Face& face : faced.faces) {
    for (; next < face.end; ++next) {
      if (is_fin[next]) continue;
      const Triangle whole = faced.mesh.triangles[next];
      triangles.push_back(whole);
      for (int i = 0; i < 3; ++i) {
        const std::uint32_t from = whole[i];
        const std::uint32_t to = whole[(i + 1) % 3];
        const std::optional<std::size_t> side = place_among(crowded, whole, i);
        if (const auto between = side ? sides[*side].vertex_for(from, to, faced.mesh.vertices) : std::nullopt)
          split_side(from, to, *between, triangles);
      }
    }
    face.end = triangles.size();
  }
  faced.mesh.triangles = std::move(triangles);
}

}  // namespace massprops
