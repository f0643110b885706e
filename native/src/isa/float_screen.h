/* Screens a tile against the supports of a float table. It gives each support a lower bound on its
 * squared residual, and leaves out those whose weights cannot all be positive. */
#ifndef SSNMF_FLOAT_SCREEN_H
#define SSNMF_FLOAT_SCREEN_H

#include "candidates.h"
#include "float_tile.h"

#define float_screen_lay_out ISA_NAME(float_screen_lay_out)
#define find_likeliest_pairs ISA_NAME(find_likeliest_pairs)
#define undecided_lanes ISA_NAME(undecided_lanes)
#define report_float_rivals ISA_NAME(report_float_rivals)

typedef struct float_screen {
  float_tile samples;
  /* After find_likeliest_pairs, a lower bound for every pair and single atom that it did not pick.
   */
  float_row second;
  /* For the anchor at hand, the coordinate along each later atom's direction. */
  float_row *coordinates;
  /* For each atom, the half-spaces that hold it. */
  uint64_t *marks;
  /* For the family at hand, the third atoms that are not pruned, and those whose plane is near. */
  uint64_t *thirds;
  int *near;
  candidate_lists *candidates;
  /* The work of the last call. */
  double work;
} float_screen;

void float_screen_lay_out(float_screen *screen, const dictionary *atoms, bump_allocator *memory);

/* Sets each lane's code to the support of up to two atoms with the lowest bound. It looks only at
 * pairs that may lie within `radius` * level of one of the lanes in `in_use`. */
void find_likeliest_pairs(float_screen *screen, uint32_t in_use, float radius, tile_fit *best);

/* Once those supports are fitted, returns the lanes in which another pair might beat them. */
uint32_t undecided_lanes(const float_screen *screen, const tile_fit *best);

/* Reports each support that might beat `best` in some of `lanes`. A report may improve `best`, and
 * the screen then prunes more. */
void report_float_rivals(float_screen *screen, uint32_t lanes, const tile_fit *best,
                         rescreening *again, limits_watch *watch);

#endif
