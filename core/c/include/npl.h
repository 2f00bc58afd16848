// npl: networks, projects and linear programs, kept optimal as the data change.
//
// The library allocates nothing and has no global state. Calls on one stepper, scheduler,
// solver or horizon must not overlap; different ones are independent.
//
// Generated from core/c/src. To refresh it: NPL_UPDATE_HEADER=1 cargo test

#ifndef NPL_H
#define NPL_H

#include <stddef.h>
#include <stdint.h>

// Initializers for an npl_limit.
#define NPL_LIMIT(value) {0, (value)}
#define NPL_UNLIMITED {1, 0}

// Bytes that suffice for npl_init, as a constant expression.
#define NPL_BUFFER_SIZE(nodes, branches, sources, sinks) \
  (NPL_BASE_WORDS * sizeof(void *) + NPL_NODE_BYTES * (size_t)(nodes) + \
   (NPL_EDGE_BYTES + NPL_MIN_BYTES) * ((size_t)(branches) + (sources) + (sinks)))

// Bytes that suffice for npl_horizon_init.
#define NPL_HORIZON_BUFFER_SIZE(nodes, branches, sources, sinks, inputs) \
  (NPL_BUFFER_SIZE(nodes, branches, sources, sinks) + NPL_HORIZON_WORDS * sizeof(void *) + \
   sizeof(int32_t) * (inputs))

// Bytes that suffice for npl_scheduler_init.
#define NPL_PROJECT_BUFFER_SIZE(activities, crashes, links, events) \
  (NPL_PROJECT_BASE_WORDS * sizeof(void *) + NPL_ACTIVITY_BYTES * (size_t)(activities) + \
   NPL_LINK_BYTES * ((size_t)(crashes) + (links)) + NPL_NODE_BYTES * (size_t)(events))

// Bytes that suffice for a program whose numbers have the type `number`, unless the factors of a
// basis fill in unusually.
#define NPL_PROGRAM_BUFFER_SIZE(number, variables, rules, entries, parameters) \
  (NPL_PROGRAM_BASE_WORDS * sizeof(void *) + \
   sizeof(number) * (11 * (size_t)(variables) + 24 * (rules) + 5 * (entries) + (parameters) + 4) + \
   sizeof(uint32_t) * (6 * (size_t)(variables) + 28 * (rules) + 5 * (entries) + 26))

// The same for a network with gains.
#define NPL_GAINS_BUFFER_SIZE(number, variables, rules, parameters) \
  (NPL_PROGRAM_BASE_WORDS * sizeof(void *) + sizeof(number) * (4 * (size_t)(variables) + 7 * (rules) + (parameters)) + \
   sizeof(uint32_t) * (3 * (size_t)(variables) + 4 * (rules)))

// The moments of a project.
#define NPL_START(activity) (3 * (uint32_t)(activity))
#define NPL_FINISH(activity) (3 * (uint32_t)(activity) + 1)
#define NPL_EVENT(event) (3 * (uint32_t)(event) + 2)

// Initializers for a dependency's target. An item is NPL_VARIABLE or NPL_RULE of its position.
#define NPL_VARIABLE(variable) 0, (variable)
#define NPL_RULE(rule) 1, (rule)
#define NPL_CONSTANT {0, 0, 0, 0}
#define NPL_COST(variable) {1, (variable), 0, 0}
#define NPL_LOWER(item) {2, item, 0}
#define NPL_UPPER(item) {2, item, 1}
#define NPL_BOTH(item) {3, item, 0}

// For NPL_HORIZON_BUFFER_SIZE: what a horizon adds to its network, in pointers.
#define NPL_HORIZON_WORDS 24

// For NPL_BUFFER_SIZE: what every network needs, in pointers.
#define NPL_BASE_WORDS 160

// For NPL_BUFFER_SIZE: what a node adds.
#define NPL_NODE_BYTES 36

// For NPL_BUFFER_SIZE: what a branch, source or sink adds.
#define NPL_EDGE_BYTES 24

// For NPL_BUFFER_SIZE: what it adds besides, so that npl_set_min can change its min.
#define NPL_MIN_BYTES 4

// A direction: to more flow.
#define NPL_UP 0

// A direction: to less flow.
#define NPL_DOWN 1

