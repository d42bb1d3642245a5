#include "report/text/table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <vector>

#include <fmt/format.h>

#include "base/text.hpp"
#include "report/display.hpp"
#include "report/text/columns.hpp"
#include "report/text/table_parts.hpp"

namespace massprops {
namespace {

std::string routes_taken(const Result& result) {
  constexpr std::array phrases = {"integrated exactly", "built by OpenCASCADE and integrated exactly",
                                  "triangulated", "of flat faces", "given as numbers"};
  std::map<Route, std::size_t> counts;
  for (const PlacedSolid& solid : result.solids) ++counts[solid.body->route];
  std::string text =
      counted(result.solids.size(), result.solids.front().sheet_thickness > 0 ? "thin sheet" : "solid");
  for (const auto& [route, count] : counts) {
    const char* const phrase = phrases.at(static_cast<std::size_t>(route));
    text += counts.size() == 1 ? fmt::format(" {}", phrase) : fmt::format(", {} {}", count, phrase);
  }
  return text;
}

std::string table_heading(const Result& result, const DisplayUnits& units) {
  std::string text = printable(result.file) + '\n';
  if (result.solids.empty()) return text;
  const bool assumed = std::ranges::count(result.findings, Code::unit_assumed, &Finding::code) > 0;
  text += printable(fmt::format("{} in {}{}: {}, {}", result.model->format, result.model->unit,
                                assumed ? " (assumed)" : "", show_size(overall_box(result), units.length),
                                routes_taken(result)));
  return text + '\n';
}

// A label, and beside it lines of text.
class LabelledLines {
 public:
  explicit LabelledLines(std::size_t label_width = 20) : label_width_(label_width) {}
  void add(std::string_view label, std::string_view lines) {
    for (const std::string_view line :
         split(lines.ends_with('\n') ? lines.substr(0, lines.size() - 1) : lines, '\n')) {
      text_ += fmt::format("  {:<{}}{}\n", label, label_width_, line);
      label = "";
    }
  }
  const std::string& text() const { return text_; }

 private:
  std::size_t label_width_;
  std::string text_;
};

std::string tensor_lines(const Mat3& inertia, const ReportOptions& options, const DisplayUnit& unit) {
  const Mat3 shown = shown_inertia(inertia, options);
  std::vector<TextRow> rows(3);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      rows[i].push_back(fmt::format("I{}{}", "xyz"[i], "xyz"[j]));
      rows[i].push_back(show_in(shown(i, j), unit, i == j ? 0 : inertia.diagonal().maxCoeff()) +
                        (j < 2 ? " " : ""));
    }
  }
  return lay_out_columns(rows, "lrlrlr");
}

std::string principal_lines(const Properties& total, const DisplayUnits& units) {
  const PrincipalAxes principal = principal_axes(total);
  const Vec3 radii = total.mass.radii_of_gyration();
  std::vector<TextRow> rows;
  rows.reserve(3);
  for (int i = 0; i < 3; ++i) {
    rows.push_back({fmt::format("I{}", i + 1), show_quantity(principal.moments[i], units.inertia),
                    fmt::format("about {}", show_direction(principal.axes.col(i), 5)), "radius of gyration",
                    show_quantity(radii[i], units.length)});
  }
  const std::string lines = lay_out_columns(rows, "lrllr");
  return principal.unique ? lines
                          : lines + "Moments agree within the error bar, so these axes are not unique.\n";
}

std::string density_of_total(const Result& result, const DisplayUnits& units) {
  const PlacedSolid& first = result.solids.front();
  const bool alike = std::ranges::all_of(result.solids, [&](const PlacedSolid& solid) {
    return solid.density == first.density && solid.density_source == first.density_source &&
           solid.material == first.material;
  });
  if (alike) return show_material(first, units);
  double mass = 0;
  for (const PlacedSolid& solid : result.solids) mass += solid.properties.mass.amount;
  return fmt::format("{} on average. {}", show_quantity(mass / result.total->volume.amount, units.density),
                     assumed_density_notice(result).value_or(""));
}

std::string total_block(const Result& result, const ReportOptions& options, const DisplayUnits& units) {
  const Properties& total = *result.total;
  const double size = overall_box(result).diagonal().norm();
  LabelledLines lines;
  lines.add("Mass", show_quantity(total.mass.amount, units.mass));
  if (!result.solids.empty()) {
    lines.add("Density", trim(density_of_total(result, units)));
    lines.add("Volume", fmt::format("{} {}", show_in(total.volume.amount, units.volume),
                                    show_error(total.volume_error, units.volume)));
    lines.add("Area", show_quantity(total.area, units.area));
  }
  lines.add("Centre of mass", show_point(total.mass.centre, units.length, size));
  lines.add("Inertia", fmt::format("about the centre of mass, in {}\n{}", units.inertia.name,
                                   tensor_lines(total.mass.inertia(), options, units.inertia)));
  lines.add("Principal moments", principal_lines(total, units));
  if (const auto& point = options.about_point) {
    lines.add("Inertia",
              fmt::format("about {}, in {}\n{}", show_point(*point, units.length), units.inertia.name,
                          tensor_lines(total.mass.inertia_about(*point), options, units.inertia)));
  }
  if (const auto& axis = options.about_axis) {
    lines.add("Moment", fmt::format("{} about {}",
                                    show_quantity(total.mass.inertia_about_axis(axis->point, axis->direction),
                                                  units.inertia),
                                    show_axis(*axis, units.length)));
  }
  return fmt::format("Total, in {}\n{}",
                     result.frame_name.empty() ? "the file's frame" : printable(result.frame_name),
                     lines.text());
}

