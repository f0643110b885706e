#include "least_squares.h"

#include "columns.h"
#include "tolerances.h"

/* A column farther than this from the span is independent unless the others are nearly not. */
#define CLEARLY_INDEPENDENT 1e-4

enum { MOST_VECTORS_IN_REGISTERS = 6 };

void squares_lay_out(least_squares *set, const cone *problem, int capacity,
                     bump_allocator *memory) {
  set->problem = problem;
  set->capacity = capacity;
  set->length = problem->atoms->column_length;
  set->fit = mixture_lay_out(capacity, memory);
  set->q = RESERVE(memory, double, (int64_t)capacity * set->length);
  set->r = RESERVE(memory, double, (int64_t)capacity *capacity);
  set->pivots = RESERVE(memory, double, capacity);
  set->coordinates = RESERVE(memory, double, capacity);
  set->rest = RESERVE(memory, double, set->length);
  set->spare = RESERVE(memory, double, capacity);
}

static double *q_column(const least_squares *set, int position) {
  return set->q + (int64_t)position * set->length;
}

static double *r_column(const least_squares *set, int position) {
  return set->r + (int64_t)position * set->capacity;
}

static void move_rest(least_squares *set, double amount, const double *direction) {
  add_multiple(set->rest, amount, direction, set->length);
  set->residual = sqrt(dot(set->rest, set->rest, set->length));
}

void squares_clear(least_squares *set) {
  set->fit.count = 0;
  set_multiple(set->rest, 1, set->problem->target, set->length);
  set->residual = sqrt(dot(set->rest, set->rest, set->length));
}

void squares_back_substitute(const least_squares *set, int count, double *values) {
  for (int t = count - 1; t >= 0; t--) {
    const double *column = r_column(set, t);
    double value = values[t] *= set->pivots[t];
    for (int i = t - 1; i >= 0; i--) values[i] -= value * column[i];
  }
}

/* With the new column = A x + (distance) q, it is dependent if distance <= DEPENDENCE (1 + |x|_1).
 */
static bool is_dependent(least_squares *set, double distance) {
  int count = set->fit.count;
  bool is_clear = distance > CLEARLY_INDEPENDENT;
  for (int t = 0; t < count; t++) is_clear &= set->pivots[t] < 1 / CLEARLY_INDEPENDENT;
  if (is_clear) return false;
  memcpy(set->spare, r_column(set, count), sizeof(double) * count);
  squares_back_substitute(set, count, set->spare);
  double size = 1;
  for (int t = 0; t < count; t++) size += fabs(set->spare[t]);
  return !(distance > DEPENDENCE * size);
}

/* Removes from a column its parts along Q, and adds their sizes to `above`. */
static void project_out(const least_squares *set, double *column, double *above) {
  int count = set->fit.count;
  dot_each(set->spare, set->q, count, column, set->length);
  for (int t = 0; t < count; t++) {
    above[t] += set->spare[t];
    set->spare[t] = -set->spare[t];
  }
  add_columns(column, set->q, NULL, set->spare, count, set->length);
}

/* The same for a column of a few vectors, which stays in registers. */
INLINE void project_out_short(const least_squares *set, double *column, double *above,
                              const int vectors) {
  vec x[MOST_VECTORS_IN_REGISTERS], along[MOST_VECTORS_IN_REGISTERS];
  UNROLLED for (int i = 0; i < vectors; i++) x[i] = load(column + i * LANES);
  for (int round = 0; round < 2; round++) {
    UNROLLED for (int i = 0; i < vectors; i++) along[i] = (vec){0};
    for (int t = 0; t < set->fit.count; t++) {
      const double *axis = set->q + (int64_t)t * vectors * LANES;
      vec products = load(axis) * x[0];
      UNROLLED for (int i = 1; i < vectors; i++) products += load(axis + i * LANES) * x[i];
      double size = sum_lanes(products);
      above[t] = round ? above[t] + size : size;
      UNROLLED for (int i = 0; i < vectors; i++) along[i] += size * load(axis + i * LANES);
    }
    UNROLLED for (int i = 0; i < vectors; i++) x[i] -= along[i];
  }
  UNROLLED for (int i = 0; i < vectors; i++) store(column + i * LANES, x[i]);
}

/* Gram-Schmidt, done twice so that Q stays orthogonal to rounding. */
static void orthogonalise(const least_squares *set, double *column, double *above) {
#define SHORT(LENGTH)                                                             \
  if (set->length == (LENGTH) && (LENGTH) / LANES <= MOST_VECTORS_IN_REGISTERS) { \
    project_out_short(set, column, above, (LENGTH) / LANES);                      \
    return;                                                                       \
  }
  SHORT(8)
  SHORT(16)
  SHORT(24)
  SHORT(32)
  for (int t = 0; t < set->fit.count; t++) above[t] = 0;
  project_out(set, column, above);
  project_out(set, column, above);
}

double squares_try(least_squares *set, int atom) {
  int count = set->fit.count, length = set->length;
  if (count == set->capacity) return 0;
  double *column = q_column(set, count), *above = r_column(set, count);
  cone_column(set->problem, atom, column);
  orthogonalise(set, column, above);
  double distance = sqrt(dot(column, column, length));
  if (is_dependent(set, distance)) return 0;
  above[count] = distance;
  set->pivots[count] = 1 / distance;
  set->coordinates[count] = dot(column, set->rest, length) * set->pivots[count];
  set_multiple(column, set->pivots[count], column, length);
  set->fit.atoms[count] = atom;
  set->fit.weights[count] = 0;
  return distance;
}

void squares_accept(least_squares *set) {
  int last = set->fit.count++;
  move_rest(set, -set->coordinates[last], q_column(set, last));
}

static void rotate_pair(double *pair, double cosine, double sine) {
  double first = pair[0], second = pair[1];
  pair[0] = cosine * first + sine * second;
  pair[1] = cosine * second - sine * first;
}

void squares_remove(least_squares *set, int position) {
  int last = --set->fit.count;
  for (int t = position; t < last; t++) {
    set->fit.atoms[t] = set->fit.atoms[t + 1];
    set->fit.weights[t] = set->fit.weights[t + 1];
    /* A Givens rotation clears the entry that the shift leaves below the diagonal. */
    double *column = r_column(set, t + 1);
    double diagonal = sqrt(column[t] * column[t] + column[t + 1] * column[t + 1]);
    set->pivots[t] = 1 / diagonal;
    double cosine = column[t] * set->pivots[t], sine = column[t + 1] * set->pivots[t];
    column[t] = diagonal;
    memcpy(r_column(set, t), column, sizeof(double) * (t + 1));
    for (int later = t + 2; later <= last; later++) {
      rotate_pair(r_column(set, later) + t, cosine, sine);
    }
    rotate_pair(set->coordinates + t, cosine, sine);
    double *first = q_column(set, t), *second = q_column(set, t + 1);
    for (int i = 0; i < set->length; i += LANES) {
      vec x = load(first + i), y = load(second + i);
      store(first + i, cosine * x + sine * y);
      store(second + i, cosine * y - sine * x);
    }
  }
  move_rest(set, set->coordinates[last], q_column(set, last));
}
