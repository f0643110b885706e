/* Moves samples into lanes, fits a support in each lane, and moves the results out. */
#include "tile.h"

/* Shapes up to these get code of their own, with every value in a register. */
enum { FEW_BANDS = 8, FEW_ATOMS = 4, MOST_ATOMS = 16 };

#define EXPONENT_BITS 0x7ff0000000000000
#define RECIPROCAL_EXPONENT 0x7fe0000000000000

/* Loads LANES samples, and scales each so that its l1 norm is below SCREENED_NORM. Under a sum they
 * take the atoms' common scale instead, and `shrink` holds the rest of the factor. */
INLINE void load_vector(tile *lanes, const double *samples, const double *scales, const int bands,
                        int v) {
  const support_table *table = lanes->table;
  vec sum = {0}, factor = scales ? load(scales + v * LANES) : splat(1);
  for (int first = 0; first < bands; first += LANES) {
    vec values[LANES];
    load_bands(samples + (int64_t)v * LANES * bands, bands, first, values);
    UNROLLED for (int i = 0; i < LANES; i++) {
      if (first + i >= bands) break;
      lanes->samples[first + i][v] = values[i] * factor;
      sum += vabs(values[i] * factor);
    }
  }
  bits is_zero = (bits)(sum == 0);
  bits in_range =
      ((bits)(sum >= table->least_sample) | is_zero) & (bits)(sum <= table->greatest_sample);
  lanes->left_out |= (uint32_t)lanes_in(~in_range) << (v * LANES);
  sum = choose(in_range & ~is_zero, sum, splat(lanes->atoms->greatest_norm));

  /* Powers of two scale without rounding. */
  vec scale;
  if (lanes->atoms->sums_to_one) {
    scale = splat(table->common_scale);
    lanes->unit[v] = 1 / scale;
    bits exponent = (bits)vmax(sum * scale, splat(1)) & EXPONENT_BITS;
    lanes->shrink[v] = (vec)(RECIPROCAL_EXPONENT - exponent);
  } else {
    lanes->unit[v] = (vec)((bits)sum & EXPONENT_BITS);
    scale = (vec)(RECIPROCAL_EXPONENT - (bits)lanes->unit[v]);
    lanes->shrink[v] = splat(1);
  }
  vec square = {0};
  for (int i = 0; i < bands; i++) {
    vec value = lanes->samples[i][v] = only(in_range, lanes->samples[i][v] * scale);
    square += value * value;
  }
  lanes->sample_squares[v] = square;
}

void load_tile(tile *lanes, const double *samples, const double *scales, int count) {
  const int bands = lanes->atoms->bands, strip = STRIP_VECTORS * LANES;
  lanes->vectors = (count + strip - 1) / strip * STRIP_VECTORS;
  lanes->left_out = 0;
#define LOAD(BANDS) \
  EACH_VECTOR_OF (lanes, v) load_vector(lanes, samples, scales, BANDS, v)
  WITH_CONSTANT_BANDS(LOAD, LOAD)
}

INLINE bits lookup_in(const support_table *table, bits codes, int slot) {
  return (bits)((ubits)codes >> (slot * table->code_bits)) & (((int64_t)1 << table->code_bits) - 1);
}

INLINE vec dot_lanes(const vec *x, const vec *y, const int bands) {
  vec sum = x[0] * y[0];
  UNROLLED_BY(8) for (int i = 1; i < bands; i++) sum += x[i] * y[i];
  return sum;
}

INLINE void subtract_lanes(vec *to, const vec *from, vec factor, const vec *x, const int bands) {
  UNROLLED_BY(8) for (int i = 0; i < bands; i++) to[i] = from[i] - factor * x[i];
}

/* Modified Gram-Schmidt on `count` columns and the target after them, which is backward stable for
 * least squares. A zero column gets a zero weight. */
INLINE void solve_lanes(vec *columns, const int count, const int bands, vec *weights) {
  vec above[MOST_ATOMS][MOST_ATOMS + 1];
  UNROLLED_BY(4) for (int t = 0; t < count; t++) {
    vec *column = columns + t * bands;
    vec pivot = 1 / (dot_lanes(column, column, bands) + DBL_MIN);
    UNROLLED_BY(4) for (int u = t + 1; u <= count; u++) {
      vec *later = columns + u * bands;
      above[t][u] = dot_lanes(column, later, bands) * pivot;
      if (t + 1 < count) subtract_lanes(later, later, above[t][u], column, bands);
    }
  }
  UNROLLED_BY(4) for (int t = count - 1; t >= 0; t--) {
    weights[t] = above[t][count];
    UNROLLED_BY(4) for (int u = t + 1; u < count; u++) weights[t] -= above[t][u] * weights[u];
  }
}

