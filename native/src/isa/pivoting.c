#include "pivoting.h"

#include "columns.h"
#include "reductions.h"
#include "tolerances.h"

/* A value below this counts as negative, so that the rounding of exact data leaves the support. */
#define LEAST_VALUE 0x1p-36

/* Weights are refined unless they are surely within 1e-12 of the optimal ones. The bound that is
 * compared with this has a margin of two. */
#define WEIGHT_PRECISION 2e-12

/* Under a sum, a sample this many times larger or smaller than the atoms loses too many digits. */
#define WIDEST_RATIO 0x1p20

enum { MOST_REFINEMENTS = 2 };

void pivoting_lay_out(pivoting *search, const solver *prepared, bump_allocator *memory) {
  const dictionary *atoms = search->atoms = &prepared->atoms;
  int64_t row = row_for(atoms->count);
  search->inverse = prepared->inverse;
  /* The rule for pivots can cycle, though it seldom needs even two for each atom. */
  search->most_pivots = 3 * atoms->count + 4;
  for (int at = 0; at < INTERLEAVED; at++) {
    tableau *own = &search->tableaus[at];
    own->sample = RESERVE(memory, double, atoms->column_length);
    own->values = RESERVE(memory, double, row);
    own->signs = RESERVE(memory, double, row);
    own->updates = RESERVE(memory, double, row * search->most_pivots);
    own->reciprocals = RESERVE(memory, double, search->most_pivots);
  }
  search->weights = RESERVE(memory, double, row);
  search->residual = RESERVE(memory, double, atoms->column_length);
  search->slopes = RESERVE(memory, double, row);
  search->factors = RESERVE(memory, double, search->most_pivots + row);
  search->support = RESERVE(memory, int, row + 1);
}

/* Sets `products` to A'x. */
INLINE void correlate(const pivoting *search, const double *x, vec *products, const int row) {
  ALONG_ROW (i) products[i] = (vec){0};
  add_rows(products, search->inverse->by_band, x, search->atoms->bands, row);
}

/* Sets `result` to H x in the inverse's units, and `scaled` to x in them. */
INLINE void apply_inverse(const pivoting *search, const vec *x, double *scaled, vec *result,
                          const int row) {
  ALONG_ROW (i) {
    result[i] = x[i] * load(search->inverse->units + i * LANES);
    store(scaled + i * LANES, result[i]);
  }
  add_rows(result, search->inverse->couplings, scaled, search->atoms->count, row);
}

/* Starts with every atom in the support. Returns false for a sample that is out of range. */
INLINE bool start(const pivoting *search, tableau *own, const block *arrays, int64_t index,
                  const int row) {
  const dictionary *atoms = search->atoms;
  const double *sample = arrays->samples + index * atoms->bands;
  double factor = arrays->scales ? arrays->scales[index] : 1;
  double norm = fabs(factor) * safe_norm(sample, atoms->bands);
  own->scale = atoms->sums_to_one ? atoms->greatest_norm : norm;
  own->norm = norm / own->scale;
  own->pivots = 0;
  factor /= own->scale;
  own->has_failed = !(norm > 0x1p-400 && norm < 0x1p400 && isnormal(factor) &&
                      own->norm < WIDEST_RATIO && own->norm > 1 / WIDEST_RATIO);
  if (own->has_failed) return false;
  int band = 0;
  for (; band + LANES <= atoms->bands; band += LANES) {
    store(own->sample + band, factor * load(sample + band));
  }
  for (; band < atoms->bands; band++) own->sample[band] = factor * sample[band];
  atom_row products, weights;
  correlate(search, own->sample, products, row);
  apply_inverse(search, products, search->slopes, weights, row);
  ALONG_ROW (i) {
    store(own->values + i * LANES, weights[i] + load(search->inverse->offset + i * LANES));
    store(own->signs + i * LANES, only(lane_numbers() + i * LANES < atoms->count, splat(1)));
  }
  return true;
}

/* Returns the atom with the most negative weight or the most positive slope, or -1 if there is
 * none. Each atom's number takes the lowest bits of its value, so that one maximum finds both. */
INLINE int most_violated(const tableau *own, const int row) {
  vec least = splat(LEAST_VALUE * (own->norm < 1 ? own->norm : 1)), worst = {0};
  ALONG_ROW (i) {
    vec violation = (least - load(own->values + i * LANES)) * load(own->signs + i * LANES);
    bits key = ((bits)violation & -(int64_t)MOST_ATOMS_PIVOTED) | (lane_numbers() + i * LANES);
    worst = vmax(worst, only(violation > 0, (vec)key));
  }
  double top = max_lanes(worst);
  int64_t key;
  memcpy(&key, &top, sizeof key);
  return top > 0 ? (int)(key & (MOST_ATOMS_PIVOTED - 1)) : -1;
}

