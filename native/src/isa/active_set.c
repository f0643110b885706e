/* Gram arithmetic only suggests the next atom and rules out those that clearly cannot help. The
 * rest is decided by QR, on the explicit residual. */
#include "active_set.h"

#include "tolerances.h"

void nnls_lay_out(active_set *nnls, cone *problem, limits_watch *watch, bump_allocator *memory) {
  const dictionary *atoms = problem->atoms;
  nnls->problem = problem;
  nnls->watch = watch;
  squares_lay_out(&nnls->passive, problem, cone_rank(atoms), memory);
  nnls->exclusions = RESERVE(memory, double, padded(atoms->count));
  nnls->gradient = RESERVE(memory, double, padded(atoms->count));
  nnls->unconstrained = RESERVE(memory, double, cone_rank(atoms));
}

void nnls_clear(active_set *nnls) {
  const dictionary *atoms = nnls->problem->atoms;
  squares_clear(&nnls->passive);
  for (int j = 0; j < padded(atoms->count); j++)
    nnls->exclusions[j] = j < atoms->count ? 0 : -INFINITY;
}

/* Moves towards the least squares solution, dropping each atom whose weight step_to_zeroes zero. */
static void descend(active_set *nnls) {
  mixture *fit = &nnls->passive.fit;
  double *goal = nnls->unconstrained;
  for (;;) {
    squares_solve(&nnls->passive, goal);
    int blocking = -1;
    double step = INFINITY;
    for (int t = 0; t < fit->count; t++) {
      if (goal[t] > 0) continue;
      double step_to_zero = fit->weights[t] > 0 ? fit->weights[t] / (fit->weights[t] - goal[t]) : 0;
      if (step_to_zero < step) step = step_to_zero, blocking = t;
    }
    if (blocking < 0) break;
    for (int t = 0; t < fit->count; t++) fit->weights[t] += step * (goal[t] - fit->weights[t]);
    squares_remove(&nnls->passive, blocking);
  }
  memcpy(fit->weights, goal, sizeof(double) * fit->count);
}

/* The allowed atom with the steepest gradient, or -1 if none is above `floor`. */
static int steepest(const active_set *nnls, double floor) {
  int row = padded(nnls->problem->atoms->count);
  vec tops = splat(-INFINITY);
  for (int j = 0; j < row; j += LANES) {
    tops = vmax(tops, load(nnls->gradient + j) + load(nnls->exclusions + j));
  }
  double top = max_lanes(tops);
  for (int j = 0; j < row && top > floor; j += LANES) {
    unsigned found = lanes_in((bits)(load(nnls->gradient + j) + load(nnls->exclusions + j) == top));
    if (found) return j + __builtin_ctz(found);
  }
  return -1;
}

/* Adds the allowed atom that lowers the residual most steeply. Returns false if none lowers it. */
static bool admit_an_atom(active_set *nnls) {
  least_squares *passive = &nnls->passive;
  const dictionary *atoms = nnls->problem->atoms;
  int count = passive->fit.count;
  if (passive->residual <= OPTIMALITY_GAP / 4 || count == passive->capacity) return false;
  double gradient_error = cone_correlate(nnls->problem, 1, &passive->fit, nnls->gradient);
  for (int t = 0; t < count; t++) nnls->gradient[passive->fit.atoms[t]] = -INFINITY;
  double terms = (double)atoms->count * (atoms->cosines ? count : atoms->bands + 16);
  watch_spend(nnls->watch, 30 + 0.07 * terms);
  for (int atom; !nnls->watch->expired && (atom = steepest(nnls, -gradient_error)) >= 0;) {
    watch_spend(nnls->watch, 80 + 0.15 * atoms->count + count * (16 + 0.25 * atoms->bands));
    double distance = squares_try(passive, atom);
    if (distance > 0 &&
        distance * passive->coordinates[count] > NEGLIGIBLE_GRADIENT * passive->residual) {
      squares_accept(passive);
      return true;
    }
    nnls->gradient[atom] = -INFINITY;
  }
  return false;
}

bool nnls_solve(active_set *nnls) {
  /* Each step lowers the residual, so only rounding could make the steps cycle. */
  int64_t steps_left = 100 + 10 * (int64_t)nnls->problem->atoms->count;
  while (admit_an_atom(nnls)) {
    descend(nnls);
    if (--steps_left == 0) return false;
  }
  return !nnls->watch->expired;
}

static int position_of(const mixture *fit, int atom) {
  for (int t = 0; t < fit->count; t++) {
    if (fit->atoms[t] == atom) return t;
  }
  return -1;
}

void nnls_ban(active_set *nnls, int atom) {
  nnls->exclusions[atom] = -INFINITY;
  int position = position_of(&nnls->passive.fit, atom);
  if (position < 0) return;
  squares_remove(&nnls->passive, position);
  descend(nnls);
}

/* Factorising afresh also removes the rounding errors of the updates. */
void nnls_restore(active_set *nnls, const mixture *earlier) {
  least_squares *passive = &nnls->passive;
  double work_per_atom = 50 + earlier->count * (3 + 0.1 * passive->length);
  squares_clear(passive);
  for (int t = 0; t < earlier->count && !nnls->watch->expired; t++) {
    watch_spend(nnls->watch, work_per_atom);
    if (squares_try(passive, earlier->atoms[t]) == 0) continue;
    passive->fit.weights[passive->fit.count] = earlier->weights[t];
    squares_accept(passive);
  }
  descend(nnls);
}