// A goal: the least feasible flow.
#define NPL_GOAL_LEAST 0

// A goal: the greatest flow, which meets every demand that can be met.
#define NPL_GOAL_GREATEST 1

// A goal: a total flow of `value`.
#define NPL_GOAL_FLOW 2

// A goal: every unit that costs less than `value`.
#define NPL_GOAL_PRICE 3

// For NPL_PROGRAM_BUFFER_SIZE: what every program needs, in pointers.
#define NPL_PROGRAM_BASE_WORDS 240

// For NPL_PROJECT_BUFFER_SIZE: what every project needs, in pointers.
#define NPL_PROJECT_BASE_WORDS 260

// For NPL_PROJECT_BUFFER_SIZE: what an activity adds.
#define NPL_ACTIVITY_BYTES 344

// For NPL_PROJECT_BUFFER_SIZE: what a crash stage or a link adds.
#define NPL_LINK_BYTES 68

// A project's goal: the cheapest schedule.
#define NPL_SCHEDULE_NORMAL 0

// A project's goal: the cheapest schedule of the shortest duration.
#define NPL_SCHEDULE_SHORTEST 1

// A project's goal: the cheapest schedule that ends by `value`.
#define NPL_SCHEDULE_DURATION 2

// A project's goal: every unit of time that costs at most `value` is saved.
#define NPL_SCHEDULE_PRICE 3

// How a call ended. Errors are negative, and a change that is refused changes nothing.
enum npl_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Done. After a solve, the plan is optimal and at the goal.
  NPL_OK = 0,
  // The budget ran out. Call again to carry on.
  NPL_PAUSED = 1,
  // The curve ends here, or short of the flow or the duration asked for. The plan is optimal at that end.
  NPL_END = 2,
  // From the plan's flow on, any amount more can be sent at one price.
  NPL_RAY = 3,
  // No plan keeps all the limits.
  NPL_INFEASIBLE = 4,
  // The objective improves without end. In a network, a cycle of unlimited branches has a negative cost.
  NPL_UNBOUNDED = 5,
  // A horizon's network cannot meet every demand. The plan is the cheapest that meets the most.
  NPL_SHORT = 6,
  // A pointer is null, a goal, a direction or a flag is none of its values, or a model is malformed.
  NPL_ERROR_ARGUMENT = -1,
  // The buffer is too small.
  NPL_ERROR_BUFFER = -2,
  // There is no such node, edge, activity, item, input or period.
  NPL_ERROR_INDEX = -3,
  // A min is above its limit, or a source's or sink's is negative.
  NPL_ERROR_MIN = -4,
  // The amounts, the times, the costs or the goal are too large for the format.
  NPL_ERROR_OVERFLOW = -5,
  // No feasible and optimal plan is in hand. Solve first.
  NPL_ERROR_NO_PLAN = -6,
  // A duration or a release is negative, or an activity's stages do not get shorter and dearer.
  NPL_ERROR_DURATION = -7,
  // A program's rounding errors exceed the tolerance. The wider format may succeed.
  NPL_ERROR_PRECISION = -8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum npl_status npl_status;
#else
typedef int32_t npl_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Holds an optimal plan for one point of a network's cost curve. It lives in the caller's buffer.
typedef struct npl_stepper npl_stepper;

// Holds the inputs of a model with periods, and its optimal plan for them. It lives in the caller's buffer.
typedef struct npl_horizon npl_horizon;

// Holds an optimal schedule for one point of a project's time-cost curve. It lives in the caller's buffer.
typedef struct npl_scheduler npl_scheduler;

// Holds a program's optimum at the present parameters. It lives in the caller's buffer.
typedef struct npl_solver npl_solver;

// A fixed-point number of a network or a project. Where its point stands is the caller's choice:
// one place for all amounts or times, and one for all costs and prices.
typedef int32_t npl_number;

// A bound that may be absent.
typedef struct npl_limit {
  // 1 if there is no bound, else 0.
  uint32_t unlimited;
  // The bound.
  npl_number value;
} npl_limit;

