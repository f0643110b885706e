/* A tile's samples in floats, split as in float_table.h: b = level * centre + rest. */
#ifndef SSNMF_FLOAT_TILE_H
#define SSNMF_FLOAT_TILE_H

#include "float_table.h"
#include "tile.h"

#define float_tile_lay_out ISA_NAME(float_tile_lay_out)
#define load_floats ISA_NAME(load_floats)
#define find_limits ISA_NAME(find_limits)
#define usual_radius ISA_NAME(usual_radius)
#define mark_for_limits ISA_NAME(mark_for_limits)

/* Beyond any bound, and still finite in a product. */
#define FAR 1e30F

enum { FLOAT_VECTORS = TILE / FLOAT_LANES };

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define EACH_FLOAT_VECTOR(v) UNROLLED for (int v = 0; v < FLOAT_VECTORS; v++)

typedef fvec float_row[FLOAT_VECTORS];

typedef struct float_tile {
  /* Each sample is scaled so that the larger of |rest| and |level| * spread is 1. */
  float_row level, rest_square;
  /* The norm of rest / level. */
  float_row point_norms;
  /* If the sum is capped, the most that the sum of weights * inverse_norms may be. */
  float_row caps;
  /* A squared residual of the tile in doubles, times this, is one at the scale of the floats. */
  tile_row square_scale;

  const float_table *table;
  const tile *lanes;
  /* A row for each band. */
  tile_row *rest;
  /* The products of `rest` with each atom's offset, and of rest / level with each axis. */
  float_row *products, *points;
} float_tile;

void float_tile_lay_out(float_tile *floats, const dictionary *atoms, bump_allocator *memory);

/* Takes the samples from a loaded tile. */
void load_floats(float_tile *floats, const tile *lanes, const float_table *table);

/* Sets `limits` to a fit's squared residuals at the scale of the floats, rounded up. */
void find_limits(const float_tile *floats, const tile_fit *fit, float_row limits);

/* Returns the mean of |residual| / level over some lanes, plus so many standard deviations. */
float usual_radius(const float_tile *floats, uint32_t lanes, const tile_fit *fit, float deviations);

/* Gives each atom a bit for each half-space that holds it, among those half-spaces in which no
 * support can bring any of `lanes` below its limit. */
void mark_for_limits(const float_tile *floats, const float_row limits, uint32_t lanes,
                     uint64_t *marks);

#endif
