// Each status of the C interface to networks, from the call that should give it.

#include <assert.h>
#include <string.h>

#include "npl.h"

enum { WELL, TOWN, NODES };
enum { CHEAP, DEAR, SOURCE, SINK, EDGES };
#define SIZE NPL_BUFFER_SIZE(NODES, 2, 1, 1)

static npl_branch branches[2];
static const npl_source sources[] = {{WELL, 0, NPL_UNLIMITED, 1}};
static const npl_sink sinks[] = {{TOWN, 0, NPL_LIMIT(50)}};
static npl_network network;
static unsigned char buffer[SIZE + 16];
static npl_stepper *stepper;

static void reset(void) {
  branches[CHEAP] = (npl_branch){WELL, TOWN, 0, NPL_LIMIT(30), 2};
  branches[DEAR] = (npl_branch){WELL, TOWN, 0, NPL_UNLIMITED, 5};
  network = (npl_network){NODES, 2, 1, 1, branches, sources, sinks};
}

static npl_status init(void) { return npl_init(&network, buffer, SIZE, &stepper); }

static int64_t cost_at(uint32_t goal, npl_number value) {
  int64_t cost;
  assert(npl_track(stepper, goal, value, NULL) == NPL_OK && npl_cost(stepper, &cost) == NPL_OK);
  return cost;
}

static void the_buffer_may_start_anywhere_and_is_not_overrun(void) {
  size_t size = npl_buffer_size(&network);
  assert(size <= SIZE);
  for (size_t start = 0; start < 16; start++) {
    memset(buffer, 0xA5, sizeof buffer);
    assert(npl_init(&network, buffer + start, size - 1, &stepper) == NPL_ERROR_BUFFER);
    assert(npl_init(&network, buffer + start, size, &stepper) == NPL_OK);
    assert(cost_at(NPL_GOAL_GREATEST, 0) == 210);
    for (size_t at = 0; at < sizeof buffer; at++) {
      assert((at >= start && at < start + size) || buffer[at] == 0xA5);
    }
  }
  network.node_count = UINT32_MAX;
  assert(npl_buffer_size(&network) == SIZE_MAX && npl_buffer_size(NULL) == SIZE_MAX);
  assert(npl_init(&network, buffer, SIZE_MAX, &stepper) == NPL_ERROR_BUFFER);
}

static void the_curve_is_walked_both_ways(void) {
  npl_segment segment;
  npl_number number;
  assert(init() == NPL_OK && npl_total_flow(stepper, &number) == NPL_ERROR_NO_PLAN);
  assert(npl_step(stepper, NPL_UP, NULL, &segment) == NPL_OK);
  assert(segment.start == 0 && segment.end == 30 && segment.price == 3);
  assert(npl_step(stepper, NPL_UP, NULL, &segment) == NPL_OK && segment.end == 50);
  assert(npl_step(stepper, NPL_UP, NULL, &segment) == NPL_END);
  assert(npl_step(stepper, NPL_DOWN, NULL, &segment) == NPL_OK && segment.end == 30);
  assert(npl_remove_limit(stepper, SINK) == NPL_OK);
  assert(npl_step(stepper, NPL_UP, NULL, &segment) == NPL_RAY);
  assert(segment.end == 30 && segment.price == 6);
}

static void goals_are_reached_within_budgets(void) {
  npl_number number;
  npl_status status;
  int pauses = -1;
  assert(init() == NPL_OK);
  do {
    uint32_t budget = 1;
    status = npl_seek(stepper, NPL_GOAL_FLOW, 35, &budget);
    assert(status != NPL_PAUSED || budget == 0);
    pauses++;
  } while (status == NPL_PAUSED);
  assert(status == NPL_OK && pauses > 0);
  assert(npl_flow(stepper, DEAR, &number) == NPL_OK && number == 5);
  assert(npl_price(stepper, TOWN, &number) == NPL_OK && number == 6);
  assert(npl_marginal_price(stepper, &number) == NPL_OK && number == 6);
  assert(cost_at(NPL_GOAL_PRICE, 4) == 90 && cost_at(NPL_GOAL_LEAST, 0) == 0);
  assert(npl_track(stepper, NPL_GOAL_FLOW, 51, NULL) == NPL_END);
  assert(npl_set_cost(stepper, DEAR, 1) == NPL_OK && cost_at(NPL_GOAL_FLOW, 40) == 80);
}

