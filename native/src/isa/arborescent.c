/* The search branches on the heaviest atom of a node's relaxed solution: a support either has it or
 * does not. With one place left, it sweeps all atoms at once instead. Keeping an atom bans the rest
 * of its class. */
#include "arborescent.h"

#include "classes.h"
#include "columns.h"
#include "tolerances.h"

/* With as many places as independent columns, the relaxed solution is already sparse enough. */
static int deepest_branch(const dictionary *atoms) {
  return atoms->slots + (atoms->slack >= 0) >= cone_rank(atoms) ? cone_rank(atoms) : atoms->width;
}

void arborescent_lay_out(arborescent *search, const dictionary *atoms, limits_watch *watch,
                         bump_allocator *memory) {
  int rank = cone_rank(atoms), row = padded(atoms->count), depth = deepest_branch(atoms);
  cone_lay_out(&search->problem, atoms, memory);
  nnls_lay_out(&search->relaxed, &search->problem, watch, memory);
  squares_lay_out(&search->kept, &search->problem, depth, memory);
  search->banned = RESERVE(memory, int, atoms->count);
  search->ancestors = RESERVE(memory, ancestor, depth);
  search->saved_atoms = RESERVE(memory, int, (int64_t)rank *depth);
  search->saved_weights = RESERVE(memory, double, (int64_t)rank *depth);
  search->best = mixture_lay_out(rank, memory);
  search->chosen = mixture_lay_out(atoms->min_gain > 0 ? rank : 0, memory);
  search->slopes = RESERVE(memory, double, row);
  search->spans = RESERVE(memory, double, row);
  search->cosines = RESERVE(memory, double, row);
}

/* Takes a feasible fit as the best, if it is better. */
static void offer(arborescent *search, const mixture *fit, double residual) {
  if (residual >= search->best_residual) return;
  mixture_copy(&search->best, fit);
  search->best_residual = residual;
}

/* Offers the least squares fit of the kept atoms. If a weight is not positive, their best feasible
 * fit has a smaller support, which another node covers. */
static void offer_kept(arborescent *search) {
  least_squares *kept = &search->kept;
  squares_solve(kept, kept->fit.weights);
  for (int t = 0; t < kept->fit.count; t++) {
    if (!(kept->fit.weights[t] > 0)) return;
  }
  offer(search, &kept->fit, kept->residual);
}

static bool keep(arborescent *search, int atom) {
  const dictionary *atoms = search->problem.atoms;
  watch_spend(search->relaxed.watch, 80 + (1 + search->kept.fit.count) * (6 + 0.25 * atoms->bands));
  if (squares_try(&search->kept, atom) == 0) return false;
  squares_accept(&search->kept);
  return true;
}

static void release_last_kept(arborescent *search) {
  squares_remove(&search->kept, search->kept.fit.count - 1);
}

static void offer_kept_with(arborescent *search, int atom) {
  if (!keep(search, atom)) return;
  offer_kept(search);
  release_last_kept(search);
}

/* Adding atom j to the kept ones lowers the squared residual by at most slopes[j]^2 / spans[j], and
 * gives it a negative weight if slopes[j] is negative. Both allow for their rounding errors. */
static void bound_gains(arborescent *search) {
  least_squares *kept = &search->kept;
  const dictionary *atoms = search->problem.atoms;
  int row = padded(atoms->count);
  squares_solve(kept, kept->fit.weights);
  double slope_error = cone_correlate(&search->problem, 1, &kept->fit, search->slopes);
  double span_error = 9 * dot_error(atoms->bands);
  for (int j = 0; j < row; j += LANES) store(search->spans + j, splat(1));
  for (int t = 0; t < kept->fit.count; t++) {
    mixture axis = {t + 1, kept->fit.atoms, kept->fit.weights};
    for (int i = 0; i <= t; i++) axis.weights[i] = i == t;
    squares_back_substitute(kept, t + 1, axis.weights);
    double error = cone_correlate(&search->problem, 0, &axis, search->cosines);
    span_error += error * (4 + error);
    for (int j = 0; j < row; j += LANES) {
      vec cosine = load(search->cosines + j);
      store(search->spans + j, load(search->spans + j) - cosine * cosine);
    }
  }
  for (int j = 0; j < row; j += LANES) {
    vec exclusion = load(search->relaxed.exclusions + j);
    store(search->slopes + j, load(search->slopes + j) + 2 * slope_error + exclusion);
    store(search->spans + j, vmax(load(search->spans + j) - span_error, splat(0)));
  }
  for (int t = 0; t < kept->fit.count; t++) search->slopes[kept->fit.atoms[t]] = -1;
  double terms = atoms->cosines ? kept->fit.count : atoms->bands + 16;
  watch_spend(search->relaxed.watch, (1 + kept->fit.count) * (30 + 0.07 * terms * row));
}

