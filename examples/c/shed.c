// Walks the time-cost curve of examples/shed.npl, then keeps a deadline although the walls take longer.

#include "check.h"
#include "shed.h"

static unsigned char buffer[SHED_BUFFER_SIZE];
static npl_scheduler *scheduler;

static void print_schedule(const char *label) {
  npl_number duration, roof;
  int64_t extra;
  expect(npl_duration(scheduler, &duration), NPL_OK);
  expect(npl_extra_cost(scheduler, &extra), NPL_OK);
  expect(npl_time(scheduler, NPL_START(SHED_ACTIVITY_ROOF), &roof), NPL_OK);
  printf("%s %.2f: %.2f | %s starts at %.2f\n", label, (double)duration / SHED_ONE,
         (double)(SHED_NORMAL_COST + extra) / SHED_ONE / SHED_ONE, shed_activity_name(SHED_ACTIVITY_ROOF),
         (double)roof / SHED_ONE);
}

int main(void) {
  npl_status status;
  expect(npl_scheduler_init(shed_project(), buffer, sizeof buffer, &scheduler), NPL_OK);
  while ((status = npl_shorten(scheduler, NULL)) == NPL_OK) print_schedule("curve at");
  expect(status, NPL_END);

  expect(npl_set_duration(scheduler, SHED_ACTIVITY_WALLS, 8 * SHED_ONE, 6 * SHED_ONE), NPL_OK);
  expect(npl_schedule(scheduler, NPL_SCHEDULE_DURATION, 15 * SHED_ONE, NULL), NPL_OK);
  print_schedule("slow walls");
  return EXIT_SUCCESS;
}
