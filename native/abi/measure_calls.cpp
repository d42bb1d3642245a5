// The C functions that make a result.
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include "abi/c_boundary.hpp"
#include "abi/handle.hpp"
#include "abi/mesh_arrays.hpp"
#include "abi/options.hpp"
#include "abi/properties.hpp"
#include "model/assemble.hpp"
#include "model/mesh_shape.hpp"
#include "model/overlaps.hpp"
#include "model/weigh/materials.hpp"
#include "moments/unit_name.hpp"

namespace massprops::abi {
namespace {

Model model_of_arrays(const massprops_mesh* mesh, std::optional<double> unit) {
  const double metres_per_unit = unit.value_or(1);
  Model model{.format = "mesh arrays", .unit = length_unit_name(metres_per_unit)};
  Part& part = model.parts.emplace_back();
  part.shapes.push_back({make_mesh_shape(copy_polyhedron(mesh), metres_per_unit)});
  const char* const name = read_struct(mesh).name;
  if (name != nullptr) part.name = name;
  model.roots.push_back({.name = part.name.empty() ? "mesh" : ""});
  return model;
}

// A member that is given as numbers leaves its result in `made`.
Member read_member(const massprops_member* pointer, std::deque<Result>& made) {
  const massprops_member given = read_struct(required(pointer, "A member"));
  if ((given.result == nullptr) == (given.properties == nullptr))
    throw WrongCall("A member needs either a result or properties.");
  Member member{.name = given.name != nullptr ? given.name : "",
                .weighing = {.density = read_amount(given.density, "density"),
                             .mass = read_amount(given.mass, "mass")}};
  if (given.material != nullptr && *given.material != 0)
    member.weighing.material = require_material(given.material).name;
  if (given.placement != nullptr) member.placement = read_placement(given.placement, "placement");
  if (given.result != nullptr) {
    member.result = &result_of(given.result);
    return member;
  }
  const Properties properties = read_properties(given.properties);
  if (properties.volume.amount == 0 || properties.mass.amount == 0)
    throw WrongCall("A member's properties need a volume and a mass above zero.");
  member.result = &made.emplace_back(
      result_of_numbers(properties, given.triangles != nullptr ? &result_of(given.triangles) : nullptr));
  return member;
}

}  // namespace
}  // namespace massprops::abi

massprops_status massprops_measure_file(const char* path, const massprops_options* options,
                                        massprops_result** result) {
  using namespace massprops::abi;
  return guarded([&] {
    *required(result, "result") = nullptr;
    return hand_over_result(measure_path(required(path, "path"), read_request(options)), result);
  });
}

massprops_status massprops_measure_bytes(const char* name, const void* bytes, size_t count,
                                         const massprops_options* options, massprops_result** result) {
  using namespace massprops::abi;
  return guarded([&] {
    *required(result, "result") = nullptr;
    massprops::Request request = read_request(options);
    request.content.emplace(std::string(required(static_cast<const char*>(bytes), "bytes"), count));
    return hand_over_result(measure_path(required(name, "name"), request), result);
  });
}

massprops_status massprops_measure_for_section(const char* path, const massprops_options* options,
                                               massprops_result** result) {
  using namespace massprops::abi;
  return guarded([&] {
    *required(result, "result") = nullptr;
    return hand_over_result(measure_for_section(required(path, "path"), read_request(options)), result);
  });
}

massprops_status massprops_measure_mesh(const massprops_mesh* mesh, const massprops_options* options,
                                        massprops_result** result) {
  using namespace massprops;
  return abi::guarded([&] {
    *abi::required(result, "result") = nullptr;
    const Request request = abi::read_request(options);
    const auto model = std::make_shared<const Model>(abi::model_of_arrays(mesh, request.read.unit));
    Result measured;
    within_threads(request, [&] {
      measured = measure_model(model, request.settings, request.weighing);
      if (request.settings.lists_clashes) list_clashes(measured, request.progress.get());
    });
    if (!request.read.unit)
      measured.findings.emplace_back(Code::unit_assumed,
                                     "The arrays were taken to be in metres. To be sure, give their unit.");
    measured.file = model->parts.front().name + model->roots.front().name;
    if (request.progress) request.progress->report(1);
    return abi::hand_over_result(std::move(measured), result);
  });
}

massprops_status massprops_assemble(const char* name, const massprops_member* const* members,
                                    size_t member_count, const massprops_options* options,
                                    massprops_result** result) {
  using namespace massprops;
  return abi::guarded([&] {
    *abi::required(result, "result") = nullptr;
    const Request request = abi::read_request(options);
    std::deque<Result> made;
    std::vector<Member> read;
    for (std::size_t i = 0; i < member_count; ++i)
      read.push_back(abi::read_member(abi::required(members, "members")[i], made));
    Result whole;
    within_threads(request, [&] {
      whole = assemble(name != nullptr ? name : "", read, request.weighing, request.settings);
      if (request.settings.lists_clashes) list_clashes(whole, request.progress.get());
    });
    if (request.progress) request.progress->report(1);
    return abi::hand_over_result(std::move(whole), result);
  });
}

massprops_status massprops_result_from_failure(const char* path, const char* code, const char* message,
                                               massprops_result** result) {
  using namespace massprops;
  return abi::guarded([&] {
    *abi::required(result, "result") = nullptr;
    Result failure = refused_result(
        Finding::named(abi::required(code, "code"), Severity::error, abi::required(message, "message")));
    failure.file = abi::required(path, "path");
    return abi::hand_over_result(std::move(failure), result);
  });
}