constexpr std::size_t screen_width = 80;

std::string brief_tensor(std::string_view about, const Mat3& inertia, double error,
                         const ReportOptions& options, const DisplayUnit& unit) {
  const Mat3 shown = shown_inertia(inertia, options);
  const double largest = inertia.diagonal().maxCoeff();
  std::vector<TextRow> rows(3);
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      rows[i].push_back(fmt::format("I{}{}", "xyz"[i], "xyz"[j]));
      rows[i].push_back(show_within(shown(i, j), error, unit, i == j ? 0 : largest));
    }
  }
  const std::string bar = show_bar(largest, error, unit);
  return fmt::format("about {}, in {}{}{}\n{}", about, unit.name, bar.empty() ? "" : ",", bar,
                     lay_out_columns(rows, "lrlrlr"));
}

std::string brief_principal(const Properties& total, const DisplayUnit& unit) {
  const PrincipalAxes principal = principal_axes(total);
  std::vector<TextRow> rows(3);
  for (int i = 0; i < 3; ++i) {
    rows[i] = {fmt::format("{} {}", show_within(principal.moments[i], total.inertia_error, unit), unit.name),
               "about " + show_direction(principal.axes.col(i), 3)};
  }
  return lay_out_columns(rows, "rl") +
         (principal.unique ? "" : "Moments agree, so these axes are not unique.");
}

std::string brief_total(const Result& result, const ReportOptions& options, const DisplayUnits& units) {
  constexpr std::size_t label_width = 16;
  const auto wrapped = [](std::string_view text) {
    return wrap_paragraph(text, 0, screen_width - label_width - 2);
  };
  const Properties& total = *result.total;
  LabelledLines lines(label_width);
  lines.add("Mass", show_measured(total.mass.amount, total.mass_error, units.mass));
  lines.add("Centre of mass",
            wrapped(show_centre(total, overall_box(result).diagonal().norm(), units.length)));
  lines.add("Inertia", brief_tensor("the centre of mass", total.mass.inertia(), total.inertia_error, options,
                                    units.inertia));
  lines.add("Principal axes", brief_principal(total, units.inertia));
  if (const auto& point = options.about_point) {
    lines.add("Inertia", brief_tensor(show_point(*point, units.length), total.mass.inertia_about(*point),
                                      inertia_error_about(total, *point), options, units.inertia));
  }
  if (const auto& axis = options.about_axis) {
    lines.add("Moment",
              wrapped(fmt::format("{} about {}",
                                  show_measured(total.mass.inertia_about_axis(axis->point, axis->direction),
                                                inertia_error_about(total, axis->point), units.inertia),
                                  show_axis(*axis, units.length))));
  }
  if (!result.solids.empty()) {
    lines.add("Volume", show_measured(total.volume.amount, total.volume_error, units.volume));
    lines.add("Area", show_quantity(total.area, units.area));
    lines.add("Density", wrapped(trim(density_of_total(result, units))));
  }
  return wrap_paragraph("Total, in " + (result.frame_name.empty() ? "the file's frame" : result.frame_name),
                        2, screen_width) +
         lines.text();
}

// Errors first. Warnings and errors are never left out.
std::string brief_findings(Findings findings) {
  constexpr std::size_t most_notes = 5;
  std::ranges::stable_sort(findings, std::ranges::greater(), &Finding::severity);
  std::string text;
  std::size_t notes = 0;
  for (const Finding& finding : findings) {
    if (finding.severity == Severity::note && ++notes > most_notes) continue;
    text += wrap_paragraph(
        fmt::format("{}: {} [{}]", name_of(finding.severity), finding.message, finding.code_name()), 2,
        screen_width);
  }
  if (notes > most_notes)
    text += fmt::format("--verbose shows {}.\n", counted(notes - most_notes, "more note"));
  return text;
}

std::string brief_report(const Result& result, const ReportOptions& options, const DisplayUnits& units) {
  const std::string heading = table_heading(result, units);
  std::string text;
  for (const std::string_view line : split(heading, '\n')) text += wrap_paragraph(line, 2, screen_width);
  text += result.total ? brief_total(result, options, units)
                       : "There is no total, because of the errors below.\n";
  if (!result.solids.empty() && options.bill_of_materials) {
    text += '\n' + bill_table(result, units);
  } else if (result.solids.size() + result.point_masses.size() > (result.total ? 1 : 0)) {
    text += '\n' + heaviest_parts_table(result, units);
  }
  text += '\n';
  if (result.total) text += wrap_paragraph(sign_convention(options), 0, screen_width);
  return text + brief_findings(result.findings);
}

}  // namespace

std::string table_report(const Result& result, const ReportOptions& options) {
  const DisplayUnits units = display_units(result, options.units);
  if (!options.verbose) return brief_report(result, options, units);
  std::string text = table_heading(result, units) + '\n';
  const bool has_parts =
      result.solids.size() + result.point_masses.size() > 1 || result.nodes.size() > 1 || !result.total;
  if (!result.solids.empty() && (options.bill_of_materials || has_parts))
    text.append(options.bill_of_materials ? bill_table(result, units)
                                          : tree_tables(result, options, units)) += '\n';
  text += result.total ? total_block(result, options, units)
                       : "There is no total, because of the errors below.\n";
  text += '\n';
  if (!result.solids.empty() || result.total) text += wrap_paragraph(sign_convention(options), 0);
  for (const Finding& finding : result.findings)
    text += wrap_paragraph(
        fmt::format("{}: {} [{}]", name_of(finding.severity), finding.message, finding.code_name()), 2);
  return text;
}

}  // namespace massprops
