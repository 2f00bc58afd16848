// Projects that are one long chain, all side by side, or tangled.

#include "ticks.h"

#define MOST 100

static void try_project(uint32_t count, int shape, uint32_t budget) {
  static npl_activity activities[MOST];
  static npl_crash crashes[2 * MOST];
  static npl_link links[MOST];
  npl_project project = {count, 2 * count, shape ? count - 1 : 0, 0, activities, crashes, links};
  for (uint32_t at = 0; at < count; at++) {
    activities[at] = (npl_activity){8 + below(9), 2, 0, NPL_UNLIMITED};
    crashes[2 * at] = (npl_crash){6, 1 + below(4)};
    crashes[2 * at + 1] = (npl_crash){4, 5 + below(4)};
    links[at] = (npl_link){NPL_FINISH(shape == 1 ? at : (uint32_t)below((int32_t)at + 1)), NPL_START(at + 1), 0};
  }
  uint32_t nodes = 2 * count + 2, others = project.crash_count + project.link_count, left;
  uint64_t pass = nodes + 5 * count + others + 8, search = search_units(budget, nodes, 2 * count + others);
  npl_scheduler *scheduler;
  int64_t cost;
  expect(TIMED(PASS, pass, npl_scheduler_init(&project, buffer, sizeof buffer, &scheduler)) == NPL_OK,
         "npl_scheduler_init");
  for (uint32_t goal = 0; goal < 4; goal++) {
    expect(TIMED(PASS, pass, npl_set_duration(scheduler, count - 1, 20 + below(9), 3)) == NPL_OK, "npl_set_duration");
    expect(TIMED(CHANGE, 1, npl_set_release(scheduler, 0, below(9))) == NPL_OK, "npl_set_release");
    expect(TIMED(CHANGE, 1, npl_set_deadline(scheduler, 0, goal == 2 ? 1 : 14)) == NPL_OK, "npl_set_deadline");
    do left = budget;
    while (TIMED(SEARCH, search, npl_schedule(scheduler, goal, 25, &left)) == NPL_PAUSED);
    expect(status == (goal == 2 ? NPL_INFEASIBLE : NPL_OK), "npl_schedule");
    TIMED(PASS, pass, npl_extra_cost(scheduler, &cost));
    do left = budget;
    while (TIMED(SEARCH, search, npl_shorten(scheduler, &left)) == NPL_PAUSED);
  }
}

void try_projects(uint32_t budget) {
  for (int shape = 0; shape < 3; shape++) {
    try_project(1, shape, budget);
    try_project(10, shape, budget);
    try_project(budget == 100 ? MOST : 40, shape, budget);
  }
}
