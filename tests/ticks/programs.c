// Programs with dense bases, with many more variables than rules, and with a dependency on every number.
// It is compiled once for each value of BITS.

#include "ticks.h"

#define JOINED(a, b) a##b
#define JOIN(a, b) JOINED(a, b)
#define WIDE(name) JOIN(name, BITS)
#define ONE (INT64_C(1) << BITS / 2)
#define MOST 420

static WIDE(npl_variable_i) variables[MOST];
static WIDE(npl_rule_i) rules[MOST];
static WIDE(npl_entry_i) entries[MOST];
static WIDE(npl_dependency_i) dependencies[MOST];
static WIDE(npl_program_i) program;
static const JOIN(WIDE(int), _t) parameters[2];

#define BETWEEN(low, high) (JOIN(WIDE(int), _t))((low) * ONE + below(64 * ((high) - (low))) * (ONE / 64))

// Each rule has `length` neighbouring variables. Equations make the basis all variables, and so as dense as can be.
static void build(uint32_t variable_count, uint32_t rule_count, uint32_t length) {
  program = (WIDE(npl_program_i)){1, 0, variable_count, rule_count, 0, 2, 0, variables, rules, entries, parameters, dependencies};
  for (uint32_t at = 0; at < variable_count; at++) {
    variables[at] = (WIDE(npl_variable_i)){NPL_LIMIT(-9 * ONE), NPL_LIMIT(9 * ONE), BETWEEN(-2, 2)};
    dependencies[program.dependency_count++] = (WIDE(npl_dependency_i)){0, NPL_COST(at), BETWEEN(-1, 1)};
  }
  for (uint32_t at = 0; at < rule_count; at++) {
    uint32_t first = at * (variable_count - length) / rule_count;
    rules[at] = (WIDE(npl_rule_i)){NPL_LIMIT(0), NPL_LIMIT(0)};
    dependencies[program.dependency_count++] = (WIDE(npl_dependency_i)){1, NPL_BOTH(NPL_RULE(at)), BETWEEN(-1, 1)};
    for (uint32_t variable = first; variable < first + length; variable++) {
      entries[program.entry_count++] = (WIDE(npl_entry_i)){at, variable, BETWEEN(1, 3) * (below(2) ? 1 : -1)};
    }
  }
}

// A network with gains whose basis is one long path or cycle. Each node has a dear source and an edge to the next.
static void build_ring(uint32_t nodes) {
  program = (WIDE(npl_program_i)){0, 0, 2 * nodes, nodes, 0, 2, 0, variables, rules, entries, parameters, dependencies};
  for (uint32_t at = 0; at < nodes; at++) {
    WIDE(npl_entry_i) out = {at, at, -ONE}, in = {at, (at + nodes - 1) % nodes, ONE - ONE / 128};
    variables[at] = (WIDE(npl_variable_i)){NPL_LIMIT(0), NPL_UNLIMITED, 0};
    variables[nodes + at] = (WIDE(npl_variable_i)){NPL_LIMIT(0), NPL_UNLIMITED, at == nodes / 2 ? ONE : 9 * ONE};
    rules[at] = (WIDE(npl_rule_i)){NPL_LIMIT(ONE / 8), NPL_LIMIT(ONE / 8)};
    dependencies[program.dependency_count++] = (WIDE(npl_dependency_i)){1, NPL_BOTH(NPL_RULE(at)), ONE / 3};
    entries[program.entry_count++] = at == 0 ? out : in;
    entries[program.entry_count++] = at == 0 ? in : out;
    entries[program.entry_count++] = (WIDE(npl_entry_i)){at, nodes + at, ONE};
  }
}

static void try_program(uint32_t budget, int has_gains) {
  uint32_t items = program.variable_count + program.rule_count, left;
  uint64_t size = items + program.entry_count + program.parameter_count + program.dependency_count + 8;
  uint64_t factors = 3 * program.entry_count + 8 * program.rule_count;
  uint64_t pass = size + (items + program.parameter_count) * program.dependency_count / 32;
  uint64_t pivots = budget + 8 * size + program.rule_count * factors / 8;
  size_t bytes = NPL_PROGRAM_BUFFER_SIZE(JOIN(WIDE(int), _t), program.variable_count, program.rule_count, program.entry_count, 2);
  npl_solver *solver;
  npl_horizon *horizon;
  npl_sweep_segment segment;
  int64_t number, until = 3 * ONE;

  expect(TIMED(WIDE(SET_UP_), pass, WIDE(npl_solver_init_i)(&program, buffer, bytes, &solver)) == NPL_OK, "npl_solver_init");
  for (uint32_t parameter = 0; parameter < 2; parameter++) {
    expect(TIMED(CHANGE, 1, npl_set_parameter(solver, parameter, ONE / 4)) == NPL_OK, "npl_set_parameter");
    do left = budget;
    while (TIMED(WIDE(PIVOTS_), pivots, npl_solve(solver, &left)) == NPL_PAUSED);
    expect(status == NPL_OK || BITS == 32, "npl_solve");
    TIMED(WIDE(SET_UP_), pass, npl_objective(solver, &number));
    TIMED(CHANGE, 1, npl_value(solver, 0, &number));
    for (int step = 0; step < 3; step++) {
      do left = budget;
      while (TIMED(WIDE(PIVOTS_), pivots, npl_sweep(solver, parameter, NPL_UP, &until, &left, &segment)) == NPL_PAUSED);
    }
  }

  // Moving on leaves a basis that must be mended.
  npl_run runs[] = {{program.variable_count - 1, 1}, {program.variable_count, 0}, {items - 1, 1}};
  npl_periods periods = {1, 2, program.rule_count > 1 ? 3 : 2, 0, runs, NULL};
  expect(TIMED(WIDE(SET_UP_), pass, (has_gains ? WIDE(npl_horizon_init_gains_i) : WIDE(npl_horizon_init_i))(
                                        &program, &periods, buffer, bytes, &horizon)) == NPL_OK,
         "npl_horizon_init");
  for (int round = 0; round < 2; round++) {
    do left = budget;
    while (TIMED(WIDE(PIVOTS_), pivots, npl_horizon_solve(horizon, &left)) == NPL_PAUSED);
    expect(status == NPL_OK || BITS == 32, "npl_horizon_solve");
    TIMED(WIDE(SET_UP_), pass, npl_horizon_advance(horizon));
  }
}

void WIDE(try_programs_)(uint32_t budget) {
  static const uint32_t shapes[][3] = {{2, 1, 2}, {8, 6, 8}, {21, 20, 21}, {130, 3, 130}, {90, 80, 3}, {60, 40, 10}};
  for (size_t shape = 0; shape < sizeof shapes / sizeof *shapes; shape++) {
    build(shapes[shape][0], shapes[shape][1], shapes[shape][2]);
    try_program(budget, 0);
  }
  for (uint32_t nodes = 2; nodes <= 128; nodes *= 8) {
    build_ring(nodes);
    try_program(budget, 1);
  }
}
