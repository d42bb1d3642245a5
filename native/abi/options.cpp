#include "abi/options.hpp"

#include <cmath>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "abi/c_boundary.hpp"
#include "model/weigh/materials.hpp"
#include "read/3mf/print_profile.hpp"
#include "read/assign/assignment_file.hpp"

namespace massprops::abi {
namespace {

using RowsOfPlacement = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;

template <typename Choice>
Choice read_choice(std::int32_t value, Choice last, const char* name) {
  if (value < 0 || value > static_cast<std::int32_t>(last))
    throw WrongCall(fmt::format("{} is {}, which is none of its constants.", name, value));
  return static_cast<Choice>(value);
}

std::shared_ptr<Progress> read_callbacks(const massprops_options& options) {
  if (options.progress == nullptr && options.cancel == nullptr) return nullptr;
  std::function<void(double)> on_progress;
  std::function<bool()> wants_cancel;
  if (options.progress != nullptr)
    on_progress = [options](double done) { options.progress(done, options.context); };
  if (options.cancel != nullptr) wants_cancel = [options] { return options.cancel(options.context) != 0; };
  return std::make_shared<Progress>(on_progress, wants_cancel);
}

Placement read_frame(const double* rows) {
  Placement frame = read_placement(rows, "frame");
  const Mat3 axes = frame.linear();
  if (!(axes.transpose() * axes).isIdentity(1e-5) || axes.determinant() < 0)
    throw WrongCall("The frame's axes must be of unit length, at right angles and right-handed.");
  return frame;
}

std::optional<Printing> read_printing(const massprops_options& options) {
  const bool has_project = options.slicer_project != nullptr && *options.slicer_project != 0;
  const bool has_up = !read_vector(options.up, "up").isZero(0);
  const double walls = read_amount(options.walls, "walls");
  const double skin = read_amount(options.skin, "skin");
  const double infill = read_amount(options.infill, "infill");
  if (has_project && walls + skin + infill > 0)
    throw WrongCall("Give either a slicer's project, or the walls, skin and infill.");
  if (!has_project && walls == 0) {
    if (has_up || skin + infill > 0) throw WrongCall("A printed part needs the thickness of its walls too.");
    return std::nullopt;
  }
  if (infill > 1) throw WrongCall("The infill cannot be more than 100 %.");
  Printing printing = has_project ? read_print_profile(options.slicer_project)
                                  : Printing{walls, skin > 0 ? skin : walls, skin > 0 ? skin : walls, infill};
  if (has_up) printing.up = read_direction(options.up, "up");
  return printing;
}

Weighing read_weighing(const massprops_options& options) {
  Weighing weighing;
  weighing.density = read_amount(options.density, "density");
  weighing.mass = read_amount(options.mass, "mass");
  if (options.material != nullptr && *options.material != 0)
    weighing.material = require_material(options.material).name;
  for (std::size_t i = 0; i < options.select_count; ++i)
    weighing.select.emplace_back(required(required(options.select, "select")[i], "A name in select"));
  weighing.printing = read_printing(options);
  if (options.frame != nullptr) weighing.frame = read_frame(options.frame);
  if (options.frame_part != nullptr) weighing.frame_part = options.frame_part;
  const bool has_file = options.assign_file != nullptr && *options.assign_file != 0;
  const std::string_view worksheet = options.worksheet != nullptr ? options.worksheet : "";
  if (has_file && options.assign_text != nullptr)
    throw WrongCall("Give assign_file or assign_text, not both.");
  if (!has_file && !worksheet.empty())
    throw WrongCall("A worksheet is named, but no workbook. Give it with --assign.");
  if (has_file) read_assignment_file(options.assign_file, worksheet, weighing);
  if (options.assign_text != nullptr) read_assignment_text(options.assign_text, weighing);
  if (weighing.prints_any() && (options.hull != 0 || options.shell_thickness > 0))
    throw WrongCall("A hull or a thin shell cannot be weighed as printed.");
  return weighing;
}

}  // namespace

Request read_request(const massprops_options* options) {
  const massprops_options given = read_struct(options);
  if (given.threads < 0) throw WrongCall("threads cannot be negative.");
  Request request{
      .weighing = read_weighing(given), .threads = given.threads, .progress = read_callbacks(given)};
  request.settings = {.method = read_choice(given.method, Method::mesh, "method"),
                      .reader = read_choice(given.reader, Reader::occt, "reader"),
                      .deflection = read_amount(given.deflection, "deflection"),
                      .cap_holes = given.cap_holes != 0,
                      .shell_thickness = read_amount(given.shell_thickness, "shell_thickness"),
                      .keep_surface = given.keep_surfaces != 0,
                      .progress = request.progress.get(),
                      .rules = {read_choice(given.overlap, Overlap::full, "overlap"),
                                read_choice(given.nested, Nested::solid, "nested")},
                      .hull = given.hull != 0};
  if (read_amount(given.max_error, "max_error") > 0) request.settings.max_error = given.max_error;
  request.settings.finds_overlaps = given.skip_overlaps == 0;
  request.settings.lists_clashes = given.clashes != 0;
  if (request.settings.lists_clashes) request.settings.keep_surface = true;
  request.settings.angle = read_amount(given.facet_angle, "facet_angle");
  if (given.facet_angle > 0 && (given.facet_angle < 0.005 || given.facet_angle > 1))
    throw WrongCall(
        "The angle between facets must be from 0.3 to 57 degrees. Without a unit it is in radians.");
  if (given.refuse_holes != 0) request.settings.max_error = 0;
  if (read_amount(given.unit, "unit") > 0) request.read.unit = given.unit;
  request.read.allow_outside_references = given.allow_outside_references != 0;
  request.read.progress = request.progress.get();
  return request;
}

Placement read_placement(const double* rows, const char* name) {
  Placement placement = Placement::Identity();
  placement.affine() = Eigen::Map<const RowsOfPlacement>(required(rows, name));
  if (!placement.matrix().allFinite())
    throw WrongCall(fmt::format("{} has an entry that is not finite.", name));
  return placement;
}

void write_placement(const Placement& placement, double* rows) {
  RowsOfPlacement::Map(rows) = placement.affine();
}

Vec3 read_vector(const double* values, const char* name) {
  Vec3 vector = Vec3::Map(required(values, name));
  if (!vector.allFinite()) throw WrongCall(fmt::format("{} has a value that is not finite.", name));
  return vector;
}

Vec3 read_direction(const double* values, const char* name) {
  const Vec3 vector = read_vector(values, name);
  if (vector.isZero(0)) throw WrongCall(fmt::format("{} is zero, so it points nowhere.", name));
  return vector.stableNormalized();
}

double read_amount(double value, const char* name) {
  if (!std::isfinite(value) || value < 0)
    throw WrongCall(fmt::format("{} is {}. It must be finite, and cannot be negative.", name, value));
  return value;
}

}  // namespace massprops::abi
