#include "float_tile.h"

void float_tile_lay_out(float_tile *floats, const dictionary *atoms, bump_allocator *memory) {
  floats->rest = RESERVE(memory, tile_row, atoms->bands);
  floats->products = RESERVE(memory, float_row, atoms->count);
  floats->points = RESERVE(memory, float_row, MOST_AXES);
}

/* Splits the samples into level and rest, and scales them. */
static void split_samples(float_tile *floats, const tile *lanes) {
  const float_table *table = floats->table;
  const int bands = lanes->atoms->bands;
  for (int v = 0; v < TILE_VECTORS; v++) {
    vec shrink = lanes->shrink[v], level = {0}, square = {0};
    for (int i = 0; i < bands; i++) level += table->centre[i] * lanes->samples[i][v];
    if (lanes->atoms->sums_to_one) level = shrink;
    for (int i = 0; i < bands; i++) {
      vec rest = floats->rest[i][v] = lanes->samples[i][v] * shrink - table->centre[i] * level;
      square += rest * rest;
    }
    vec size = vmax(vmax(vsqrt(square), vabs(level) * table->spread), splat(0x1p-200));
    vec scale = 1 / size;
    for (int i = 0; i < bands; i++) floats->rest[i][v] *= scale;
    floats->square_scale[v] = scale * shrink * scale * shrink;
    if (table->inverse_norms) {
      store_rounded(floats->caps, v, vmin(table->least_norm / lanes->unit[v] * scale, splat(FAR)));
    }
    store_rounded(floats->level, v, level * scale);
    store_rounded(floats->rest_square, v, square * scale * scale);
  }
}

/* Sets rows[j] to the product of column j with `rest`, summed in doubles. */
static void project(const float_tile *floats, const double *columns, int count, float_row *rows) {
  enum { AT_ONCE = TILE_VECTORS < 8 ? TILE_VECTORS : 8 };
  const dictionary *atoms = floats->lanes->atoms;
  for (int j = 0; j < count; j++) {
    const double *column = columns + (int64_t)j * atoms->column_length;
    for (int first = 0; first < TILE_VECTORS; first += AT_ONCE) {
      vec sums[AT_ONCE] = {0};
      for (int i = 0; i < atoms->bands; i++) {
        UNROLLED for (int v = 0; v < AT_ONCE; v++) sums[v] +=
            column[i] * floats->rest[i][first + v];
      }
      UNROLLED for (int v = 0; v < AT_ONCE; v++) store_rounded(rows[j], first + v, sums[v]);
    }
  }
}

void load_floats(float_tile *floats, const tile *lanes, const float_table *table) {
  floats->table = table;
  floats->lanes = lanes;
  split_samples(floats, lanes);
  project(floats, table->offsets, table->count, floats->products);
  project(floats, table->spaces.axes, table->spaces.axis_count, floats->points);
  EACH_FLOAT_VECTOR (v) {
    fvec reciprocal = 1 / floats->level[v];
    for (int i = 0; i < table->spaces.axis_count; i++) floats->points[i][v] *= reciprocal;
    floats->point_norms[v] = fsqrt_lanes(floats->rest_square[v]) * reciprocal;
  }
}

void find_limits(const float_tile *floats, const tile_fit *fit, float_row limits) {
  for (int v = 0; v < TILE_VECTORS; v++) {
    vec square = fit->squares[v] * floats->square_scale[v];
    store_rounded(limits, v, vmin(square * (1 + 4 * FLOAT_ROUNDING), splat(FAR)));
  }
}

float usual_radius(const float_tile *floats, uint32_t lanes, const tile_fit *fit,
                   float deviations) {
  float_row radii;
  find_limits(floats, fit, radii);
  EACH_FLOAT_VECTOR (v) radii[v] = fsqrt_lanes(radii[v]) / floats->level[v];
  float sum = 0, squares = 0, count = (float)__builtin_popcount(lanes);
  for (; lanes; lanes &= lanes - 1) {
    float radius = ((const float *)radii)[__builtin_ctz(lanes)];
    sum += radius, squares += radius * radius;
  }
  float variance = squares / count - sum * sum / (count * count);
  float usual = sum / count + deviations * sqrtf(variance > 0 ? variance : 0);
  return usual >= 0 ? usual : INFINITY;
}

void mark_for_limits(const float_tile *floats, const float_row limits, uint32_t lanes,
                     uint64_t *marks) {
  float_row radii;
  EACH_FLOAT_VECTOR (v) {
    fvec radius = fsqrt_lanes(fmax_lanes(limits[v], fsplat(0))) / floats->level[v];
    radii[v] = if_negative(floats->level[v] > 0, radius, fsplat(INFINITY));
  }
  sample_points points = {(const float *)floats->points, (const float *)floats->point_norms,
                          (const float *)radii, lanes};
  int count = floats->table->count;
  mark_half_spaces(&floats->table->spaces, &points, marks);
  memset(marks + count, 0, sizeof(uint64_t) * (padded(count) - count));
}
