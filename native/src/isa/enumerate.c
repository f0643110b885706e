/* The screen gives every support a lower bound on its residual. The likeliest support, the one with
 * the lowest bound, is fitted by QR. It is optimal if its residual is zero or below the next bound.
 * The few samples that this leaves undecided are screened again, and their rivals are fitted too:
 * the supports that could still be better. */
#include "enumerate.h"

/* After a limit, Arborescent takes about this much work to give a sample feasible weights. Cheaper
 * enumeration goes on instead, as it is faster and exact. */
#define COST_OF_FEASIBLE_WEIGHTS 100

/* The next tile's radius is this many deviations above the mean of the last one's residuals. */
#define DEVIATIONS_IN_RADIUS 3

/* Under sum <= 1, the first part has the supports of three atoms or of the slack and two. What is
 * left is the slack and three. There the constraint is not active, so the weights are those of
 * least squares with no sum, and the second part finds them without the slack. */
static void split_by_slack(solver *prepared, bump_allocator *memory) {
  solver parts[2] = {*prepared, *prepared};
  parts[0].atoms.width = parts[1].atoms.width = prepared->atoms.slots;
  parts[1].atoms.count--;
  parts[1].atoms.slack = -1;
  parts[1].atoms.sums_to_one = false;
  parts[1].caps_sum = true;
  for (int part = 0; part < 2; part++) tabulate_enumeration(&parts[part], memory);
  prepared->floats = parts[0].floats;
  prepared->parts = RESERVE(memory, solver, 2);
  if (prepared->parts) memcpy(prepared->parts, parts, sizeof parts);
}

void tabulate_enumeration(solver *prepared, bump_allocator *memory) {
  if (prepared->prunes && prepared->atoms.width > 3) {
    split_by_slack(prepared, memory);
    return;
  }
  tabulate_supports(prepared, memory);
  if (prepared->prunes) tabulate_floats(prepared, memory);
}

void enumeration_lay_out(enumeration *search, const solver *prepared, arborescent *fallback,
                         bump_allocator *memory) {
  const dictionary *atoms = &prepared->atoms;
  int64_t bands = atoms->bands, width = atoms->width;
  tile *lanes = &search->lanes;
  enumeration_use(search, prepared);
  lanes->samples = RESERVE(memory, tile_row, bands);
  lanes->coordinates = RESERVE(memory, strip_row, (width + 1) * atoms->count);
  lanes->gains = RESERVE(memory, strip_row, width + 1);
  lanes->weights = RESERVE(memory, strip_row, (width + 1) * width);
  lanes->columns = RESERVE(memory, vec, 2 * (width + 1) * bands);
  search->best.weights = RESERVE(memory, tile_row, width);
  search->rival.weights = RESERVE(memory, tile_row, width);
  /* A minimum gain may use floats at its lower sparsities. */
  if (prepared->prunes || atoms->min_gain > 0) {
    float_screen_lay_out(&search->floats, atoms, memory);
    if (atoms->slack >= 0) search->capped_results = buffer_lay_out(atoms, TILE, memory);
  }
  search->fallback = fallback;
  search->buffer = buffer_lay_out(atoms, TILE, memory);
}

static bits codes_of(const support_table *table, bits ids) {
  if (!table->codes) return ids;
  UNROLLED for (int lane = 0; lane < LANES; lane++) ids[lane] = table->codes[ids[lane]];
  return ids;
}

/* Sets the key that a support needs to have a chance against each lane's best fit:
 * threshold = |b|^2 - residual^2 + offset - rounding, at the screen's scale. */
static void set_thresholds(enumeration *search) {
  const tile *lanes = &search->lanes;
  const dictionary *atoms = lanes->atoms;
  double offset = atoms->sums_to_one ? SUM_GAIN_OFFSET : 0;
  double rounding =
      (offset + SCREENED_NORM * SCREENED_NORM) * dot_error(atoms->bands + atoms->width);
  EACH_VECTOR_OF (lanes, v) {
    vec square = search->best.squares[v], whole = lanes->sample_squares[v];
    vec key = (whole - square) * lanes->shrink[v] * lanes->shrink[v] + (offset - rounding);
    bits is_zero = has_no_residual(lanes, &search->best, v);
    search->again.thresholds[v] = choose(is_zero, splat(INFINITY), vmax(key, splat(0)));
  }
}

