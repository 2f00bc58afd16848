// What the driver asks of a solver. Each gets its inputs in its own numbers.

#include <stdint.h>

#define PERIODS 24
enum { GRID, SOLAR, CHARGE, DISCHARGE, STOCK, SERIES };

#ifdef FLOATS
typedef float number;
#define N(decimal) (float)(decimal)
#else
typedef int32_t number;
#define N(decimal) (int32_t)((decimal) * 65536 + ((decimal) < 0 ? -0.5 : 0.5))
#endif

typedef struct {
  number tariff[PERIODS], load[PERIODS], sun[PERIODS], stock;
} window;

void start(void);

// Moves on by an hour if asked, takes in all the inputs, and solves. Whether the solver calls that a success.
int replan(const window *inputs, int moves_on);

// A number of the plan, times 65536.
int32_t planned(int series, int period);
