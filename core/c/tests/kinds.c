// Projects, programs and horizons: the answers of small ones, and the status for each kind of bad input.

#include <assert.h>

#include "npl.h"

#define ONE 65536

static unsigned char buffer[8192];

static void a_project_is_scheduled_and_changed(void) {
  npl_crash crashes[] = {{2, 10}};
  npl_activity activities[] = {{4, 1, 0, NPL_UNLIMITED}, {3, 0, 0, NPL_UNLIMITED}};
  npl_link links[] = {{NPL_FINISH(0), NPL_EVENT(0), 1}, {NPL_EVENT(0), NPL_START(1), 0}};
  npl_project project = {2, 1, 2, 1, activities, crashes, links};
  size_t size = NPL_PROJECT_BUFFER_SIZE(2, 1, 2, 1);
  npl_scheduler *it;
  npl_number time;
  int64_t cost;
  assert(npl_scheduler_init(&project, buffer + 1, size, &it) == NPL_OK && npl_duration(it, &time) == NPL_ERROR_NO_PLAN);
  assert(npl_schedule(it, NPL_SCHEDULE_DURATION, 5, NULL) == NPL_END && npl_duration(it, &time) == NPL_OK && time == 6);
  assert(npl_time(it, NPL_EVENT(0), &time) == NPL_OK && time == 3 && npl_time(it, NPL_EVENT(1), &time) == NPL_ERROR_INDEX);
  assert(npl_set_release(it, 0, 2) == NPL_OK && npl_set_deadline(it, 1, 9) == NPL_OK);
  assert(npl_schedule(it, NPL_SCHEDULE_NORMAL, 0, NULL) == NPL_OK && npl_extra_cost(it, &cost) == NPL_OK && cost == 10);
  assert(npl_set_duration(it, 0, 4, 4) == NPL_OK && npl_schedule(it, NPL_SCHEDULE_NORMAL, 0, NULL) == NPL_INFEASIBLE);
  assert(npl_remove_deadline(it, 1) == NPL_OK && npl_schedule(it, NPL_SCHEDULE_PRICE, 99, NULL) == NPL_OK);
  assert(npl_set_duration(it, 1, 3, 2) == NPL_ERROR_DURATION && npl_set_release(it, 2, 0) == NPL_ERROR_INDEX);
  assert(npl_set_deadline(it, 1, INT32_MAX) == NPL_ERROR_OVERFLOW && npl_schedule(it, 4, 0, NULL) == NPL_ERROR_ARGUMENT);
  assert(npl_duration(it, &time) == NPL_OK && time == 10);

  assert(npl_scheduler_init(&project, buffer, 100, &it) == NPL_ERROR_BUFFER);
  links[0].to = NPL_START(2);
  assert(npl_scheduler_init(&project, buffer, size, &it) == NPL_ERROR_INDEX);
  activities[1].crash_count = 1;
  assert(npl_scheduler_init(&project, buffer, size, &it) == NPL_ERROR_ARGUMENT);
}

// Maximize t x + 2 y, where x + y <= 4 and y <= u.
static void a_program_is_solved_and_swept(void) {
  npl_variable_i32 variables[] = {{NPL_LIMIT(0), NPL_UNLIMITED, 0}, {NPL_LIMIT(0), NPL_LIMIT(0), 2 * ONE}};
  npl_rule_i32 rules[] = {{NPL_UNLIMITED, NPL_LIMIT(4 * ONE)}};
  npl_entry_i32 entries[] = {{0, 0, ONE}, {0, 1, ONE}};
  int32_t parameters[] = {0, 9 * ONE};
  npl_dependency_i32 dependencies[] = {{0, NPL_COST(0), ONE}, {1, NPL_UPPER(NPL_VARIABLE(1)), ONE}};
  npl_program_i32 program = {1, 0, 2, 1, 2, 2, 2, variables, rules, entries, parameters, dependencies};
  size_t size = NPL_PROGRAM_BUFFER_SIZE(int32_t, 2, 1, 2, 2);
  npl_solver *it;
  npl_sweep_segment segment;
  int64_t number;
  assert(npl_solver_init_i32(&program, buffer + 3, size, &it) == NPL_OK && npl_objective(it, &number) == NPL_ERROR_NO_PLAN);
  assert(npl_solve(it, NULL) == NPL_OK && npl_dual_value(it, 2, &number) == NPL_OK && number == 2 * ONE);
  assert(npl_sweep(it, 0, NPL_UP, NULL, NULL, &segment) == NPL_OK && segment.end == 2 * ONE && segment.objective == 8 * ONE);
  assert(npl_sweep(it, 0, NPL_UP, NULL, NULL, &segment) == NPL_RAY && segment.slope == 4 * ONE);
  assert(npl_value(it, 3, &number) == NPL_ERROR_INDEX && npl_set_parameter(it, 2, 0) == NPL_ERROR_INDEX);
  assert(npl_set_parameter(it, 0, INT64_C(1) << 40) == NPL_ERROR_OVERFLOW);
  assert(npl_set_parameter(it, 1, -ONE) == NPL_OK && npl_solve(it, NULL) == NPL_INFEASIBLE);
  assert(npl_set_parameter(it, 1, ONE) == NPL_OK && npl_set_parameter(it, 0, INT32_MAX) == NPL_OK);
  assert(npl_solve(it, NULL) == NPL_ERROR_OVERFLOW || npl_objective(it, &number) == NPL_ERROR_OVERFLOW);
  assert(npl_set_parameter(it, 0, ONE) == NPL_OK && npl_solve(it, NULL) == NPL_OK);
  assert(npl_objective(it, &number) == NPL_OK && number == 5 * ONE);

  assert(npl_solver_init_i32(&program, buffer, 100, &it) == NPL_ERROR_BUFFER);
  dependencies[1].target[3] = 2;
  assert(npl_solver_init_i32(&program, buffer, size, &it) == NPL_ERROR_ARGUMENT);
}