static void a_refused_call_changes_nothing(void) {
  npl_segment segment;
  npl_number number;
  assert(init() == NPL_OK && cost_at(NPL_GOAL_GREATEST, 0) == 210);
  assert(npl_set_limit(stepper, EDGES, 1) == NPL_ERROR_INDEX);
  assert(npl_set_limit(stepper, CHEAP, -1) == NPL_ERROR_MIN);
  assert(npl_set_limit(stepper, CHEAP, INT32_MAX) == NPL_ERROR_OVERFLOW);
  assert(npl_set_cost(stepper, CHEAP, INT32_MIN) == NPL_ERROR_OVERFLOW);
  assert(npl_track(stepper, NPL_GOAL_PRICE, INT32_MAX, NULL) == NPL_ERROR_OVERFLOW);
  assert(npl_track(stepper, 4, 0, NULL) == NPL_ERROR_ARGUMENT);
  assert(npl_step(stepper, 2, NULL, &segment) == NPL_ERROR_ARGUMENT);
  assert(npl_step(stepper, NPL_UP, NULL, NULL) == NPL_ERROR_ARGUMENT);
  assert(npl_track(NULL, NPL_GOAL_LEAST, 0, NULL) == NPL_ERROR_ARGUMENT);
  assert(npl_flow(stepper, EDGES, &number) == NPL_ERROR_INDEX);
  assert(npl_price(stepper, NODES, &number) == NPL_ERROR_INDEX);
  assert(npl_total_flow(stepper, &number) == NPL_OK && number == 50);
  assert(cost_at(NPL_GOAL_GREATEST, 0) == 210);
}

static void a_min_is_changed_where_the_buffer_has_room_for_it(void) {
  enum { MANY = 400 };
  static npl_branch many[MANY];
  static unsigned char large[NPL_BUFFER_SIZE(NODES, MANY, 1, 1)];
  assert(init() == NPL_OK && npl_set_min(stepper, DEAR, 40) == NPL_OK && cost_at(NPL_GOAL_GREATEST, 0) == 270);
  assert(npl_set_min(stepper, CHEAP, 31) == NPL_ERROR_MIN && npl_set_min(stepper, SINK, -1) == NPL_ERROR_MIN);

  for (int at = 0; at < MANY; at++) many[at] = branches[CHEAP];
  network = (npl_network){NODES, MANY, 1, 1, many, sources, sinks};
  assert(npl_init(&network, large, sizeof large - NPL_MIN_BYTES * (MANY + 2), &stepper) == NPL_OK);
  assert(npl_set_min(stepper, 0, 1) == NPL_ERROR_BUFFER && cost_at(NPL_GOAL_GREATEST, 0) == 150);
  assert(npl_init(&network, large, sizeof large, &stepper) == NPL_OK && npl_set_min(stepper, 0, 1) == NPL_OK);
}

static void unsound_networks_are_refused(void) {
  assert(npl_init(NULL, buffer, SIZE, &stepper) == NPL_ERROR_ARGUMENT);
  assert(npl_init(&network, NULL, SIZE, &stepper) == NPL_ERROR_ARGUMENT);
  assert(npl_init(&network, buffer, SIZE, NULL) == NPL_ERROR_ARGUMENT);
  branches[CHEAP].to = NODES;
  assert(init() == NPL_ERROR_INDEX);
  branches[CHEAP].capacity.unlimited = 2;
  assert(init() == NPL_ERROR_ARGUMENT);
  network.branches = NULL;
  assert(init() == NPL_ERROR_ARGUMENT);
  network.branch_count = 0;
  assert(init() == NPL_OK && cost_at(NPL_GOAL_GREATEST, 0) == 0);
}

static void networks_without_an_optimum_say_so(void) {
  branches[DEAR].min = 60;
  assert(init() == NPL_OK && npl_track(stepper, NPL_GOAL_LEAST, 0, NULL) == NPL_INFEASIBLE);
  branches[DEAR] = (npl_branch){TOWN, TOWN, 0, NPL_UNLIMITED, -1};
  assert(init() == NPL_OK && npl_track(stepper, NPL_GOAL_LEAST, 0, NULL) == NPL_UNBOUNDED);
}

int main(void) {
  void (*const tests[])(void) = {
      the_buffer_may_start_anywhere_and_is_not_overrun,
      the_curve_is_walked_both_ways,
      goals_are_reached_within_budgets,
      a_refused_call_changes_nothing,
      a_min_is_changed_where_the_buffer_has_room_for_it,
      unsound_networks_are_refused,
      networks_without_an_optimum_say_so,
  };
  for (size_t test = 0; test < sizeof tests / sizeof *tests; test++) {
    reset();
    tests[test]();
  }
  return 0;
}
