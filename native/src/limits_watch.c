#include "limits_watch.h"

#include <math.h>
#include <time.h>

#define WORK_BETWEEN_CHECKS 2e4

static double now(void) {
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

limits_watch watch_start(ssnmf_batch *batch) {
  batch->work = 0;
  batch->unproven_count = 0;
  limits_watch watch = {.batch = batch, .most_work = INFINITY};
  if (batch->seconds >= 0) watch.deadline = now() + batch->seconds;
  watch_check(&watch);
  return watch;
}

void watch_check(limits_watch *watch) {
  ssnmf_batch *batch = watch->batch;
  watch->next_check = fmin(batch->work + WORK_BETWEEN_CHECKS, watch->most_work);
  watch->expired = batch->work >= watch->most_work ||
                   __atomic_load_n(&batch->cancel, __ATOMIC_RELAXED) ||
                   (batch->seconds >= 0 && now() >= watch->deadline);
}

void watch_allow(limits_watch *watch, double work) {
  watch->most_work = watch->batch->work + work;
  if (watch->expired || watch->next_check > watch->most_work) watch_check(watch);
}
