/* The state of enumeration for one tile of samples, a sample in each lane. */
#ifndef SSNMF_TILE_H
#define SSNMF_TILE_H

#include "limits_watch.h"
#include "support_table.h"
#include "tolerances.h"

#define screen_tile ISA_NAME(screen_tile)
#define rescreen_tile ISA_NAME(rescreen_tile)
#define load_tile ISA_NAME(load_tile)
#define fit_tile ISA_NAME(fit_tile)
#define sum_of_weights ISA_NAME(sum_of_weights)
#define write_tile ISA_NAME(write_tile)

/* The vectors of a tile that hold samples. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define EACH_VECTOR_OF(lanes, v) for (int v = 0; v < (lanes)->vectors; v++)

typedef vec tile_row[TILE_VECTORS];
typedef vec strip_row[STRIP_VECTORS];

/* A support for each lane, with its weights and its squared residual. */
typedef struct tile_fit {
  bits codes[TILE_VECTORS];
  tile_row squares;
  tile_row *weights;
} tile_fit;

typedef struct tile {
  /* A sample is `samples` times `unit`, and is screened at `samples` times `shrink`. */
  tile_row unit, shrink, sample_squares;
  /* A key bounds from above how much a support lowers the squared residual, and has the support's
   * id in its lowest bits. It is negative if the support's weights cannot all be positive. */
  tile_row best, second;

  const dictionary *atoms;
  const support_table *table;
  /* A row for each band. */
  tile_row *samples;
  /* The screen's state for one strip along a path of the tree, by the parent's size. */
  strip_row *coordinates, *gains, *weights;
  vec *columns;
  /* A bit for each lane whose sample is out of the table's range, and was replaced by zero. */
  uint32_t left_out;
  /* How many vectors are loaded: a whole number of strips. */
  int vectors;
} tile;

/* Reads `count` samples rounded up to whole strips, and up to LANES - 1 values after them. */
void load_tile(tile *lanes, const double *samples, const double *scales, int count);

/* Finds the two highest keys of each lane. */
void screen_tile(tile *lanes);

/* Reports each support whose key is above a lane's threshold. */
typedef struct rescreening {
  tile_row thresholds;
  /* Set by a report that has lowered some lane's least residual. */
  bool has_improved;
  void (*report)(struct rescreening *, int64_t id, uint32_t lanes);
} rescreening;
void rescreen_tile(tile *lanes, uint32_t undecided, rescreening *again);

/* Solves each lane's support by QR, clips the weights, and takes the explicit residual. It passes
 * over the vectors that have none of the lanes in `due`. */
void fit_tile(tile *lanes, tile_fit *fit, uint32_t due);

static inline bool has_lane_in(uint32_t lanes, int first_vector, int vectors) {
  return lanes >> first_vector * LANES & (((uint64_t)1 << vectors * LANES) - 1);
}

static inline bits has_no_residual(const tile *lanes, const tile_fit *fit, int v) {
  return (bits)(fit->squares[v] <= OPTIMALITY_GAP * OPTIMALITY_GAP * lanes->sample_squares[v]);
}

static inline uint32_t lanes_with_no_residual(const tile *lanes, const tile_fit *fit) {
  uint32_t found = 0;
  EACH_VECTOR_OF (lanes, v) found |= lanes_in(has_no_residual(lanes, fit, v)) << v * LANES;
  return found;
}

/* With no constraint on it, the sum of a fit's weights in the caller's units. */
vec sum_of_weights(const tile *lanes, const tile_fit *fit, int v);

/* Writes the loaded lanes' results, from `index` on. */
void write_tile(const tile *lanes, const tile_fit *fit, const block *arrays, int64_t index);

#endif
