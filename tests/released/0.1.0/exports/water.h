// The network "Water to the town" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. The mins and limits add up to at most 205, of 32768 allowed, and
// a path costs at most 7, of 4096 allowed. A change that would pass either is refused.
// Rounding: 4 numbers are rounded to fit I16F16, by at most 6.2e-6 and 0.00090%. Each is marked with ~.

#ifndef WATER_NETWORK_H
#define WATER_NETWORK_H

#include "npl.h"

// A number is its value times WATER_ONE.
#define WATER_FRACTION_BITS 16
#define WATER_ONE INT32_C(65536)

#define WATER_NODES 4
#define WATER_BRANCHES 4
#define WATER_SOURCES 2
#define WATER_SINKS 1

// The bytes to give to npl_init.
#define WATER_BUFFER_SIZE NPL_BUFFER_SIZE(WATER_NODES, WATER_BRANCHES, WATER_SOURCES, WATER_SINKS)

// The nodes.
#define WATER_NODE_RESERVOIR 0 // "Reservoir"
#define WATER_NODE_DEEP_WELL 1 // "Deep well"
#define WATER_NODE_TOWN 2 // "Town"
#define WATER_NODE_JUNCTION 3 // "Junction"

// The edges.
#define WATER_BRANCH_RESERVOIR_TO_JUNCTION 0 // "Reservoir → Junction"
#define WATER_BRANCH_RESERVOIR_TO_TOWN 1 // "Reservoir → Town"
#define WATER_BRANCH_DEEP_WELL_TO_JUNCTION 2 // "Deep well → Junction"
#define WATER_BRANCH_JUNCTION_TO_TOWN 3 // "Junction → Town"
#define WATER_SOURCE_RESERVOIR 4 // "Reservoir"
#define WATER_SOURCE_DEEP_WELL 5 // "Deep well"
#define WATER_SINK_TOWN 6 // "Town"

// The network, for npl_init.
static inline const npl_network *water_network(void) {
  static const npl_branch branches[] = {
    {WATER_NODE_RESERVOIR, WATER_NODE_JUNCTION, 0, NPL_LIMIT(1966080 /* 30 */), 94372 /* ~1.44 */},
    {WATER_NODE_RESERVOIR, WATER_NODE_TOWN, 0, NPL_LIMIT(983040 /* 15 */), 157286 /* ~2.4 */},
    {WATER_NODE_DEEP_WELL, WATER_NODE_JUNCTION, 0, NPL_UNLIMITED, 31457 /* ~0.48 */},
    {WATER_NODE_JUNCTION, WATER_NODE_TOWN, 0, NPL_LIMIT(2949120 /* 45 */), 31457 /* ~0.48 */},
  };
  static const npl_source sources[] = {
    {WATER_NODE_RESERVOIR, 0, NPL_LIMIT(2621440 /* 40 */), 0},
    {WATER_NODE_DEEP_WELL, 0, NPL_LIMIT(1638400 /* 25 */), 98304 /* 1.5 */},
  };
  static const npl_sink sinks[] = {
    {WATER_NODE_TOWN, 0, NPL_LIMIT(3276800 /* 50 */)},
  };
  static const npl_network network = {WATER_NODES, WATER_BRANCHES, WATER_SOURCES, WATER_SINKS, branches, sources, sinks};
  return &network;
}

// Each node's name in UTF-8, and NULL past the last.
static inline const char *water_node_name(size_t index) {
  static const char *const names[] = {
    "Reservoir",
    "Deep well",
    "Town",
    "Junction",
    NULL,
  };
  return names[index > 4 ? 4 : index];
}

// Each edge's name in UTF-8, and NULL past the last.
static inline const char *water_edge_name(size_t index) {
  static const char *const names[] = {
    "Reservoir \342\206\222 Junction",
    "Reservoir \342\206\222 Town",
    "Deep well \342\206\222 Junction",
    "Junction \342\206\222 Town",
    "Reservoir",
    "Deep well",
    "Town",
    NULL,
  };
  return names[index > 7 ? 7 : index];
}

#endif