/* Moves an atom into or out of the support. With c its column of the tableau, u = c - sign e and
 * d = c[atom]; the tableau loses u u' / d, and the values lose u values[atom] / d. */
INLINE void pivot(const pivoting *search, tableau *own, int atom, const int row) {
  atom_row update;
  ALONG_ROW (i) update[i] = load(search->inverse->couplings + atom * row + i * LANES);
  for (int t = 0; t < own->pivots; t++) {
    const double *earlier = own->updates + t * row;
    double factor = earlier[atom] * own->reciprocals[t];
    ALONG_ROW (i) update[i] -= factor * load(earlier + i * LANES);
  }
  double *stored = own->updates + own->pivots * row;
  ALONG_ROW (i) store(stored + i * LANES, update[i]);
  double reciprocal = own->reciprocals[own->pivots++] = 1 / (stored[atom] + own->signs[atom]);
  double step = own->values[atom] * reciprocal;
  own->signs[atom] = -own->signs[atom];
  ALONG_ROW (i) store(own->values + i * LANES, load(own->values + i * LANES) - step * update[i]);
}

INLINE void pivot_all(pivoting *search, int *open, int open_count, const int row) {
  int chosen[INTERLEAVED + 1];
  for (int pivots = 0; open_count > 0; pivots++) {
    int still_open = 0;
    for (int at = 0; at < open_count; at++) {
      chosen[still_open] = most_violated(&search->tableaus[open[at]], row);
      open[still_open] = open[at];
      still_open += chosen[still_open] >= 0;
    }
    open_count = still_open;
    for (int at = 0; at < open_count; at++) {
      tableau *own = &search->tableaus[open[at]];
      own->has_failed = pivots == search->most_pivots;
      if (!own->has_failed) pivot(search, own, chosen[at], row);
    }
    if (pivots == search->most_pivots) return;
  }
}

/* What the explicit residual says of some weights. */
typedef struct residual_check {
  double residual;
  /* The norm of the slopes that the optimum would not have. */
  double violation;
} residual_check;

/* Sets the weights from the values, and `slopes` to those along the support, which should be 0. */
INLINE residual_check check_weights(pivoting *search, const tableau *own, int size, vec *slopes,
                                    const int row) {
  const dictionary *atoms = search->atoms;
  const int length = atoms->column_length;
  atom_row weights;
  vec sum = {0}, mean = {0}, squares = {0};
  ALONG_ROW (i) {
    vec weight = load(own->values + i * LANES) * load(search->inverse->units + i * LANES);
    sum += weights[i] = only(load(own->signs + i * LANES) > 0, weight);
  }
  double normaliser = atoms->sums_to_one ? 1 / sum_lanes(sum) : 1;
  ALONG_ROW (i) store(search->weights + i * LANES, weights[i] *= normaliser);
  for (int t = 0; t < size; t++) search->factors[t] = -search->weights[search->support[t]];
  set_multiple(search->residual, 1, own->sample, length);
  add_columns(search->residual, search->inverse->by_atom, search->support, search->factors, size,
              length);
  correlate(search, search->residual, slopes, row);
  /* Under a sum the slopes along the support are all equal instead. */
  ALONG_ROW (i) mean += weights[i] * slopes[i];
  double multiplier = atoms->sums_to_one ? sum_lanes(mean) : 0;
  ALONG_ROW (i) {
    vec sign = load(own->signs + i * LANES), slope = slopes[i] - multiplier;
    slopes[i] = only(sign > 0, slope);
    vec wrong = slopes[i] + only(sign < 0, vmax(slope, (vec){0}));
    squares += wrong * wrong;
  }
  return (residual_check){sqrt(dot(search->residual, search->residual, length)),
                          sqrt(sum_lanes(squares))};
}

/* One step of iterative refinement: the values gain the tableau times the slopes. */
INLINE void refine(pivoting *search, tableau *own, const vec *slopes, const int row) {
  atom_row change;
  apply_inverse(search, slopes, search->slopes, change, row);
  dot_each(search->factors, own->updates, own->pivots, search->slopes, row);
  for (int t = 0; t < own->pivots; t++) search->factors[t] *= -own->reciprocals[t];
  add_rows(change, own->updates, search->factors, own->pivots, row);
  ALONG_ROW (i) store(own->values + i * LANES, load(own->values + i * LANES) + change[i]);
}

