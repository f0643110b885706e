#include "half_spaces.h"

#include "columns.h"

/* Without a sum, an atom's point is its offset over its cosine with the centre. An atom with a
 * lower cosine than this would be far out, so it gets no point and is never pruned. */
#define LEAST_COSINE 0.25

/* Covers the rounding of a height, relative to its point's norm: 64 times that of one float. */
#define HEIGHT_ERROR 0x1p-18F

/* The axes only steer the pruning, so they need not converge. */
enum { POWER_STEPS = 8 };

void half_spaces_lay_out(half_spaces *spaces, const dictionary *atoms, bump_allocator *memory) {
  spaces->count = atoms->count;
  spaces->is_cone = !atoms->sums_to_one;
  spaces->axis_count = smaller(MOST_AXES, atoms->bands - spaces->is_cone);
  spaces->axes = RESERVE(memory, double, (int64_t)spaces->axis_count * atoms->column_length);
  spaces->normals = RESERVE(memory, heights, spaces->axis_count);
  spaces->of_atoms = RESERVE(memory, heights, atoms->count);
  spaces->has_point = RESERVE(memory, uint64_t, atoms->count);
  spaces->spare = RESERVE(memory, double, atoms->count);
}

/* A fixed sequence of values between -1 and 1 (Knuth's linear congruential generator). */
static double next_random(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (double)(int64_t)*state * 0x1p-63;
}

/* Makes axis `index` a unit vector orthogonal to the earlier ones, or zero. Returns its old length.
 */
static double orthonormalise(const half_spaces *spaces, int index, int length) {
  double *axis = spaces->axes + (int64_t)index * length;
  double before = sqrt(dot(axis, axis, length));
  for (int turn = 0; turn < 2 * index; turn++) {
    const double *earlier = spaces->axes + (int64_t)(turn % index) * length;
    add_multiple(axis, -dot(earlier, axis, length), earlier, length);
  }
  double norm = sqrt(dot(axis, axis, length));
  bool exists = norm > 0x1p-26 * before && norm > 0x1p-300;
  set_multiple(axis, exists ? 1 / norm : 0, axis, length);
  return exists ? norm : 0;
}

/* Finds the next principal axis of the offsets by power iteration, and returns its variance. */
static double find_axis(half_spaces *spaces, int index, const double *offsets, int length,
                        uint64_t *state) {
  double *axis = spaces->axes + (int64_t)index * length, variance = 0;
  for (int j = 0; j < spaces->count; j++) spaces->spare[j] = next_random(state);
  for (int step = 0; step < POWER_STEPS; step++) {
    memset(axis, 0, sizeof(double) * length);
    add_columns(axis, offsets, NULL, spaces->spare, spaces->count, length);
    variance = orthonormalise(spaces, index, length);
    dot_each(spaces->spare, offsets, spaces->count, axis, length);
  }
  return variance;
}

/* The first normals are the axes, and the rest are random. They are weighted towards the short
 * axes, as otherwise the longest would decide every height. */
static void draw_normals(half_spaces *spaces, const double *variances, uint64_t *state) {
  for (int d = 0; d < NORMALS; d++) {
    double normal[MOST_AXES], square = 0x1p-300;
    for (int i = 0; i < spaces->axis_count; i++) {
      double emphasis = variances[i] > 0 ? sqrt(sqrt(variances[0] / variances[i])) : 0;
      normal[i] = d < spaces->axis_count ? i == d : emphasis * next_random(state);
      square += normal[i] * normal[i];
    }
    for (int i = 0; i < spaces->axis_count; i++) {
      spaces->normals[i][d / FLOAT_LANES][d % FLOAT_LANES] = (float)(normal[i] / sqrt(square));
    }
  }
}

void half_spaces_fill(half_spaces *spaces, const dictionary *atoms, const double *centre,
                      const double *offsets, const double *values) {
  int length = atoms->column_length;
  uint64_t state = 0;
  double variances[MOST_AXES];
  for (int i = 0; i < spaces->axis_count; i++) {
    variances[i] = find_axis(spaces, i, offsets, length, &state);
  }
  draw_normals(spaces, variances, &state);
  spaces->farthest = 0;
  memset(spaces->of_atoms, 0, sizeof(heights) * spaces->count);
  for (int64_t j = 0; j < spaces->count; j++) {
    const double *offset = offsets + j * length;
    double level = spaces->is_cone ? dot(values + j * length, centre, length) : 1;
    spaces->has_point[j] = level >= LEAST_COSINE ? UINT64_MAX : 0;
    if (!spaces->has_point[j]) continue;
    spaces->farthest = fmax(spaces->farthest, sqrt(dot(offset, offset, length)) / level);
    for (int64_t i = 0; i < spaces->axis_count; i++) {
      float coordinate = (float)(dot(spaces->axes + i * length, offset, length) / level);
      for (int v = 0; v < NORMAL_VECTORS; v++) {
        spaces->of_atoms[j][v] += coordinate * spaces->normals[i][v];
      }
    }
  }
}

/* How far a height must be from a sample's, for the half-space to be `radius` from the sample. In a
 * cone, the half-space below height t has the normal (1, -t), which is longer than 1. */
static float margin_of(const half_spaces *spaces, float norm, float radius) {
  if (spaces->is_cone) {
    radius = radius < 0.5F ? radius * sqrtf(1 + norm * norm) / (1 - radius) : INFINITY;
  }
  return radius + HEIGHT_ERROR * (radius + norm + (float)spaces->farthest + 0x1p-10F);
}

void mark_half_spaces(const half_spaces *spaces, const sample_points *samples, uint64_t *marks) {
  heights lowest, highest;
  UNROLLED for (int v = 0; v < NORMAL_VECTORS; v++) {
    lowest[v] = fsplat(INFINITY), highest[v] = fsplat(-INFINITY);
  }
  for (uint32_t left = samples->lanes; left; left &= left - 1) {
    int at = __builtin_ctz(left);
    float margin = margin_of(spaces, samples->norms[at], samples->radii[at]);
    if (!(margin < INFINITY)) {
      memset(marks, 0, sizeof(uint64_t) * spaces->count);
      return;
    }
    heights sums = {0};
    for (int i = 0; i < spaces->axis_count; i++) {
      UNROLLED for (int v = 0; v < NORMAL_VECTORS; v++) {
        sums[v] += samples->coordinates[i * TILE + at] * spaces->normals[i][v];
      }
    }
    UNROLLED for (int v = 0; v < NORMAL_VECTORS; v++) {
      lowest[v] = fmin_lanes(lowest[v], sums[v] - margin);
      highest[v] = fmax_lanes(highest[v], sums[v] + margin);
    }
  }
  for (int j = 0; j < spaces->count; j++) {
    uint64_t below = 0, above = 0;
    UNROLLED for (int v = 0; v < NORMAL_VECTORS; v++) {
      below |= (uint64_t)negative_lanes(spaces->of_atoms[j][v] < lowest[v]) << v * FLOAT_LANES;
      above |= (uint64_t)negative_lanes(spaces->of_atoms[j][v] > highest[v]) << v * FLOAT_LANES;
    }
    marks[j] = (below | above << NORMALS) & spaces->has_point[j];
  }
}