// Two periods, each with a source and a sink whose demand is an input, and a store between them.
static void a_horizon_judges_its_inputs_when_it_solves(void) {
  npl_branch branches[] = {{0, 1, 0, NPL_LIMIT(5), 0}};
  npl_source sources[] = {{0, 0, NPL_LIMIT(9), 1}, {1, 0, NPL_LIMIT(9), 3}};
  npl_sink sinks[] = {{0, 0, NPL_LIMIT(2)}, {1, 0, NPL_LIMIT(6)}};
  npl_network network = {2, 1, 2, 2, branches, sources, sinks};
  npl_number written[] = {2, 6};
  npl_dependency_i32 dependencies[] = {{0, NPL_UPPER(NPL_VARIABLE(3)), ONE}, {1, NPL_UPPER(NPL_VARIABLE(4)), ONE}};
  npl_inputs inputs = {2, 2, written, dependencies};
  npl_run runs[] = {{1, 0}, {2, 1}, {3, 0}, {4, 1}, {5, 0}, {6, 1}};
  npl_periods periods = {2, 1, 6, 0, runs, NULL};
  size_t size = NPL_HORIZON_BUFFER_SIZE(2, 1, 2, 2, 2);
  npl_horizon *it;
  int64_t number;
  assert(npl_horizon_init(&network, &inputs, &periods, buffer + 5, size, &it) == NPL_OK);
  assert(npl_horizon_solve(it, NULL) == NPL_OK && npl_horizon_objective(it, &number) == NPL_OK && number == 10);
  assert(npl_horizon_advance(it) == NPL_OK && npl_horizon_value(it, 0, &number) == NPL_ERROR_NO_PLAN);
  assert(npl_horizon_solve(it, NULL) == NPL_OK && npl_horizon_objective(it, &number) == NPL_OK && number == 8);
  assert(npl_horizon_value(it, 5, &number) == NPL_ERROR_INDEX && npl_horizon_set(it, 2, 0) == NPL_ERROR_INDEX);
  assert(npl_horizon_set_in_period(it, 0, 2, 0) == NPL_ERROR_INDEX);
  assert(npl_horizon_set_in_period(it, 0, 1, -1) == NPL_OK && npl_horizon_solve(it, NULL) == NPL_ERROR_MIN);
  assert(npl_horizon_set_in_period(it, 0, 1, INT32_MAX) == NPL_OK && npl_horizon_solve(it, NULL) == NPL_ERROR_OVERFLOW);
  assert(npl_horizon_set_in_period(it, 0, 1, 20) == NPL_OK && npl_horizon_solve(it, NULL) == NPL_SHORT);
  assert(npl_horizon_objective(it, &number) == NPL_OK && number == 36);

  runs[5].stride = 2;
  assert(npl_horizon_init(&network, &inputs, &periods, buffer, size, &it) == NPL_ERROR_ARGUMENT);
  periods.run_count = 0;
  dependencies[0].target[2] = 5;
  assert(npl_horizon_init(&network, &inputs, &periods, buffer, size, &it) == NPL_ERROR_ARGUMENT);
}

int main(void) {
  a_project_is_scheduled_and_changed();
  a_program_is_solved_and_swept();
  a_horizon_judges_its_inputs_when_it_solves();
  return 0;
}