/* By strong convexity, residual^2 is within inverse_bound * violation^2 of the least. */
static bool is_proved(const pivoting *search, const tableau *own, residual_check found) {
  double rounding =
      2 * sqrt(search->atoms->count) * dot_error(search->atoms->bands) * found.residual;
  double violation = found.violation + rounding, gap = OPTIMALITY_GAP * own->norm;
  return found.residual <= gap / 4 ||
         search->inverse->inverse_bound * violation * violation <= gap * found.residual;
}

static bool write_result(const pivoting *search, const tableau *own, int size, double residual,
                         const block *arrays, int64_t index) {
  const dictionary *atoms = search->atoms;
  double scale = atoms->sums_to_one ? 1 : own->scale;
  bool is_feasible = true;
  for (int t = 0; t < size; t++) is_feasible &= search->factors[t] < -NEGLIGIBLE_WEIGHT;
  /* The slack is the last atom. */
  size -= size > 0 && search->support[size - 1] == atoms->slack;
  if (arrays->atoms) {
    int32_t *numbers = arrays->atoms + index;
    double *weights = arrays->weights + index;
    for (int slot = 0; slot < size; slot++) {
      int atom = numbers[slot * arrays->stride] = search->support[slot];
      weights[slot * arrays->stride] =
          search->weights[atom] * (scale * search->inverse->weight_scales[atom]);
    }
    for (int slot = size; slot < atoms->slots; slot++) {
      numbers[slot * arrays->stride] = -1;
      weights[slot * arrays->stride] = 0;
    }
  }
  arrays->residuals[index] = residual * own->scale;
  arrays->unproven[index] = 0;
  return is_feasible;
}

/* Returns whether it wrote a result that is proved. */
INLINE bool finish(pivoting *search, tableau *own, const block *arrays, int64_t index,
                   const int row) {
  int size = 0;
  for (int j = 0; j < search->atoms->count; j++) {
    search->support[size] = j;
    size += own->signs[j] > 0;
  }
  /* Rounding can take the last atom out, and no weights at all do not sum to one. */
  if (size == 0 && search->atoms->sums_to_one) return false;
  for (int round = 0;; round++) {
    atom_row slopes;
    residual_check found = check_weights(search, own, size, slopes, row);
    double uncertainty = found.violation * search->inverse->inverse_bound;
    if ((round > 0 || uncertainty <= WEIGHT_PRECISION * own->norm) &&
        is_proved(search, own, found)) {
      return write_result(search, own, size, found.residual, arrays, index);
    }
    if (round == MOST_REFINEMENTS) return false;
    refine(search, own, slopes, row);
  }
}

/* Solves up to INTERLEAVED samples, and marks those that it could not. */
INLINE void solve_group(pivoting *search, const block *group, const int row) {
  int open[INTERLEAVED], open_count = 0;
  for (int at = 0; at < group->count; at++) {
    if (start(search, &search->tableaus[at], group, at, row)) open[open_count++] = at;
  }
  pivot_all(search, open, open_count, row);
  for (int at = 0; at < group->count; at++) {
    tableau *own = &search->tableaus[at];
    own->has_failed = own->has_failed || !finish(search, own, group, at, row);
  }
}

int solve_by_pivoting(pivoting *search, arborescent *fallback, const block *arrays) {
  const int row = search->inverse->row, bands = search->atoms->bands;
  limits_watch *watch = fallback->relaxed.watch;
  for (int at = 0; at < INTERLEAVED && at < arrays->count; at++) {
    memset(search->tableaus[at].sample, 0, sizeof(double) * search->atoms->column_length);
  }
  int error = SSNMF_OK;
  int64_t first = 0;
  for (; first < arrays->count && !error && !watch->expired; first += INTERLEAVED) {
    int64_t left = arrays->count - first;
    block group = part_of(arrays, bands, first, left < INTERLEAVED ? left : INTERLEAVED);
#define SOLVE(ROW) solve_group(search, &group, ROW)
    WITH_CONSTANT_ROW(SOLVE)
    for (int at = 0; at < group.count && !error; at++) {
      int pivots = search->tableaus[at].pivots;
      watch_spend(watch, 60 + 15 * pivots + 0.05 * row * (4 * (bands + row) + pivots * pivots));
      if (search->tableaus[at].has_failed) error = arborescent_solve(fallback, &group, at);
    }
  }
  /* After a limit, Arborescent gives feasible weights at once. */
  for (; first < arrays->count && !error; first++) {
    error = arborescent_solve(fallback, arrays, first);
  }
  return error;
}
