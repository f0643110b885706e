#include "reductions.h"

/* A sum of squares in this range lost nothing that matters to overflow or underflow. */
#define LEAST_SAFE_SQUARE 0x1p-900
#define GREATEST_SAFE_SQUARE 0x1p900

static bool is_safe(double square) {
  return square > LEAST_SAFE_SQUARE && square < GREATEST_SAFE_SQUARE;
}

static double rescaled_norm(const double *values, int64_t count) {
  double largest = 0, square = 0;
  for (int64_t i = 0; i < count; i++) {
    if (!isfinite(values[i])) return NAN;
    if (fabs(values[i]) > largest) largest = fabs(values[i]);
  }
  for (int64_t i = 0; i < count && largest > 0; i++) {
    square += (values[i] / largest) * (values[i] / largest);
  }
  return largest * sqrt(square);
}

double safe_norm(const double *values, int64_t count) {
  vec sums[4] = {{0}};
  int64_t i = 0;
  for (; i + 4 * LANES <= count; i += 4 * LANES) {
    UNROLLED for (int c = 0; c < 4; c++) {
      vec value = load(values + i + c * LANES);
      sums[c] += value * value;
    }
  }
  for (; i + LANES <= count; i += LANES) sums[0] += load(values + i) * load(values + i);
  double square = sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
  for (; i < count; i++) square += values[i] * values[i];
  return is_safe(square) ? sqrt(square) : rescaled_norm(values, count);
}

void divide_each(const double *values, int64_t count, double divisor, double *quotients) {
  int64_t i = 0;
  for (; i + LANES <= count; i += LANES) store(quotients + i, load(values + i) / divisor);
  for (; i < count; i++) quotients[i] = values[i] / divisor;
}

static int scale_one(const double *sample, int64_t bands, double *scale, double *norm) {
  double sum = 0;
  for (int64_t i = 0; i < bands; i++) sum += fabs(sample[i]);
  double length = rescaled_norm(sample, bands);
  if (isnan(length)) return SSNMF_NOT_FINITE;
  *scale = sum > 0 ? 1 / sum : 0;
  *norm = length * *scale;
  return sum == 0 || isnormal(*scale) ? SSNMF_OK : SSNMF_OUT_OF_RANGE;
}

/* The sums of absolute values and of squares, for LANES samples. */
INLINE void sum_across(const double *samples, const int64_t bands, vec *sum, vec *square) {
  for (int64_t first = 0; first < bands; first += LANES) {
    vec values[LANES];
    load_bands(samples, bands, first, values);
    UNROLLED for (int i = 0; i < LANES; i++) {
      if (first + i >= bands) break;
      *sum += vabs(values[i]);
      *square += values[i] * values[i];
    }
  }
}

INLINE void sum_along(const double *sample, int64_t bands, double *sum, double *square) {
  vec sums[2] = {{0}}, squares[2] = {{0}};
  int64_t i = 0;
  for (; i + 2 * LANES <= bands; i += 2 * LANES) {
    UNROLLED for (int c = 0; c < 2; c++) {
      vec value = load(sample + i + c * LANES);
      sums[c] += vabs(value);
      squares[c] += value * value;
    }
  }
  *sum = sum_lanes(sums[0] + sums[1]);
  *square = sum_lanes(squares[0] + squares[1]);
  for (; i < bands; i++) *sum += fabs(sample[i]), *square += sample[i] * sample[i];
}

/* A sample's scale must not depend on its place in a block, so the last few take the same steps. */
INLINE void sum_group(const double *samples, const int64_t bands, int64_t left, vec *sum,
                      vec *square) {
  enum { FEW_BANDS = 32 };
  if (bands > FEW_BANDS) {
    for (int lane = 0; lane < LANES && lane < left; lane++) {
      double one_sum, one_square;
      sum_along(samples + lane * bands, bands, &one_sum, &one_square);
      (*sum)[lane] = one_sum, (*square)[lane] = one_square;
    }
  } else if (left * bands >= LANES * (bands + 1)) {
    sum_across(samples, bands, sum, square);
  } else {
    double copy[LANES * (FEW_BANDS + 1)] = {0};
    memcpy(copy, samples, sizeof(double) * bands * (left < LANES ? left : LANES));
    sum_across(copy, bands, sum, square);
  }
}

INLINE int scale_all(const double *samples, const int64_t bands, int64_t count, double *scales,
                     double *norms) {
  for (int64_t j = 0; j < count; j += LANES) {
    vec sum = {0}, square = {0};
    sum_group(samples + j * bands, bands, count - j, &sum, &square);
    vec scale = only((bits)(sum > 0), 1 / sum), norm = vsqrt(square) * scale;
    bits safe = (bits)(square > LEAST_SAFE_SQUARE) & (bits)(square < GREATEST_SAFE_SQUARE);
    unsigned unsafe = lanes_in(~(safe | (bits)(sum == 0)));
    if (!unsafe && j + LANES <= count) {
      store(scales + j, scale);
      store(norms + j, norm);
      continue;
    }
    for (int64_t lane = 0, at = j; lane < LANES && at < count; lane++, at++) {
      scales[at] = scale[lane], norms[at] = norm[lane];
      int error = unsafe >> lane & 1
                      ? scale_one(samples + at * bands, bands, scales + at, norms + at)
                      : SSNMF_OK;
      if (error) return error;
    }
  }
  return SSNMF_OK;
}

