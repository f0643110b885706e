#include "inverse_gram.h"

#include "columns.h"
#include "tolerances.h"

static void set_atoms(inverse_gram *inverse, const dictionary *atoms) {
  int64_t length = atoms->column_length, row = inverse->row;
  inverse->common_scale = 1 / atoms->greatest_norm;
  memset(inverse->by_band, 0, sizeof(double) * row * atoms->bands);
  for (int64_t j = 0; j < atoms->count; j++) {
    double *atom = inverse->by_atom + j * length;
    double norm = atoms->sums_to_one ? atoms->norms[j] * inverse->common_scale : 1;
    set_multiple(atom, norm, atoms->units + j * length, (int)length);
    for (int64_t i = 0; i < atoms->bands; i++) inverse->by_band[i * row + j] = atom[i];
    inverse->weight_scales[j] = atoms->sums_to_one ? 1 : 1 / atoms->norms[j];
  }
}

/* Under a sum this is A'A + 11', which is the same on the plane sum = 0, and has an inverse if the
 * atoms are affinely independent. */
INLINE void set_gram(inverse_gram *inverse, const dictionary *atoms, const int row) {
  for (int j = 0; j < atoms->count; j++) {
    atom_row sums;
    ALONG_ROW (i)
      sums[i] = only(lane_numbers() + i * LANES < atoms->count, splat(atoms->sums_to_one));
    const double *atom = inverse->by_atom + (int64_t)j * atoms->column_length;
    add_rows(sums, inverse->by_band, atom, atoms->bands, row);
    double *entries = inverse->couplings + j * row;
    ALONG_ROW (i) store(entries + i * LANES, sums[i]);
  }
}

/* Sweeping atom p takes u u' / d off the matrix, where d is its diagonal entry and u is its row
 * less e_p. Sets u, with `earlier` times `factor` taken off first, and returns 1 / d. */
INLINE double find_update(const double *matrix, int p, const double *earlier, double factor,
                          double *update, const int row) {
  ALONG_ROW (i) {
    vec own = load(matrix + p * row + i * LANES) - only(lane_numbers() + i * LANES == p, splat(1));
    store(update + i * LANES, own - factor * load(earlier + i * LANES));
  }
  double diagonal = matrix[p * row + p] - factor * earlier[p];
  return diagonal > DBL_EPSILON ? 1 / diagonal : NAN;
}

/* Sweeping every atom turns G into 2I - H, and a positive definite G needs no exchanges. Stores
 * limit the speed, so each pass over the matrix sweeps two atoms. */
INLINE bool invert(double *matrix, int count, const int row) {
  double first[MOST_ATOMS_PIVOTED] = {0}, second[MOST_ATOMS_PIVOTED];
  for (int p = 0; p < count; p += 2) {
    double of_first = find_update(matrix, p, matrix, 0, first, row), of_second = 0;
    memset(second, 0, sizeof(double) * row);
    if (p + 1 < count) {
      of_second = find_update(matrix, p + 1, first, first[p + 1] * of_first, second, row);
    }
    if (isnan(of_first + of_second)) return false;
    atom_row firsts, seconds;
    ALONG_ROW (i) {
      firsts[i] = of_first * load(first + i * LANES);
      seconds[i] = of_second * load(second + i * LANES);
    }
    for (int j = 0; j < count; j++) {
      double *entries = matrix + j * row;
      ALONG_ROW (i) {
        store(entries + i * LANES,
              load(entries + i * LANES) - first[j] * firsts[i] - second[j] * seconds[i]);
      }
    }
  }
  for (int j = 0; j < count; j++) {
    ALONG_ROW (i) {
      vec twice_identity = only(lane_numbers() + i * LANES == j, splat(2));
      store(matrix + j * row + i * LANES, twice_identity - load(matrix + j * row + i * LANES));
    }
  }
  return true;
}

/* H becomes H - h h' / sum(h), with h = H 1. The weights then start from h / sum(h). */
static void restrict_to_plane(inverse_gram *inverse, int count) {
  int row = inverse->row;
  double *sums = inverse->offset, total = 0;
  for (int j = 0; j < count; j++) add_multiple(sums, 1, inverse->couplings + j * row, row);
  for (int j = 0; j < count; j++) total += sums[j];
  for (int j = 0; j < count; j++) {
    add_multiple(inverse->couplings + j * row, -sums[j] / total, sums, row);
  }
  set_multiple(sums, 1 / total, sums, row);
}

static bool scale_to_unit_diagonal(inverse_gram *inverse, int count) {
  int row = inverse->row;
  double reciprocals[MOST_ATOMS_PIVOTED] = {0};
  for (int j = 0; j < count; j++) {
    double diagonal = inverse->couplings[j * row + j];
    if (!(diagonal > 0)) return false;
    inverse->units[j] = sqrt(diagonal);
    reciprocals[j] = 1 / inverse->units[j];
    inverse->offset[j] *= reciprocals[j];
  }
  for (int j = 0; j < count; j++) {
    double *entries = inverse->couplings + j * row;
    for (int i = 0; i < row; i += LANES) {
      store(entries + i, load(entries + i) * load(reciprocals + i) * reciprocals[j]);
    }
    entries[j] = 0;
  }
  return true;
}

static bool fill(inverse_gram *inverse, const dictionary *atoms) {
  const int row = inverse->row, count = atoms->count;
  if (!(atoms->greatest_norm > 0x1p-500 && atoms->greatest_norm < 0x1p500)) return false;
  if (!atoms->sums_to_one && !(atoms->least_norm > 0x1p-500)) return false;
  set_atoms(inverse, atoms);
  bool exists = false;
#define INVERT(ROW) (set_gram(inverse, atoms, ROW), exists = invert(inverse->couplings, count, ROW))
  WITH_CONSTANT_ROW(INVERT)
  if (!exists) return false;
  /* The Frobenius norm of H is at least its largest eigenvalue. Twice that norm as computed is too,
   * as long as rounding moves the Gram matrix by much less than its least eigenvalue. */
  inverse->inverse_bound = 2 * sqrt(dot(inverse->couplings, inverse->couplings, count * row));
  if (!(inverse->inverse_bound * count * dot_error(atoms->bands + count) < 0x1p-4)) return false;
  memset(inverse->offset, 0, sizeof(double) * row);
  memset(inverse->units, 0, sizeof(double) * row);
  if (atoms->sums_to_one) restrict_to_plane(inverse, count);
  return scale_to_unit_diagonal(inverse, count);
}

void tabulate_inverse(solver *prepared, bump_allocator *memory) {
  const dictionary *atoms = &prepared->atoms;
  int64_t row = row_for(atoms->count), count = atoms->count;
  inverse_gram inverse = {.row = (int)row};
  prepared->inverse = RESERVE(memory, inverse_gram, 1);
  inverse.by_atom = RESERVE(memory, double, count * atoms->column_length);
  inverse.by_band = RESERVE(memory, double, row * atoms->bands);
  inverse.couplings = RESERVE(memory, double, row *count);
  inverse.units = RESERVE(memory, double, row);
  inverse.offset = RESERVE(memory, double, row);
  inverse.weight_scales = RESERVE(memory, double, count);
  if (!memory->memory) return;
  inverse.is_usable = fill(&inverse, atoms);
  *prepared->inverse = inverse;
}
