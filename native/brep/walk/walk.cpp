#include "brep/walk/walk.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "brep/unsettled.hpp"
#include "brep/walk/curved_support.hpp"
#include "brep/walk/face_senses.hpp"
#include "brep/walk/hole_caps.hpp"

namespace massprops::brep {

Walk::Walk(const Boundary& boundary, std::vector<FaceGroup> groups, FaceRole role, const Settings& settings)
    : boundary_(boundary),
      role_(role),
      settings_(settings),
      anchor_(box_of_edges(boundary).center()),
      regions_(boundary.faces.size()),
      bulges_(boundary.faces.size()),
      sums_(boundary.faces.size()),
      has_support_(boundary.edges.size()) {
  if (boundary.faces.empty()) throw Unsettled("it has no faces");
  for (FaceGroup& group : groups) shells_.push_back({std::move(group)});
  for_each_index(regions_.size(), 4, [&](std::size_t i) {
    throw_if_cancelled(settings_.progress);
    regions_[i] = find_region(boundary_.faces[i], boundary_.edges, anchor_);
    bulges_[i].emplace(regions_[i]);
  });
  find_extents();
  for_each_index(regions_.size(), 4, [&](std::size_t i) {
    throw_if_cancelled(settings_.progress);
    sums_[i] = integrate(*regions_[i].surface.chart, regions_[i].region, frame_);
  });
}

std::vector<std::size_t> Walk::contrary() const {
  return contrary_faces({boundary_, regions_, sums_, frame_});
}

Walked Walk::finish() && {
  Walked walked;
  walked.measurement.findings = check_senses({boundary_, regions_, sums_, frame_});
  if (is_sheet()) {
    Body& body = walked.measurement.bodies.emplace_back(sheet_body(sums_, settings_.shell_thickness, frame_));
    walked.faces.emplace_back();
    for (const WalkedShell& shell : shells_) {
      list_faces(shell, false, walked.faces.back());
      body.extent.add(exact_extent(shell));
    }
  } else {
    add_solids(walked);
  }
  for (Body& body : walked.measurement.bodies) body.route = Route::direct;
  return walked;
}

void Walk::find_extents() {
  Extent all;
  std::vector<bool> seen(boundary_.edges.size());
  for (WalkedShell& shell : shells_) {
    for (const std::size_t face : shell.group.faces) {
      for_each_use(boundary_.faces[face], [&](const EdgeUse& use) {
        if (!seen[use.edge]) boundary_.edges[use.edge].add_to(shell.extent);
        seen[use.edge] = true;
      });
    }
    for (const std::size_t face : shell.group.faces) bulges_[face]->add_to(regions_[face], shell.extent);
    all.add(shell.extent);
  }
  const Box box = all.box();
  frame_ = {box.center(), box.diagonal().norm() / 2, is_sheet() ? Integrand::sheet : Integrand::volume};
  if (box.isEmpty() || !std::isnormal(frame_.size)) throw Unsettled("it has no size");
}

void Walk::sum_faces(WalkedShell& shell) const {
  for (const std::size_t face : shell.group.faces) {
    shell.sums.add_face(sums_[face]);
    shell.gaps.add(regions_[face].gaps);
  }
  if (shell.group.unpaired_edges.empty()) return;
  const HoleCaps caps = cap_rims(boundary_, shell.group.unpaired_edges, frame_);
  shell.sums.add_face(caps.sums);
  shell.cap_area = caps.sums.area();
  shell.hole_error = caps.error;
}

void Walk::require_closed(WalkedShell& shell, double largest_volume) const {
  // Samples may miss the widest part of a gap, so there is room to spare. A face walked wrongly leaves more.
  const auto explained = [&] {
    return 1e-8 * shell.sums.area() + 20 * shell.gaps.area / (frame_.size * frame_.size) +
           shell.gaps.widest / frame_.size;
  };
  const double closure = shell.sums.closure_error();
  if (closure > explained()) {
    EdgeGaps gaps{.widest = shell.gaps.widest};
    for (const std::size_t face : shell.group.faces) {
      const Tracing tracing{*regions_[face].surface.chart, boundary_.edges, frame_.size, anchor_};
      for (const std::vector<TracedEdge>& loop : regions_[face].loops)
        for (const TracedEdge& edge : loop) gaps.add(gaps_between_samples(tracing, edge));
    }
    shell.gaps = gaps;
  }
  const double volume = std::abs(shell.sums.volume());
  const double error = closure + shell.sums.sums().error;
  const auto give_up = [&](const char* cause) {
    Unsettled unsettled(cause);
    const double cube = std::pow(frame_.size, 3);
    if (shells_.size() == 1) unsettled.estimate = {volume * cube, (3 * error + explained()) * cube};
    throw unsettled;  // NOLINT(misc-throw-by-value-catch-by-reference)
  };
  constexpr double quadrature_floor = 1e-10;  // which matters to a void that is tiny beside its solid
  if (!(shell.gaps.widest < 0.02 * frame_.size)) give_up("an edge lies far from its face");
  if (!(error <= explained() + 1e-5 * volume + quadrature_floor) || !(error < 0.05 * largest_volume))
    give_up("its faces do not close");
  if (!(volume > 1e-13 * shell.sums.area())) throw Unsettled("it encloses no volume");
}

// The volume that strips across the gaps would add. The closure tests miss it when the gaps are symmetric.
double Walk::gap_volume(const WalkedShell& shell) const {
  return std::abs(shell.gaps.flux + shell.gaps.normal_sum.dot(anchor_ - frame_.origin)) / 3;
}

void Walk::add_solids(Walked& walked) {
  for (WalkedShell& shell : shells_) sum_faces(shell);
  // Most of what such a surface would enclose, it would enclose with caps.
  std::erase_if(shells_, [&](const WalkedShell& shell) {
    if (shell.cap_area <= 0.7 * (shell.sums.area() - shell.cap_area)) return false;
    walked.sheet_faces += shell.group.faces.size();
    walked.sheet_volume += std::abs(shell.sums.volume()) * std::pow(frame_.size, 3);
    return true;
  });
  // A face without area may have been sewn to itself. It holds less than the rounding of the others' volume.
  double all_area = 0;
  for (const WalkedShell& shell : shells_) all_area += shell.sums.area();
  std::erase_if(shells_, [&](const WalkedShell& shell) { return shell.sums.area() < 1e-14 * all_area; });
  if (shells_.empty()) return;
  const WalkedShell& largest = *std::ranges::max_element(
      shells_, {}, [](const WalkedShell& each) { return std::abs(each.sums.volume()); });
  for (WalkedShell& shell : shells_) require_closed(shell, std::abs(largest.sums.volume()));
  if (largest.sums.volume() < 0 && !boundary_.faces.front().trimmed_area) {
    const Finding finding = inside_out(regions_);
    if (role_ == FaceRole::solid) walked.measurement.findings.push_back(finding);
  }
  nest_walked_shells(shells_, regions_, role_, settings_.progress);
  for (std::size_t i = 0; i < shells_.size(); ++i)
    if (!shells_[i].is_cavity) add_body(i, walked);
}

void Walk::add_body(std::size_t outer, Walked& walked) {
  std::vector<ShellSums> cavities;
  std::vector<WalkedFace>& faces = walked.faces.emplace_back();
  double gaps = 0;
  double widest_gap = 0;
  double holes = 0;
  const auto take = [&](const WalkedShell& shell) {
    gaps += gap_volume(shell) + shell.gaps.area * shell.gaps.widest;
    widest_gap = std::max(widest_gap, shell.gaps.widest);
    holes += shell.hole_error * std::pow(frame_.size, 3);
    list_faces(shell, (shell.sums.volume() < 0) != shell.is_cavity, faces);
  };
  take(shells_[outer]);
  for (const WalkedShell& shell : shells_) {
    if (shell.container != outer) continue;
    cavities.push_back(shell.sums);
    take(shell);
  }
  Body& body = walked.measurement.bodies.emplace_back(solid_body(shells_[outer].sums, cavities, frame_));
  if (!(body.volume.amount > body.volume_error)) throw Unsettled("its cavities leave no volume");
  body.volume_error += gaps + holes;
  body.extent = exact_extent(shells_[outer]);
  body.rounding = widest_gap;
  walked.hole_error += holes;
}

void Walk::list_faces(const WalkedShell& shell, bool turned, std::vector<WalkedFace>& faces) const {
  for (const std::size_t face : shell.group.faces) {
    const Chart& chart = *regions_[face].surface.chart;
    faces.push_back(
        {face, sums_[face].area() >= 0, turned,
         (chart.parameter_axis(0).straight ? 1 : 0) + (chart.parameter_axis(1).straight ? 1 : 0)});
  }
}

// Uses up the regions of the shell's faces.
Extent Walk::exact_extent(const WalkedShell& shell) {
  auto support = std::make_shared<CurvedSupport>();
  for (const std::size_t face : shell.group.faces) {
    for_each_use(boundary_.faces[face], [&](const EdgeUse& use) {
      if (!has_support_[use.edge]) support->add_edge(boundary_.edges[use.edge]);
      has_support_[use.edge] = true;
    });
    support->add_face(regions_[face], std::move(*bulges_[face]));
  }
  Extent extent = shell.extent;
  extent.add(std::move(support));
  return extent;
}

}  // namespace massprops::brep
