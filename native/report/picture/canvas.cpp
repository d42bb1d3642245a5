#include "report/picture/canvas.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace massprops {
namespace {

constexpr int shades_of_a_colour = 25;  // the darkest is for outlines
constexpr int effort_of_a_triangle = 8;

// The first pixel whose centre is not before `place`, from 0 to `count`.
int first_pixel_from(double place, int count) {
  return place > 0 ? static_cast<int>(std::min<double>(std::ceil(place - 0.5), count)) : 0;
}

double edge_x_at(const Vec3& upper, const Vec3& lower, double y) {
  return upper.x() + (lower.x() - upper.x()) * (y - upper.y()) / (lower.y() - upper.y());
}

// A main light from the upper left, and a weak one from the viewer.
int shade_of(const Eigen::Vector3f& normal) {
  const float light =
      0.72F * std::max(0.0F, normal.dot(Eigen::Vector3f(-0.36F, -0.66F, 0.66F))) + 0.38F * normal.z();
  return 1 + static_cast<int>(std::min(light, 0.999F) * (shades_of_a_colour - 1));
}

std::vector<Colour> shaded_palette(std::span<const Colour> colours) {
  std::vector<Colour> palette{{255, 255, 255}};
  for (const Colour& colour : colours) {
    for (int shade = 0; shade < shades_of_a_colour; ++shade) {
      const double light = shade == 0 ? 0.3 : 0.48 + 0.62 * shade / (shades_of_a_colour - 1);
      std::ranges::transform(colour, palette.emplace_back().begin(), [&](std::uint8_t channel) {
        return static_cast<std::uint8_t>(std::min(255.0, channel * light));
      });
    }
  }
  return palette;
}

}  // namespace

Canvas::Canvas(int width, int height, std::int64_t effort)
    : width_(width), height_(height), effort_(effort), pixels_(static_cast<std::size_t>(width) * height) {}

bool Canvas::draw(const TriangleMesh& mesh, const Placement& to_pixels, std::uint32_t piece) {
  for (const auto& [first, second, third] : mesh.triangles) {
    if (effort_ < 0) return false;
    effort_ -= effort_of_a_triangle;
    fill(to_pixels * mesh.vertices[first], to_pixels * mesh.vertices[second],
         to_pixels * mesh.vertices[third], piece);
  }
  return true;
}

void Canvas::fill(Vec3 top, Vec3 middle, Vec3 bottom, std::uint32_t piece) {
  // Two triangles that share an edge then compute it alike, and leave no gap.
  if (middle.y() < top.y()) std::swap(middle, top);
  if (bottom.y() < middle.y()) std::swap(bottom, middle);
  if (middle.y() < top.y()) std::swap(middle, top);
  const int first_row = first_pixel_from(top.y(), height_);
  const int end_row = first_pixel_from(bottom.y(), height_);
  if (first_row >= end_row) return;
  const Vec3 across = (middle - top).cross(bottom - top);
  if (across.z() == 0 || !across.allFinite()) return;
  const Vec3 slope = across / across.z();
  const auto facet = static_cast<std::uint32_t>(facets_.size());
  bool is_seen = false;

  for (int row = first_row; row < end_row; ++row) {
    const double y = row + 0.5;
    const double long_side = edge_x_at(top, bottom, y);
    const double short_side = y < middle.y() ? edge_x_at(top, middle, y) : edge_x_at(middle, bottom, y);
    const int start = first_pixel_from(std::min(long_side, short_side), width_);
    const int end = first_pixel_from(std::max(long_side, short_side), width_);
    effort_ -= 2 + end - start;
    const double depth_at_left = top.z() - slope.x() * (0.5 - top.x()) - slope.y() * (y - top.y());
    for (int column = start; column < end; ++column) {
      const auto depth = static_cast<float>(depth_at_left - slope.x() * column);
      Pixel& pixel = pixels_[row * width_ + column];
      if (!(depth > pixel.depth)) continue;
      pixel = {depth, facet};
      is_seen = true;
    }
  }
  if (is_seen) facets_.push_back({slope.normalized().cast<float>(), piece});
}

// Where the piece changes, the surface has a crease, or the depth jumps by more than the slopes explain.
bool Canvas::on_outline(int x, int y) const {
  const Pixel& pixel = pixels_[y * width_ + x];
  const Facet& here = facets_[pixel.facet];
#pragma GCC unroll 4
  for (int side = 0; side < 4; ++side) {
    const int axis = side / 2;
    const int step = side % 2 * 2 - 1;
    const int next_x = std::clamp(x + (axis == 0 ? step : 0), 0, width_ - 1);
    const int next_y = std::clamp(y + (axis == 1 ? step : 0), 0, height_ - 1);
    const Pixel& beside = pixels_[next_y * width_ + next_x];
    if (beside.facet == pixel.facet) continue;
    const Facet& next = facets_[beside.facet];
    if (next.piece != here.piece) return true;
    if (step > 0 && here.normal.dot(next.normal) < 0.8F) return true;
    if (std::abs(beside.depth - pixel.depth) <= 2) continue;
    const float steepest = std::max(std::abs(here.normal[axis] / here.normal.z()),
                                    std::abs(next.normal[axis] / next.normal.z()));
    if (std::abs(beside.depth - pixel.depth) > 1.5F * steepest + 2) return true;
  }
  return false;
}

IndexedImage Canvas::shaded(std::span<const Colour> colours,
                            std::span<const std::uint8_t> colour_of_piece) const {
  IndexedImage image{width_, height_, shaded_palette(colours), std::vector<std::uint8_t>(pixels_.size())};
  std::vector<std::uint8_t> outline_colours{0};
  std::vector<std::uint8_t> lit_colours{0};
  for (const Facet& facet : std::span(facets_).subspan(1)) {
    outline_colours.push_back(
        static_cast<std::uint8_t>(1 + colour_of_piece[facet.piece] * shades_of_a_colour));
    lit_colours.push_back(static_cast<std::uint8_t>(outline_colours.back() + shade_of(facet.normal)));
  }
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const std::uint32_t facet = pixels_[y * width_ + x].facet;
      if (facet != background)
        image.pixels[y * width_ + x] = (on_outline(x, y) ? outline_colours : lit_colours)[facet];
    }
  }
  return image;
}

}  // namespace massprops