// A one-way connection between two nodes.
typedef struct npl_branch {
  // The node where flow enters.
  uint32_t from;
  // The node where it leaves.
  uint32_t to;
  // The least flow.
  npl_number min;
  // The greatest flow.
  struct npl_limit capacity;
  // The cost of a unit of flow.
  npl_number cost;
} npl_branch;

// A place where flow enters the network.
typedef struct npl_source {
  // The node that it feeds.
  uint32_t node;
  // The least it must give.
  npl_number min;
  // The most it can give.
  struct npl_limit supply;
  // The cost of a unit given.
  npl_number cost;
} npl_source;

// A place where flow leaves the network.
typedef struct npl_sink {
  // The node that it drains.
  uint32_t node;
  // The least it must take.
  npl_number min;
  // The most it takes.
  struct npl_limit demand;
} npl_sink;

// A network whose nodes are numbered from zero. An empty array may be null.
typedef struct npl_network {
  // The number of nodes.
  uint32_t node_count;
  // The length of `branches`.
  uint32_t branch_count;
  // The length of `sources`.
  uint32_t source_count;
  // The length of `sinks`.
  uint32_t sink_count;
  // The branches.
  const struct npl_branch *branches;
  // The sources.
  const struct npl_source *sources;
  // The sinks.
  const struct npl_sink *sinks;
} npl_network;

// Adds `rate` times a parameter to a number of the program.
typedef struct npl_dependency_i32 {
  // The parameter.
  uint32_t parameter;
  // The number that moves: NPL_CONSTANT, NPL_COST, NPL_LOWER, NPL_UPPER or NPL_BOTH.
  uint32_t target[4];
  // How far it moves for each unit of the parameter.
  int32_t rate;
} npl_dependency_i32;

// The inputs of a network. An empty array may be null.
typedef struct npl_inputs {
  // The length of `written`.
  uint32_t count;
  // The length of `dependencies`.
  uint32_t dependency_count;
  // The values for which the network's own numbers hold.
  const npl_number *written;
  // Ascending by edge, which stands in the place of a variable. Their rates are in I16F16.
  const struct npl_dependency_i32 *dependencies;
} npl_inputs;

// Neighbouring items that each have the same thing of the next period equally far on.
typedef struct npl_run {
  // The position after its last item. It begins where the run before it ends.
  uint32_t end;
  // How far on. It is zero in the last period, and for what stands once.
  uint32_t stride;
} npl_run;

// An input that takes a number of the plan when the horizon moves on.
typedef struct npl_carry {
  // The input.
  uint32_t input;
  // The edge or the variable.
  uint32_t item;
} npl_carry;

// How a model repeats. An empty array may be null.
typedef struct npl_periods {
  // The number of periods.
  uint32_t count;
  // The first inputs are so many series, each in all its periods.
  uint32_t series;
  // The length of `runs`.
  uint32_t run_count;
  // The length of `carried`.
  uint32_t carry_count;
  // They cover a network's edges and then its nodes, or a program's variables and then its rules.
  const struct npl_run *runs;
  // The initial stocks and values.
  const struct npl_carry *carried;
} npl_periods;

// A bound of a program, which may be absent. NPL_LIMIT and NPL_UNLIMITED initialize it.
typedef struct npl_bound_i32 {
  // 1 if there is no bound, else 0.
  uint32_t unlimited;
  // The bound.
  int32_t value;
} npl_bound_i32;

// An unknown, as it is when all parameters are zero.
typedef struct npl_variable_i32 {
  // The least value.
  struct npl_bound_i32 lower;
  // The greatest value.
  struct npl_bound_i32 upper;
  // Its coefficient in the objective.
  int32_t cost;
} npl_variable_i32;

// The bounds on a sum of entries, as they are when all parameters are zero.
typedef struct npl_rule_i32 {
  // The least value of the sum.
  struct npl_bound_i32 lower;
  // The greatest value of the sum.
  struct npl_bound_i32 upper;
} npl_rule_i32;

// A coefficient of a rule.
typedef struct npl_entry_i32 {
  // The rule in whose sum it stands.
  uint32_t rule;
  // The variable that it multiplies.
  uint32_t variable;
  // The coefficient.
  int32_t coefficient;
} npl_entry_i32;

