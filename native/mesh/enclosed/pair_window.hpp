// A tight box round all that two bodies can share.
#pragma once

#include "mesh/enclosed/chunked_mesh.hpp"

namespace massprops {

// Within the pair's window. Shared space is bounded by faces of each body that lie in the box of the other,
// so this is the box of those, with room for their sag. Empty if there are none.
Box tightened_window(const BodyPair& pair, const Box& own_box_of_second);

}  // namespace massprops
