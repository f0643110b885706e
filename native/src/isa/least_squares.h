/* Least squares on a changing set of columns, by an updated QR factorisation. */
#ifndef SSNMF_LEAST_SQUARES_H
#define SSNMF_LEAST_SQUARES_H

#include "cone.h"

#define squares_lay_out ISA_NAME(squares_lay_out)
#define squares_clear ISA_NAME(squares_clear)
#define squares_try ISA_NAME(squares_try)
#define squares_accept ISA_NAME(squares_accept)
#define squares_remove ISA_NAME(squares_remove)
#define squares_back_substitute ISA_NAME(squares_back_substitute)

typedef struct least_squares {
  const cone *problem;
  int capacity, length;
  /* The columns held. The caller sets their weights. */
  mixture fit;
  /* R has columns of `capacity` entries; `pivots` holds the reciprocals of its diagonal. */
  double *q, *r, *pivots;
  /* The target is Q times `coordinates`, plus `rest`. */
  double *coordinates, *rest;
  double residual;
  double *spare;
} least_squares;

void squares_lay_out(least_squares *set, const cone *problem, int capacity, bump_allocator *memory);
void squares_clear(least_squares *set);

/* Puts a column in the place after the last, with its coordinate, but does not count it yet.
 * Returns its distance from the span of the others, or 0 if it depends on them. */
double squares_try(least_squares *set, int atom);

/* Counts the column that was just tried. */
void squares_accept(least_squares *set);

void squares_remove(least_squares *set, int position);

/* Solves with the first `count` columns of R, in place. */
void squares_back_substitute(const least_squares *set, int count, double *values);

static inline void squares_solve(const least_squares *set, double *weights) {
  memcpy(weights, set->coordinates, sizeof(double) * set->fit.count);
  squares_back_substitute(set, set->fit.count, weights);
}

#endif
