// npl: least-cost flow in a network, kept optimal as the data change.
//
// The library allocates nothing and has no global state. Calls on one stepper
// must not overlap; different steppers are independent.
//
// Generated from core/c/src. To refresh it: NPL_UPDATE_HEADER=1 cargo test

#ifndef NPL_H
#define NPL_H

#include <stddef.h>
#include <stdint.h>

// Initializers for an npl_limit.
#define NPL_LIMIT(value) {0, (value)}
#define NPL_UNLIMITED {1, 0}

// Bytes that suffice for npl_init, as a constant expression.
#define NPL_BUFFER_SIZE(nodes, branches, sources, sinks) \
  (NPL_BASE_WORDS * sizeof(void *) + NPL_NODE_BYTES * (size_t)(nodes) + \
   NPL_EDGE_BYTES * ((size_t)(branches) + (sources) + (sinks)))

// For NPL_BUFFER_SIZE: what every network needs, in pointers.
#define NPL_BASE_WORDS 160

// For NPL_BUFFER_SIZE: what a node adds.
#define NPL_NODE_BYTES 36

// For NPL_BUFFER_SIZE: what a branch, source or sink adds.
#define NPL_EDGE_BYTES 24

// A direction: to more flow.
#define NPL_UP 0

// A direction: to less flow.
#define NPL_DOWN 1

// A goal: the least feasible flow.
#define NPL_GOAL_LEAST 0

// A goal: the greatest flow, which meets every demand that can be met.
#define NPL_GOAL_GREATEST 1

// A goal: a total flow of `value`.
#define NPL_GOAL_FLOW 2

// A goal: every unit that costs less than `value`.
#define NPL_GOAL_PRICE 3

// How a call ended. Errors are negative, and a call that returns one changes nothing.
enum npl_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Done. After npl_track or npl_seek, the plan is optimal and at the goal.
  NPL_OK = 0,
  // The budget ran out. Call again to carry on.
  NPL_PAUSED = 1,
  // The curve ends here, or short of the flow asked for. The plan is optimal at that end.
  NPL_END = 2,
  // From the plan's flow on, any amount more can be sent at one price.
  NPL_RAY = 3,
  // No flow meets the mins.
  NPL_INFEASIBLE = 4,
  // A cycle of unlimited branches has a negative cost.
  NPL_UNBOUNDED = 5,
  // A pointer is null, or a goal, a direction or an `unlimited` flag is none of its values.
  NPL_ERROR_ARGUMENT = -1,
  // The buffer is smaller than npl_buffer_size.
  NPL_ERROR_BUFFER = -2,
  // There is no such node or edge.
  NPL_ERROR_INDEX = -3,
  // A min is above its limit, or a source's or sink's is negative.
  NPL_ERROR_MIN = -4,
  // The amounts, the costs or the goal are too large for 32 bits.
  NPL_ERROR_OVERFLOW = -5,
  // No feasible and optimal plan is in hand. Call npl_track or npl_seek first.
  NPL_ERROR_NO_PLAN = -6,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum npl_status npl_status;
#else
typedef int32_t npl_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Holds an optimal plan for one point of a network's cost curve. It lives in the caller's buffer.
typedef struct npl_stepper npl_stepper;

// A fixed-point number. Where its point stands is the caller's choice:
// one place for all amounts, and one for all costs and prices.
typedef int32_t npl_number;

// A bound that may be absent.
typedef struct npl_limit {
  // 1 if there is no bound, else 0.
  uint32_t unlimited;
  // The bound.
  npl_number value;
} npl_limit;

// A one-way connection between two nodes.
typedef struct npl_branch {
  // The node where flow enters.
  uint32_t from;
  // The node where it leaves.
  uint32_t to;
  // The least flow.
  npl_number min;
  // The greatest flow.
  struct npl_limit capacity;
  // The cost of a unit of flow.
  npl_number cost;
} npl_branch;

// A place where flow enters the network.
typedef struct npl_source {
  // The node that it feeds.
  uint32_t node;
  // The least it must give.
  npl_number min;
  // The most it can give.
  struct npl_limit supply;
  // The cost of a unit given.
  npl_number cost;
} npl_source;