// A linear program, in I16F16 or in I32F32. Each parameter moves either costs or bounds.
// An empty array may be null.
typedef struct npl_program_i32 {
  // 1 if more is better, and 0 if less is.
  uint32_t maximize;
  // The objective's constant.
  int32_t constant;
  // The length of `variables`.
  uint32_t variable_count;
  // The length of `rules`.
  uint32_t rule_count;
  // The length of `entries`.
  uint32_t entry_count;
  // The length of `parameters`.
  uint32_t parameter_count;
  // The length of `dependencies`.
  uint32_t dependency_count;
  // The unknowns.
  const struct npl_variable_i32 *variables;
  // The constraints.
  const struct npl_rule_i32 *rules;
  // The coefficients, ascending by rule and then by variable, with no repeats.
  const struct npl_entry_i32 *entries;
  // The value at which each parameter starts.
  const int32_t *parameters;
  // How the parameters enter.
  const struct npl_dependency_i32 *dependencies;
} npl_program_i32;

// A bound of a program, which may be absent. NPL_LIMIT and NPL_UNLIMITED initialize it.
typedef struct npl_bound_i64 {
  // 1 if there is no bound, else 0.
  uint32_t unlimited;
  // The bound.
  int64_t value;
} npl_bound_i64;

// An unknown, as it is when all parameters are zero.
typedef struct npl_variable_i64 {
  // The least value.
  struct npl_bound_i64 lower;
  // The greatest value.
  struct npl_bound_i64 upper;
  // Its coefficient in the objective.
  int64_t cost;
} npl_variable_i64;

// The bounds on a sum of entries, as they are when all parameters are zero.
typedef struct npl_rule_i64 {
  // The least value of the sum.
  struct npl_bound_i64 lower;
  // The greatest value of the sum.
  struct npl_bound_i64 upper;
} npl_rule_i64;

// A coefficient of a rule.
typedef struct npl_entry_i64 {
  // The rule in whose sum it stands.
  uint32_t rule;
  // The variable that it multiplies.
  uint32_t variable;
  // The coefficient.
  int64_t coefficient;
} npl_entry_i64;

// Adds `rate` times a parameter to a number of the program.
typedef struct npl_dependency_i64 {
  // The parameter.
  uint32_t parameter;
  // The number that moves: NPL_CONSTANT, NPL_COST, NPL_LOWER, NPL_UPPER or NPL_BOTH.
  uint32_t target[4];
  // How far it moves for each unit of the parameter.
  int64_t rate;
} npl_dependency_i64;

// A linear program, in I16F16 or in I32F32. Each parameter moves either costs or bounds.
// An empty array may be null.
typedef struct npl_program_i64 {
  // 1 if more is better, and 0 if less is.
  uint32_t maximize;
  // The objective's constant.
  int64_t constant;
  // The length of `variables`.
  uint32_t variable_count;
  // The length of `rules`.
  uint32_t rule_count;
  // The length of `entries`.
  uint32_t entry_count;
  // The length of `parameters`.
  uint32_t parameter_count;
  // The length of `dependencies`.
  uint32_t dependency_count;
  // The unknowns.
  const struct npl_variable_i64 *variables;
  // The constraints.
  const struct npl_rule_i64 *rules;
  // The coefficients, ascending by rule and then by variable, with no repeats.
  const struct npl_entry_i64 *entries;
  // The value at which each parameter starts.
  const int64_t *parameters;
  // How the parameters enter.
  const struct npl_dependency_i64 *dependencies;
} npl_program_i64;

// A position among a network's branches, then its sources, then its sinks.
typedef uint32_t npl_edge;

// A straight piece of the cost curve.
typedef struct npl_segment {
  // The total flow before the step.
  npl_number start;
  // The total flow after it.
  npl_number end;
  // The cost of each unit between them.
  npl_number price;
} npl_segment;

// A stretch over which the objective is linear in a parameter.
typedef struct npl_sweep_segment {
  // The parameter where it begins.
  int64_t start;
  // The parameter where it ends.
  int64_t end;
  // The objective at `start`.
  int64_t objective;
  // The change in the objective for each unit that the parameter increases.
  int64_t slope;
} npl_sweep_segment;

