/* NNLS with no limit on k and independent atoms, by principal pivoting from the inverse of their
 * Gram matrix. Each answer is checked on its explicit residual, or else left to Arborescent. */
#ifndef SSNMF_PIVOTING_H
#define SSNMF_PIVOTING_H

#include "arborescent.h"
#include "inverse_gram.h"

#define pivoting_lay_out ISA_NAME(pivoting_lay_out)
#define solve_by_pivoting ISA_NAME(solve_by_pivoting)

/* A sample's pivots depend on each other, so this many samples take turns to keep the processor
 * busy. */
enum { INTERLEAVED = 8 };

/* One sample's tableau, in product form: couplings + I - sum of u u' / d over its pivots. */
typedef struct tableau {
  /* The sample is `scale` times `sample`, whose norm is `norm`. */
  double *sample, scale, norm;
  /* An atom in the support has the sign 1, and its weight as value. The others have -1, and the
   * slope of the fit along them. */
  double *values, *signs;
  /* The vectors u, and each 1 / d. */
  double *updates, *reciprocals;
  int pivots;
  bool has_failed;
} tableau;

typedef struct pivoting {
  const dictionary *atoms;
  const inverse_gram *inverse;
  int most_pivots;
  tableau tableaus[INTERLEAVED];
  double *weights, *residual, *slopes, *factors;
  int *support;
} pivoting;

void pivoting_lay_out(pivoting *search, const solver *prepared, bump_allocator *memory);
int solve_by_pivoting(pivoting *search, arborescent *fallback, const block *arrays);

#endif
