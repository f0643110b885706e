/* Costs are in about nanoseconds for one sample. Each formula counts a search's operations, and its
 * coefficients are rough timings of them. They decide only which search runs, never its answer, and
 * `make bench-sweep` compares that choice with each forced search. */
#include "cost_model.h"

#include <math.h>

#include "classes.h"

/* A table takes about 70 bytes a support. */
#define MOST_SUPPORTS_IF_FORCED 0x1p22
#define MOST_SUPPORTS_IF_CHOSEN 0x1p19

/* In a table of floats a triple takes 8 bytes, and a pair 24. Codes limit the atoms to 1,023. */
#define MOST_SUPPORTS_IN_FLOATS 0x1p22
#define MOST_ATOMS_IN_FLOATS 1023

/* With fewer, ordering the samples and marking the atoms cost more than pruning saves. */
#define LEAST_SUPPORTS_TO_PRUNE 800

/* A tree that branches is assumed to cost up to this many times its estimate. */
#define TREE_COST_MARGIN 20

/* Below this cost for a sample, enumeration is not worth trying Arborescent beside. */
#define LEAST_COST_TO_ADAPT 80

double supports_of_size(const solver *shape, int size) {
  const dictionary *atoms = &shape->atoms;
  /* The slack, or the new atom, comes first in any support that needs it. */
  bool needs_first = size > atoms->slots || (shape->problem.last_atom_is_new && size > 1);
  if (!classes_matter(&shape->problem, atoms)) {
    return needs_first ? binomial(atoms->count - 1, size - 1) : binomial(atoms->count, size);
  }
  double with_slack = atoms->slack >= 0 ? ways_to_choose(&shape->problem, size - 1) : 0;
  return with_slack + (needs_first ? 0 : ways_to_choose(&shape->problem, size));
}

int bits_per_atom(const dictionary *atoms) {
  int bits = 1;
  while (atoms->count >> bits) bits++;
  return bits;
}

static double count_supports(const solver *shape) {
  if (shape->atoms.width * (int64_t)bits_per_atom(&shape->atoms) > 64) return INFINITY;
  double supports = 0;
  for (int size = 1; size <= shape->atoms.width; size++) supports += supports_of_size(shape, size);
  return supports;
}

/* Floats tell supports apart only if the residuals have room to differ. */
static bool should_prune(const solver *shape, double supports) {
  const dictionary *atoms = &shape->atoms;
  return atoms->slots >= 2 && atoms->slots <= 3 &&
         atoms->width < atoms->bands + atoms->sums_to_one && atoms->count <= MOST_ATOMS_IN_FLOATS &&
         !shape->problem.last_atom_is_new &&
         binomial(atoms->count, atoms->slots) <= MOST_SUPPORTS_IN_FLOATS &&
         supports >= LEAST_SUPPORTS_TO_PRUNE;
}

static double enumeration_cost(const solver *shape, double supports) {
  /* The time on each instruction set, relative to AVX-512. */
  static const double relative_time[] = {
      [SSNMF_PORTABLE] = 7, [SSNMF_NEON] = 3, [SSNMF_AVX2] = 2.2, [SSNMF_AVX512] = 1};
  double bands = shape->atoms.bands, count = shape->atoms.count, width = shape->atoms.width;
  double screening = supports * (0.04 + 0.045 * width + 0.3 * width / count);
  if (shape->prunes) screening /= pow(fmin(width, 3), 2);
  double fitting = 0.025 * bands * (count + width * (width + 6));
  return (2 + screening + fitting) * relative_time[shape->problem.chosen_isa];
}

solver level_of(const solver *shape, int sparsity) {
  solver level = {.problem = shape->problem, .atoms = shape->atoms};
  dictionary_limit(&level.atoms, sparsity);
  level.atoms.min_gain = 0;
  level.prunes = should_prune(&level, count_supports(&level));
  level.problem.sample_cost = enumeration_cost(&level, count_supports(&level));
  return level;
}

/* Whether a solution of plain NNLS may be refused, however few bands there are. */
static bool is_restricted(const solver *shape) {
  return classes_matter(&shape->problem, &shape->atoms) || shape->atoms.min_gain > 0;
}

