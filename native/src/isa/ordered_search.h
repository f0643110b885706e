/* Solves a batch in an order that puts similar samples together, for a screen that prunes. */
#ifndef SSNMF_ORDERED_SEARCH_H
#define SSNMF_ORDERED_SEARCH_H

#include "adaptive_search.h"
#include "neighbours.h"

#define ordered_lay_out ISA_NAME(ordered_lay_out)
#define solve_in_order ISA_NAME(solve_in_order)

typedef struct ordered_search {
  neighbour_order order;
  /* A copy of some consecutive samples of the order, and their results. */
  sample_buffer group;
} ordered_search;

void ordered_lay_out(ordered_search *search, const dictionary *atoms, bump_allocator *memory);
int solve_in_order(ordered_search *search, level_search *levels, arborescent *tree,
                   const block *arrays);

#endif
