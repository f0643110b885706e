/* k-sparse NNLS by trying every support, for many samples at once. */
#ifndef SSNMF_ENUMERATE_H
#define SSNMF_ENUMERATE_H

#include "arborescent.h"
#include "float_screen.h"
#include "sample_buffer.h"

#define tabulate_enumeration ISA_NAME(tabulate_enumeration)
#define enumeration_lay_out ISA_NAME(enumeration_lay_out)
#define enumerate ISA_NAME(enumerate)

enum { RIVALS_PER_LANE = 8 };

typedef struct enumeration {
  /* It comes first, so that a report can cast its address to this struct. */
  rescreening again;
  tile lanes;
  /* Each lane's best fit so far, and the fit that is tried against it. */
  tile_fit best, rival;
  float_screen floats;
  /* The solver whose table is in use, and the second of two `parts` or NULL. */
  const solver *prepared, *capped;
  /* How far a pruned screen looks for its first pairs. It follows the last tile's residuals. */
  float radius;
  arborescent *fallback;

  /* Samples that are gathered from anywhere in a block, and their results. */
  int64_t gathered[TILE];
  /* The likeliest supports of the first gathered samples, which a pruned screen need not seek
   * again. */
  int64_t likeliest[TILE];
  int gathered_count, likeliest_count;
  sample_buffer buffer, capped_results;

  /* Supports that wait to be fitted, so that many lanes can be fitted at once. */
  int64_t rivals[RIVALS_PER_LANE][TILE];
  int rival_counts[TILE];
} enumeration;

/* Builds the tables that enumeration reads. */
void tabulate_enumeration(solver *prepared, bump_allocator *memory);

void enumeration_lay_out(enumeration *search, const solver *prepared, arborescent *fallback,
                         bump_allocator *memory);

static inline void use_table_of(enumeration *search, const solver *prepared) {
  search->prepared = prepared;
  search->lanes.atoms = &prepared->atoms;
  search->lanes.table = prepared->supports;
}

/* Turns to a solver whose supports are no larger than those that the memory was laid out for. */
static inline void enumeration_use(enumeration *search, const solver *prepared) {
  use_table_of(search, prepared->parts ? &prepared->parts[0] : prepared);
  search->capped = prepared->parts ? &prepared->parts[1] : NULL;
  search->radius = INFINITY;
}

int enumerate(enumeration *search, const block *arrays);

#endif