/* `step` is one change of the active set, and `passive` the atoms in a relaxed solution. */
static double arborescent_cost(const solver *shape) {
  const dictionary *atoms = &shape->atoms;
  double bands = atoms->bands, count = atoms->count, slots = atoms->slots;
  double rank = fmin(bands + atoms->sums_to_one, count);
  double passive = fmin(rank, slots + sqrt(count));
  double step = 60 + 0.7 * count + 0.05 * passive * (count + 4 * bands);
  if (slots == 1) return 2 * step + 0.05 * bands * count;
  if (slots >= rank && !is_restricted(shape)) return (1 + passive) * step;
  /* With few bands the relaxed residual stays zero until many atoms are banned. */
  double bans = 1.5 + 0.5 * count / rank;
  return step * (2 * passive + 3 * pow(bans, fmin(slots - 1, 40)));
}

/* Infinite unless every set of atoms is a support, and they can all be independent. */
static double pivoting_cost(const solver *shape) {
  const dictionary *atoms = &shape->atoms;
  double bands = atoms->bands, count = atoms->count;
  if (is_restricted(shape) || atoms->width < atoms->count || atoms->count < 2 ||
      atoms->count > MOST_ATOMS_PIVOTED) {
    return INFINITY;
  }
  int64_t samples = shape->problem.expected_samples;
  double once = samples > 0 ? 0.1 * count * count * (bands + count) / (double)samples : 0;
  return once + 60 + 8 * count + count * (0.2 * (bands + count) + 0.015 * count * count);
}

int choose_search(solver *shape) {
  ssnmf_problem *problem = &shape->problem;
  double supports = count_supports(shape);
  shape->prunes = should_prune(shape, supports);
  double by_enumeration = enumeration_cost(shape, supports);
  /* A minimum gain takes a table for each lower sparsity too. */
  for (int k = 1; shape->atoms.min_gain > 0 && k < shape->atoms.slots && supports < INFINITY; k++) {
    solver level = level_of(shape, k);
    supports += count_supports(&level);
    by_enumeration += level.problem.sample_cost;
  }
  if (problem->search == SSNMF_ENUMERATION && supports > MOST_SUPPORTS_IF_FORCED) {
    return SSNMF_TOO_MANY_SUPPORTS;
  }
  double by_tree = arborescent_cost(shape), table = 0;
  if (problem->expected_samples > 0) {
    double once = supports * (shape->prunes ? 0.2 : 1) * (45 + 0.2 * shape->atoms.bands) +
                  16 * by_enumeration;
    table = once / (double)problem->expected_samples;
  }
  /* In doubt a table is built, since the adaptive search can still turn to Arborescent. */
  bool branches =
      is_restricted(shape) || (shape->atoms.slots > 1 && shape->atoms.width < shape->atoms.count &&
                               shape->atoms.slots < shape->atoms.bands);
  bool is_worth_a_table = table + by_enumeration / (branches ? TREE_COST_MARGIN : 1) <= by_tree;
  bool enumerate = problem->search == SSNMF_CHEAPER_SEARCH
                       ? (shape->prunes || supports <= MOST_SUPPORTS_IF_CHOSEN) && is_worth_a_table
                       : problem->search == SSNMF_ENUMERATION;
  double by_pivoting = problem->search == SSNMF_CHEAPER_SEARCH ? pivoting_cost(shape) : INFINITY;
  shape->pivots = by_pivoting < (enumerate ? table + by_enumeration : by_tree);
  enumerate &= !shape->pivots;
  shape->prunes &= enumerate;
  problem->orders_samples = shape->prunes;
  problem->chosen_search = enumerate ? SSNMF_ENUMERATION : SSNMF_ARBORESCENT;
  problem->sample_cost = enumerate ? by_enumeration : fmin(by_tree, by_pivoting);
  problem->often_branches =
      enumerate ? problem->search == SSNMF_CHEAPER_SEARCH && by_enumeration > LEAST_TREE_COST
                : !shape->pivots;
  return SSNMF_OK;
}

bool is_adaptive(const ssnmf_problem *plan) {
  return plan->search == SSNMF_CHEAPER_SEARCH && plan->chosen_search == SSNMF_ENUMERATION &&
         plan->sample_cost >= LEAST_COST_TO_ADAPT;
}
