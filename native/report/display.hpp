// Numbers and units as people read them, for the table and the page.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "model/result.hpp"
#include "report/report.hpp"

namespace massprops {

struct DisplayUnit {
  std::string name;  // "mm", "kg·m²"
  double size = 1;   // in SI
};

struct DisplayUnits {
  DisplayUnit length, area, volume, mass, density, inertia;
};

// Of the solids that could be measured.
Box overall_box(const Result& result);

// The automatic system suits the model's size and mass, and follows a file that is in inches.
DisplayUnits display_units(const Result& result, UnitSystem system);

// Six significant digits, with an exponent only for the very large and the very small. A value that is mere
// rounding beside `scale` shows as 0.
std::string show_number(double value, double scale = 0);
// `value` and `scale` are in SI. The first gives the bare number, the second "12.5 mm".
std::string show_in(double value, const DisplayUnit& unit, double scale = 0);
std::string show_quantity(double value, const DisplayUnit& unit, double scale = 0);
// "(1, 2, 3) mm"
std::string show_point(const Vec3& point, const DisplayUnit& unit, double scale = 0);
// "( 0.707, -0.707,  0.000)", always of one width.
std::string show_direction(const Vec3& direction, int decimals);
// "the axis through (0, 0, 5) mm along (0, 0, 1)"
std::string show_axis(const ReportAxis& axis, const DisplayUnit& length);
// "120 × 80 × 45 mm"
std::string show_size(const Box& box, const DisplayUnit& unit);
// "± 0.0012 mm³", rounded up to two digits.
std::string show_error(double error, const DisplayUnit& unit);
// The bare number, with no digit that `error` makes meaningless.
std::string show_within(double value, double error, const DisplayUnit& unit, double scale = 0);
// " ± 0.3", or nothing where the error is too small to show in the six digits of `value`.
std::string show_bar(double value, double error, const DisplayUnit& unit);
// "12.5 ± 0.3 g"
std::string show_measured(double value, double error, const DisplayUnit& unit);
// With its bar, if that shows beside the model's `size`.
std::string show_centre(const Properties& total, double size, const DisplayUnit& unit);
double inertia_error_about(const Properties& total, const Vec3& point);
// "12.5 %" for 0.125.
std::string show_share(double share);

// The tensor with the signs that the options ask for, and the sentence that says which those are.
Mat3 shown_inertia(const Mat3& inertia, const ReportOptions& options);
std::string_view sign_convention(const ReportOptions& options);
// xx, yy, zz, xy, xz, yz
std::array<double, 6> distinct_entries(const Mat3& tensor);

// "steel, 7850 kg/m³ (file)": what a solid is made of, and who said so.
std::string show_material(const PlacedSolid& solid, const DisplayUnits& units);
// The sentence that says which densities were assumed, if any were.
std::optional<std::string> assumed_density_notice(const Result& result);

}  // namespace massprops
