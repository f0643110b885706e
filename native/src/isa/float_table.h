/* The supports of up to three atoms, prepared for a screen in floats. The README derives the
 * bounds.
 *
 * Floats resolve small residuals only if no large part has to cancel. So a sample is written as
 * b = level * centre + rest, where the centre is that of the atoms, and only `rest` meets the
 * atoms.
 *
 * The first atom of a support is its anchor. Each later one, made orthogonal to the anchor, is a
 * unit direction. A pair has the sample's coordinate y along it, and a triple is a problem in the
 * plane of two such directions. */
#ifndef SSNMF_FLOAT_TABLE_H
#define SSNMF_FLOAT_TABLE_H

#include "half_spaces.h"

#define tabulate_floats ISA_NAME(tabulate_floats)

/* With q the product of an atom's offset and `rest`, the anchor alone has
 *   weight = along * level + q,   or just `level` under a sum, and
 *   squared residual = |rest|^2 + level^2 offset_square - 2 along level q - q^2,
 * without the last term under a sum. */
typedef struct anchor {
  float along, offset_square;
  /* Bound the errors in those two. */
  float weight_error, square_error;
  /* Bounds the error that rounding adds to a difference of two coordinates. */
  float plane_error;
  int64_t first_pair, first_triple;
} anchor;

/* y = own * q + of_anchor * (the anchor's q) + of_level * level, to within `error`. The anchor's
 * weight falls by cost * y. */
typedef struct pair {
  float own, of_anchor, of_level, error, cost;
  /* An error e in the coordinates moves the anchor's weight by at most e * sensitivity. */
  float sensitivity;
} pair;

/* The angle between two directions. The sine is rounded down, or -1 if they are dependent. */
typedef struct triple {
  float cosine, sine;
} triple;

typedef struct float_table {
  int count, words;
  /* How many anchors, from the first, have triples. */
  int deep_anchors;
  /* The centre, and each atom less its part along it. Under a sum that part is the whole centre. */
  double *centre, *offsets;
  /* The root mean square of the offsets' norms. */
  double spread;
  anchor *anchors;
  /* For each anchor, its later atoms in order; and all pairs of those. */
  pair *pairs;
  triple *triples;
  /* For each atom, `words` words with a bit for each later atom that may join it. */
  uint64_t *partners;
  bool *is_usable;
  /* NULL unless the solver caps the sum. The weights w of unit atoms add up to the sum of
   * w * inverse_norms / least_norm, where the least norm is that of the atoms that are not zero. */
  float *inverse_norms;
  double least_norm;
  half_spaces spaces;
} float_table;

/* Needs the lookups of the solver's support table. */
void tabulate_floats(solver *prepared, bump_allocator *memory);

#endif
