/* Random problems of the shapes that take a fast path: pruning and pivoting. */
#include <math.h>
#include <stdio.h>

#include "instance.h"
#include "solver.h"

enum path { PRUNING, PIVOTING, PATHS };

static void draw_shape(uint64_t *state, enum path path, ssnmf_problem *problem) {
  problem->constraint = pick(state, 3);
  problem->has_cosines = pick(state, 2);
  if (path == PIVOTING) {
    problem->sparsity = problem->atom_count = 7 + pick(state, 2);
    problem->bands = problem->atom_count + pick(state, pick(state, 8) ? 3 : 30);
    return;
  }
  problem->sparsity = 2 + pick(state, 2);
  problem->bands = 4 + pick(state, pick(state, 8) ? 4 : 20);
  /* The fewest atoms that are pruned; and past 64 a set of them takes two words. */
  problem->atom_count = problem->sparsity == 3 ? 17 : pick(state, 16) ? 40 : 65 + pick(state, 8);
}

/* Spectra that share a direction and vary about it, by less in each later band. */
static void draw_atoms(uint64_t *state, instance *made, bool is_signed, bool is_whole) {
  int bands = made->problem.bands, count = made->problem.atom_count;
  double common = pick(state, 3) ? pow(10, 3 * uniform(state) - 1) : 0;
  double decay = pick(state, 2) ? 1 : pow(0.01, uniform(state) / bands);
  for (int i = 0; i < bands * count; i++) {
    made->atoms[i] = common + pow(decay, i % bands) * draw(state, is_signed, is_whole);
  }
  for (int times = pick(state, 2) * pick(state, 4); times > 0; times--) {
    degenerate(state, made->atoms, bands, count, is_signed);
  }
  double spread = pick(state, 2) ? 0 : pick(state, 4) ? 1 : pick(state, 4) ? 12 : 80;
  for (int j = 0; j < count; j++) {
    double factor = pow(10, spread * (uniform(state) - 0.5));
    for (int i = 0; i < bands; i++) made->atoms[j * bands + i] *= factor;
  }
}

/* As in a scene, most samples are near the one before them, which is what lets a tile prune. */
static void draw_samples(uint64_t *state, instance *made, bool is_signed, bool is_whole) {
  int bands = made->problem.bands, run_length = 1 << 2 * pick(state, 4);
  double step = pow(10, -1 - (pick(state, 4) ? 2 : 9) * uniform(state));
  for (int j = 0; j < made->count; j++) {
    double *sample = made->samples + j * bands;
    if (j % run_length == 0) draw_sample(state, made, sample, is_signed, is_whole);
    for (int i = 0; i < bands && j % run_length > 0; i++) {
      sample[i] =
          made->samples[(j - j % run_length) * bands + i] * (1 + step * draw(state, true, false));
    }
  }
}

static void draw_problem(uint64_t seed, instance *made) {
  uint64_t stream = seed * 0xd1342543de82ef95U, *state = &stream;
  bool is_signed = pick(state, 5) == 0, is_whole = pick(state, 8) == 0;
  made->problem = (ssnmf_problem){0};
  draw_shape(state, (enum path)(seed % PATHS), &made->problem);
  made->count = seed % PATHS == PIVOTING ? 1 + pick(state, 40) : 33 + pick(state, 64);
  draw_atoms(state, made, is_signed, is_whole);
  draw_samples(state, made, is_signed, is_whole);
  double unit = pick(state, 8) ? 1 : pow(10, 400 * uniform(state) - 200);
  for (int i = 0; i < made->problem.bands * made->problem.atom_count; i++) made->atoms[i] *= unit;
  for (int i = 0; i < made->problem.bands * made->count; i++) made->samples[i] *= unit;
}