static limits_watch *watch_of(const enumeration *search) { return search->fallback->relaxed.watch; }

static void fit_best(enumeration *search) {
  tile *lanes = &search->lanes;
  if (lanes->atoms->slack >= 0)
    EACH_VECTOR_OF (lanes, v) {
      /* A zero sample gets the slack alone, though atoms that cancel would tie with it. */
      bits is_zero = (bits)(lanes->sample_squares[v] == 0);
      search->best.codes[v] = (is_zero & 1) | (~is_zero & search->best.codes[v]);
    }
  fit_tile(lanes, &search->best, UINT32_MAX);
}

/* Fits each lane's most promising support. Returns the lanes where that proves nothing. */
static uint32_t fit_likeliest(enumeration *search) {
  tile *lanes = &search->lanes;
  int64_t id_mask = lanes->table->id_mask;
  screen_tile(lanes);
  EACH_VECTOR_OF (lanes, v)
    search->best.codes[v] = codes_of(lanes->table, (bits)lanes->best[v] & id_mask);
  fit_best(search);
  watch_spend(watch_of(search), lanes->vectors * LANES * search->prepared->problem.sample_cost);
  set_thresholds(search);
  uint32_t undecided = lanes->left_out;
  EACH_VECTOR_OF (lanes, v) {
    vec second = (vec)((bits)lanes->second[v] | id_mask);
    bits is_proved = (bits)(second <= search->again.thresholds[v]) | (bits)(lanes->second[v] == 0);
    undecided |= (uint32_t)lanes_in(~is_proved) << (v * LANES);
  }
  return undecided;
}

static double work_of_fit(const dictionary *atoms) {
  return 5 + 0.06 * atoms->bands * atoms->width * (atoms->width + 6);
}

/* The same for the pairs that pruning leaves. If triples are allowed, only a zero residual is
 * final. */
static uint32_t fit_likeliest_pairs(enumeration *search, uint32_t in_use) {
  tile *lanes = &search->lanes;
  uint32_t open = in_use & ~lanes->left_out;
  EACH_VECTOR_OF (lanes, v) {
    if (!lanes->atoms->sums_to_one) open &= ~(lanes_in(lanes->sample_squares[v] == 0) << v * LANES);
  }
  load_floats(&search->floats.samples, lanes, search->prepared->floats);
  find_likeliest_pairs(&search->floats, open, search->radius, &search->best);
  fit_best(search);
  watch_spend(watch_of(search), search->floats.work + TILE * work_of_fit(lanes->atoms));
  if (open)
    search->radius =
        usual_radius(&search->floats.samples, open, &search->best, DEVIATIONS_IN_RADIUS);
  uint32_t undecided =
      lanes->atoms->width > 2 ? in_use : undecided_lanes(&search->floats, &search->best);
  return (undecided & ~lanes_with_no_residual(lanes, &search->best)) | lanes->left_out;
}

static void fit_rivals(enumeration *search) {
  tile *lanes = &search->lanes;
  tile_fit *best = &search->best, *rival = &search->rival;
  int width = lanes->atoms->width;
  for (int round = 0; round < RIVALS_PER_LANE && !watch_of(search)->expired; round++) {
    uint32_t due = 0;
    for (int at = 0; at < lanes->vectors * LANES; at++) {
      bool is_due = round < search->rival_counts[at];
      int v = at / LANES, lane = at % LANES;
      rival->codes[v][lane] = is_due ? search->rivals[round][at] : best->codes[v][lane];
      due |= (uint32_t)is_due << at;
    }
    if (!due) break;
    fit_tile(lanes, rival, due);
    EACH_VECTOR_OF (lanes, v) {
      if (!has_lane_in(due, v, 1)) continue;
      watch_spend(watch_of(search), LANES * work_of_fit(lanes->atoms));
      bits wins = (bits)(rival->squares[v] < best->squares[v]);
      if (search->prepared->caps_sum) wins &= (bits)(sum_of_weights(lanes, rival, v) <= 1);
      search->again.has_improved |= lanes_in(wins) != 0;
      best->codes[v] = (wins & rival->codes[v]) | (~wins & best->codes[v]);
      best->squares[v] = choose(wins, rival->squares[v], best->squares[v]);
      for (int t = 0; t < width; t++) {
        best->weights[t][v] = choose(wins, rival->weights[t][v], best->weights[t][v]);
      }
    }
  }
  memset(search->rival_counts, 0, sizeof search->rival_counts);
}

