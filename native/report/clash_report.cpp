#include "report/clash_report.hpp"

#include <fmt/format.h>

#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "report/display.hpp"
#include "report/html/html_parts.hpp"
#include "report/text/columns.hpp"
#include "report/text/csv.hpp"
#include "report/text/json.hpp"

namespace massprops {
namespace {

std::vector<TextRow> clash_rows(const Result& result, std::size_t most) {
  const DisplayUnits units = display_units(result, UnitSystem::automatic);
  std::vector<TextRow> rows{{"", "Part", "Part", "Shared volume", "", "At"}};
  for (const Clash& clash : std::span(result.clashes).first(std::min(most, result.clashes.size()))) {
    const Vec3 place = (clash.centre / units.length.size * 100).array().round() / 100 + 0.0;
    rows.push_back(
        {std::to_string(rows.size()), clash.first, clash.second,
         fmt::format("{:.4g}", clash.volume / units.volume.size),
         show_error(clash.volume_error, units.volume),
         fmt::format("({:g}, {:g}, {:g}) {}", place.x(), place.y(), place.z(), units.length.name)});
  }
  return rows;
}

std::string clash_table(const Result& result) {
  const std::string text = fmt::format(
      "{}\n{} among {}{}\n", printable(result.file),
      result.clashes.empty() ? "No clash" : counted(result.clashes.size(), "clashing pair"),
      counted(result.solids.size(), "solid"),
      has_code(result.findings, Code::overlap_unchecked) ? ", but they were not all searched" : "");
  return result.clashes.empty()
             ? text
             : text + "\n" + lay_out_columns(clash_rows(result, result.clashes.size()), "rllrll");
}

std::string clash_json(const Result& result) {
  return json_record(result.file, result.total && !result.clashes.empty() ? "warning" : status_name(result))
      .add_objects("clashes", result.clashes,
                   [](JsonObject& fields, const Clash& clash) {
                     fields.add("a", json_string(clash.first))
                         .add("b", json_string(clash.second))
                         .add("volume", json_number(clash.volume))
                         .add("volume_error", json_number(clash.volume_error))
                         .add("center", json_vector(clash.centre));
                   })
      .add("findings", json_findings(result.findings))
      .line();
}

std::string clash_csv(const Result& result) {
  std::string text = "file,a,b,volume,volume_error,x,y,z\n";
  for (const Clash& clash : result.clashes) {
    text += fmt::format("{},{},{},{},{},{},{},{}\n", csv_cell(result.file), csv_cell(clash.first),
                        csv_cell(clash.second), clash.volume, clash.volume_error, clash.centre.x(),
                        clash.centre.y(), clash.centre.z());
  }
  return text;
}

}  // namespace

std::string clash_report(const Result& result, std::string_view format) {
  if (format == "table") return clash_table(result);
  if (format == "json") return clash_json(result);
  if (format == "csv") return clash_csv(result);
  throw WrongCall(fmt::format("Clashes have no format '{}'. Use table, json or csv.", printable(format)));
}

std::string html_clashes(const Result& result) {
  if (result.clashes.empty()) return "";
  std::string rows;
  for (const TextRow& row : clash_rows(result, most_page_rows)) {
    const char* const cell = rows.empty() ? "th" : "td";
    rows += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      const bool is_name = i == 1 || i == 2;
      rows += fmt::format("<{0}{1}>{2}</{0}>", cell, is_name ? " class=\"name\"" : "", escape_markup(row[i]));
    }
    rows += "</tr>\n";
  }
  return fmt::format("<section id=\"clashes\"><h2>Clashes</h2><table>\n{}</table>{}</section>\n", rows,
                     html_rows_left_out(result.clashes.size(), "largest"));
}

}  // namespace massprops