static bool can_improve(const arborescent *search, double bound) {
  return bound < search->best_residual - OPTIMALITY_GAP && !search->relaxed.watch->expired;
}

/* A sweep needs no relaxation, so the last kept atom's classmates are passed over, not banned. */
static void pass_over_classmates(arborescent *search) {
  const int *next = search->problem.atoms->classmates;
  int atom = search->kept.fit.atoms[search->kept.fit.count - 1];
  for (int mate = next[atom]; mate != atom; mate = next[mate]) search->slopes[mate] = -1;
}

/* Tries the kept atoms alone, and with each other atom whose bound leaves it a chance. */
static void sweep(arborescent *search) {
  if (search->kept.fit.count > 0) offer_kept(search);
  bound_gains(search);
  if (search->problem.atoms->classes && search->kept.fit.count > 0) pass_over_classmates(search);
  double square = search->kept.residual * search->kept.residual * (1 - OPTIMALITY_GAP);
  int row = padded(search->problem.atoms->count);
  for (int j = 0; j < row && can_improve(search, 0); j += LANES) {
    double goal = search->best_residual - OPTIMALITY_GAP / 2;
    vec slope = load(search->slopes + j), span = load(search->spans + j);
    bits may_improve = (bits)(slope > 0) & (bits)(slope * slope >= (square - goal * goal) * span);
    for (unsigned lanes = lanes_in(may_improve); lanes; lanes &= lanes - 1) {
      offer_kept_with(search, j + __builtin_ctz(lanes));
    }
  }
}

static bool is_kept(const arborescent *search, int atom) {
  for (int t = 0; t < search->kept.fit.count; t++) {
    if (search->kept.fit.atoms[t] == atom) return true;
  }
  return false;
}

static int heaviest_free_atom(const arborescent *search) {
  const mixture *fit = &search->relaxed.passive.fit;
  int heaviest = -1;
  for (int t = 0; t < fit->count; t++) {
    if ((heaviest < 0 || fit->weights[t] > fit->weights[heaviest]) &&
        !is_kept(search, fit->atoms[t])) {
      heaviest = t;
    }
  }
  return fit->atoms[heaviest];
}

static int count_nonzeros(const arborescent *search, const mixture *fit) {
  int nonzeros = 0;
  for (int t = 0; t < fit->count; t++) nonzeros += fit->atoms[t] != search->problem.atoms->slack;
  return nonzeros;
}

static bool is_feasible(const arborescent *search, const mixture *fit) {
  const dictionary *atoms = search->problem.atoms;
  return count_nonzeros(search, fit) <= search->sparsity &&
         (!atoms->classes || classes_differ(atoms, fit->atoms, fit->count));
}

/* Solves a node's relaxation. Returns false if a limit left it without a valid bound. */
static bool relax(arborescent *search) {
  int64_t limit = search->relaxed.watch->batch->node_limit;
  bool is_allowed = limit == 0 || search->nodes++ < limit;
  bool is_solved = is_allowed && nnls_solve(&search->relaxed);
  const least_squares *passive = &search->relaxed.passive;
  if (passive->fit.count > 0 && is_feasible(search, &passive->fit)) {
    offer(search, &passive->fit, passive->residual);
  }
  search->unproven |= !is_solved;
  return is_solved;
}

