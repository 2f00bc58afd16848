// Follows the program of examples/mix.npl along its parameter, then solves it at one value.

#include "check.h"
#include "mix.h"

static unsigned char buffer[MIX_BUFFER_SIZE];
static npl_solver *solver;

static void print_optimum(const char *label, int64_t at) {
  int64_t profit, doors;
  expect(npl_objective(solver, &profit), NPL_OK);
  expect(npl_value(solver, MIX_VARIABLE_DOORS, &doors), NPL_OK);
  printf("%s %.2f: %.2f | %.2f %s\n", label, (double)at / MIX_ONE, (double)profit / MIX_ONE, (double)doors / MIX_ONE,
         mix_item_name(MIX_VARIABLE_DOORS));
}

int main(void) {
  const int64_t end = MIX_TO_T;
  npl_sweep_segment segment;
  npl_status status;
  expect(mix_init(buffer, sizeof buffer, &solver), NPL_OK);
  while ((status = npl_sweep(solver, MIX_PARAMETER_T, NPL_UP, &end, NULL, &segment)) == NPL_OK) {
    print_optimum("curve at", segment.end);
  }
  expect(status, NPL_END);

  expect(npl_set_parameter(solver, MIX_PARAMETER_T, 2 * MIX_ONE), NPL_OK);
  expect(npl_solve(solver, NULL), NPL_OK);
  print_optimum("solved at", 2 * MIX_ONE);
  return EXIT_SUCCESS;
}