// A piece of work.
typedef struct npl_activity {
  // The normal duration.
  npl_number duration;
  // How many of the project's `crashes` are its own. They follow those of the activity before.
  uint32_t crash_count;
  // The earliest start.
  npl_number release;
  // The latest finish.
  struct npl_limit deadline;
} npl_activity;

// One stage of shortening an activity.
typedef struct npl_crash {
  // The duration at the end of this stage.
  npl_number duration;
  // The extra cost of each unit of time cut in it.
  npl_number rate;
} npl_crash;

// Something that happens at one time: NPL_START or NPL_FINISH of an activity, or NPL_EVENT.
typedef uint32_t npl_moment;

// Says that `to` comes at least `lag` after `from`.
typedef struct npl_link {
  // What is waited for.
  npl_moment from;
  // What waits.
  npl_moment to;
  // Negative for a lead.
  npl_number lag;
} npl_link;

// A project whose activities and events are numbered from zero. An empty array may be null.
typedef struct npl_project {
  // The length of `activities`.
  uint32_t activity_count;
  // The length of `crashes`.
  uint32_t crash_count;
  // The length of `links`.
  uint32_t link_count;
  // The number of events.
  uint32_t event_count;
  // The activities.
  const struct npl_activity *activities;
  // The crash stages of all activities.
  const struct npl_crash *crashes;
  // The links.
  const struct npl_link *links;
} npl_project;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Sets an input. There is no plan until the next npl_horizon_solve, which is also the first to
// judge the value, so inputs may be set in any order.
npl_status npl_horizon_set(struct npl_horizon *horizon, uint32_t input, int64_t value);

// Sets a series in one period, counted from the present one, as npl_horizon_set does an input.
npl_status npl_horizon_set_in_period(struct npl_horizon *horizon,
                                     uint32_t series,
                                     uint32_t period,
                                     int64_t value);

// Moves on by one period. Each period takes the inputs and the plan of the next, and the last takes
// the inputs of the one that has passed. With a plan in hand, each initial stock becomes what that
// plan has at the end of the first period; without one it stays as it is.
npl_status npl_horizon_advance(struct npl_horizon *horizon);

// Finds the optimum for the present inputs, starting from the last plan. `budget` is as for npl_step.
// After an error, such as NPL_ERROR_MIN for a negative demand, other inputs may be set and solved for.
npl_status npl_horizon_solve(struct npl_horizon *horizon,
                             uint32_t *budget);

// A number of the plan in hand: the flow of an edge, or the value of a variable or a rule.
npl_status npl_horizon_value(const struct npl_horizon *horizon, uint32_t item, int64_t *value);

// The cost or the objective of the plan in hand, over all periods. It has twice the fraction bits
// of a format of 32 bits, and 32 for I32F32.
npl_status npl_horizon_objective(const struct npl_horizon *horizon, int64_t *objective);

// Sets up a horizon for a network in a `buffer` of NPL_HORIZON_BUFFER_SIZE bytes, as npl_init does a stepper.
//
// # Safety
// `buffer` has `size` bytes. While the horizon is in use, the buffer is not
// touched or moved, and all the arrays stay as they are.
npl_status npl_horizon_init(const struct npl_network *network,
                            const struct npl_inputs *inputs,
                            const struct npl_periods *periods,
                            void *buffer,
                            size_t size,
                            struct npl_horizon **horizon);

// Sets up a horizon for a program in I16F16, whose parameters are the inputs, in a `buffer` of
// NPL_PROGRAM_BUFFER_SIZE bytes.
//
// # Safety
// As for npl_horizon_init.
npl_status npl_horizon_init_i32(const struct npl_program_i32 *program,
                                const struct npl_periods *periods,
                                void *buffer,
                                size_t size,
                                struct npl_horizon **horizon);

// The same for a program in I32F32.
//
// # Safety
// As for npl_horizon_init.
npl_status npl_horizon_init_i64(const struct npl_program_i64 *program,
                                const struct npl_periods *periods,
                                void *buffer,
                                size_t size,
                                struct npl_horizon **horizon);

// Sets up a horizon for a network with gains in I16F16, in a `buffer` of NPL_GAINS_BUFFER_SIZE bytes.
// It is stated as a program that minimizes, with at most two entries for each variable and a lower bound on every item.
//
// # Safety
// As for npl_horizon_init.
npl_status npl_horizon_init_gains_i32(const struct npl_program_i32 *program,
                                      const struct npl_periods *periods,
                                      void *buffer,
                                      size_t size,
                                      struct npl_horizon **horizon);

