/* One sample's problem under any constraint, as a plain NNLS with unit columns.
 *
 * Under sum(h) = 1 the columns are (a_j - b, 1) and the target is (0, 1). If y solves that NNLS
 * then h = y / sum(y) has the same support, and residuals r become r / sqrt(1 + r^2), which keeps
 * their order. So the searches know nothing of sums. */
#ifndef SSNMF_CONE_H
#define SSNMF_CONE_H

#include "simd.h"
#include "solver.h"

#define cone_lay_out ISA_NAME(cone_lay_out)
#define cone_set_sample ISA_NAME(cone_set_sample)
#define cone_column ISA_NAME(cone_column)
#define cone_correlate ISA_NAME(cone_correlate)
#define cone_write ISA_NAME(cone_write)

/* A combination of columns. */
typedef struct mixture {
  int count;
  int *atoms;
  double *weights;
} mixture;

typedef struct cone {
  const dictionary *atoms;
  /* The sample is `scale` times `sample`, and the target has unit length unless it is zero. */
  double scale;
  double *sample, *target;
  double sample_square;
  /* Each unit atom's product with `sample`. */
  double *products;
  /* Under a sum, column j is atom_factors[j] (unit atom, 0) + sample_factors[j] (-sample, 1). */
  double *atom_factors, *sample_factors;
  double *factors, *spare;
} cone;

void cone_lay_out(cone *problem, const dictionary *atoms, bump_allocator *memory);
int cone_set_sample(cone *problem, const double *sample, double factor);
void cone_column(const cone *problem, int atom, double *column);

/* Every column's product with (target_weight * target - fit). Returns a bound on their errors. */
double cone_correlate(cone *problem, double target_weight, const mixture *fit, double *products);

/* Writes a solution, in the caller's units, as entry `index` of a block. */
int cone_write(cone *problem, const mixture *fit, const block *results, int64_t index);

static inline mixture mixture_lay_out(int capacity, bump_allocator *memory) {
  int *atoms = RESERVE(memory, int, capacity);
  return (mixture){.atoms = atoms, .weights = RESERVE(memory, double, capacity)};
}

static inline void mixture_copy(mixture *to, const mixture *from) {
  to->count = from->count;
  memcpy(to->atoms, from->atoms, sizeof(int) * from->count);
  memcpy(to->weights, from->weights, sizeof(double) * from->count);
}

/* From the residual of the columns to that of `sample`, and back. */
static inline double cone_to_sample(const cone *problem, double residual) {
  return problem->atoms->sums_to_one ? residual / sqrt(1 - residual * residual) : residual;
}

static inline double cone_from_sample(const cone *problem, double residual) {
  return problem->atoms->sums_to_one ? residual / sqrt(1 + residual * residual) : residual;
}

/* The most columns that can be independent. */
static inline int cone_rank(const dictionary *atoms) {
  return smaller(atoms->bands + atoms->sums_to_one, atoms->count);
}

#endif
