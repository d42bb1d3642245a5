// The peer for STEP and IGES: OpenCASCADE's plain read, and then one job. Lengths are in mm.
//
//   occt_plain FILE                    prints the volume, by the default rule
//   occt_plain FILE mesh DEFLECTION    triangulates it on all threads
//   occt_plain FILE clash              for each pair of solids that share space, after a test of their boxes,
//                                      prints its volume and its centre
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string_view>
#include <vector>

#include <BRepAlgoAPI_Common.hxx>
#include <BRepBndLib.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <Bnd_Box.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Shape.hxx>

namespace {

template <typename Reader>
TopoDS_Shape shape_in(const char* path) {
  Reader reader;
  return reader.ReadFile(path) == IFSelect_RetDone && reader.TransferRoots() > 0 ? reader.OneShape()
                                                                                 : TopoDS_Shape();
}

GProp_GProps properties_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  if (!shape.IsNull()) BRepGProp::VolumeProperties(shape, properties);
  return properties;
}

void print_clashes(const TopoDS_Shape& shape) {
  std::vector<TopoDS_Shape> solids;
  std::vector<Bnd_Box> boxes;
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
    BRepBndLib::Add(solid.Current(), boxes.emplace_back());
    for (std::size_t i = 0; i < solids.size(); ++i) {
      if (boxes[i].IsOut(boxes.back())) continue;
      const GProp_GProps shared = properties_of(BRepAlgoAPI_Common(solids[i], solid.Current()).Shape());
      if (shared.Mass() <= 1e-6) continue;
      const gp_Pnt centre = shared.CentreOfMass();
      std::printf("%.17g %.17g %.17g %.17g\n", shared.Mass(), centre.X(), centre.Y(), centre.Z());
    }
    solids.push_back(solid.Current());
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const bool is_iges =
      std::filesystem::path(argv[1]).extension().string().find_first_of("gG") != std::string::npos;
  const TopoDS_Shape shape =
      is_iges ? shape_in<IGESControl_Reader>(argv[1]) : shape_in<STEPControl_Reader>(argv[1]);
  if (argc == 4 && std::string_view(argv[2]) == "mesh") {
    constexpr double angle = 0.349;  // 20°, as ours
    return BRepMesh_IncrementalMesh(shape, std::atof(argv[3]), false, angle, true).IsDone() ? 0 : 1;
  }
  if (argc == 3) {
    print_clashes(shape);
  } else {
    std::printf("%.17g\n", properties_of(shape).Mass());
  }
  return shape.IsNull() ? 1 : 0;
}