/* `space` holds the atoms and the sample, and then a copy of them to factorise. */
INLINE void fit_vector(const tile *lanes, tile_fit *fit, int v, const int bands, const int width,
                       const bool sums_to_one, const bool is_short, vec *restrict space) {
  const support_table *table = lanes->table;
  const double *by_band = table->by_band;
  const int64_t row = is_short && LANES == 8 ? SHORT_TABLE : table->row;
  const tile_row *samples = (const tile_row *)lanes->samples;
  vec *sample = space + width * bands, *copy = sample + bands, weights[MOST_ATOMS];
  UNROLLED_BY(4) for (int t = 0; t < width; t++) {
    bits lookup = lookup_in(table, fit->codes[v], t);
    UNROLLED_BY(8) for (int i = 0; i < bands; i++) {
      vec value = look_up(by_band + i * row, is_short, lookup);
      space[t * bands + i] = value;
      copy[t * bands + i] = sums_to_one && t ? only((bits)(lookup != 0), value - space[i]) : value;
    }
  }
  UNROLLED_BY(8) for (int i = 0; i < bands; i++) {
    sample[i] = samples[i][v];
    copy[width * bands + i] = sums_to_one ? sample[i] - space[i] : sample[i];
  }
  solve_lanes(copy + sums_to_one * bands, width - sums_to_one, bands, weights + sums_to_one);

  if (sums_to_one) {
    vec others = {0};
    UNROLLED_BY(4) for (int t = 1; t < width; t++) {
      vec *atom = space + t * bands;
      vec added = weights[t] * weights[t] * dot_lanes(atom, atom, bands);
      bits counts =
          (bits)(added >= NEGLIGIBLE_WEIGHT * NEGLIGIBLE_WEIGHT * lanes->sample_squares[v]);
      others += weights[t] = only(counts & (bits)(weights[t] > 0), weights[t]);
    }
    weights[0] = only((bits)(1 - others > NEGLIGIBLE_WEIGHT), 1 - others);
    vec normaliser = 1 / (others + weights[0]);
    UNROLLED_BY(4) for (int t = 0; t < width; t++) weights[t] *= normaliser;
  }
  UNROLLED_BY(4) for (int t = 0; t < width; t++) {
    if (!sums_to_one) weights[t] = only((bits)(weights[t] > NEGLIGIBLE_WEIGHT / 2), weights[t]);
    subtract_lanes(sample, sample, weights[t], space + t * bands, bands);
    fit->weights[t][v] = weights[t];
  }
  fit->squares[v] = dot_lanes(sample, sample, bands);
}

INLINE void fit_small(tile *lanes, tile_fit *fit, uint32_t due, const int bands, const int width,
                      const bool sums_to_one) {
  EACH_VECTOR_OF (lanes, v) {
    if (!has_lane_in(due, v, 1)) continue;
    vec space[2 * (FEW_ATOMS + 1) * FEW_BANDS];
    fit_vector(lanes, fit, v, bands, width, sums_to_one, true, space);
  }
}

INLINE void fit_any(tile *lanes, tile_fit *fit, uint32_t due, const int width,
                    const bool sums_to_one) {
  const int bands = lanes->atoms->bands;
  const bool is_short = LANES == 8 && lanes->table->row == SHORT_TABLE;
  EACH_VECTOR_OF (lanes, v) {
    if (!has_lane_in(due, v, 1)) continue;
    if (is_short) {
      fit_vector(lanes, fit, v, bands, width, sums_to_one, true, lanes->columns);
    } else {
      fit_vector(lanes, fit, v, bands, width, sums_to_one, false, lanes->columns);
    }
  }
}

