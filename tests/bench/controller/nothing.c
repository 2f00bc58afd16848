// No solver: the image whose size is taken off the others'.

#include "solver.h"

void start(void) {}

int replan(const window *inputs, int moves_on) { return inputs->stock > moves_on; }

int32_t planned(int series, int period) { return series + period; }
