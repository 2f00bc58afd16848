// Networks built to make one piece of work long, as steppers and as horizons.

#include "ticks.h"

#define MOST 1100
#define LIMIT(value) (npl_limit) NPL_LIMIT(value)
#define UNLIMITED (npl_limit) NPL_UNLIMITED

static npl_branch branches[MOST];
static npl_source sources[MOST];
static npl_sink sinks[MOST];
static npl_network network;

static void branch(uint32_t from, uint32_t to, npl_limit capacity, npl_number cost) {
  branches[network.branch_count++] = (npl_branch){from, to, 0, capacity, cost};
}

static void terminals(uint32_t source, uint32_t sink, npl_limit limit) {
  sources[network.source_count++] = (npl_source){source, 0, limit, below(9)};
  sinks[network.sink_count++] = (npl_sink){sink, 0, limit};
}

// Each node that the hub offers is cheaper than the last, and so rises through the whole heap.
static void star(uint32_t nodes) {
  for (uint32_t node = 1; node < nodes; node++) branch(0, node, LIMIT(2), (npl_number)(nodes - node));
  terminals(0, nodes - 1, UNLIMITED);
}

// Every path has all the nodes, every edge on it fills at once, and the first prices are far off.
static void chain(uint32_t nodes) {
  for (uint32_t node = 1; node < nodes; node++) {
    branch(node - 1, node, LIMIT(1), -3);
    branch(node - 1, node, LIMIT(1), 2);
  }
  terminals(0, nodes - 1, LIMIT(9));
}

// Few nodes, so that nothing but the degree covers the work at one.
static void bundle(uint32_t edges) {
  network.node_count = 2;
  for (uint32_t edge = 0; edge < edges; edge++) branch(0, 1, LIMIT(1), (npl_number)((edges - edge) / 16));
  terminals(0, 1, LIMIT(12));
}

// Almost no unit reaches a node, so natural prices queue them all at once.
static void islands(uint32_t nodes) {
  for (uint32_t node = 3; node < nodes; node++) branch(node, node - 1, LIMIT(1), -1 - below(3));
  branch(0, 1, LIMIT(3), 1);
  terminals(0, 1, LIMIT(9));
}

// A cycle of negative cost through all nodes, with mins that must first be shown to be met.
static void ring(uint32_t nodes) {
  for (uint32_t node = 0; node < nodes; node++) branch(node, (node + 1) % nodes, UNLIMITED, -1);
  branches[0].min = 2;
  terminals(0, 1, LIMIT(9));
}

static void tangle(uint32_t nodes) {
  nodes = network.node_count = 2 + nodes / 12;
  for (uint32_t edge = 0; edge < 8 * nodes; edge++) {
    branch((uint32_t)below((int32_t)nodes), (uint32_t)below((int32_t)nodes), LIMIT(1 + below(9)), below(40) - 8);
    branches[edge].min = below(30) == 0;
  }
  for (uint32_t node = 0; node < nodes; node += 2) terminals(node, nodes - 1 - node, LIMIT(below(20)));
}

// The sources count as the edges of one node, and so do the sinks.
static uint32_t degree(void) {
  static uint16_t degrees[MOST];
  uint32_t most = network.source_count > network.sink_count ? network.source_count : network.sink_count;
  for (uint32_t node = 0; node < network.node_count; node++) degrees[node] = 0;
  for (uint32_t at = 0; at < network.branch_count; at++) degrees[branches[at].from]++, degrees[branches[at].to]++;
  for (uint32_t at = 0; at < network.source_count; at++) degrees[sources[at].node]++;
  for (uint32_t at = 0; at < network.sink_count; at++) degrees[sinks[at].node]++;
  for (uint32_t node = 0; node < network.node_count; node++) most = degrees[node] > most ? degrees[node] : most;
  return most;
}

static uint32_t edge_count(void) { return network.branch_count + network.source_count + network.sink_count; }

