// All that a C program needs to start on the emulated board, and to end with main's verdict.

#include <stdint.h>

int main(void);

// Semihosting's SYS_EXIT, for the reason ApplicationExit or RunTimeErrorUnknown.
static void stop(int has_failed) {
  register uint32_t call __asm__("r0") = 0x18;
  register uint32_t reason __asm__("r1") = has_failed ? 0x20023 : 0x20026;
  __asm__ volatile("bkpt 0xab" : : "r"(call), "r"(reason));
}

// QEMU loads the data and clears the rest.
void reset(void) { stop(main()); }

static void fault(void) { stop(1); }

__attribute__((section(".vectors"), used)) void (*const vectors[])(void) = {
    (void (*)(void))0x20010000, reset, fault, fault};