INLINE void fit_width(tile *lanes, tile_fit *fit, uint32_t due, const int width,
                      const bool sums_to_one) {
  const int bands = lanes->atoms->bands;
  const bool is_short = LANES < 8 || lanes->table->row == SHORT_TABLE;
  const int most_bands = width < FEW_ATOMS ? FEW_BANDS : 4;
  if (!is_short || bands < 3 || bands > most_bands) {
    fit_any(lanes, fit, due, width, sums_to_one);
    return;
  }
#define FIT(BANDS) \
  if ((BANDS) <= most_bands) fit_small(lanes, fit, due, BANDS, width, sums_to_one)
  WITH_CONSTANT_BANDS(FIT, (void))
}

#define DEFINE_FIT(name, WIDTH, SUM)                           \
  static void name(tile *lanes, tile_fit *fit, uint32_t due) { \
    fit_width(lanes, fit, due, WIDTH, SUM);                    \
  }
DEFINE_FIT(fit_one, 1, false)
DEFINE_FIT(fit_two, 2, false)
DEFINE_FIT(fit_three, 3, false)
DEFINE_FIT(fit_two_to_one, 2, true)
DEFINE_FIT(fit_three_to_one, 3, true)
DEFINE_FIT(fit_four_to_one, 4, true)

static void fit_many(tile *lanes, tile_fit *fit, uint32_t due) {
  fit_any(lanes, fit, due, lanes->atoms->width, false);
}

static void fit_many_to_one(tile *lanes, tile_fit *fit, uint32_t due) {
  fit_any(lanes, fit, due, lanes->atoms->width, true);
}

void fit_tile(tile *lanes, tile_fit *fit, uint32_t due) {
  static void (*const fits[2][FEW_ATOMS + 1])(tile *, tile_fit *, uint32_t) = {
      {fit_one, fit_two, fit_three, fit_many, fit_many},
      {fit_many_to_one, fit_two_to_one, fit_three_to_one, fit_four_to_one, fit_many_to_one}};
  fits[lanes->atoms->sums_to_one][smaller(lanes->atoms->width - 1, FEW_ATOMS)](lanes, fit, due);
}

/* With no sum, what turns the weight of a unit atom in the tile into the caller's. */
INLINE vec weight_scale(const tile *lanes, bits lookup, int v) {
  const support_table *table = lanes->table;
  return look_up(table->weight_scales, table->row == SHORT_TABLE, lookup) * lanes->unit[v];
}

vec sum_of_weights(const tile *lanes, const tile_fit *fit, int v) {
  vec sum = {0};
  for (int t = 0; t < lanes->atoms->width; t++) {
    sum += fit->weights[t][v] * weight_scale(lanes, lookup_in(lanes->table, fit->codes[v], t), v);
  }
  return sum;
}

void write_tile(const tile *lanes, const tile_fit *fit, const block *arrays, int64_t index) {
  const support_table *table = lanes->table;
  const dictionary *atoms = lanes->atoms;
  const bool is_short = table->row == SHORT_TABLE;
  EACH_VECTOR_OF (lanes, v) {
    store(arrays->residuals + index + v * LANES, vsqrt(fit->squares[v]) * lanes->unit[v]);
  }
  memset(arrays->unproven + index, 0, (size_t)lanes->vectors * LANES);
  for (int slot = 0; slot < atoms->slots && arrays->atoms; slot++) {
    int64_t first = slot * arrays->stride + index;
    EACH_VECTOR_OF (lanes, v) {
      bits lookup = lookup_in(table, fit->codes[v], slot);
      vec weight = fit->weights[slot][v];
      if (slot == 0 && atoms->slack >= 0) {
        /* The slack is not reported. It comes first, so the last atom takes its slot. */
        bits is_slack = (bits)(lookup == 1), extra = {0};
        vec extra_weight = {0};
        if (atoms->width > atoms->slots) {
          extra = lookup_in(table, fit->codes[v], atoms->slots);
          extra_weight = fit->weights[atoms->slots][v];
        }
        lookup = (is_slack & extra) | (~is_slack & lookup);
        weight = choose(is_slack, extra_weight, weight);
      }
      if (!atoms->sums_to_one) weight *= weight_scale(lanes, lookup, v);
      bits number = (bits)look_up(table->numbers, is_short, lookup) | (bits)(weight == 0);
      ints narrow = __builtin_convertvector(number, ints);
      memcpy(arrays->atoms + first + v * LANES, &narrow, sizeof narrow);
      store(arrays->weights + first + v * LANES, weight);
    }
  }
}
