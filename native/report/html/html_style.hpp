// The style sheet of the report page.
#pragma once

#include <string_view>

namespace massprops {

inline constexpr std::string_view report_page_style = R"css(
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 1016px; margin: 0 auto; padding: 24px 28px; color: #1f2328; background: #fff;
  font: 14px/1.45 system-ui, "Segoe UI", Roboto, Arial, sans-serif }
h1 { margin: 0; font-size: 24px }
h2 { margin: 22px 0 6px; font-size: 16px; break-after: avoid }
p { margin: 4px 0 }
h1, p, li, .name { overflow-wrap: anywhere }
.quiet, dt, figcaption, footer, thead { color: #57606a }
figcaption, footer, dt, thead, .aside { font-size: 12px }
footer { margin-top: 24px; padding-top: 8px; border-top: 1px solid #d8dee4 }
header { display: flex; flex-wrap: wrap; gap: 0 12px; align-items: center }
header p { width: 100% }
.tag { padding: 1px 9px; border-radius: 10px; font-size: 12px; font-weight: 600; white-space: nowrap }
.ok { background: #dcf5e3; color: #116329 }
.note { background: #eef1f4; color: #424a53 }
.warning { background: #fff3c9; color: #6b4a00 }
.error { background: #ffe5e3; color: #a40e26 }
.notice { margin: 10px 0; padding: 8px 12px; border-radius: 6px }
dl { display: flex; flex-wrap: wrap; gap: 10px; margin: 14px 0 }
dl div { flex: auto; padding: 8px 12px; border-radius: 6px; background: #f3f5f8 }
dd { margin: 0; font-size: 17px; font-weight: 600 }
figure { margin: 14px 0 0; break-inside: avoid }
figcaption { margin-top: 4px }
.views { display: grid; grid-template-columns: 3fr 1fr; border: 1px solid #d8dee4; border-radius: 6px;
  overflow: hidden }
svg { display: block; width: 100%; stroke-linejoin: round }
svg.main { grid-row: span 3 }
svg.side { border-left: 1px solid #d8dee4 }
svg.side + svg.side { border-top: 1px solid #d8dee4 }
svg text { font-size: 13px; font-weight: 600; text-anchor: middle; dominant-baseline: central;
  stroke: #fff; stroke-width: 3px; paint-order: stroke }
svg.side text { font-size: 11px }
svg .point { fill: #111; stroke: #fff }
.columns { display: flex; flex-wrap: wrap; gap: 0 36px }
.columns section { flex: 1 1 auto; break-inside: avoid }
.columns .aside { width: 0; min-width: 100% }
section { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
tr { break-inside: avoid }
th, td { padding: 3px 8px; border-bottom: 1px solid #e6eaee; text-align: right; white-space: nowrap }
thead th { font-weight: 500; border-color: #afb8c1; white-space: normal; vertical-align: bottom }
th:first-child, .name, .words { text-align: left }
.name { min-width: 9em; font-weight: 400 }
.name, .words { white-space: normal }
.assembly, .assembly .name { font-weight: 600 }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px }
.bar { display: inline-block; width: 64px; height: 8px; margin-left: 8px; background: #e6eaee }
.bar span { display: block; height: 100%; background: #4b77a8 }
ul { margin: 0; padding: 0; list-style: none }
li { margin: 5px 0; break-inside: avoid }
nav { display: flex; flex-wrap: wrap; gap: 4px 18px; align-items: center; margin: 10px 0 -8px; font-size: 12px }
nav select, nav button { font: inherit }
.viewer { position: relative; height: min(480px, 80vw); border: 1px solid #d8dee4; border-radius: 6px;
          overflow: hidden }
.viewer canvas { position: absolute; width: 100%; height: 100%; cursor: grab; outline: none }
.viewer output { position: absolute; left: 10px; top: 6px; right: 10px; font-weight: 600; pointer-events: none }
.viewer p { position: absolute; right: 10px; bottom: 2px; pointer-events: none }
@media screen { .viewer + .views { display: none } }
.sortable button { all: unset; cursor: pointer }
.sortable button:focus-visible { outline: 2px solid #0b5cd5 }
[aria-sort=ascending] button::after { content: " \25B2" }
[aria-sort=descending] button::after { content: " \25BC" }
tr.chosen { background: #fff3c9 }
tr[tabindex] { cursor: pointer }
@page { margin: 14mm }
@media print {
  body { padding: 0; zoom: 0.68 }
  section { overflow: visible }
  nav, .viewer { display: none }
}
)css";

}  // namespace massprops
