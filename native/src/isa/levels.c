/* With r(k) the least residual of at most k atoms, this minimises r(k) + k min_gain over k. A level
 * is one value of k. A sample is done once its residual is below what the next level would charge,
 * so most need only the first few. */
#include "levels.h"

#include "cost_model.h"
#include "reductions.h"
#include "tolerances.h"

enum { MOST_SAMPLES_IN_GROUP = 1024 };

void tabulate_levels(solver *prepared, bump_allocator *memory) {
  if (prepared->atoms.min_gain == 0) {
    tabulate_enumeration(prepared, memory);
    return;
  }
  prepared->levels = RESERVE(memory, solver, prepared->atoms.slots);
  for (int k = 1; k <= prepared->atoms.slots; k++) {
    solver level = level_of(prepared, k);
    tabulate_enumeration(&level, memory);
    if (prepared->levels) prepared->levels[k - 1] = level;
  }
}

void levels_lay_out(level_search *search, const solver *prepared, enumeration *lanes,
                    bump_allocator *memory) {
  const dictionary *atoms = &prepared->atoms;
  search->prepared = prepared;
  search->lanes = lanes;
  if (atoms->min_gain == 0) return;
  int capacity = cached_capacity(atoms, MOST_SAMPLES_IN_GROUP);
  search->open = RESERVE(memory, int, capacity);
  search->sizes = RESERVE(memory, int, capacity);
  search->fits = buffer_lay_out(atoms, capacity, memory);
}

static int fit_open_samples(level_search *search, const block *group, int sparsity) {
  const dictionary *atoms = &search->prepared->atoms;
  block *fits = &search->fits.arrays;
  fits->count = search->open_count;
  for (int at = 0; at < search->open_count; at++) {
    copy_sample(&search->fits, at, group, search->open[at], atoms->bands);
    /* A level writes only its own slots, unless it leaves the whole problem to Arborescent. */
    for (int slot = sparsity; slot < atoms->slots; slot++) {
      fits->atoms[slot * fits->stride + at] = -1;
      fits->weights[slot * fits->stride + at] = 0;
    }
  }
  enumeration_use(search->lanes, &search->prepared->levels[sparsity - 1]);
  return enumerate(search->lanes, fits);
}

static int size_of_fit(const level_search *search, int at) {
  int size = 0;
  for (int slot = 0; slot < search->prepared->atoms.slots; slot++) {
    size += search->fits.arrays.atoms[slot * search->fits.arrays.stride + at] >= 0;
  }
  return size > 0 ? size : 1;
}

/* Whether a fit beats the sample's result so far by more than a tie. */
static bool is_better(const level_search *search, const block *group, int at) {
  const dictionary *atoms = &search->prepared->atoms;
  int index = search->open[at], added = size_of_fit(search, at) - search->sizes[index];
  double lead =
      group->residuals[index] - search->fits.arrays.residuals[at] - added * atoms->min_gain;
  if (!(lead > 0)) return false;
  const double *sample = search->fits.samples + (int64_t)at * atoms->bands;
  double norm = fabs(search->fits.scales[at]) * safe_norm(sample, atoms->bands);
  return lead > OPTIMALITY_GAP * fmax(norm, atoms->sums_to_one ? atoms->least_norm : 0);
}

static int solve_group(level_search *search, const block *group) {
  const dictionary *atoms = &search->prepared->atoms;
  search->open_count = (int)group->count;
  for (int index = 0; index < group->count; index++) search->open[index] = index;
  for (int sparsity = 1; sparsity <= atoms->slots && search->open_count > 0; sparsity++) {
    int error = fit_open_samples(search, group, sparsity), still_open = 0;
    if (error) return error;
    for (int at = 0; at < search->open_count; at++) {
      int index = search->open[at];
      if (sparsity == 1 || is_better(search, group, at)) {
        copy_result(&search->fits, at, group, index, atoms->slots);
        search->sizes[index] = size_of_fit(search, at);
      }
      group->unproven[index] = search->fits.arrays.unproven[at];
      double least_cost = (sparsity + 1 - search->sizes[index]) * atoms->min_gain;
      /* An unproven sample leaves, so the batch counts it once. */
      if (!group->unproven[index] && group->residuals[index] > least_cost) {
        search->open[still_open++] = index;
      }
    }
    search->open_count = still_open;
  }
  return SSNMF_OK;
}

int enumerate_levels(level_search *search, const block *arrays) {
  if (!search->prepared->levels) return enumerate(search->lanes, arrays);
  int64_t capacity = search->fits.arrays.stride;
  for (int64_t first = 0; first < arrays->count; first += capacity) {
    int64_t left = arrays->count - first;
    block group =
        part_of(arrays, search->prepared->atoms.bands, first, left < capacity ? left : capacity);
    int error = solve_group(search, &group);
    if (error) return error;
  }
  return SSNMF_OK;
}
