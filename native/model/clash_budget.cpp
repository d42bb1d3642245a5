#include "model/clash_budget.hpp"

namespace massprops {
namespace {

// These are fitted to the times of some 200 public STEP and IGES files.
constexpr double work_of_a_process = 4500;  // which even the smallest file takes
constexpr double spent_share =
    0.85;  // of the work of measuring: questions to the true surfaces take the rest
constexpr double work_of_an_instance = 7;
constexpr double work_of_a_facet = 0.5;
constexpr double coarse_meshing_share = 0.55;  // of the work of measuring the same faces
constexpr double coarse_triangles_for_work = 0.3;
constexpr double work_of_a_ray = 0.08;
constexpr double work_of_a_grid = 10;
constexpr double work_of_a_scanned_triangle = 0.04;

double work_of_measuring(const Body& body) {
  if (body.route == Route::mesh) return work_of_a_facet * static_cast<double>(body.facets + 50);
  return body.faces ? body.faces->work() : 0;
}

}  // namespace

ClashBudget::ClashBudget(const Result& result, std::span<const std::size_t> solids)
    : left_(work_of_a_process + work_of_an_instance * static_cast<double>(solids.size())) {
  std::set<const Body*> bodies;
  for (const std::size_t solid : solids) {
    const Body* body = result.solids[solid].body.get();
    if (bodies.insert(body).second) left_ += spent_share * work_of_measuring(*body);
  }
}

bool ClashBudget::pay(std::span<const Meshing, 2> meshes, RayCount count) {
  const auto grids = static_cast<double>(count.grids);
  double cost = work_of_a_ray * count.rays + work_of_a_grid * grids;
  for (const Meshing& mesh : meshes) {
    if (work_of_measuring(*mesh.body) == 0) return false;
    cost += work_of_a_scanned_triangle * (grids + 1) * mesh.triangles;  // and once for the window
    const bool is_twin = &mesh != meshes.data() && mesh.body == meshes[0].body;
    if (!is_twin && !paid_.contains({mesh.body, mesh.level})) cost += mesh.work;
  }
  if (cost > left_) return false;
  left_ -= cost;
  for (const Meshing& mesh : meshes) paid_.emplace(mesh.body, mesh.level);
  return true;
}

Meshing ClashBudget::first_meshing(const Body& body) {
  if (!body.faces) return {&body, 0, static_cast<double>(body.facets), 0};
  return {&body, 0, coarse_triangles_for_work * body.faces->work(),
          coarse_meshing_share * body.faces->work()};
}

}  // namespace massprops
