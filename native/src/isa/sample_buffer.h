/* Room for copies of some samples from anywhere in a block, and for their results. */
#ifndef SSNMF_SAMPLE_BUFFER_H
#define SSNMF_SAMPLE_BUFFER_H

#include "simd.h"
#include "solver.h"

typedef struct sample_buffer {
  double *samples, *scales;
  /* Views those samples. Its stride is the capacity, and its count is the owner's to set. */
  block arrays;
} sample_buffer;

/* Returns a capacity of whole tiles, at most `most`, whose samples stay in a cache of 512 KiB. */
static inline int cached_capacity(const dictionary *atoms, int most) {
  int tiles = smaller(most, (1 << 16) / atoms->bands) / TILE;
  return TILE * (tiles > 0 ? tiles : 1);
}

static inline sample_buffer buffer_lay_out(const dictionary *atoms, int64_t capacity,
                                           bump_allocator *memory) {
  sample_buffer buffer;
  /* Loading a tile reads up to LANES - 1 values past it. */
  buffer.samples = RESERVE(memory, double, LANES + capacity * atoms->bands);
  buffer.scales = RESERVE(memory, double, capacity);
  buffer.arrays = (block){.samples = buffer.samples, .scales = buffer.scales, .stride = capacity};
  buffer.arrays.atoms = RESERVE(memory, int32_t, capacity * atoms->slots);
  buffer.arrays.weights = RESERVE(memory, double, atoms->slots *capacity);
  buffer.arrays.residuals = RESERVE(memory, double, capacity);
  buffer.arrays.unproven = RESERVE(memory, uint8_t, capacity);
  return buffer;
}

/* Copies sample `index` of a block to place `at`. */
INLINE void copy_sample(sample_buffer *buffer, int64_t at, const block *arrays, int64_t index,
                        int64_t bands) {
  const double *from = arrays->samples + index * bands;
  double *to = buffer->samples + at * bands;
  /* The last vector may overlap the one before it. A call of memcpy would cost more than this. */
  for (int64_t i = 0; i + LANES < bands; i += LANES) store(to + i, load(from + i));
  if (bands >= LANES) store(to + bands - LANES, load(from + bands - LANES));
  for (int64_t i = 0; i < bands && bands < LANES; i++) to[i] = from[i];
  buffer->scales[at] = arrays->scales ? arrays->scales[index] : 1;
}

/* Copies the result at place `at` to sample `index` of a block. */
INLINE void copy_result(const sample_buffer *buffer, int64_t at, const block *to, int64_t index,
                        int slots) {
  const block *from = &buffer->arrays;
  for (int slot = 0; slot < slots && to->atoms; slot++) {
    to->atoms[slot * to->stride + index] = from->atoms[slot * from->stride + at];
    to->weights[slot * to->stride + index] = from->weights[slot * from->stride + at];
  }
  to->residuals[index] = from->residuals[at];
  to->unproven[index] = from->unproven[at];
}

#endif