// The same in I32F32.
//
// # Safety
// As for npl_horizon_init.
npl_status npl_horizon_init_gains_i64(const struct npl_program_i64 *program,
                                      const struct npl_periods *periods,
                                      void *buffer,
                                      size_t size,
                                      struct npl_horizon **horizon);

// The bytes that npl_init needs for a network; never more than NPL_BUFFER_SIZE.
// It is SIZE_MAX for a null pointer, and for a network that no buffer can hold.
size_t npl_buffer_size(const struct npl_network *network);

// Checks a network, and sets up a stepper for it in `buffer`, which needs no
// particular alignment or content. There is nothing to free afterwards.
//
// NPL_BUFFER_SIZE less NPL_MIN_BYTES for each edge also serves, for all but npl_set_min.
//
// # Safety
// `buffer` has `size` bytes. While the stepper is in use, the buffer is not
// touched or moved, and the network's three arrays stay as they are.
npl_status npl_init(const struct npl_network *network,
                    void *buffer,
                    size_t size,
                    struct npl_stepper **stepper);

// What all sources give and all sinks take. Like every reader below, it gives
// NPL_OK only while the plan is feasible, and the cheapest for its total flow.
npl_status npl_total_flow(const struct npl_stepper *stepper, npl_number *flow);

// The flow on a branch, from a source or to a sink.
npl_status npl_flow(const struct npl_stepper *stepper, npl_edge edge, npl_number *flow);

// A node's price. After npl_seek, it is the cost of one more unit delivered there.
npl_status npl_price(const struct npl_stepper *stepper, uint32_t node, npl_number *price);

// A slope of the cost curve at the plan's flow. After npl_seek, it is the cost of the next unit.
npl_status npl_marginal_price(const struct npl_stepper *stepper, npl_number *price);

// The total cost, exactly. It has the fraction bits of an amount and those of
// a price: 32 for I16F16. This takes a pass over the edges.
npl_status npl_cost(const struct npl_stepper *stepper, int64_t *cost);

// Moves to the next breakpoint, NPL_UP or NPL_DOWN. The first step starts from
// the least feasible flow. `segment` is written on NPL_OK, and on NPL_RAY, where
// it starts and ends at the plan's flow and has the ray's price.
//
// `budget` is the work allowed, about one unit for each branch looked at, and is
// lowered by the work done. Null is no limit.
npl_status npl_step(struct npl_stepper *stepper,
                    uint32_t direction,
                    uint32_t *budget,
                    struct npl_segment *segment);

// Gets to the optimum at an NPL_GOAL_ from the present flows and prices, which is
// quick after a small change. `budget` is as for npl_step.
npl_status npl_track(struct npl_stepper *stepper,
                     uint32_t goal,
                     npl_number value,
                     uint32_t *budget);

// Like npl_track, and then makes each node's price the cost of one more unit there.
npl_status npl_seek(struct npl_stepper *stepper, uint32_t goal, npl_number value, uint32_t *budget);

// Changes a branch's capacity, a source's supply or a sink's demand. Call npl_track next.
npl_status npl_set_limit(struct npl_stepper *stepper, npl_edge edge, npl_number limit);

// Makes a capacity, a supply or a demand unlimited. Call npl_track next.
npl_status npl_remove_limit(struct npl_stepper *stepper, npl_edge edge);

// Changes the least flow of an edge. Call npl_track next. To move a min and its limit both up,
// change the limit first; to move both down, the min.
npl_status npl_set_min(struct npl_stepper *stepper, npl_edge edge, npl_number min);

// Changes the cost of a unit on an edge. Call npl_track next.
npl_status npl_set_cost(struct npl_stepper *stepper, npl_edge edge, npl_number cost);

// Checks a program in I16F16, and sets up a solver for it in a `buffer` of NPL_PROGRAM_BUFFER_SIZE
// bytes, as npl_init does for a network. Any bytes beyond those go to the factors of the basis.
//
// # Safety
// `buffer` has `size` bytes. While the solver is in use, the buffer is not
// touched or moved, and the program's arrays stay as they are.
npl_status npl_solver_init_i32(const struct npl_program_i32 *program,
                               void *buffer,
                               size_t size,
                               struct npl_solver **solver);

