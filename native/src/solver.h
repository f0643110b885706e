/* A prepared solver, and what each instruction set provides to run it. */
#ifndef SSNMF_SOLVER_H
#define SSNMF_SOLVER_H

#include <stdbool.h>

#include "bump_allocator.h"
#include "ssnmf.h"

typedef struct dictionary {
  int bands;
  /* Under sum <= 1 a zero atom, the slack, is appended: it turns the constraint into sum = 1. */
  int count;
  int slack;
  bool sums_to_one;
  /* The most nonzeros in a solution, without the slack and with it. */
  int slots, width;
  /* Room for one more row than there are bands, which the sum constraint takes. */
  int column_length;
  double *units;
  double *norms;
  double least_norm, greatest_norm;
  /* Rows of padded(count), or NULL. */
  double *cosines;
  /* Each atom's class, and the next atom of that class in a ring. The slack is alone in its class.
   * Both are NULL if classes rule out no support. */
  int *classes, *classmates;
  /* What each atom after the first must take off the residual's norm; 0 with just one slot. */
  double min_gain;
} dictionary;

/* A power of two. Beyond it, the many pivots from a full support cost more than Arborescent. */
enum { MOST_ATOMS_PIVOTED = 64 };

typedef struct solver {
  ssnmf_problem problem;
  dictionary atoms;
  /* Enumeration has a table, or with a minimum gain a solver for each sparsity from 1 up. */
  struct support_table *supports;
  struct solver *levels;
  struct float_table *floats;
  /* A pruned screen takes supports of at most three atoms, the slack counted. Under sum <= 1 it
   * therefore splits three atoms between two solvers: see split_by_slack. Otherwise it is NULL. */
  struct solver *parts;
  struct inverse_gram *inverse;
  /* Whether enumeration screens with `floats`, and only the supports that half-spaces leave to a
   * tile of similar samples. Otherwise it screens them all, in doubles. */
  bool prunes;
  /* Whether this is the second of two parts. It has no sum, and takes only triples whose weights
   * add up to at most 1. */
  bool caps_sum;
  /* Whether pivoting, which starts from `inverse`, goes before either search. */
  bool pivots;
  /* Whether enumeration may hand samples to Arborescent. */
  bool is_adaptive;
} solver;

/* The arrays of one call. */
typedef struct block {
  const double *samples;
  const double *scales;
  int64_t count, stride;
  int32_t *atoms;
  double *weights;
  double *residuals;
  uint8_t *unproven;
} block;

static inline block part_of(const block *whole, int64_t bands, int64_t first, int64_t count) {
  block part = *whole;
  part.count = count;
  part.samples += first * bands;
  part.residuals += first;
  part.unproven += first;
  if (part.scales) part.scales += first;
  if (part.atoms) part.atoms += first, part.weights += first;
  return part;
}

typedef struct engine {
  /* Both lay out their memory, and only measure it if the allocator has none. */
  void (*tabulate)(solver *, bump_allocator *);
  void (*lay_out_workspace)(const solver *, bump_allocator *);
  int (*solve)(const solver *, bump_allocator *, ssnmf_batch *, const block *);
  int (*solve_levels)(const solver *, bump_allocator *, ssnmf_batch *, const block *);
  void (*residuals)(const double *atoms, int64_t bands, int slots, const block *);
  void (*inner_products)(const double *axes, int axis_count, const double *samples, int64_t bands,
                         int64_t count, double *products);
  double (*norm)(const double *, int64_t);
  void (*divide)(const double *, int64_t, double divisor, double *quotients);
  int (*unit_scales)(const double *, int64_t bands, int64_t count, double *scales, double *norms);
  int64_t (*find_at_least)(const double *, int64_t, double threshold, int32_t *positions);
  double (*largest)(const double *, int64_t);
} engine;

void dictionary_lay_out(dictionary *atoms, const ssnmf_problem *problem, bump_allocator *memory);
int dictionary_fill(dictionary *atoms, const engine *kernel, const double *values,
                    const double *cosines);

/* Lowers the most nonzeros in a solution. */
void dictionary_limit(dictionary *atoms, int slots);

#endif
