// npl, through the header that `npl export` writes.

#include "battery.h"
#include "solver.h"

static unsigned char buffer[BATTERY_BUFFER_SIZE];
static npl_horizon *horizon;

void start(void) { battery_init(buffer, sizeof buffer, &horizon); }

int replan(const window *inputs, int moves_on) {
  if (moves_on) battery_advance(horizon);
  for (uint32_t period = 0; period < PERIODS; period++) {
    battery_set_tariff(horizon, period, inputs->tariff[period]);
    battery_set_load(horizon, period, inputs->load[period]);
    battery_set_sun(horizon, period, inputs->sun[period]);
  }
  battery_set_initial_battery(horizon, inputs->stock);
  return battery_solve(horizon, NULL) == NPL_OK;
}

int32_t planned(int series, int period) {
  static const uint32_t *const items[SERIES] = {BATTERY_SOURCE_GRID, BATTERY_SOURCE_ROOF, BATTERY_BRANCH_CHARGE,
                                                BATTERY_BRANCH_DISCHARGE, BATTERY_STOCK_BATTERY};
  battery_number value = 0;
  battery_value(horizon, items[series][period], &value);
  return value;
}