static void queue_rival(rescreening *again, int64_t id, uint32_t lanes) {
  enumeration *search = (enumeration *)again;
  const int64_t *codes = search->lanes.table->codes;
  bool is_full = false;
  for (; lanes; lanes &= lanes - 1) {
    int at = __builtin_ctz(lanes);
    search->rivals[search->rival_counts[at]++][at] = codes ? codes[id] : id;
    is_full |= search->rival_counts[at] == RIVALS_PER_LANE;
  }
  if (is_full) fit_rivals(search);
}

static void fit_all_rivals(enumeration *search, uint32_t undecided) {
  tile *lanes = &search->lanes;
  memset(search->rival_counts, 0, sizeof search->rival_counts);
  search->again.report = queue_rival;
  search->again.has_improved = false;
  /* The empty support is not in the table. */
  if (!lanes->atoms->sums_to_one && !search->prepared->prunes)
    queue_rival(&search->again, 0, undecided);
  if (search->prepared->prunes) {
    report_float_rivals(&search->floats, undecided, &search->best, &search->again,
                        watch_of(search));
  } else {
    /* Thresholds stay as they are, so a sample's result does not depend on the other lanes. */
    for (int at = 0; at < TILE; at++) {
      if (!(undecided >> at & 1)) search->again.thresholds[at / LANES][at % LANES] = INFINITY;
    }
    rescreen_tile(lanes, undecided, &search->again);
  }
  fit_rivals(search);
}

static uint32_t first_lanes(int count) { return (uint32_t)(((uint64_t)1 << count) - 1); }

/* Loads the gathered samples, fits their likeliest supports, and returns the undecided lanes. */
static uint32_t fit_gathered(enumeration *search, const block *arrays) {
  tile *lanes = &search->lanes;
  int64_t bands = lanes->atoms->bands;
  int count = search->gathered_count;
  sample_buffer *buffer = &search->buffer;
  for (int at = 0; at < count; at++) copy_sample(buffer, at, arrays, search->gathered[at], bands);
  memset(buffer->samples + count * bands, 0, sizeof(double) * ((TILE - count) * bands + LANES));
  for (int at = count; at < TILE; at++) buffer->scales[at] = 1;
  uint32_t in_use = first_lanes(count);
  load_tile(lanes, buffer->samples, buffer->scales, search->prepared->prunes ? TILE : count);
  if (!search->prepared->prunes) return fit_likeliest(search) & in_use;
  if (search->likeliest_count < count) return fit_likeliest_pairs(search, in_use) & in_use;
  /* Every sample comes from a tile that was screened once, so its likeliest support is known. */
  for (int at = 0; at < TILE; at++) {
    search->best.codes[at / LANES][at % LANES] = search->likeliest[at < count ? at : 0];
  }
  load_floats(&search->floats.samples, lanes, search->prepared->floats);
  fit_best(search);
  return in_use;
}

/* Tries the second part's triples on the gathered samples. Returns the lanes that it searched. */
static uint32_t try_capped_triples(enumeration *search, uint32_t open) {
  const solver *first_part = search->prepared;
  tile *lanes = &search->lanes;
  tile_fit *best = &search->best;
  use_table_of(search, search->capped);
  load_tile(lanes, search->buffer.samples, search->buffer.scales, TILE);
  load_floats(&search->floats.samples, lanes, search->capped->floats);
  EACH_VECTOR_OF (lanes, v) {
    vec residual = load(search->buffer.arrays.residuals + v * LANES) / lanes->unit[v];
    best->codes[v] = (bits){0};
    best->squares[v] = residual * residual;
    for (int t = 0; t < lanes->atoms->width; t++) best->weights[t][v] = (vec){0};
  }
  open &= ~lanes_with_no_residual(lanes, best);
  fit_all_rivals(search, open);
  write_tile(lanes, best, &search->capped_results.arrays, 0);
  for (int at = 0; at < TILE; at++) {
    if (best->codes[at / LANES][at % LANES] == 0) continue;
    copy_result(&search->capped_results, at, &search->buffer.arrays, at, lanes->atoms->slots);
  }
  use_table_of(search, first_part);
  return open;
}