/* Solves with the best instruction set, in the way that reaches a path if the shape allows it. */
static bool takes(enum path path, const instance *made) {
  ssnmf_problem problem = made->problem;
  problem.isa_cap = SSNMF_AVX2;
  problem.search = path == PIVOTING ? SSNMF_CHEAPER_SEARCH : SSNMF_ENUMERATION;
  run test;
  bool is_taken = run_prepare(&test, problem, made->atoms, 1) == SSNMF_OK;
  const solver *prepared = test.solver;
  is_taken = is_taken && (path == PIVOTING ? prepared->pivots : prepared->prunes);
  run_free(&test);
  return is_taken;
}

int test_fast_path(uint64_t seed) {
  static instance made;
  draw_problem(seed, &made);
  CHECK(takes((enum path)(seed % PATHS), &made));
  if (seed % 5 == 0 && seed % PATHS != PIVOTING) {
    int sparsity = made.problem.sparsity;
    restrict_instance(seed, &made);
    made.problem.sparsity = sparsity;
  }
  check_instance(&made, seed);
  return made.count;
}

/* Brute force cannot take so many atoms, and Arborescent shares no step with pivoting. */
static void pivoting_agrees_with_arborescent_on_every_length_of_row(void) {
  static instance made;
  for (uint64_t seed = 0; seed < 36; seed++) {
    uint64_t stream = seed, *state = &stream;
    int count = 9 + (int)seed, bands = count + pick(state, 2);
    made.problem = (ssnmf_problem){.bands = bands,
                                   .atom_count = count,
                                   .sparsity = count,
                                   .constraint = (int)(seed % 3),
                                   .isa_cap = (int)(seed % 4)};
    made.count = 20;
    for (int i = 0; i < bands * count; i++) made.atoms[i] = uniform(state);
    draw_samples(state, &made, false, false);
    run fast, careful;
    ssnmf_problem by_tree = made.problem;
    by_tree.search = SSNMF_ARBORESCENT;
    CHECK(takes(PIVOTING, &made));
    CHECK(!run_prepare(&fast, made.problem, made.atoms, made.count) &&
          !run_solve(&fast, made.samples));
    CHECK(!run_prepare(&careful, by_tree, made.atoms, made.count) &&
          !run_solve(&careful, made.samples));
    for (int j = 0; j < made.count; j++) {
      const double *sample = made.samples + j * bands;
      double size, residual = checked_residual(&fast, made.atoms, sample, j, count, &size);
      CHECK(fabs(residual - careful.residuals[j]) <= 1e-13 * (size + careful.residuals[j]));
    }
    run_free(&fast);
    run_free(&careful);
  }
}

/* The work is counted, so this needs no clock. */
static void similar_samples_take_less_work_than_unrelated_ones(void) {
  enum { BANDS = 6, ATOMS = 50, SAMPLES = 512 };
  static double atoms[BANDS * ATOMS], samples[BANDS * SAMPLES];
  uint64_t state = 1;
  for (int i = 0; i < BANDS * ATOMS; i++) atoms[i] = 1 + uniform(&state) * pow(0.4, i % BANDS);
  ssnmf_problem problem = {.bands = BANDS,
                           .atom_count = ATOMS,
                           .sparsity = 3,
                           .search = SSNMF_ENUMERATION,
                           .isa_cap = SSNMF_AVX512};
  double work[2] = {0};
  for (int are_similar = 0; are_similar < 2; are_similar++) {
    /* Four groups take turns, so that only ordering them brings a tile's samples together. */
    for (int i = 0; i < BANDS * SAMPLES; i++) {
      samples[i] = are_similar && i >= 4 * BANDS ? samples[i % (4 * BANDS)] + 1e-3 * uniform(&state)
                                                 : 1 + uniform(&state) * pow(0.4, i % BANDS);
    }
    run test;
    CHECK(!run_prepare(&test, problem, atoms, SAMPLES) && !run_solve(&test, samples));
    work[are_similar] = test.batch.work;
    run_free(&test);
  }
  if (!CHECK(work[1] < work[0] / 2)) printf("%g against %g\n", work[1], work[0]);
}

int run_fast_path_tests(reporter *report) {
  return RUN(pivoting_agrees_with_arborescent_on_every_length_of_row) +
         RUN(similar_samples_take_less_work_than_unrelated_ones);
}
