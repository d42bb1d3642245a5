#include "report/exported_mesh.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "mesh/joining.hpp"
#include "mesh/repair/weldable.hpp"
#include "mesh/solids/shells.hpp"
#include "report/mesh_file.hpp"

namespace massprops {
namespace {

template <typename Number>
void append_bytes(std::string& bytes, Number number) {
  static_assert(std::endian::native == std::endian::little);
  const auto raw = std::bit_cast<std::array<char, sizeof number>>(number);
  bytes.append(raw.begin(), raw.end());
}

void append_solid(const TriangleMesh& mesh, const Placement& placement, FacedMesh& solids) {
  const bool is_mirrored = placement.linear().determinant() < 0;
  const auto first = static_cast<std::uint32_t>(solids.mesh.vertices.size());
  for (const Vec3& vertex : mesh.vertices) solids.mesh.vertices.emplace_back(placement * vertex);
  for (const auto& [a, b, c] : mesh.triangles)
    solids.mesh.triangles.push_back(turned_if(is_mirrored, {first + a, first + b, first + c}));
  solids.faces.push_back({solids.mesh.triangles.size(), mesh.deflection});
}

// Each distinct body is stored once, and each solid is a node that places it.
class GlbWriter {
 public:
  void add(const PlacedSolid& solid) {
    const auto [mesh, is_new] = mesh_of_.try_emplace(solid.body.get(), meshes_.size());
    if (is_new) {
      FacedMesh alone;
      append_solid(*solid.body->surface, Placement::Identity(), alone);
      make_weldable(alone, Precision::as_floats);
      add_mesh(alone.mesh);
    }
    nodes_.push_back(fmt::format(R"({{"name":{},"mesh":{},"matrix":[{}]}})", json_string(solid.path),
                                 mesh->second, fmt::join(std::span(solid.placement.data(), 16), ",")));
    roots_.push_back(roots_.size());
  }

  std::string finish() const {
    std::string json = fmt::format(
        R"({{"asset":{{"version":"2.0","generator":"massprops"}},"scene":0,"scenes":[{{"nodes":[{}]}}],"nodes":[{}],)"
        R"("meshes":[{}],"accessors":[{}],"bufferViews":[{}],"buffers":[{{"byteLength":{}}}]}})",
        fmt::join(roots_, ","), fmt::join(nodes_, ","), fmt::join(meshes_, ","), fmt::join(accessors_, ","),
        fmt::join(views_, ","), data_.size());
    json.append((4 - json.size() % 4) % 4, ' ');
    const std::size_t size = 28 + json.size() + data_.size();
    if (size > UINT32_MAX)
      throw Refusal(Code::limit, "A GLB file holds at most 4 GiB. Give a larger --deflection.");
    std::string bytes = "glTF";
    for (const std::size_t word : {std::size_t{2}, size, json.size()})
      append_bytes(bytes, static_cast<std::uint32_t>(word));
    bytes.append("JSON").append(json);
    append_bytes(bytes, static_cast<std::uint32_t>(data_.size()));
    return bytes.append("BIN", 4).append(data_);
  }

 private:
  void add_accessor(std::size_t start, const std::string& fields) {
    accessors_.push_back(fmt::format(R"({{"bufferView":{},{}}})", views_.size(), fields));
    views_.push_back(
        fmt::format(R"({{"buffer":0,"byteOffset":{},"byteLength":{}}})", start, data_.size() - start));
  }

  void add_mesh(const TriangleMesh& mesh) {
    meshes_.push_back(fmt::format(R"({{"primitives":[{{"attributes":{{"POSITION":{}}},"indices":{}}}]}})",
                                  accessors_.size(), accessors_.size() + 1));
    std::size_t start = data_.size();
    Box box;
    for (const Vec3& vertex : mesh.vertices) {
      const Eigen::Vector3f stored = vertex.cast<float>();
      for (const float coordinate : stored) append_bytes(data_, coordinate);
      box.extend(stored.cast<double>());
    }
    add_accessor(start, fmt::format(R"("componentType":5126,"type":"VEC3","count":{},"min":[{}],"max":[{}])",
                                    mesh.vertices.size(), fmt::join(std::span(box.min().data(), 3), ","),
                                    fmt::join(std::span(box.max().data(), 3), ",")));
    start = data_.size();
    for (const Triangle& triangle : mesh.triangles) append_bytes(data_, triangle);
    add_accessor(
        start, fmt::format(R"("componentType":5125,"type":"SCALAR","count":{})", 3 * mesh.triangles.size()));
  }

  std::map<const Body*, std::size_t> mesh_of_;
  std::vector<std::size_t> roots_;
  std::vector<std::string> nodes_, meshes_, accessors_, views_;
  std::string data_;
};

// An object for each solid, with vertices of its own.
std::string solids_as_obj(const Result& result, FacedMesh solids) {
  fmt::memory_buffer text;
  std::vector<std::uint32_t> numbers(solids.mesh.vertices.size());
  std::uint32_t written = 0;
  for (std::size_t i = 0, first = 0; i < result.solids.size(); first = solids.faces[i++].end) {
    std::string name = printable(result.solids[i].path);
    std::ranges::replace(name, '\\', '/');  // which would continue the line
    fmt::format_to(std::back_inserter(text), "o {}\n", name);
    const std::span triangles = std::span(solids.mesh.triangles).subspan(first, solids.faces[i].end - first);
    const std::uint32_t before = written;
    for (Triangle& triangle : triangles) {
      for (std::uint32_t& corner : triangle) {
        if (numbers[corner] <= before) {
          numbers[corner] = ++written;
          const Vec3& vertex = solids.mesh.vertices[corner];
          fmt::format_to(std::back_inserter(text), "v {} {} {}\n", vertex.x(), vertex.y(), vertex.z());
        }
        corner = numbers[corner];
      }
    }
    for (const auto& [a, b, c] : triangles) fmt::format_to(std::back_inserter(text), "f {} {} {}\n", a, b, c);
  }
  return fmt::to_string(text);
}

}  // namespace

std::string exported_mesh(const Result& result, const std::filesystem::path& path) {
  if (!result.total) throw Refusal(Code::no_surface, std::string(why_refused(result)));
  std::size_t triangles = 0;
  for (const PlacedSolid& solid : result.solids) {
    if (!solid.body->surface)
      throw Refusal(Code::no_surface, fmt::format("{} has no triangles. Keep the surfaces, try another "
                                                  "--deflection, or leave it out with --select.",
                                                  solid.path));
    triangles += solid.body->surface->triangles.size();
  }
  if (equal_ignoring_case(path.extension().string(), ".glb")) {
    GlbWriter writer;
    for (const PlacedSolid& solid : result.solids) writer.add(solid);
    return writer.finish();
  }
  const MeshFormat format = mesh_format_of(path);
  if (triangles > 100'000'000)
    throw Refusal(Code::limit,
                  "The model has over 100 million triangles. Write a GLB file, which stores each part once.");
  FacedMesh solids;
  for (const PlacedSolid& solid : result.solids)
    append_solid(*solid.body->surface, Eigen::Scaling(1e3) * solid.placement, solids);
  make_weldable(solids, format == MeshFormat::stl ? Precision::as_floats : Precision::as_doubles);
  if (format == MeshFormat::obj) return solids_as_obj(result, std::move(solids));
  return mesh_file_content(format, polyhedron_of(std::move(solids.mesh)));
}

}  // namespace massprops
