// A home battery that plans the next 24 hours each hour, for a simulated week. src/controller.rs is the same in Rust.
// battery.h is written by `npl export`, and week.h holds the rows of week.csv.

#include "battery.h"
#include "board.h"

// The work allowed between two ticks of the controller's timer.
#define TICK 500
#define HOURS 168
#define N(decimal) (battery_number)((decimal) * BATTERY_ONE + 0.5)

static const struct hour {
  battery_number tariff, load, sun, metered;
} week[] = {
#include "week.h"
};

static unsigned char buffer[BATTERY_BUFFER_SIZE];
static npl_horizon *horizon;
static uint32_t ticks;

static npl_status replan(const struct hour *last, battery_number metered, battery_number stock) {
  npl_status status = battery_set_tariff(horizon, BATTERY_PERIODS - 1, last->tariff);
  if (status == NPL_OK) status = battery_set_load(horizon, BATTERY_PERIODS - 1, last->load);
  if (status == NPL_OK) status = battery_set_sun(horizon, BATTERY_PERIODS - 1, last->sun);
  if (status == NPL_OK) status = battery_set_load(horizon, 0, metered);
  if (status == NPL_OK) status = battery_set_initial_battery(horizon, stock);
  if (status != NPL_OK) return status;
  do {
    uint32_t budget = TICK;
    status = battery_solve(horizon, &budget);
    ticks++;  // The rest of this tick's work.
  } while (status == NPL_PAUSED);
  return status;
}

static void report(const char *label, int64_t number, int64_t one, int decimals) {
  print(label);
  print_number(number, one, decimals);
}

int main(void) {
  battery_number stock = N(2), bought, planned;
  int64_t cost;
  if (battery_init(buffer, sizeof buffer, &horizon) != NPL_OK) return 1;
  for (int hour = 0; hour < HOURS; hour++, ticks = 0) {
    if (replan(&week[hour + BATTERY_PERIODS - 1], week[hour].metered, stock) != NPL_OK ||
        battery_objective(horizon, &cost) != NPL_OK ||
        battery_value(horizon, BATTERY_SOURCE_GRID[0], &bought) != NPL_OK ||
        battery_value(horizon, BATTERY_STOCK_BATTERY[0], &planned) != NPL_OK) {
      return 1;
    }
    report("hour ", hour, 1, 0);
    report(" stock ", stock, BATTERY_ONE, 6);
    report(" cost ", cost, BATTERY_OBJECTIVE_ONE, 4);
    report(" buys ", bought, BATTERY_ONE, 3);
    report(" ticks ", ticks, 1, 0);
    print("\n");
    // The battery loses a little by itself, so what is measured is not what was planned.
    stock = planned - planned / 256;
    battery_advance(horizon);
  }
  report("peak stack: ", peak_stack(), 1, 0);
  print(" bytes\n");
  return 0;
}
