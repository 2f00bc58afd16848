// The C of the embedding guide, for a Cortex-M compiler. It ends with 0 if the plan is the right one.

#include "water.h"

static unsigned char buffer[WATER_BUFFER_SIZE];

npl_number from_the_well(npl_number demand) {
  npl_stepper *stepper;
  npl_status status = npl_init(water_network(), buffer, sizeof buffer, &stepper);
  if (status == NPL_OK) status = npl_set_limit(stepper, WATER_SINK_TOWN, demand);
  if (status != NPL_OK) return -1;
  do {
    uint32_t budget = 500;
    status = npl_track(stepper, NPL_GOAL_GREATEST, 0, &budget);
    // The rest of this tick's work.
  } while (status == NPL_PAUSED);
  npl_number flow;
  return npl_flow(stepper, WATER_SOURCE_DEEP_WELL, &flow) == NPL_OK ? flow : -1;
}

// The reservoir gives 40 of the 45.
int main(void) { return from_the_well(45 * WATER_ONE) != 5 * WATER_ONE; }
