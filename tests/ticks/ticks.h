// The most instructions that one call may take, as docs/ticks.md gives them, and the means to hold a call to that.

#include <stddef.h>

#include "board.h"
#include "npl.h"

enum kind { CHANGE, PASS, SEARCH, SET_UP_32, PIVOTS_32, SET_UP_64, PIVOTS_64, KINDS };

// Runs a call whose bound is `units` times its kind's factor, and gives what it returns, which is also left in `status`.
#define TIMED(kind, units, call) (start_call(), status = (call), end_call(kind, units))

extern npl_status status;
extern unsigned char buffer[160000];

void start_call(void);
npl_status end_call(enum kind kind, uint64_t units);

// Stops the test unless a call that should work has.
void expect(int holds, const char *what);

// A seeded number from 0 to `limit` - 1.
int32_t below(int32_t limit);

// The units of a search within a budget, among `nodes` of which none has more than `degree` edges.
uint64_t search_units(uint32_t budget, uint32_t nodes, uint32_t degree);

void try_networks(uint32_t budget);
void try_projects(uint32_t budget);
void try_programs_32(uint32_t budget);
void try_programs_64(uint32_t budget);
