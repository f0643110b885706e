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

/* Subtracts a solution from `length` bands of a sample, a few vectors at a time in registers. */
static void subtract_fit(double *rest, int length, const double *sample, double factor,
                         const double *atoms, int64_t bands, int slots, const block *arrays,
                         int64_t j) {
  enum { AT_ONCE = 4 };
  const int32_t *used = arrays->atoms + j;
  const double *weights = arrays->weights + j;
  int64_t stride = arrays->stride;
  while (slots > 0 && used[(slots - 1) * stride] < 0) slots--;
#define SUBTRACT(VECTORS)                                                                         \
  for (; i + (VECTORS)*LANES <= length; i += (VECTORS)*LANES) {                                   \
    vec part[VECTORS];                                                                            \
    UNROLLED for (int c = 0; c < (VECTORS); c++) part[c] = factor * load(sample + i + c * LANES); \
    for (int slot = 0; slot < slots; slot++) {                                                    \
      const double *atom =                                                                        \
          atoms + (used[slot * stride] < 0 ? 0 : used[slot * stride]) * bands + i;                \
      UNROLLED for (int c = 0; c < (VECTORS); c++) part[c] -=                                     \
          weights[slot * stride] * load(atom + c * LANES);                                        \
    }                                                                                             \
    UNROLLED for (int c = 0; c < (VECTORS); c++) store(rest + i + c * LANES, part[c]);            \
  }
  int i = 0;
  SUBTRACT(2 * AT_ONCE)
  SUBTRACT(AT_ONCE)
  SUBTRACT(1)
  for (; i < length; i++) {
    rest[i] = factor * sample[i];
    for (int slot = 0; slot < slots; slot++) {
      int atom = used[slot * stride];
      if (atom >= 0) rest[i] -= weights[slot * stride] * atoms[atom * bands + i];
    }
  }
}

void explicit_residuals(const double *atoms, int64_t bands, int slots, const block *arrays) {
  enum { PIECE = 512 };
  double rest[PIECE];
  for (int64_t j = 0; j < arrays->count; j++) {
    double factor = arrays->scales ? arrays->scales[j] : 1, residual = 0;
    for (int64_t first = 0; first < bands; first += PIECE) {
      int length = (int)(bands - first < PIECE ? bands - first : PIECE);
      subtract_fit(rest, length, arrays->samples + j * bands + first, factor, atoms + first, bands,
                   slots, arrays, j);
      double norm = safe_norm(rest, length);
      residual = first == 0 ? norm : safe_norm((double[]){residual, norm}, 2);
    }
    arrays->residuals[j] = residual;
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
