/* The inverse of the atoms' Gram matrix, from which pivoting.c solves NNLS with no limit on k. */
#ifndef SSNMF_INVERSE_GRAM_H
#define SSNMF_INVERSE_GRAM_H

#include "simd.h"
#include "solver.h"

#define tabulate_inverse ISA_NAME(tabulate_inverse)

/* With A the atoms (of unit length, or under a sum at a common scale) and H the inverse of A'A, the
 * weights with no sign constraint are H A'b + `offset`. Under a sum, H is the inverse on the plane
 * sum = 0. Weights are counted in `units`, which give H a diagonal of ones. */
typedef struct inverse_gram {
  /* False if the atoms are too near to dependent for the inverse to prove anything. */
  bool is_usable;
  /* The length of a row with an entry for each atom. */
  int row;
  /* A, as columns and as rows. */
  double *by_atom, *by_band;
  /* H in those units, less its diagonal. */
  double *couplings;
  double *units, *offset;
  /* Turns a weight into the caller's; under a sum, a sample into one at the common scale. */
  double *weight_scales, common_scale;
  /* At least 1 / the least eigenvalue of A'A, under a sum on that plane. */
  double inverse_bound;
} inverse_gram;

void tabulate_inverse(solver *prepared, bump_allocator *memory);

/* Rows of these lengths have code of their own. */
static inline int row_for(int count) {
  int step = count <= 24 ? 4 : count <= 32 ? 8 : 16;
  step = step < LANES ? LANES : step;
  return (count + step - 1) / step * step;
}

#define WITH_CONSTANT_ROW(call) \
  switch (row) {                \
    case 4:                     \
      call(4 < LANES ? 8 : 4);  \
      break;                    \
    case 8:                     \
      call(8);                  \
      break;                    \
    case 12:                    \
      if (LANES < 8) call(12);  \
      break;                    \
    case 16:                    \
      call(16);                 \
      break;                    \
    case 20:                    \
      if (LANES < 8) call(20);  \
      break;                    \
    case 24:                    \
      call(24);                 \
      break;                    \
    case 32:                    \
      call(32);                 \
      break;                    \
    case 48:                    \
      call(48);                 \
      break;                    \
    default:                    \
      call(MOST_ATOMS_PIVOTED); \
  }

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define ALONG_ROW(i) UNROLLED_BY(32) for (int i = 0; i < row / LANES; i++)

typedef vec atom_row[MOST_ATOMS_PIVOTED / LANES];

/* Adds factors[j] times row j, in registers. */
INLINE void add_rows(vec *sums, const double *rows, const double *factors, int count,
                     const int row) {
  for (int j = 0; j < count; j++) {
    ALONG_ROW (i) sums[i] += factors[j] * load(rows + j * row + i * LANES);
  }
}

#endif
