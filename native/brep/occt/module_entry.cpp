// The one symbol that the module exports.
#include "base/parallel.hpp"
#include "brep/occt/iges/iges_faces.hpp"
#include "brep/occt/step_faces.hpp"
#include "massprops.h"

extern "C" [[gnu::visibility("default")]] const massprops::brep::OcctModule massprops_occt_module = {
    MASSPROPS_VERSION, massprops::occt::measure_step, massprops::occt::measure_iges,
    massprops::give_up_threads};
