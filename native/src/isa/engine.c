/* This instruction set's entry points. */
#include "inner_products.h"
#include "ordered_search.h"
#include "pivoting.h"
#include "reductions.h"

typedef struct workspace {
  enumeration lanes;
  level_search levels;
  ordered_search ordered;
  pivoting pivots;
  arborescent tree;
  limits_watch watch;
} workspace;

static void lay_out(workspace *work, const solver *prepared, bump_allocator *memory) {
  arborescent_lay_out(&work->tree, &prepared->atoms, &work->watch, memory);
  if (prepared->problem.chosen_search == SSNMF_ENUMERATION) {
    enumeration_lay_out(&work->lanes, prepared, &work->tree, memory);
    levels_lay_out(&work->levels, prepared, &work->lanes, memory);
  }
  if (prepared->prunes) ordered_lay_out(&work->ordered, &prepared->atoms, memory);
  if (prepared->pivots) pivoting_lay_out(&work->pivots, prepared, memory);
}

static void tabulate(solver *prepared, bump_allocator *memory) {
  if (prepared->problem.chosen_search == SSNMF_ENUMERATION) tabulate_levels(prepared, memory);
  if (prepared->pivots) tabulate_inverse(prepared, memory);
}

static void lay_out_workspace(const solver *prepared, bump_allocator *memory) {
  workspace work;
  lay_out(&work, prepared, memory);
}

static int solve(const solver *prepared, bump_allocator *memory, ssnmf_batch *batch,
                 const block *arrays) {
  workspace work;
  lay_out(&work, prepared, memory);
  work.watch = watch_start(batch);
  if (prepared->pivots && prepared->inverse->is_usable) {
    return solve_by_pivoting(&work.pivots, &work.tree, arrays);
  }
  if (prepared->prunes && arrays->count > TILE) {
    return solve_in_order(&work.ordered, &work.levels, &work.tree, arrays);
  }
  if (prepared->problem.chosen_search == SSNMF_ENUMERATION) {
    return solve_adaptively(&work.levels, &work.tree, arrays);
  }
  int error = SSNMF_OK;
  for (int64_t index = 0; index < arrays->count && !error; index++) {
    error = arborescent_solve(&work.tree, arrays, index);
  }
  return error;
}

static int solve_levels(const solver *prepared, bump_allocator *memory, ssnmf_batch *batch,
                        const block *arrays) {
  workspace work;
  lay_out(&work, prepared, memory);
  work.watch = watch_start(batch);
  return arborescent_solve_levels(&work.tree, arrays);
}

const engine ISA_NAME(engine) = {tabulate,           lay_out_workspace, solve,     solve_levels,
                                 explicit_residuals, inner_products,    safe_norm, divide_each,
                                 unit_scales,        find_at_least,     largest_of};
