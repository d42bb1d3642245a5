#include "report/html/html.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include <fmt/format.h>

#include "base/text.hpp"
#include "report/clash_report.hpp"
#include "report/display.hpp"
#include "report/html/html_parts.hpp"
#include "report/html/page_frame.hpp"
#include "report/html/viewer_scene.hpp"
#include "report/picture/picture.hpp"
#include "robot/inertial.hpp"

namespace massprops {
namespace {

std::string page_header(const Result& result, const std::string& title, const DisplayUnits& units) {
  std::string facts = result.model->format;
  const auto add = [&](const std::string& fact) { facts += (facts.empty() ? "" : " · ") + fact; };
  if (!result.model->unit.empty()) add("read in " + result.model->unit);
  if (result.total && !result.solids.empty()) add(show_size(result.total->box, units.length));
  if (result.total) add(counted(result.solids.size(), "solid"));
  if (result.total) add("in " + (result.frame_name.empty() ? "the file's frame" : result.frame_name));
  const std::string_view status = status_name(result);
  return fmt::format(
      R"(<header id="heading"><h1>{}</h1><span class="tag {}">{}</span><p class="quiet">{}</p></header>)"
      "\n",
      title, status,
      status == "ok"      ? "measured"
      : status == "error" ? "refused"
                          : "measured, with warnings",
      escape_markup(facts));
}

// What a reader must know before trusting the figures.
std::string page_notices(const Result& result) {
  std::string html;
  const auto add = [&](const char* kind, const std::string& text) {
    html += fmt::format("<p class=\"notice {}\">{}</p>\n", kind, escape_markup(text));
  };
  if (!result.total)
    add("error", "There is no total, because some or all of the model could not be measured.");
  if (const auto notice = assumed_density_notice(result)) add("warning", *notice);
  if (const auto notice = assumed_unit_notice(result); notice && result.total) add("warning", *notice);
  return html;
}

std::string key_figures(const Properties& total, const DisplayUnits& units) {
  return fmt::format(
      R"(<dl id="figures"><div><dt>Mass</dt><dd id="mass">{}</dd></div><div><dt>Centre of mass</dt><dd id="centre">{}</dd></div>)"
      R"(<div><dt>Volume</dt><dd id="volume">{}</dd></div><div><dt>Area</dt><dd id="area">{}</dd></div></dl>)"
      "\n",
      show_measured(total.mass.amount, total.mass_error, units.mass),
      show_centre(total, total.box.diagonal().norm(), units.length),
      show_measured(total.volume.amount, total.volume_error, units.volume),
      show_quantity(total.area, units.area));
}

std::string tensor_section(const char* id, const std::string& about, const Mat3& inertia, double error,
                           const DisplayUnits& units, const ReportOptions& options) {
  const Mat3 shown = shown_inertia(inertia, options);
  std::string rows;
  for (int i = 0; i < 3; ++i) {
    rows += fmt::format("<tr><th>{}</th>", "xyz"[i]);
    for (int j = 0; j < 3; ++j)
      rows += "<td>" + show_within(shown(i, j), error, units.inertia, i == j ? 0 : inertia.trace()) + "</td>";
    rows += "</tr>\n";
  }
  return fmt::format(
      R"(<section id="{}"><h2>Inertia about {}</h2><table><thead><tr><th>{}{}</th><th>x</th><th>y</th><th>z</th></tr></thead>)"
      "\n<tbody>{}</tbody></table><p class=\"quiet aside\">{}</p></section>\n",
      id, about, units.inertia.name, show_bar(inertia.diagonal().maxCoeff(), error, units.inertia), rows,
      escape_markup(sign_convention(options)));
}

std::string principal_section(const Properties& total, const DisplayUnits& units) {
  const PrincipalAxes principal = principal_axes(total);
  const Vec3 radii = total.mass.radii_of_gyration();
  std::string rows;
  for (int i = 0; i < 3; ++i) {
    rows +=
        fmt::format(R"(<tr><th style="color:{}">{}</th><td>{}</td><td>{}</td>)", principal_axis_colours.at(i),
                    i + 1, show_within(principal.moments[i], total.inertia_error, units.inertia),
                    show_in(radii[i], units.length));
    for (const double along : principal.axes.col(i))
      rows += fmt::format("<td>{:.4f}</td>", std::round(along * 1e4) / 1e4 + 0.0);
    rows += "</tr>\n";
  }
  return fmt::format(
      R"(<section id="principal"><h2>Principal axes</h2><table><thead><tr><th>Axis</th><th>Moment ({})</th>)"
      "<th>Radius of gyration ({})</th><th>x</th><th>y</th><th>z</th></tr></thead>\n<tbody>{}</tbody></table>"
      "<p class=\"quiet aside\">{}</p></section>\n",
      units.inertia.name, units.length.name, rows,
      principal.unique ? "The axes form a right-handed frame."
                       : "Some moments agree within the error bar, so their axes are not unique.");
}

std::string inertia_sections(const Properties& total, const DisplayUnits& units,
                             const ReportOptions& options) {
  const Moments& mass = total.mass;
  const std::string central =
      tensor_section("inertia", "the centre of mass", mass.inertia(), total.inertia_error, units, options) +
      principal_section(total, units);
  std::string asked;
  if (const auto& point = options.about_point) {
    asked += tensor_section("about-point", show_point(*point, units.length), mass.inertia_about(*point),
                            inertia_error_about(total, *point), units, options);
  }
  if (const auto& axis = options.about_axis) {
    asked += fmt::format(
        "<section id=\"about-axis\"><h2>Moment about an axis</h2><p><b>{}</b> about {}</p></section>\n",
        show_measured(mass.inertia_about_axis(axis->point, axis->direction),
                      inertia_error_about(total, axis->point), units.inertia),
        show_axis(*axis, units.length));
  }
  return fmt::format("<div class=\"columns\">{}</div><div class=\"columns\">{}</div>\n", central, asked);
}

// The parts of the page that depend on the units.
struct PageNumbers {
  std::string header, figures, tables;
};

PageNumbers page_numbers(const Result& result, const ReportOptions& options, const DisplayUnits& units) {
  std::string tables = result.total ? inertia_sections(*result.total, units, options) : "";
  tables += html_clashes(result) + html_tree(result, units);
  if (options.bill_of_materials) tables += html_bill(result, units);
  return {page_header(result, page_title(result.file), units),
          result.total ? key_figures(*result.total, units) : "",
          fmt::format("<div id=\"tables\">{}</div>\n", tables)};
}

// The script offers each of these in place of the elements with the same ids. The first is the one shown.
std::string unit_templates(const Result& result, const ReportOptions& options) {
  const auto label = [](const DisplayUnits& units) {
    return fmt::format("{}, {}, {}", units.length.name, units.mass.name, units.inertia.name);
  };
  std::vector<std::string> labels{label(display_units(result, options.units))};
  std::string html = fmt::format("<template data-units=\"{}\"></template>\n", labels.front());
  for (const UnitSystem system : {UnitSystem::mmgs, UnitSystem::si, UnitSystem::ips}) {
    const DisplayUnits units = display_units(result, system);
    if (std::ranges::count(labels, label(units)) > 0) continue;
    const PageNumbers numbers = page_numbers(result, options, units);
    html += fmt::format("<template data-units=\"{}\">{}{}{}</template>\n", labels.emplace_back(label(units)),
                        numbers.header, numbers.figures, numbers.tables);
  }
  return html;
}

}  // namespace

std::string html_page(const Result& result, const ReportOptions& options) {
  const PageNumbers numbers = page_numbers(result, options, display_units(result, options.units));
  const std::string findings = page_findings(result.findings);
  std::string body = numbers.header + page_notices(result) + (result.total ? numbers.figures : findings);
  body += html_figure(result) + numbers.tables;
  if (result.total) body += findings + unit_templates(result, options);
  return whole_page(page_title(result.file), body, viewer_scene(result, {}));
}

}  // namespace massprops
