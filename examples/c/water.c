// Walks the cost curve of examples/water.npl, then follows a changing demand and a burst pipe.
// `run` builds it. water.h is written by `npl export water.npl --to c`.

#include "check.h"
#include "water.h"

// The work allowed between two ticks of a controller's timer.
#define TICK 20

static unsigned char buffer[WATER_BUFFER_SIZE];
static npl_stepper *stepper;

// Floating point is used only for printing.
static double value(int64_t number) { return (double)number / WATER_ONE; }

static void print_plan(const char *label) {
  npl_number flow, well;
  int64_t cost;
  expect(npl_total_flow(stepper, &flow), NPL_OK);
  expect(npl_cost(stepper, &cost), NPL_OK);
  expect(npl_flow(stepper, WATER_SOURCE_DEEP_WELL, &well), NPL_OK);
  // A cost is an amount times a price, so it has twice the fraction bits.
  printf("%s %.2f: %.2f | %s gives %.2f\n", label, value(flow), value(cost) / WATER_ONE,
         water_edge_name(WATER_SOURCE_DEEP_WELL), value(well));
}

// Gets back to the optimum, one tick's work at a time.
static void settle(void) {
  npl_status status;
  do {
    uint32_t budget = TICK;
    status = npl_track(stepper, NPL_GOAL_GREATEST, 0, &budget);
  } while (status == NPL_PAUSED);
  expect(status, NPL_OK);
}

int main(void) {
  static const npl_number demands[] = {20, 45, 35};
  npl_segment segment;
  npl_status status;

  expect(npl_init(water_network(), buffer, sizeof buffer, &stepper), NPL_OK);
  while ((status = npl_step(stepper, NPL_UP, NULL, &segment)) == NPL_OK) {
    print_plan("curve at");
  }
  expect(status, NPL_END);

  for (size_t hour = 0; hour < sizeof demands / sizeof *demands; hour++) {
    expect(npl_set_limit(stepper, WATER_SINK_TOWN, demands[hour] * WATER_ONE), NPL_OK);
    settle();
    print_plan("demand");
  }

  expect(npl_set_limit(stepper, WATER_BRANCH_RESERVOIR_TO_JUNCTION, 0), NPL_OK);
  settle();
  print_plan("burst pipe");
  return EXIT_SUCCESS;
}
