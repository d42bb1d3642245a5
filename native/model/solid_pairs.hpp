// The pairs of placed solids whose boxes overlap. Pairs of the same bodies in the same relative place are one
// case.
#pragma once

#include <vector>

#include "model/result.hpp"

namespace massprops {

// In the frame of the first solid's body.
struct PairCase {
  std::vector<std::array<std::size_t, 2>> solids;  // every pair of which this is true
  Placement second;
  Box window;
  double tolerance;
};

struct SolidPairs {
  std::vector<PairCase> cases;  // those with the largest windows first
  bool is_complete = true;      // false for a heap, whose pairs would take quadratic time
};

// Whether parts could share more of it than a contact.
inline bool is_thick(const Box& window, double tolerance) {
  return !window.isEmpty() && window.sizes().minCoeff() > 2 * tolerance;
}

// Among the given solids. Pairs of two meshes are left out unless `with_meshes`.
SolidPairs pairs_of_solids(const Result& result, const std::vector<std::size_t>& solids, bool with_meshes);

}  // namespace massprops