static void change(npl_stepper *stepper) {
  npl_edge edge = (npl_edge)below((int32_t)edge_count());
  npl_number number = below(4);
  expect(TIMED(CHANGE, 1, npl_set_limit(stepper, edge, 2 + number)) == NPL_OK, "npl_set_limit");
  expect(TIMED(CHANGE, 1, npl_set_min(stepper, edge, number == 0)) == NPL_OK, "npl_set_min");
  expect(TIMED(CHANGE, 1, npl_set_cost(stepper, edge, 9 * number - 9)) == NPL_OK, "npl_set_cost");
}

static void as_stepper(uint32_t budget, int changes_first) {
  uint64_t pass = network.node_count + edge_count() + 8, search = search_units(budget, network.node_count, degree());
  npl_stepper *stepper;
  npl_segment segment;
  npl_number number;
  int64_t cost;
  uint32_t left;
  expect(TIMED(PASS, pass, npl_init(&network, buffer, sizeof buffer, &stepper)) == NPL_OK, "npl_init");
  for (uint32_t round = 0; round < 4; round++) {
    if (round > 0 || changes_first) change(stepper);
    do left = budget;
    while (TIMED(SEARCH, search, (round % 2 ? npl_track : npl_seek)(stepper, (round + 1) % 4, 5, &left)) == NPL_PAUSED);
    expect(status >= NPL_OK, "npl_seek");
    TIMED(CHANGE, 1, npl_flow(stepper, 0, &number));
    TIMED(PASS, pass, npl_cost(stepper, &cost));
    do left = budget;
    while (TIMED(SEARCH, search, npl_step(stepper, round < 2 ? NPL_DOWN : NPL_UP, &left, &segment)) == NPL_PAUSED);
  }
}

// Each branch has a period of its own, an input for its cost, and a run to be searched for.
static void as_horizon(uint32_t budget) {
  static npl_number written[MOST];
  static npl_dependency_i32 dependencies[MOST];
  static npl_run runs[MOST];
  uint32_t count = network.branch_count, left;
  for (uint32_t at = 0; at < count; at++) {
    written[at] = below(5);
    dependencies[at] = (npl_dependency_i32){at, NPL_COST(at), 65536};
    runs[at] = (npl_run){at + 1, 1};
  }
  npl_inputs inputs = {count, count, written, dependencies};
  npl_periods periods = {count, 1, count, 0, runs, NULL};
  uint64_t pass = network.node_count + edge_count() + 2 * count + 8;
  uint64_t search = search_units(budget, network.node_count, degree());
  npl_horizon *horizon;
  expect(TIMED(PASS, pass, npl_horizon_init(&network, &inputs, &periods, buffer, sizeof buffer, &horizon)) == NPL_OK,
         "npl_horizon_init");
  for (int round = 0; round < 2; round++) {
    expect(TIMED(CHANGE, 1, npl_horizon_set_in_period(horizon, 0, 0, 7)) == NPL_OK, "npl_horizon_set_in_period");
    do left = budget;
    while (TIMED(SEARCH, search, npl_horizon_solve(horizon, &left)) == NPL_PAUSED);
    expect(status >= NPL_OK, "npl_horizon_solve");
    TIMED(PASS, pass, npl_horizon_advance(horizon));
  }
}

void try_networks(uint32_t budget) {
  static void (*const families[])(uint32_t) = {star, chain, bundle, islands, ring, tangle};
  static const uint32_t sizes[] = {4, 28, 508};
  for (size_t family = 0; family < sizeof families / sizeof *families; family++) {
    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
      network = (npl_network){sizes[size], 0, 0, 0, branches, sources, sinks};
      families[family](sizes[size]);
      as_stepper(budget, 0);
      if (sizes[size] < 100 || budget == 1) as_stepper(budget, 1);
      if (sizes[size] < 100 || budget == 100) as_horizon(budget);
    }
  }
}
