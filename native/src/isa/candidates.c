#include "candidates.h"

static void drop_beaten(candidate_lists *lists, int at, float limit) {
  candidate *held = lists->of_lane[at];
  int kept = 0;
  for (int i = 0; i < lists->counts[at]; i++) {
    held[kept] = held[i];
    kept += held[i].bound <= limit;
  }
  lists->counts[at] = kept;
}

void report_candidates(candidate_lists *lists, const float *limits) {
  for (int at = 0; at < TILE; at++) drop_beaten(lists, at, limits[at]);
  for (int i = 0; i < CANDIDATES_PER_LANE; i++) {
    for (int at = 0; at < TILE; at++) {
      if (i >= lists->counts[at]) continue;
      lists->again->report(lists->again, lists->of_lane[at][i].code, 1U << at);
    }
  }
  memset(lists->counts, 0, sizeof lists->counts);
}

void keep_candidates(candidate_lists *lists, const float *limits, const float *bounds, int32_t code,
                     uint32_t lanes) {
  for (; lanes; lanes &= lanes - 1) {
    int at = __builtin_ctz(lanes), *count = &lists->counts[at];
    lists->of_lane[at][(*count)++] = (candidate){bounds[at], code};
    if (*count == CANDIDATES_PER_LANE) drop_beaten(lists, at, limits[at]);
    if (*count == CANDIDATES_PER_LANE) report_candidates(lists, limits);
  }
}
