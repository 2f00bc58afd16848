// Starts a C program on a Cortex-M under QEMU, and ends with main's verdict. QEMU loads the data and clears the rest.

#include "board.h"

int main(void);

#define STACK_TOP ((uint32_t *)0x20100000)
#define STACK_WORDS 4096
#define PAINT 0xCCCCCCCC

static void semihost(uint32_t operation, uintptr_t argument) {
  register uint32_t r0 __asm__("r0") = operation;
  register uintptr_t r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

// SYS_EXIT, for the reason ApplicationExit or RunTimeErrorUnknown.
static void stop(int has_failed) { semihost(0x18, has_failed ? 0x20023 : 0x20026); }

// SYS_WRITE0.
void print(const char *text) { semihost(0x04, (uintptr_t)text); }

void print_number(int64_t number, int64_t one, int decimals) {
  char text[32], *at = text + sizeof text;
  uint64_t size = number < 0 ? -(uint64_t)number : (uint64_t)number, unit = (uint64_t)one;
  for (int place = 0; place < decimals; place++) size *= 10;
  uint64_t digits = size / unit;
  digits += 2 * (size % unit) + digits % 2 > unit;
  *--at = 0;
  for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && place > 0) *--at = '.';
    *--at = (char)('0' + digits % 10);
  }
  if (number < 0) *--at = '-';
  print(at);
}

// The SysTick timer counts down from 2^24 - 1.
static volatile struct {
  uint32_t control, reload, value;
} *const timer = (void *)0xE000E010;
static volatile uint32_t laps;

static void count_lap(void) { laps++; }

static uint64_t ticks(void) {
  uint32_t lap, value;
  do {
    lap = laps;
    value = timer->value;
    // At zero, the lap may or may not have been counted.
  } while (value == 0 || lap != laps);
  return ((uint64_t)lap << 24) + (0xFFFFFF - value);
}

// The timer is gauged against a loop of this many instructions.
#define GAUGE (1u << 22)

uint64_t instructions(void) {
  static uint64_t gauge;
  if (gauge == 0) {
    uint32_t rounds = GAUGE / 2;
    timer->reload = 0xFFFFFF;
    timer->control = 7;
    gauge = ticks();
    __asm__ volatile(".syntax unified\n1: subs %0, #1\nbne 1b" : "+l"(rounds) : : "cc");
    gauge = ticks() - gauge;
  }
  // The division takes some hundreds of instructions, which must not count.
  static uint64_t paused, resumed;
  paused += ticks() - resumed;
  uint64_t count = paused * GAUGE / gauge;
  resumed = ticks();
  return count;
}

uint32_t peak_stack(void) {
  volatile uint32_t *word = STACK_TOP - STACK_WORDS;
  while (*word == PAINT) word++;
  return 4 * (uint32_t)(STACK_TOP - word);
}

void reset(void) {
#ifdef __ARM_FP
  // Lets the floating-point unit be used.
  *(volatile uint32_t *)0xE000ED88 = 0xF << 20;
#endif
  for (volatile uint32_t *word = STACK_TOP - STACK_WORDS; word < STACK_TOP - 16; word++) *word = PAINT;
  stop(main());
}

static void fault(void) { stop(1); }

__attribute__((section(".vectors"), used)) void (*const vectors[16])(void) = {
    (void (*)(void))STACK_TOP, reset, fault, fault, [15] = count_lap};
