/* Arborescent: branch and bound for one sample's k-sparse NNLS. */
#ifndef SSNMF_ARBORESCENT_H
#define SSNMF_ARBORESCENT_H

#include "active_set.h"

#define arborescent_lay_out ISA_NAME(arborescent_lay_out)
#define arborescent_solve ISA_NAME(arborescent_solve)
#define arborescent_solve_levels ISA_NAME(arborescent_solve_levels)

/* What the search restores when it comes back to a node. */
typedef struct ancestor {
  mixture relaxed;
  int banned_count;
} ancestor;

typedef struct arborescent {
  cone problem;
  /* A node holds the supports with all kept atoms and no banned one. The NNLS without the banned
   * atoms bounds their residuals from below. */
  active_set relaxed;
  least_squares kept;
  int *banned, banned_count;
  /* One for each kept atom, and the memory of their relaxed solutions. */
  ancestor *ancestors;
  int *saved_atoms;
  double *saved_weights;

  mixture best;
  double best_residual;
  /* With a minimum gain, the fit with the least residual + min_gain * atoms at any sparsity so far.
   */
  mixture chosen;
  double chosen_residual;
  int sparsity;
  int64_t nodes;
  bool unproven;

  /* For each atom, in a sweep: see bound_gains. */
  double *slopes, *spans, *cosines;
} arborescent;

void arborescent_lay_out(arborescent *search, const dictionary *atoms, limits_watch *watch,
                         bump_allocator *memory);
int arborescent_solve(arborescent *search, const block *arrays, int64_t index);
int arborescent_solve_levels(arborescent *search, const block *arrays);

#endif
