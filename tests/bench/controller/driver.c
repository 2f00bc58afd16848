// Runs a solver through a week of windows, and prints the instructions and the plan of each hour.

#include "board.h"
#include "solver.h"

static const window week[] = {
#include "windows.h"
};

#ifndef HOURS
#define HOURS (sizeof week / sizeof *week)
#endif

int main(void) {
  start();
  for (unsigned hour = 0; hour < HOURS; hour++) {
    uint64_t before = instructions();
    int is_solved = replan(&week[hour], hour > 0);
    print_number((int64_t)(instructions() - before), 1, 0);
    print(is_solved ? " 1" : " 0");
    for (int item = 0; item < SERIES * PERIODS; item++) {
      print(" ");
      print_number(planned(item / PERIODS, item % PERIODS), 1, 0);
    }
    print("\n");
  }
  print_number(peak_stack(), 1, 0);
  return 0;
}
