// Calls the code that OSQP generates for the program of controller.py: its variables are each series
// in turn, and its rows the house's balances, the battery's, and then the variables' bounds.

#include "osqp.h"
#include "solver.h"
#include "workspace.h"

enum { VARIABLES = SERIES * PERIODS, BOUNDS = 2 * PERIODS, ROWS = BOUNDS + VARIABLES };

static OSQPFloat costs[VARIABLES], lower[ROWS], upper[ROWS];

void start(void) {
  static const OSQPFloat limits[SERIES] = {LIMITS};
  for (int variable = 0; variable < VARIABLES; variable++) upper[BOUNDS + variable] = limits[variable / PERIODS];
}

static void shift(OSQPFloat *values, int count) {
  for (int at = 0; at < count; at++) {
    if (at % PERIODS < PERIODS - 1) values[at] = values[at + 1];
  }
}

int replan(const window *inputs, int moves_on) {
  for (int period = 0; period < PERIODS; period++) {
    costs[GRID * PERIODS + period] = inputs->tariff[period];
    lower[period] = upper[period] = inputs->load[period];
    upper[BOUNDS + SOLAR * PERIODS + period] = inputs->sun[period];
  }
  lower[PERIODS] = upper[PERIODS] = -inputs->stock;
  osqp_update_data_vec(&solver, costs, lower, upper);
  // Otherwise it starts from its last iterate as that stands.
  if (moves_on && SHIFTS) {
    shift(solver.solution->x, VARIABLES);
    shift(solver.solution->y, ROWS);
    osqp_warm_start(&solver, solver.solution->x, solver.solution->y);
  }
  osqp_solve(&solver);
  return solver.info->status_val == OSQP_SOLVED;
}

int32_t planned(int series, int period) { return (int32_t)(solver.solution->x[series * PERIODS + period] * 65536); }