static int solve_gathered(enumeration *search, const block *arrays) {
  int count = search->gathered_count, error = SSNMF_OK;
  uint32_t undecided = fit_gathered(search, arrays);
  search->gathered_count = search->likeliest_count = 0;
  uint32_t left_out = search->lanes.left_out;
  if (undecided & ~left_out) fit_all_rivals(search, undecided & ~left_out);
  write_tile(&search->lanes, &search->best, &search->buffer.arrays, 0);
  if (search->capped) undecided |= try_capped_triples(search, first_lanes(count) & ~left_out);
  bool was_cut_short = watch_of(search)->expired;
  for (int at = 0; at < count && !error; at++) {
    if (left_out >> at & 1) {
      error = arborescent_solve(search->fallback, arrays, search->gathered[at]);
    } else {
      bool is_unproven = was_cut_short && (undecided >> at & 1);
      search->buffer.arrays.unproven[at] = is_unproven;
      watch_of(search)->batch->unproven_count += is_unproven;
      copy_result(&search->buffer, at, arrays, search->gathered[at], search->lanes.atoms->slots);
    }
  }
  return error;
}

static int gather(enumeration *search, const block *arrays, int64_t index) {
  search->gathered[search->gathered_count++] = index;
  return search->gathered_count == TILE ? solve_gathered(search, arrays) : SSNMF_OK;
}

static bool must_stop(const enumeration *search) {
  return watch_of(search)->expired &&
         search->prepared->problem.sample_cost > COST_OF_FEASIBLE_WEIGHTS;
}

/* Solves a full tile where it lies, and gathers the samples that are left undecided. */
static int solve_tile(enumeration *search, const block *arrays, int64_t index) {
  tile *lanes = &search->lanes;
  const double *scales = arrays->scales ? arrays->scales + index : NULL;
  load_tile(lanes, arrays->samples + index * lanes->atoms->bands, scales, TILE);
  uint32_t undecided =
      search->prepared->prunes ? fit_likeliest_pairs(search, UINT32_MAX) : fit_likeliest(search);
  write_tile(lanes, &search->best, arrays, index);
  if (!undecided) return SSNMF_OK;
  /* Solving the gathered samples overwrites the best fits. */
  int64_t codes[TILE];
  memcpy(codes, search->best.codes, sizeof codes);
  int error = SSNMF_OK;
  for (; undecided && !error; undecided &= undecided - 1) {
    search->likeliest[search->likeliest_count++] = codes[__builtin_ctz(undecided)];
    error = gather(search, arrays, index + __builtin_ctz(undecided));
  }
  return error;
}

int enumerate(enumeration *search, const block *arrays) {
  int64_t bands = search->lanes.atoms->bands, index = 0;
  int error = SSNMF_OK;
  search->gathered_count = search->likeliest_count = 0;
  /* Loading a tile reads a little past it, so the last samples are copied instead. So are those
   * with triples to prune, all of which would be left undecided. */
  int64_t overrun = (LANES - bands % LANES) % LANES;
  bool in_place = !search->prepared->prunes || search->lanes.atoms->width == 2;
  for (; in_place && (index + TILE) * bands + overrun <= arrays->count * bands; index += TILE) {
    if (error || must_stop(search)) break;
    error = solve_tile(search, arrays, index);
  }
  for (; index < arrays->count && !error; index++) {
    error = must_stop(search) ? arborescent_solve(search->fallback, arrays, index)
                              : gather(search, arrays, index);
  }
  return error || search->gathered_count == 0 ? error : solve_gathered(search, arrays);
}
