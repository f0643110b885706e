/* No model of a problem's shape can tell which search is cheaper: a tree's size depends on the
 * noise, and enumeration's work on how many supports tie. So both are tried on the samples
 * themselves.
 *
 * Arborescent has a budget of work. Each sample that it proves adds what enumeration
 * would have spent on that sample, and takes off what Arborescent did spend. When the budget runs
 * out, enumeration takes over for a while. Work is counted, not timed, so a block always takes the
 * same course. The constants affect only the speed, which `make bench-sweep` checks. */
#include "adaptive_search.h"

#include "cost_model.h"

/* The budget that enumeration grants for trying Arborescent, as a share of its own work. */
#define SHARE_FOR_TRYING 0.06

/* The budget is capped, so that easy samples cannot pay for a long run of hard ones. */
enum { SAMPLES_BETWEEN_TRIES = 512, MOST_SAMPLES_SAVED_UP = 32 };

/* Returns whether it proved the sample within the budget, which it spends either way. */
static bool try_tree(arborescent *tree, const block *arrays, int64_t index, double *budget,
                     int *error) {
  limits_watch *watch = tree->relaxed.watch;
  double before = watch->batch->work;
  watch_allow(watch, *budget);
  *error = arborescent_solve(tree, arrays, index);
  watch_allow(watch, INFINITY);
  *budget -= watch->batch->work - before;
  if (*error) return false;
  watch->batch->unproven_count -= arrays->unproven[index];
  return !arrays->unproven[index];
}

int solve_adaptively(level_search *levels, arborescent *tree, const block *arrays) {
  if (!levels->prepared->is_adaptive) return enumerate_levels(levels, arrays);
  ssnmf_batch *batch = tree->relaxed.watch->batch;
  int64_t bands = tree->problem.atoms->bands, index = 0;
  /* A strip costs the same however few of its lanes are used. */
  double cost = levels->prepared->problem.sample_cost *
                fmax(1, STRIP_VECTORS * LANES / fmax(1, (double)arrays->count));
  double budget = cost * fmax(1, SHARE_FOR_TRYING * (double)arrays->count);
  int error = SSNMF_OK;
  for (int64_t length = TILE; index < arrays->count && !error; length = SAMPLES_BETWEEN_TRIES) {
    while (cost > LEAST_TREE_COST && budget >= cost && !tree->relaxed.watch->expired &&
           index < arrays->count && try_tree(tree, arrays, index, &budget, &error)) {
      budget = fmin(budget + cost, MOST_SAMPLES_SAVED_UP * cost);
      index++;
    }
    int64_t left = arrays->count - index;
    if (error || left == 0) break;
    block part = part_of(arrays, bands, index, left < length + TILE ? left : length);
    double before = batch->work;
    error = enumerate_levels(levels, &part);
    index += part.count;
    budget += SHARE_FOR_TRYING * (batch->work - before);
    if (part.count > TILE || batch->work - before > 4 * TILE * cost) {
      cost = (batch->work - before) / (double)part.count;
    }
  }
  return error;
}
