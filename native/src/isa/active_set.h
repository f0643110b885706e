/* Lawson and Hanson's NNLS, restarted from its last solution as atoms are banned and allowed. */
#ifndef SSNMF_ACTIVE_SET_H
#define SSNMF_ACTIVE_SET_H

#include "least_squares.h"
#include "limits_watch.h"

#define nnls_lay_out ISA_NAME(nnls_lay_out)
#define nnls_clear ISA_NAME(nnls_clear)
#define nnls_solve ISA_NAME(nnls_solve)
#define nnls_ban ISA_NAME(nnls_ban)
#define nnls_restore ISA_NAME(nnls_restore)

typedef struct active_set {
  cone *problem;
  limits_watch *watch;
  /* The atoms with positive weights. They always solve their own least squares problem. */
  least_squares passive;
  /* 0 for an atom that may be used, and minus infinity for the rest. */
  double *exclusions;
  double *gradient, *unconstrained;
} active_set;

void nnls_lay_out(active_set *nnls, cone *problem, limits_watch *watch, bump_allocator *memory);

/* Starts at zero, with every atom allowed. */
void nnls_clear(active_set *nnls);

/* Returns whether it reached the optimum. The weights are feasible either way. */
bool nnls_solve(active_set *nnls);

void nnls_ban(active_set *nnls, int atom);

static inline void nnls_allow(active_set *nnls, int atom) { nnls->exclusions[atom] = 0; }

static inline bool nnls_allows(const active_set *nnls, int atom) {
  return nnls->exclusions[atom] == 0;
}

/* Goes back to an earlier solution. */
void nnls_restore(active_set *nnls, const mixture *earlier);

#endif