// A place where flow leaves the network.
typedef struct npl_sink {
  // The node that it drains.
  uint32_t node;
  // The least it must take.
  npl_number min;
  // The most it takes.
  struct npl_limit demand;
} npl_sink;

// A network whose nodes are numbered from zero. An empty array may be null.
typedef struct npl_network {
  // The number of nodes.
  uint32_t node_count;
  // The length of `branches`.
  uint32_t branch_count;
  // The length of `sources`.
  uint32_t source_count;
  // The length of `sinks`.
  uint32_t sink_count;
  // The branches.
  const struct npl_branch *branches;
  // The sources.
  const struct npl_source *sources;
  // The sinks.
  const struct npl_sink *sinks;
} npl_network;

// A position among a network's branches, then its sources, then its sinks.
typedef uint32_t npl_edge;

// A straight piece of the cost curve.
typedef struct npl_segment {
  // The total flow before the step.
  npl_number start;
  // The total flow after it.
  npl_number end;
  // The cost of each unit between them.
  npl_number price;
} npl_segment;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The bytes that npl_init needs for a network; never more than NPL_BUFFER_SIZE.
// It is SIZE_MAX for a null pointer, and for a network that no buffer can hold.
size_t npl_buffer_size(const struct npl_network *network);

// Checks a network, and sets up a stepper for it in `buffer`, which needs no
// particular alignment or content. There is nothing to free afterwards.
//
// # Safety
// `buffer` has `size` bytes. While the stepper is in use, the buffer is not
// touched or moved, and the network's three arrays stay as they are.
npl_status npl_init(const struct npl_network *network,
                    void *buffer,
                    size_t size,
                    struct npl_stepper **stepper);

// What all sources give and all sinks take. Like every reader below, it gives
// NPL_OK only while the plan is feasible, and the cheapest for its total flow.
npl_status npl_total_flow(const struct npl_stepper *stepper, npl_number *flow);

// The flow on a branch, from a source or to a sink.
npl_status npl_flow(const struct npl_stepper *stepper, npl_edge edge, npl_number *flow);

// A node's price. After npl_seek, it is the cost of one more unit delivered there.
npl_status npl_price(const struct npl_stepper *stepper, uint32_t node, npl_number *price);

// A slope of the cost curve at the plan's flow. After npl_seek, it is the cost of the next unit.
npl_status npl_marginal_price(const struct npl_stepper *stepper, npl_number *price);

// The total cost, exactly. It has the fraction bits of an amount and those of
// a price: 32 for I16F16. This takes a pass over the edges.
npl_status npl_cost(const struct npl_stepper *stepper, int64_t *cost);

// Moves to the next breakpoint, NPL_UP or NPL_DOWN. The first step starts from
// the least feasible flow. `segment` is written on NPL_OK, and on NPL_RAY, where
// it starts and ends at the plan's flow and has the ray's price.
//
// `budget` is the work allowed, about one unit for each branch looked at, and is
// lowered by the work done. Null is no limit.
npl_status npl_step(struct npl_stepper *stepper,
                    uint32_t direction,
                    uint32_t *budget,
                    struct npl_segment *segment);

// Gets to the optimum at an NPL_GOAL_ from the present flows and prices, which is
// quick after a small change. `budget` is as for npl_step.
npl_status npl_track(struct npl_stepper *stepper,
                     uint32_t goal,
                     npl_number value,
                     uint32_t *budget);

// Like npl_track, and then makes each node's price the cost of one more unit there.
npl_status npl_seek(struct npl_stepper *stepper, uint32_t goal, npl_number value, uint32_t *budget);

// Changes a branch's capacity, a source's supply or a sink's demand. Call npl_track next.
npl_status npl_set_limit(struct npl_stepper *stepper, npl_edge edge, npl_number limit);

// Makes a capacity, a supply or a demand unlimited. Call npl_track next.
npl_status npl_remove_limit(struct npl_stepper *stepper, npl_edge edge);

// Changes the cost of a unit on an edge. Call npl_track next.
npl_status npl_set_cost(struct npl_stepper *stepper, npl_edge edge, npl_number cost);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NPL_H */
