#include "report/display.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/weigh/materials.hpp"
#include "moments/units.hpp"

namespace massprops {
namespace {

DisplayUnits units_from(const DisplayUnit& length, const DisplayUnit& mass, const DisplayUnit& density) {
  const double square = length.size * length.size;
  return {.length = length,
          .area = {length.name + "²", square},
          .volume = {length.name + "³", square * length.size},
          .mass = mass,
          .density = density,
          .inertia = {fmt::format("{}·{}²", mass.name, length.name), mass.size * square}};
}

DisplayUnits metric_units_to_suit(const Result& result) {
  const double size = overall_box(result).diagonal().maxCoeff();
  double mass = 0;
  for (const PlacedSolid& solid : result.solids) mass += solid.properties.mass.amount;
  for (const PointMass& point : result.point_masses) mass += point.mass;
  const DisplayUnit length = size <= 0 || size >= 3 ? DisplayUnit{"m", 1}
                             : size < 2e-4          ? DisplayUnit{"µm", 1e-6}
                                                    : DisplayUnit{"mm", 1e-3};
  const DisplayUnit weight = mass >= 1 || size >= 3 ? DisplayUnit{"kg", 1}
                             : mass >= 1e-4         ? DisplayUnit{"g", 1e-3}
                             : mass >= 1e-7         ? DisplayUnit{"mg", 1e-6}
                                                    : DisplayUnit{"µg", 1e-9};
  DisplayUnits units = units_from(length, weight, {"kg/m³", 1});
  if (size >= 0.25 && size < 3) {  // millimetres would give long strings of digits
    units.area = {"cm²", 1e-4};
    units.volume = {"cm³", 1e-6};
    units.inertia = mass >= 1 ? DisplayUnit{"kg·m²", 1} : DisplayUnit{"g·cm²", 1e-7};
  }
  return units;
}

std::string with_digits(double value, int digits) {
  const double size = std::abs(value);
  std::string text = size >= 1e6 && size < 1e9 && digits < 10 ? fmt::format("{:.0f}", value)
                                                              : fmt::format("{:.{}g}", value, digits);
  if (const std::size_t exponent = text.find('e');
      exponent != std::string::npos) {  // e-05 as e-5, e+09 as e9
    if (text[exponent + 2] == '0') text.erase(exponent + 2, 1);
    if (text[exponent + 1] == '+') text.erase(exponent + 1, 1);
  }
  return text;
}

// The place of the last digit that is worth showing: that of the error's first, or its second after a 1 or
// a 2.
double last_digit_of(double error) { return std::pow(10, std::floor(std::log10(error / 3))); }

bool bar_shows(double value, double error) {
  return std::isnormal(error) && error >= 0.5 * std::pow(10, std::floor(std::log10(std::abs(value))) - 5);
}

std::string down_to_digit(double value, double digit) {
  const double rounded = std::round(value / digit) * digit + 0.0;
  const int decimals = static_cast<int>(std::max(0.0, -std::round(std::log10(digit))));
  return decimals > 7 || std::abs(rounded) >= 1e9 ? with_digits(rounded, 9)
                                                  : fmt::format("{:.{}f}", rounded, decimals);
}

}  // namespace

Box overall_box(const Result& result) {
  Box box;
  for (const PlacedSolid& solid : result.solids) box.extend(solid.properties.box);
  return box.isEmpty() ? Box(Vec3::Zero()) : box;
}

DisplayUnits display_units(const Result& result, UnitSystem system) {
  const bool in_inches = result.model->unit == "in" || result.model->unit == "ft";
  if (system == UnitSystem::ips || (system == UnitSystem::automatic && in_inches)) {
    return units_from({"in", metres_per_inch}, {"lb", kilograms_per_pound},
                      {"lb/in³", kilograms_per_pound / std::pow(metres_per_inch, 3)});
  }
  if (system == UnitSystem::mmgs) return units_from({"mm", 1e-3}, {"g", 1e-3}, {"g/mm³", 1e6});
  if (system == UnitSystem::si) return units_from({"m", 1}, {"kg", 1}, {"kg/m³", 1});
  return metric_units_to_suit(result);
}

std::string show_number(double value, double scale) {
  if (value == 0 || std::abs(value) < 1e-7 * scale) return "0";
  // Far from the origin, six digits would not tell where in the part a point is.
  const double beyond =
      std::isfinite(value) && scale > 0 ? std::floor(std::log10(std::abs(value) / scale)) : 0;
  return with_digits(
      value, static_cast<int>(std::clamp(6 + (beyond < -1 ? beyond + 2 : std::max(beyond, 0.0)), 2.0, 15.0)));
}

std::string show_in(double value, const DisplayUnit& unit, double scale) {
  return show_number(value / unit.size, scale / unit.size);
}

std::string show_quantity(double value, const DisplayUnit& unit, double scale) {
  return fmt::format("{} {}", show_in(value, unit, scale), unit.name);
}

std::string show_point(const Vec3& point, const DisplayUnit& unit, double scale) {
  return fmt::format("({}, {}, {}) {}", show_in(point.x(), unit, scale), show_in(point.y(), unit, scale),
                     show_in(point.z(), unit, scale), unit.name);
}

std::string show_direction(const Vec3& direction, int decimals) {
  const auto entry = [&](int axis) {
    const bool rounds_to_zero = std::abs(direction[axis]) <= 0.5 * std::pow(10, -decimals);
    return fmt::format("{: .{}f}", rounds_to_zero ? 0 : direction[axis], decimals);
  };
  return fmt::format("({}, {}, {})", entry(0), entry(1), entry(2));
}

std::string show_axis(const ReportAxis& axis, const DisplayUnit& length) {
  return fmt::format("the axis through {} along {}", show_point(axis.point, length),
                     trim(show_point(axis.direction, {}, 1)));
}

std::string show_size(const Box& box, const DisplayUnit& unit) {
  const Vec3 size = box.isEmpty() ? Vec3::Zero() : Vec3(box.sizes() / unit.size);
  const auto edge = [&](int axis) { return with_digits(size[axis], size[axis] >= 1e4 ? 6 : 4); };
  return fmt::format("{} × {} × {} {}", edge(0), edge(1), edge(2), unit.name);
}

std::string show_error(double error, const DisplayUnit& unit) {
  const double value = error / unit.size;
  const double step = std::pow(10, std::floor(std::log10(value)) - 1);
  const double rounded_up = std::isnormal(step) ? std::ceil(value / step * (1 - 1e-12)) * step : value;
  return std::string(trim(fmt::format("± {} {}", with_digits(rounded_up, 6), unit.name)));
}

std::string show_within(double value, double error, const DisplayUnit& unit, double scale) {
  const double bar = error / unit.size;
  if (!bar_shows((scale > 0 ? scale : value) / unit.size, bar)) return show_in(value, unit, scale);
  return down_to_digit(value / unit.size, last_digit_of(bar));
}

std::string show_bar(double value, double error, const DisplayUnit& unit) {
  const double bar = error / unit.size;
  if (!bar_shows(value / unit.size, bar)) return "";
  const double digit = last_digit_of(bar);
  return " ± " + down_to_digit(std::ceil(bar / digit * (1 - 1e-6)) * digit, digit);
}

std::string show_measured(double value, double error, const DisplayUnit& unit) {
  return fmt::format("{}{} {}", show_within(value, error, unit), show_bar(value, error, unit), unit.name);
}

std::string show_centre(const Properties& total, double size, const DisplayUnit& unit) {
  const auto along = [&](int axis) {
    return show_within(total.mass.centre[axis], total.center_error, unit, size);
  };
  return fmt::format("({}, {}, {}){} {}", along(0), along(1), along(2),
                     show_bar(size > 0 ? size : total.mass.centre.norm(), total.center_error, unit),
                     unit.name);
}

// By the parallel-axis theorem, from the errors of the mass and the centre.
double inertia_error_about(const Properties& total, const Vec3& point) {
  const double arm = (total.mass.centre - point).norm();
  const double shift = total.center_error;
  return total.inertia_error +
         std::numbers::sqrt2 * (total.mass_error * arm * arm +
                                (total.mass.amount + total.mass_error) * (2 * arm + shift) * shift);
}

std::string show_share(double share) {
  return share > 0 && share < 5e-4 ? "< 0.1 %" : fmt::format("{:.1f} %", 100 * share);
}

Mat3 shown_inertia(const Mat3& inertia, const ReportOptions& options) {
  Mat3 shown = options.positive_products ? Mat3(-inertia) : inertia;
  shown.diagonal() = inertia.diagonal();
  return shown;
}

std::array<double, 6> distinct_entries(const Mat3& tensor) {
  return {tensor(0, 0), tensor(1, 1), tensor(2, 2), tensor(0, 1), tensor(0, 2), tensor(1, 2)};
}

std::string_view sign_convention(const ReportOptions& options) {
  return options.positive_products ? "Products of inertia are positive, Ixy = +∫xy dm, as in SolidWorks' "
                                     "dialog. Negate them for a tensor or URDF."
                                   : "Products of inertia are tensor entries, Ixy = -∫xy dm, as in URDF.";
}

std::string show_material(const PlacedSolid& solid, const DisplayUnits& units) {
  return fmt::format("{}{}{} ({})", printable(solid.material), solid.material.empty() ? "" : ", ",
                     show_quantity(solid.density, units.density), name_of(solid.density_source));
}

std::optional<std::string> assumed_density_notice(const Result& result) {
  const auto count = static_cast<std::size_t>(
      std::ranges::count(result.solids, DensitySource::assumed, &PlacedSolid::density_source));
  if (count == 0) return std::nullopt;
  const std::string which = count == result.solids.size()
                                ? ""
                                : fmt::format(" for {} of {}", count, counted(result.solids.size(), "solid"));
  return fmt::format("A density of {} kg/m³ was assumed{}.", assumed_density, which);
}

}  // namespace massprops
