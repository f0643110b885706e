/* Keeps atoms as unit vectors and norms, so that no search depends on their scale. */
#include <math.h>
#include <string.h>

#include "classes.h"

/* By Caratheodory's theorem, some optimal support is independent, so none needs more atoms. */
static int most_independent(const dictionary *atoms) { return atoms->bands + atoms->sums_to_one; }

void dictionary_limit(dictionary *atoms, int slots) {
  atoms->slots = smaller(slots, most_independent(atoms));
  atoms->width = smaller(atoms->slots + (atoms->slack >= 0), most_independent(atoms));
}

void dictionary_lay_out(dictionary *atoms, const ssnmf_problem *problem, bump_allocator *memory) {
  bool has_slack = problem->constraint == SSNMF_SUM_AT_MOST_ONE;
  atoms->bands = problem->bands;
  atoms->count = problem->atom_count + has_slack;
  atoms->slack = has_slack ? problem->atom_count : -1;
  atoms->sums_to_one = problem->constraint != SSNMF_NONNEGATIVE;
  dictionary_limit(atoms, smaller(problem->sparsity, count_classes(problem)));
  atoms->min_gain = atoms->slots > 1 ? problem->min_gain : 0;
  atoms->column_length = padded(most_independent(atoms));
  int64_t row = padded(atoms->count);
  atoms->units = RESERVE(memory, double, row * atoms->column_length);
  atoms->norms = RESERVE(memory, double, row);
  atoms->cosines = problem->has_cosines ? RESERVE(memory, double, row * atoms->count) : NULL;
  bool has_classes = classes_matter(problem, atoms);
  atoms->classes = has_classes ? RESERVE(memory, int, atoms->count) : NULL;
  atoms->classmates = has_classes ? RESERVE(memory, int, atoms->count) : NULL;
}

int dictionary_fill(dictionary *atoms, const engine *kernel, const double *values,
                    const double *cosines) {
  int64_t bands = atoms->bands, row = padded(atoms->count);
  int given = atoms->count - (atoms->slack >= 0);
  memset(atoms->units, 0, sizeof(double) * row * atoms->column_length);
  memset(atoms->norms, 0, sizeof(double) * row);
  atoms->least_norm = atoms->slack >= 0 ? 0 : INFINITY;
  atoms->greatest_norm = 0;
  for (int64_t j = 0; j < given; j++) {
    double norm = kernel->norm(values + j * bands, bands);
    if (isnan(norm)) return SSNMF_NOT_FINITE;
    if (norm != 0 && !isnormal(norm)) return SSNMF_OUT_OF_RANGE;
    if (norm > 0)
      kernel->divide(values + j * bands, bands, norm, atoms->units + j * atoms->column_length);
    atoms->norms[j] = norm;
    if (norm < atoms->least_norm) atoms->least_norm = norm;
    if (norm > atoms->greatest_norm) atoms->greatest_norm = norm;
  }
  if (atoms->cosines) {
    memset(atoms->cosines, 0, sizeof(double) * row * atoms->count);
    for (int64_t j = 0; j < given; j++) {
      memcpy(atoms->cosines + j * row, cosines + j * given, sizeof(double) * given);
    }
  }
  return SSNMF_OK;
}