int unit_scales(const double *samples, int64_t bands, int64_t count, double *scales,
                double *norms) {
  int error;
#define SCALE(BANDS) error = scale_all(samples, BANDS, count, scales, norms)
  WITH_CONSTANT_BANDS(SCALE, SCALE)
  return error;
}

/* Sample `j` of a block, and the slots of its solution up to the last that is used. */
typedef struct solved_sample {
  const double *values, *weights;
  const int32_t *used;
  double factor;
  int64_t stride;
  int slots;
} solved_sample;

INLINE solved_sample solved_at(const block *arrays, int64_t bands, int slots, int64_t j) {
  while (slots > 0 && arrays->atoms[(slots - 1) * arrays->stride + j] < 0) slots--;
  return (solved_sample){arrays->samples + j * bands,
                         arrays->weights + j,
                         arrays->atoms + j,
                         arrays->scales ? arrays->scales[j] : 1,
                         arrays->stride,
                         slots};
}

/* An unused slot has the weight 0, so any atom can stand in for it. */
INLINE const double *atom_in(const solved_sample *one, int slot, const double *atoms,
                             int64_t bands) {
  int32_t atom = one->used[slot * one->stride];
  return atoms + (atom < 0 ? 0 : atom) * bands;
}

INLINE double residual_in_band(const solved_sample *one, const double *atoms, int64_t bands,
                               int64_t i) {
  double rest = one->factor * one->values[i];
  for (int slot = 0; slot < one->slots; slot++) {
    rest -= one->weights[slot * one->stride] * atom_in(one, slot, atoms, bands)[i];
  }
  return rest;
}

enum { MOST_VECTORS_AT_ONCE = 12 };

/* The squares of the residual in so many vectors of bands from `i` on, which stay in registers. */
INLINE vec residual_squares(const solved_sample *one, const double *atoms, int64_t bands, int64_t i,
                            const int vectors) {
  vec rest[MOST_VECTORS_AT_ONCE], squares[2] = {{0}};
  UNROLLED for (int c = 0; c < vectors; c++) rest[c] =
      one->factor * load(one->values + i + c * LANES);
  for (int slot = 0; slot < one->slots; slot++) {
    const double *atom = atom_in(one, slot, atoms, bands) + i;
    double weight = one->weights[slot * one->stride];
    UNROLLED for (int c = 0; c < vectors; c++) rest[c] -= weight * load(atom + c * LANES);
  }
  UNROLLED for (int c = 0; c < vectors; c++) squares[c % 2] += rest[c] * rest[c];
  return squares[0] + squares[1];
}

/* For a residual whose squares overflow or underflow. */
static double rescaled_residual(const solved_sample *one, const double *atoms, int64_t bands) {
  double norm = 0;
  for (int64_t i = 0; i < bands; i++) {
    norm = rescaled_norm((double[]){norm, residual_in_band(one, atoms, bands, i)}, 2);
  }
  return norm;
}

void explicit_residuals(const double *atoms, int64_t bands, int slots, const block *arrays) {
  for (int64_t j = 0; j < arrays->count; j++) {
    solved_sample one = solved_at(arrays, bands, slots, j);
    int64_t i = 0;
    vec squares = {0};
#define ADD_SQUARES(VECTORS)                                 \
  for (; i + (VECTORS)*LANES <= bands; i += (VECTORS)*LANES) \
  squares += residual_squares(&one, atoms, bands, i, VECTORS)
    ADD_SQUARES(MOST_VECTORS_AT_ONCE);
    ADD_SQUARES(4);
    ADD_SQUARES(2);
    ADD_SQUARES(1);
    double square = sum_lanes(squares);
    for (; i < bands; i++) {
      double rest = residual_in_band(&one, atoms, bands, i);
      square += rest * rest;
    }
    arrays->residuals[j] = is_safe(square) ? sqrt(square) : rescaled_residual(&one, atoms, bands);
  }
}

int64_t find_at_least(const double *values, int64_t count, double threshold, int32_t *positions) {
  int64_t found = 0, j = 0;
  for (; j + LANES <= count; j += LANES) {
    unsigned lanes = lanes_in((bits)(load(values + j) >= threshold));
    for (; lanes; lanes &= lanes - 1) positions[found++] = (int32_t)j + __builtin_ctz(lanes);
  }
  for (; j < count; j++) {
    if (values[j] >= threshold) positions[found++] = (int32_t)j;
  }
  return found;
}

double largest_of(const double *values, int64_t count) {
  vec tops = {0};
  int64_t j = 0;
  for (; j + LANES <= count; j += LANES) tops = vmax(tops, load(values + j));
  double top = max_lanes(tops);
  for (; j < count; j++) top = values[j] > top ? values[j] : top;
  return top;
}
