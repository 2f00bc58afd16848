// The project "Garden shed" in I16F16. Written by `npl export`: change the model, not this file.
//
// Overflow: impossible. Every value looked up lies between two that are stored.
// Rounding: none.

#ifndef SHED_TABLE_H
#define SHED_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t shed_number;

// A number is its value times SHED_ONE.
#define SHED_FRACTION_BITS 16
#define SHED_ONE INT32_C(65536)

#define SHED_POINTS 3
#define SHED_COLUMNS 10
// Whether a plan holds up to the next breakpoint, or else changes steadily.
#define SHED_JUMPS false

// The columns of a plan.
#define SHED_START_BASE 0 // "Base"
#define SHED_START_WALLS 1 // "Walls"
#define SHED_START_WIRING 2 // "Wiring"
#define SHED_START_ROOF 3 // "Roof"
#define SHED_START_PAINT 4 // "Paint"
#define SHED_DURATION_BASE 5 // "Base"
#define SHED_DURATION_WALLS 6 // "Walls"
#define SHED_DURATION_WIRING 7 // "Wiring"
#define SHED_DURATION_ROOF 8 // "Roof"
#define SHED_DURATION_PAINT 9 // "Paint"

// Each column's name in UTF-8, and NULL past the last.
static inline const char *shed_column_name(size_t index) {
  static const char *const names[] = {
    "start Base",
    "start Walls",
    "start Wiring",
    "start Roof",
    "start Paint",
    "duration Base",
    "duration Walls",
    "duration Wiring",
    "duration Roof",
    "duration Paint",
    NULL,
  };
  return names[index > 10 ? 10 : index];
}

// A breakpoint below SHED_POINTS, in ascending order: its duration, its cost, and then its plan.
static inline const shed_number *shed_row(size_t point) {
  static const shed_number rows[SHED_POINTS][2 + SHED_COLUMNS] = {
    {786432 /* 12 */, 265420800 /* 4050 */, 0, 131072 /* 2 */, 262144 /* 4 */, 458752 /* 7 */, 524288 /* 8 */, 131072 /* 2 */, 327680 /* 5 */, 262144 /* 4 */, 327680 /* 5 */, 262144 /* 4 */},
    {851968 /* 13 */, 252313600 /* 3850 */, 0, 131072 /* 2 */, 262144 /* 4 */, 524288 /* 8 */, 589824 /* 9 */, 131072 /* 2 */, 393216 /* 6 */, 327680 /* 5 */, 327680 /* 5 */, 262144 /* 4 */},
    {983040 /* 15 */, 232652800 /* 3550 */, 0, 262144 /* 4 */, 393216 /* 6 */, 655360 /* 10 */, 720896 /* 11 */, 262144 /* 4 */, 393216 /* 6 */, 327680 /* 5 */, 327680 /* 5 */, 262144 /* 4 */},
  };
  return rows[point];
}

// The number of breakpoints up to a place, or 0 off the curve.
static inline size_t shed_count_up_to(shed_number at) {
  size_t low = 0, high = SHED_POINTS;
  if (at > shed_row(SHED_POINTS - 1)[0]) return 0;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (shed_row(middle)[0] <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Adds `more` to `rest`, and gives the carry in base `whole`.
static inline uint32_t shed_carry(uint32_t *rest, uint32_t more, uint32_t whole) {
  bool carries = *rest >= whole - more;
  *rest += carries ? more - whole : more;
  return carries;
}

// The nearest number on the line between two rows, by long multiplication: no division, and no wider type.
static inline bool shed_look_up(shed_number at, size_t index, bool jumps, shed_number *result) {
  size_t count = shed_count_up_to(at);
  const shed_number *row, *next;
  uint32_t part, whole, a, b, rise, bit, share = 0, rest = 0;
  if (count == 0) return false;
  row = shed_row(count - 1);
  *result = row[index];
  if (jumps || row[0] == at) return true;
  next = shed_row(count);
  part = (uint32_t)at - (uint32_t)row[0];
  whole = (uint32_t)next[0] - (uint32_t)row[0];
  a = (uint32_t)row[index];
  b = (uint32_t)next[index];
  rise = row[index] < next[index] ? b - a : a - b;
  for (bit = ~(~(uint32_t)0 >> 1); bit != 0; bit >>= 1) {
    share += share + shed_carry(&rest, rest, whole);
    if (rise & bit) share += shed_carry(&rest, part, whole);
  }
  share += shed_carry(&rest, rest, whole);
  *result = (shed_number)(row[index] < next[index] ? a + share : a - share);
  return true;
}

// The optimum at a place. False off the curve.
static inline bool shed_objective(shed_number at, shed_number *result) {
  return shed_look_up(at, 1, false, result);
}

// One column of the optimal plan at a place. False off the curve or past the last column.
static inline bool shed_plan(shed_number at, size_t column, shed_number *result) {
  return column != SIZE_MAX && column + 1 <= SHED_COLUMNS && shed_look_up(at, 2 + column, SHED_JUMPS, result);
}

#endif
