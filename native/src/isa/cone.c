#include "cone.h"

#include "columns.h"
#include "reductions.h"
#include "tolerances.h"

void cone_lay_out(cone *problem, const dictionary *atoms, bump_allocator *memory) {
  problem->atoms = atoms;
  problem->sample = RESERVE(memory, double, atoms->column_length);
  problem->target = RESERVE(memory, double, atoms->column_length);
  problem->spare = RESERVE(memory, double, atoms->column_length);
  problem->products = RESERVE(memory, double, padded(atoms->count));
  problem->atom_factors = RESERVE(memory, double, padded(atoms->count));
  problem->sample_factors = RESERVE(memory, double, padded(atoms->count));
  problem->factors = RESERVE(memory, double, cone_rank(atoms));
}

/* Scales each column (a_j - b, 1) to unit length: see `atom_factors` in cone.h. */
static void set_column_factors(cone *problem) {
  const dictionary *atoms = problem->atoms;
  for (int j = 0; j < padded(atoms->count); j += LANES) {
    /* Dividing through by the larger part keeps atoms of any size from overflowing. */
    vec size = load(atoms->norms + j) / problem->scale;
    vec atom = vmin(size, splat(1)), sample = 1 / vmax(size, splat(1));
    vec length = vsqrt(atom * atom - 2 * atom * sample * load(problem->products + j) +
                       sample * sample * (problem->sample_square + 1));
    store(problem->atom_factors + j, atom / length);
    store(problem->sample_factors + j, sample / length);
  }
}

int cone_set_sample(cone *problem, const double *sample, double factor) {
  const dictionary *atoms = problem->atoms;
  int length = atoms->column_length;
  memset(problem->sample, 0, sizeof(double) * length);
  for (int i = 0; i < atoms->bands; i++) problem->sample[i] = factor * sample[i];
  double norm = safe_norm(problem->sample, length);
  if (isnan(norm)) return SSNMF_NOT_FINITE;
  if (isinf(norm)) return SSNMF_OUT_OF_RANGE;
  problem->scale = atoms->sums_to_one && atoms->least_norm > norm ? atoms->least_norm : norm;
  if (problem->scale == 0) problem->scale = DBL_MIN;
  for (int i = 0; i < length; i += LANES) {
    store(problem->sample + i, load(problem->sample + i) / problem->scale);
  }
  problem->sample_square = dot(problem->sample, problem->sample, length);
  dot_each(problem->products, atoms->units, padded(atoms->count), problem->sample, length);
  if (atoms->sums_to_one) {
    memset(problem->target, 0, sizeof(double) * length);
    problem->target[atoms->bands] = 1;
    set_column_factors(problem);
  } else {
    memcpy(problem->target, problem->sample, sizeof(double) * length);
  }
  return SSNMF_OK;
}

void cone_column(const cone *problem, int atom, double *column) {
  const dictionary *atoms = problem->atoms;
  int length = atoms->column_length;
  const double *unit = atoms->units + (int64_t)atom * length;
  if (!atoms->sums_to_one) {
    set_multiple(column, 1, unit, length);
    return;
  }
  double own = problem->atom_factors[atom], shared = problem->sample_factors[atom];
  for (int i = 0; i < length; i += LANES) {
    vec lifted = load(problem->target + i) - load(problem->sample + i);
    store(column + i, own * load(unit + i) + shared * lifted);
  }
}

/* Every unit atom's product with (sample_weight * sample + the fit's atoms times `factors`). */
static void correlate_units(cone *problem, double sample_weight, const mixture *fit,
                            double *products) {
  const dictionary *atoms = problem->atoms;
  int row = padded(atoms->count), length = atoms->column_length;
  if (atoms->cosines || fit->count == 0) {
    set_multiple(products, sample_weight, problem->products, row);
    add_columns(products, atoms->cosines, fit->atoms, problem->factors, fit->count, row);
  } else {
    set_multiple(problem->spare, sample_weight, problem->sample, length);
    add_columns(problem->spare, atoms->units, fit->atoms, problem->factors, fit->count, length);
    dot_each(products, atoms->units, row, problem->spare, length);
  }
}

double cone_correlate(cone *problem, double target_weight, const mixture *fit, double *products) {
  const dictionary *atoms = problem->atoms;
  double size = fabs(target_weight);
  for (int t = 0; t < fit->count; t++) {
    size += fabs(fit->weights[t]);
    problem->factors[t] = -fit->weights[t];
  }
  double error = size * dot_error(atoms->bands + fit->count);
  if (!atoms->sums_to_one) {
    correlate_units(problem, target_weight, fit, products);
    return error;
  }
  double lift = 0, along_sample = 0;
  for (int t = 0; t < fit->count; t++) {
    int atom = fit->atoms[t];
    lift += fit->weights[t] * problem->sample_factors[atom];
    problem->factors[t] *= problem->atom_factors[atom];
    along_sample += problem->factors[t] * problem->products[atom];
  }
  correlate_units(problem, lift, fit, products);
  double shared = target_weight - lift * (1 + problem->sample_square) - along_sample;
  for (int j = 0; j < padded(atoms->count); j += LANES) {
    store(products + j, load(problem->atom_factors + j) * load(products + j) +
                            shared * load(problem->sample_factors + j));
  }
  /* A column's two factors add up to less than 3, and each product has two columns. */
  return 9 * error;
}

int cone_write(cone *problem, const mixture *fit, const block *results, int64_t index) {
  const dictionary *atoms = problem->atoms;
  int length = atoms->column_length, slot = 0;
  double total = 0;
  for (int t = 0; t < fit->count && atoms->sums_to_one; t++) {
    if (fit->weights[t] <= NEGLIGIBLE_WEIGHT) continue;
    total += fit->weights[t] * problem->sample_factors[fit->atoms[t]];
  }
  set_multiple(problem->spare, 1, problem->sample, length);
  for (int t = 0; t < fit->count; t++) {
    int atom = fit->atoms[t];
    bool is_slack = atoms->slack >= 0 && atoms->norms[atom] == 0;
    if (is_slack || fit->weights[t] <= NEGLIGIBLE_WEIGHT) continue;
    double along_unit = fit->weights[t], weight;
    if (atoms->sums_to_one) {
      weight = along_unit * problem->sample_factors[atom] / total;
      along_unit *= problem->atom_factors[atom] / total;
    } else {
      weight = along_unit * (problem->scale / atoms->norms[atom]);
    }
    if (!isnormal(weight)) return SSNMF_OUT_OF_RANGE;
    add_multiple(problem->spare, -along_unit, atoms->units + (int64_t)atom * length, length);
    if (results->atoms) {
      results->atoms[slot * results->stride + index] = atom;
      results->weights[slot * results->stride + index] = weight;
    }
    slot++;
  }
  for (; slot < atoms->slots && results->atoms; slot++) {
    results->atoms[slot * results->stride + index] = -1;
    results->weights[slot * results->stride + index] = 0;
  }
  results->residuals[index] = problem->scale * sqrt(dot(problem->spare, problem->spare, length));
  return SSNMF_OK;
}
