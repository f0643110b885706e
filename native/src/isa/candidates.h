/* For each lane of a tile, the supports that may still be its best. Most are beaten by a later one,
 * so they wait here with their lower bounds before they are fitted. */
#ifndef SSNMF_CANDIDATES_H
#define SSNMF_CANDIDATES_H

#include "tile.h"

#define keep_candidates ISA_NAME(keep_candidates)
#define report_candidates ISA_NAME(report_candidates)

enum { CANDIDATES_PER_LANE = 16 };

typedef struct candidate {
  float bound;
  int32_t code;
} candidate;

typedef struct candidate_lists {
  candidate of_lane[TILE][CANDIDATES_PER_LANE];
  int counts[TILE];
  /* Where candidates go to be fitted. */
  rescreening *again;
} candidate_lists;

/* Adds a support to the lists of some lanes, and reports all lists if one of them is full.
 * `bounds` and `limits` have a squared residual for each lane. */
void keep_candidates(candidate_lists *lists, const float *limits, const float *bounds, int32_t code,
                     uint32_t lanes);

/* Reports the candidates whose bounds are still within their lanes' limits, and empties the lists.
 */
void report_candidates(candidate_lists *lists, const float *limits);

#endif
