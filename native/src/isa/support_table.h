/* Every support, factorised once, as a program for screen.c to run on each tile of samples.
 *
 * Supports form a tree: a child is its parent plus one later atom. Made orthogonal to the parent,
 * that atom is a unit direction, and the sample's coordinate along it follows from two coordinates
 * one level up. So a support costs a few multiply-adds, however many bands there are.
 *
 * Rounding in that recurrence grows with a support's condition number. The table carries a bound
 * on it, as biases that can only make a support look better than it is.
 *
 * With classes, supports that have two atoms of one class are not in the program at all. */
#ifndef SSNMF_SUPPORT_TABLE_H
#define SSNMF_SUPPORT_TABLE_H

#include "simd.h"
#include "solver.h"

#define tabulate_supports ISA_NAME(tabulate_supports)

/* Samples are screened at a scale where their norm is below this. */
#define SCREENED_NORM 2.0

/* Under a sum, gains start from this so that they stay positive. */
#define SUM_GAIN_OFFSET 6.0

/* A parent support of `size` atoms, followed in the program by its children. Its `numbers` say how
 * much each weight changes per unit of its last coordinate. Under a sum, a parent of size 1 is the
 * anchor, whose weight is one minus the others'. Its `numbers` are then its products with itself
 * and each later atom. */
typedef struct family {
  int32_t size, last;
  int64_t id;
  double coordinate_error, weight_error;
  double numbers[];
} family;

/* A support with one atom j more than its parent, whose last atom is p. From the coordinates one
 * level up, y = own * y_j + parent * y_p + bias. The parent's weights change by `changes` * y. */
typedef struct child {
  double own, parent, bias;
  int64_t id;
  double changes[];
} child;

typedef struct support_table {
  /* Atoms in the tree's order, at the screen's scale: by atom, and by band for lookups. A lookup
   * takes an atom's position plus 1, and gives zero for 0. */
  double *by_atom, *by_band;
  int row;
  /* Lookups: the atom's number as an integer's bits, and what its weight is multiplied by. */
  double *numbers, *weight_scales;

  /* A support's code holds the position plus 1 of each of its atoms, in `code_bits` bits each. Its
   * id is that code, or where codes are too long its index in `codes`. */
  int code_bits;
  int64_t id_mask, *codes;
  /* The ids of the single atoms. */
  int64_t *root_ids;
  double root_bias;
  char *program, *program_end;
  /* Whether a family may lack some later atoms. Each child then comes after its atom's position, an
   * int64_t, and the number of atoms ends the family. */
  bool has_gaps;

  /* Under a sum, samples and atoms share one scale. */
  double common_scale;
  /* Samples whose l1 norm is out of this range would overflow, and are left to Arborescent. */
  double least_sample, greatest_sample;
} support_table;

static inline int atom_number(const support_table *table, int position) {
  int64_t number;
  memcpy(&number, table->numbers + position + 1, sizeof number);
  return (int)number;
}

/* A zero atom counts only under a sum, and with a slack it would be a second one. */
static inline bool is_usable(const dictionary *atoms, int atom) {
  return atoms->norms[atom] > 0 || atom == atoms->slack || (atoms->sums_to_one && atoms->slack < 0);
}

/* For a solver that prunes it makes the lookups, and no program. */
void tabulate_supports(solver *prepared, bump_allocator *memory);

#endif
