#include "check/check_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "check/validate.hpp"

namespace massprops {
namespace {

constexpr double default_change_tolerance = 1e-3;
// Triangles at the settings that CAD systems export with are this far from their curved faces.
constexpr double tessellation_change_tolerance = 1e-2;

// What a file states is about all of its solids, whatever the user selects or takes for a sheet.
Checks validate_whole(const Result& result, const Request& request, const CheckLimits& limits) {
  const Weighing& weighing = request.weighing;
  if (weighing.select.empty() && request.settings.shell_thickness == 0 &&
      std::ranges::none_of(weighing.assignments, &Assignment::exclude)) {
    return validate_stated(result, limits);
  }
  Settings as_solids = request.settings;
  as_solids.shell_thickness = 0;
  Checks checks;
  within_threads(request,
                 [&] { checks = validate_stated(measure_model(result.model, as_solids, {}), limits); });
  return checks;
}

// The user's unit is for the file that states none: applied to both, it could not bring them together.
Result measure_for_diff(const std::filesystem::path& path, Request request) {
  const std::optional<double> unit = std::exchange(request.read.unit, std::nullopt);
  Result result = measure_path(path, request);
  if (!unit || !has_code(result.findings, Code::unit_assumed)) return result;
  request.read.unit = unit;
  return measure_path(path, request);
}

bool knows_no_density(const Result& result) {
  return std::ranges::all_of(
      result.solids, [](const PlacedSolid& each) { return each.density_source == DensitySource::assumed; });
}

bool is_all_facets(const Result& result) {
  return std::ranges::all_of(result.solids,
                             [](const PlacedSolid& each) { return each.body->route == Route::mesh; });
}

// The model is not read again. `result` must have a total.
Result under_rules(Result result, const Rules& rules, const Request& request) {
  if (result.rules.overlap == rules.overlap && result.rules.nested == rules.nested) return result;
  Settings settings = request.settings;
  settings.rules = rules;
  Result again;
  within_threads(request, [&] { again = measure_model(result.model, settings, request.weighing); });
  again.file = std::move(result.file);
  return again;
}

// Where two formats have different rules, the released ones hold, so the order of the files does not matter.
Rules common_rules(const Rules& first, const Rules& second) {
  return {first.overlap == second.overlap ? first.overlap : released_rules.overlap,
          first.nested == second.nested ? first.nested : released_rules.nested};
}

}  // namespace

Verdict check_file(const std::filesystem::path& path, Request request, const CheckLimits& limits,
                   const std::optional<Baseline>& baseline, double change_tolerance) {
  Settings& settings = request.settings;
  if (!settings.max_error) settings.max_error = 0;  // a hole is a fault of the file, however small
  if (baseline && baseline->snapshot) {
    if (settings.rules.overlap == Overlap::by_format) settings.rules.overlap = baseline->rules.overlap;
    if (settings.rules.nested == Nested::by_format) settings.rules.nested = baseline->rules.nested;
  }
  Verdict verdict{measure_path(path, request)};
  verdict.checks = validate_whole(verdict.result, request, limits);
  for (const Clash& clash : verdict.result.clashes) {
    if (!request.settings.lists_clashes) break;
    Check& check = verdict.checks.emplace_back(Check{.path = clash.first, .property = "clash"});
    check.computed = {clash.volume};
    check.status = CheckStatus::fail;
    check.note = "shares this volume with " + clash.second;
  }
  if (!baseline || !verdict.result.total) return verdict;
  if (!baseline->snapshot) {
    verdict.result.findings.push_back(
        {Code::no_baseline,
         "The earlier run could not measure this file, so there is nothing to compare with."});
    return verdict;
  }
  // Rules that the user asks for shape the verdict's own numbers, but must not pass for a change.
  const Result comparable = under_rules(verdict.result, baseline->rules, request);
  if (!comparable.total) return {comparable, verdict.checks};
  const Checks changes =
      compare_snapshots(*baseline->snapshot, take_snapshot(comparable),
                        change_tolerance > 0 ? change_tolerance : default_change_tolerance, Pairing::by_name);
  verdict.checks.insert(verdict.checks.end(), changes.begin(), changes.end());
  return verdict;
}

Verdict diff_files(const std::filesystem::path& first_path, const std::filesystem::path& second_path,
                   const Request& request, double change_tolerance) {
  Result first = measure_for_diff(first_path, request);
  Verdict verdict{.result = measure_for_diff(second_path, request), .against = first.file};
  Result& second = verdict.result;
  if (first.total && second.total) {
    const Rules rules = common_rules(first.rules, second.rules);
    first = under_rules(std::move(first), rules, request);
    second = under_rules(std::move(second), rules, request);
  }
  for (const Finding& finding : first.findings) {
    const bool said = finding.severity == Severity::note &&
                      std::ranges::find(second.findings, finding) != second.findings.end();
    if (said) continue;
    second.findings.push_back(
        {finding.code, finding.severity, fmt::format("In \"{}\": {}", first.file, finding.message)});
  }
  if (!first.total || !second.total) return verdict;

  double even_density = 0;
  if (knows_no_density(first) != knows_no_density(second)) {
    even_density = (knows_no_density(first) ? first : second).solids.front().density;
    second.findings.push_back(
        {Code::densities_ignored,
         fmt::format("Only one of the files states densities, so both are compared at {:g} kg/m³.",
                     even_density)});
  }
  if (change_tolerance == 0) {
    change_tolerance = is_all_facets(first) != is_all_facets(second) ? tessellation_change_tolerance
                                                                     : default_change_tolerance;
  }
  verdict.checks = compare_snapshots(take_snapshot(first, even_density), take_snapshot(second, even_density),
                                     change_tolerance, Pairing::by_name_or_position);
  return verdict;
}

}  // namespace massprops
