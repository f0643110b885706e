/* Counts work, and checks the clock and the cancel flag every few microseconds of it. */
#ifndef SSNMF_LIMITS_WATCH_H
#define SSNMF_LIMITS_WATCH_H

#include <stdbool.h>

#include "ssnmf.h"

typedef struct limits_watch {
  ssnmf_batch *batch;
  double deadline;
  double next_check;
  /* The work at which the watch expires for now. */
  double most_work;
  bool expired;
} limits_watch;

limits_watch watch_start(ssnmf_batch *batch);
void watch_check(limits_watch *watch);

/* Makes the watch expire after this much more work, until it is allowed more. */
void watch_allow(limits_watch *watch, double work);

static inline void watch_spend(limits_watch *watch, double work) {
  watch->batch->work += work;
  if (watch->batch->work >= watch->next_check) watch_check(watch);
}

#endif
