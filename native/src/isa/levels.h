/* Enumeration with a minimum gain: it solves at each sparsity in turn, and keeps the best of those.
 */
#ifndef SSNMF_LEVELS_H
#define SSNMF_LEVELS_H

#include "enumerate.h"

#define tabulate_levels ISA_NAME(tabulate_levels)
#define levels_lay_out ISA_NAME(levels_lay_out)
#define enumerate_levels ISA_NAME(enumerate_levels)

typedef struct level_search {
  const solver *prepared;
  enumeration *lanes;
  /* The samples of a group that more atoms may yet improve, and their fits at one level. */
  int *open, open_count;
  sample_buffer fits;
  /* For each sample of the group, the atoms that its result so far is charged for. */
  int *sizes;
} level_search;

/* With no minimum gain, these three come to plain enumeration. */
void tabulate_levels(solver *prepared, bump_allocator *memory);
void levels_lay_out(level_search *search, const solver *prepared, enumeration *lanes,
                    bump_allocator *memory);
int enumerate_levels(level_search *search, const block *arrays);

#endif
