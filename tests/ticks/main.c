// Counts the instructions of every call on hard models, and prints the nearest that each kind came to its bound.

#include "ticks.h"

static struct {
  const char *name;
  uint32_t factor, calls;
  uint64_t worst;
} kinds[KINDS] = {
    [CHANGE] = {"a change, or one number read", FACTOR_CHANGE, 0, 0},
    [PASS] = {"a pass", FACTOR_PASS, 0, 0},
    [SEARCH] = {"a search", FACTOR_SEARCH, 0, 0},
    [SET_UP_32] = {"a program's pass in 32 bits", FACTOR_SET_UP_32, 0, 0},
    [PIVOTS_32] = {"a program's solve in 32 bits", FACTOR_PIVOTS_32, 0, 0},
    [SET_UP_64] = {"a program's pass in 64 bits", FACTOR_SET_UP_64, 0, 0},
    [PIVOTS_64] = {"a program's solve in 64 bits", FACTOR_PIVOTS_64, 0, 0},
};

npl_status status;
unsigned char buffer[160000];
static uint64_t started;
static int has_failed;

void start_call(void) { started = instructions(); }

npl_status end_call(enum kind kind, uint64_t units) {
  uint64_t thousandths = 1000 * (instructions() - started) / (units * kinds[kind].factor);
  kinds[kind].calls++;
  if (thousandths > kinds[kind].worst) kinds[kind].worst = thousandths;
  return status;
}

void expect(int holds, const char *what) {
  if (holds) return;
  print(what);
  print(" gave the status ");
  print_number(status, 1, 0);
  print("\n");
  has_failed = 1;
}

int32_t below(int32_t limit) {
  static uint32_t state = 1;
  state = state * 1664525 + 1013904223;
  return (int32_t)((state >> 8) % (uint32_t)limit);
}

uint64_t search_units(uint32_t budget, uint32_t nodes, uint32_t degree) {
  uint32_t levels = 0;
  while (1u << levels < nodes + 4) levels++;
  return (uint64_t)(budget + nodes + degree + 8) * (levels + 6);
}

int main(void) {
  static const uint32_t budgets[] = {1, 100, 5000};
  for (size_t at = 0; at < sizeof budgets / sizeof *budgets; at++) {
    try_networks(budgets[at]);
    try_projects(budgets[at]);
    try_programs_32(budgets[at]);
    try_programs_64(budgets[at]);
  }
  for (int kind = 0; kind < KINDS; kind++) {
    print(kinds[kind].name);
    print(": ");
    print_number(kinds[kind].calls, 1, 0);
    print(" calls, the worst at ");
    print_number((int64_t)kinds[kind].worst, 10, 0);
    print("% of its bound\n");
    has_failed |= kinds[kind].worst >= 1000 || kinds[kind].calls == 0;
  }
  return has_failed;
}
