// Triangles that stay closed in a program that knows their vertices only by place, as an STL reader does.
#pragma once

#include "mesh/curved_faces.hpp"

namespace massprops {

enum class Precision { as_floats, as_doubles };

// Vertices that floats cannot tell apart become one, and each side is then left with two triangles. So solids
// that touch stay separate. Each of the mesh's faces stands for a solid.
void make_weldable(FacedMesh& solids, Precision precision);

}  // namespace massprops
