// All that a C program needs on the emulated boards: output, and a count of instructions.

#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void print(const char *text);

// Prints `number / one` with so many decimals, rounded to the nearest and at a tie to the even.
void print_number(int64_t number, int64_t one, int decimals);

// The instructions run since the first call. QEMU must run with `-icount`, which ties the clock to them.
uint64_t instructions(void);

// The most bytes of stack that have been in use.
uint32_t peak_stack(void);

#endif