static bool needs_branching(const arborescent *search) {
  const least_squares *passive = &search->relaxed.passive;
  return !search->unproven && can_improve(search, passive->residual) &&
         !is_feasible(search, &passive->fit);
}

static void ban(arborescent *search, int atom) {
  search->banned[search->banned_count++] = atom;
  nnls_ban(&search->relaxed, atom);
}

static void ban_classmates(arborescent *search, int atom) {
  const int *next = search->problem.atoms->classmates;
  int used = search->relaxed.passive.fit.count;
  for (int mate = next[atom]; mate != atom; mate = next[mate]) {
    if (nnls_allows(&search->relaxed, mate)) ban(search, mate);
  }
  /* A relaxed solution that used none of them is still optimal. */
  if (search->relaxed.passive.fit.count < used) relax(search);
}

/* Keeps an atom, after which `places` are left. Returns true if that opens a node to explore. */
static bool enter(arborescent *search, int atom, int places) {
  if (!keep(search, atom)) return false;
  if (places == 1) {
    sweep(search);
    release_last_kept(search);
    return false;
  }
  int depth = search->kept.fit.count - 1;
  int64_t offset = (int64_t)depth * search->relaxed.passive.capacity;
  ancestor *parent = &search->ancestors[depth];
  *parent = (ancestor){{0, search->saved_atoms + offset, search->saved_weights + offset},
                       search->banned_count};
  mixture_copy(&parent->relaxed, &search->relaxed.passive.fit);
  if (search->problem.atoms->classes) ban_classmates(search, atom);
  return true;
}

static bool is_cut_short(const arborescent *search) {
  return search->unproven || search->relaxed.watch->expired;
}

/* Goes back to the parent of the last node entered, and returns the atom that it kept. */
static int leave(arborescent *search) {
  int depth = search->kept.fit.count - 1, atom = search->kept.fit.atoms[depth];
  const ancestor *parent = &search->ancestors[depth];
  while (search->banned_count > parent->banned_count) {
    nnls_allow(&search->relaxed, search->banned[--search->banned_count]);
  }
  /* After a limit no node is searched, and restoring each one on the way up could take minutes. */
  if (!is_cut_short(search)) nnls_restore(&search->relaxed, &parent->relaxed);
  release_last_kept(search);
  return atom;
}

/* Searches below a node whose relaxation is solved, and which may keep `places` more atoms. It does
 * not recurse, as the tree is as deep as the sparsity and the caller's stack may be small. */
static void explore(arborescent *search, int places) {
  for (int depth = 0;;) {
    int atom;
    if (needs_branching(search)) {
      atom = heaviest_free_atom(search);
      if (enter(search, atom, places - depth - 1)) {
        depth++;
        continue;
      }
    } else {
      if (depth-- == 0) return;
      atom = leave(search);
    }
    if (is_cut_short(search) || !can_improve(search, 0)) continue;
    ban(search, atom);
    relax(search);
  }
}

/* Starts from the best single atom, so that any limit finds feasible weights. */
static void start_from_best_atom(arborescent *search) {
  const cone *problem = &search->problem;
  bool sums_to_one = problem->atoms->sums_to_one;
  const double *closeness = sums_to_one ? problem->sample_factors : problem->products;
  int closest = 0;
  for (int j = 1; j < problem->atoms->count; j++) {
    if (closeness[j] > closeness[closest]) closest = j;
  }
  squares_clear(&search->kept);
  search->best.count = 0;
  search->best_residual = sums_to_one ? INFINITY : search->kept.residual;
  offer_kept_with(search, closest);
}

static void search_at(arborescent *search, int sparsity) {
  int slack = search->problem.atoms->slack;
  search->sparsity = sparsity;
  search->banned_count = 0;
  if (search->best_residual <= OPTIMALITY_GAP) return;
  nnls_clear(&search->relaxed);
  if (sparsity == 1) {
    if (slack >= 0) enter(search, slack, 1);
    sweep(search);
  } else if (relax(search) && needs_branching(search)) {
    /* The slack takes no place, so it is decided first. */
    if (slack >= 0) {
      if (enter(search, slack, sparsity)) {
        explore(search, sparsity);
        leave(search);
      }
      nnls_ban(&search->relaxed, slack);
      if (can_improve(search, 0)) relax(search);
    }
    explore(search, sparsity);
  }
  search->unproven |= search->relaxed.watch->expired;
}