// The same for a program in I32F32.
//
// # Safety
// As for npl_solver_init_i32.
npl_status npl_solver_init_i64(const struct npl_program_i64 *program,
                               void *buffer,
                               size_t size,
                               struct npl_solver **solver);

// Moves a parameter straight to a value. Call npl_solve next.
npl_status npl_set_parameter(struct npl_solver *solver, uint32_t parameter, int64_t value);

// Finds the optimum at the present parameters, starting from the last one. `budget` is as for npl_step.
npl_status npl_solve(struct npl_solver *solver,
                     uint32_t *budget);

// Moves a parameter NPL_UP or NPL_DOWN to the next breakpoint, but not past `until` unless that is
// null. Values without an optimum at the start are passed over.
//
// `segment` is written on NPL_OK, and on NPL_RAY, where it starts and ends at one value. The sweep
// is over after NPL_END, or NPL_INFEASIBLE or NPL_UNBOUNDED, which then hold of the values beyond.
npl_status npl_sweep(struct npl_solver *solver,
                     uint32_t parameter,
                     uint32_t direction,
                     const int64_t *until,
                     uint32_t *budget,
                     struct npl_sweep_segment *segment);

// The objective of the optimum in hand, in the program's format.
npl_status npl_objective(const struct npl_solver *solver, int64_t *objective);

// A variable's value, or a rule's left-hand side. `item` counts the variables and then the rules.
npl_status npl_value(const struct npl_solver *solver, uint32_t item, int64_t *value);

// A variable's reduced cost, or a rule's price (its dual value).
npl_status npl_dual_value(const struct npl_solver *solver, uint32_t item, int64_t *price);

// Checks a project, and sets up a scheduler for it in a `buffer` of NPL_PROJECT_BUFFER_SIZE bytes,
// as npl_init does for a network.
//
// # Safety
// `buffer` has `size` bytes, and is not touched or moved while the scheduler is in use.
npl_status npl_scheduler_init(const struct npl_project *project,
                              void *buffer,
                              size_t size,
                              struct npl_scheduler **scheduler);

// Moves to the next shorter breakpoint; the first step gives the normal schedule. It ends with
// NPL_OK at each breakpoint, and with NPL_END after the shortest. `budget` is as for npl_step.
npl_status npl_shorten(struct npl_scheduler *scheduler, uint32_t *budget);

// Gets to the optimum at an NPL_SCHEDULE_ goal from the present schedule. After NPL_END the duration
// is impossible, and the schedule is the shortest. `budget` is as for npl_step.
npl_status npl_schedule(struct npl_scheduler *scheduler,
                        uint32_t goal,
                        npl_number value,
                        uint32_t *budget);

// Changes an activity's normal and shortest durations. For one that is over, give the time that it
// took as both. Its crash stages keep their lengths and rates, and the last reaches to `shortest`.
// Call npl_schedule next.
npl_status npl_set_duration(struct npl_scheduler *scheduler,
                            uint32_t activity,
                            npl_number normal,
                            npl_number shortest);

// Changes an activity's earliest start. Call npl_schedule next.
npl_status npl_set_release(struct npl_scheduler *scheduler, uint32_t activity, npl_number release);

// Changes an activity's latest finish. Call npl_schedule next.
npl_status npl_set_deadline(struct npl_scheduler *scheduler,
                            uint32_t activity,
                            npl_number deadline);

// Lets an activity finish at any time. Call npl_schedule next.
npl_status npl_remove_deadline(struct npl_scheduler *scheduler, uint32_t activity);

// The project's duration in the schedule in hand.
npl_status npl_duration(const struct npl_scheduler *scheduler, npl_number *duration);

// When a moment comes in the schedule in hand.
npl_status npl_time(const struct npl_scheduler *scheduler, npl_moment at, npl_number *time);

// What all the shortening costs, exactly. It has the fraction bits of a time and those of a rate.
npl_status npl_extra_cost(const struct npl_scheduler *scheduler, int64_t *cost);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* NPL_H */
