/* A k-d tree: each set is halved across its widest axis, at a multiple of TILE. The order changes
 * only the work, so values that are not finite may end up anywhere. */
#include "neighbours.h"

#include <float.h>

/* The few halvings that a batch allows seldom reach a later axis. */
enum { ORDERED_AXES = 6 };

/* A set's variance along each axis is estimated from this many of its samples. */
enum { PROBES = 16 };

void neighbours_lay_out(neighbour_order *order, bump_allocator *memory) {
  order->points = RESERVE(memory, float, (int64_t)ORDERED_AXES *MOST_ORDERED);
  order->entries = RESERVE(memory, uint64_t, MOST_ORDERED);
}

/* Finds the points that half_spaces.h describes, up to a shift and a factor. */
static void find_points(neighbour_order *order, const dictionary *atoms, const float_table *table,
                        const block *arrays, int axes) {
  const int64_t bands = atoms->bands;
  int64_t j = 0;
  for (; (j + LANES) * bands + LANES <= arrays->count * bands; j += LANES) {
    vec sums[ORDERED_AXES] = {0}, level = {0};
    for (int first = 0; first < bands; first += LANES) {
      vec values[LANES];
      load_bands(arrays->samples + j * bands, bands, first, values);
      UNROLLED for (int i = 0; i < LANES; i++) {
        if (first + i >= bands) break;
        level += table->centre[first + i] * values[i];
        UNROLLED for (int axis = 0; axis < ORDERED_AXES; axis++) {
          int64_t used = axis < axes ? axis : 0;
          sums[axis] += table->spaces.axes[used * atoms->column_length + first + i] * values[i];
        }
      }
    }
    vec factor = arrays->scales ? load(arrays->scales + j) : splat(1);
    factor = atoms->sums_to_one ? factor / atoms->greatest_norm : 1 / (vabs(level) + DBL_MIN);
    UNROLLED for (int axis = 0; axis < ORDERED_AXES; axis++) {
      store_rounded((fvec *)(order->points + axis * MOST_ORDERED), (int)(j / LANES),
                    sums[axis] * factor);
    }
  }
  /* Loading the last few would read past the batch. They count as the one before them. */
  for (; j < arrays->count; j++) {
    for (int axis = 0; axis < ORDERED_AXES; axis++) {
      float *points = order->points + axis * MOST_ORDERED;
      points[j] = j > 0 ? points[j - 1] : 0;
    }
  }
}

static const float *widest_axis(const neighbour_order *order, int axes, int first, int count) {
  const float *widest = order->points;
  float most = 0;
  for (int axis = 0; axis < axes; axis++) {
    const float *points = order->points + axis * MOST_ORDERED;
    float origin = points[position_in(order, first)], sum = 0, squares = 0;
    for (int probe = 1; probe < PROBES; probe++) {
      float value = points[position_in(order, first + probe * count / PROBES)] - origin;
      sum += value, squares += value * value;
    }
    float variance = squares - sum * sum / PROBES;
    if (variance > most) most = variance, widest = points;
  }
  return widest;
}

static uint64_t median_of(uint64_t a, uint64_t b, uint64_t c) {
  uint64_t low = a < b ? a : b, high = a < b ? b : a;
  return c < low ? low : c > high ? high : c;
}

/* Quickselect, with no branch on the data. It moves about the `wanted` least entries to the front:
 * the last few may be out of place, and so may more if the pivots keep being poor. */
static void select_least(uint64_t *entries, int count, int wanted) {
  enum { NEAR_ENOUGH = 3, MOST_ROUNDS = 32 };
  for (int round = 0; round < MOST_ROUNDS && count > NEAR_ENOUGH && wanted > 0; round++) {
    uint64_t pivot = median_of(entries[count / 4], entries[count / 2], entries[count - 1]);
    int below = 0;
    for (int at = 0; at < count; at++) {
      uint64_t entry = entries[at];
      entries[at] = entries[below];
      entries[below] = entry;
      below += entry < pivot;
    }
    if (wanted < below) {
      count = below;
    } else {
      entries += below, count -= below, wanted -= below;
    }
  }
}

static void halve(neighbour_order *order, int axes, int first, int count) {
  while (count > TILE) {
    const float *points = widest_axis(order, axes, first, count);
    for (int at = first; at < first + count; at++) {
      int32_t position = position_in(order, at), key;
      memcpy(&key, points + position, sizeof key);
      /* As unsigned integers these are in the order of the floats. */
      order->entries[at] = (uint64_t)(uint32_t)(key ^ (key >> 31 | INT32_MIN)) << 32 | position;
    }
    int half = (count + TILE) / (2 * TILE) * TILE;
    select_least(order->entries + first, count, half);
    halve(order, axes, first, half);
    first += half, count -= half;
  }
}

void order_by_neighbours(neighbour_order *order, const dictionary *atoms, const float_table *table,
                         const block *arrays) {
  int axes = smaller(ORDERED_AXES, table->spaces.axis_count);
  find_points(order, atoms, table, arrays, axes);
  for (int64_t j = 0; j < arrays->count; j++) order->entries[j] = (uint64_t)j;
  halve(order, axes, 0, (int)arrays->count);
}
