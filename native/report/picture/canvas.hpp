// Draws triangles into pixels, with a depth buffer, so that a picture's size does not grow with the model.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "mesh/polyhedron.hpp"
#include "report/picture/png.hpp"

namespace massprops {

class Canvas {
 public:
  // `effort` bounds the time: it counts pixels, and a triangle costs as much as a few of them.
  Canvas(int width, int height, std::int64_t effort);

  // `to_pixels` gives x to the right, y down and z towards the viewer. Pieces are outlined against each
  // other. False if the effort ran out first.
  bool draw(const TriangleMesh& mesh, const Placement& to_pixels, std::uint32_t piece);

  // Lit and outlined, on white. `colour_of_piece` indexes `colours`, of which there may be up to ten.
  IndexedImage shaded(std::span<const Colour> colours, std::span<const std::uint8_t> colour_of_piece) const;

 private:
  // A triangle that was in front somewhere when it was drawn.
  struct Facet {
    Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();  // on the viewer's side
    std::uint32_t piece = std::numeric_limits<std::uint32_t>::max();
  };
  static constexpr std::uint32_t background = 0;  // the first facet

  struct Pixel {
    float depth = -std::numeric_limits<float>::infinity();
    std::uint32_t facet = background;
  };

  void fill(Vec3 top, Vec3 middle, Vec3 bottom, std::uint32_t piece);
  bool on_outline(int x, int y) const;

  int width_;
  int height_;
  std::int64_t effort_;
  std::vector<Pixel> pixels_;
  std::vector<Facet> facets_ = std::vector<Facet>(1);
};

}  // namespace massprops