/* The number that the minimum gain is multiplied by: max(1, nonzeros). */
static int size_of(const arborescent *search, const mixture *fit) {
  int nonzeros = count_nonzeros(search, fit);
  return nonzeros > 0 ? nonzeros : 1;
}

/* The residual below which `size` atoms beat the chosen ones: r + min_gain (their size - size). */
static double residual_to_beat(const arborescent *search, int size) {
  const cone *problem = &search->problem;
  /* At this scale one atom leaves a residual of at most 2, so all gains above 4 act alike. */
  double gain = fmin(problem->atoms->min_gain / problem->scale, 4);
  int saved = size_of(search, &search->chosen) - size;
  double tie =
      cone_from_sample(problem, cone_to_sample(problem, search->chosen_residual) + saved * gain);
  /* A tie goes to the smaller support, which the search finds only if it leads by the gap. */
  return tie + (saved > 0 ? 2 : -1) * OPTIMALITY_GAP;
}

static void choose_best(arborescent *search) {
  mixture_copy(&search->chosen, &search->best);
  search->chosen_residual = search->best_residual;
}

/* Returns the residual of plain NNLS, below which no sparsity gets. With a small minimum gain its
 * solution may be the optimum, and then it prunes most of the lower sparsities' trees. */
static double try_plain_nnls(arborescent *search, int sparsity) {
  search->sparsity = sparsity;
  search->best_residual = INFINITY;
  nnls_clear(&search->relaxed);
  relax(search);
  if (search->best_residual < residual_to_beat(search, size_of(search, &search->best))) {
    choose_best(search);
  }
  return search->relaxed.passive.residual;
}

/* Minimises residual + min_gain * atoms. Each sparsity's search starts from the residual that it
 * has to beat as its bound, so one that cannot win ends early. */
static void search_with_gain(arborescent *search, int sparsity) {
  choose_best(search);
  double least = 0;
  for (int size = 1; size <= sparsity && !search->unproven; size++) {
    if (size == 2 && residual_to_beat(search, size) > 0) least = try_plain_nnls(search, sparsity);
    double bound = residual_to_beat(search, size);
    if (search->unproven || bound <= least) break;
    search->best_residual = bound;
    search_at(search, size);
    if (search->best_residual < bound) choose_best(search);
  }
  mixture_copy(&search->best, &search->chosen);
  search->best_residual = search->chosen_residual;
}

static void search_up_to(arborescent *search, int sparsity) {
  search->nodes = 0;
  search->unproven = false;
  if (search->problem.atoms->min_gain > 0) {
    search_with_gain(search, sparsity);
  } else {
    search_at(search, sparsity);
  }
}

static int write_best(arborescent *search, const block *arrays, int64_t index) {
  arrays->unproven[index] = search->unproven;
  search->relaxed.watch->batch->unproven_count += search->unproven;
  return cone_write(&search->problem, &search->best, arrays, index);
}

int arborescent_solve(arborescent *search, const block *arrays, int64_t index) {
  const dictionary *atoms = search->problem.atoms;
  double factor = arrays->scales ? arrays->scales[index] : 1;
  int error = cone_set_sample(&search->problem, arrays->samples + index * atoms->bands, factor);
  if (error) return error;
  watch_spend(search->relaxed.watch, 50 + 0.05 * atoms->count * (atoms->bands + 16));
  start_from_best_atom(search);
  search_up_to(search, atoms->slots);
  return write_best(search, arrays, index);
}

/* Each level's best is the first bound of the next. */
int arborescent_solve_levels(arborescent *search, const block *arrays) {
  int error = cone_set_sample(&search->problem, arrays->samples, 1);
  if (!error) start_from_best_atom(search);
  for (int level = 0; level < arrays->count && !error; level++) {
    search_up_to(search, level + 1);
    error = write_best(search, arrays, level);
  }
  return error;
}
