#include "float_screen.h"

#include "tolerances.h"

/* Covers the roundings in a sum of three weights and in its cap: 64 times that of one float. */
#define SUM_ERROR 0x1p-18F

/* In about nanoseconds for a tile, on AVX2. */
#define WORK_OF_BOUND 6.0
#define WORK_OF_FIRST_TEST 2.0
#define WORK_OF_FAMILY 15.0

void float_screen_lay_out(float_screen *screen, const dictionary *atoms, bump_allocator *memory) {
  float_tile_lay_out(&screen->samples, atoms, memory);
  screen->coordinates = RESERVE(memory, float_row, atoms->count);
  screen->marks = RESERVE(memory, uint64_t, padded(atoms->count));
  screen->thirds = RESERVE(memory, uint64_t, (atoms->count + 63) / 64);
  screen->near = RESERVE(memory, int, atoms->count);
  screen->candidates = RESERVE(memory, candidate_lists, 1);
}

static void renew_marks(float_screen *screen, const float_row limits, uint32_t lanes) {
  mark_for_limits(&screen->samples, limits, lanes, screen->marks);
  screen->work += 150 + 4.0 * screen->samples.table->count;
}

/* Of the atoms `among` in a word, those outside all of some half-spaces. */
INLINE uint64_t outside_all(const float_screen *screen, int word, uint64_t among, uint64_t spaces) {
  if (!among || !spaces) return among;
  const uint64_t *marks = screen->marks + 64 * word;
  uint64_t outside = 0;
  int last = 63 - __builtin_clzll(among);
  for (int at = __builtin_ctzll(among) / 8 * 8; at <= last; at += 8) {
    uint64_t eight = 0;
    UNROLLED for (int i = 0; i < 8; i += LANES) {
      bits held;
      memcpy(&held, marks + at + i, sizeof held);
      eight |= lanes_in((held & (int64_t)spaces) == 0) << i;
    }
    outside |= eight << at;
  }
  return among & outside;
}

INLINE bool any_at_least(const float_row values, float least) {
  fvec most = values[0];
  UNROLLED for (int v = 1; v < FLOAT_VECTORS; v++) most = fmax_lanes(most, values[v]);
  return negative_lanes(most >= least) != 0;
}

/* What the screen keeps of the bounds. A support whose bound is not below its lane's limit is of no
 * interest. The first pass keeps the lowest bound and its code, and lowers the limit to the second
 * lowest. The pass that reports keeps every support below the limit as a candidate. */
typedef struct ranking {
  float_row limits, lowest, codes;
  bool has_lower_limits;
} ranking;

/* A sign bit in `signs` marks a weight that is negative. Returns whether it kept a candidate. */
INLINE bool rank_bounds(float_screen *screen, ranking *rank, const float_row bounds,
                        const fbits *signs, int32_t code, const bool reports) {
  uint32_t below = 0;
  EACH_FLOAT_VECTOR (v) {
    if (reports) {
      below |= negative_lanes((bounds[v] < rank->limits[v]) & ~signs[v]) << v * FLOAT_LANES;
      continue;
    }
    fvec bound = if_negative(signs[v], fsplat(FAR), bounds[v]);
    rank->codes[v] =
        if_negative(bound < rank->lowest[v], (fvec)(code - (fbits){0}), rank->codes[v]);
    rank->limits[v] = fmin_lanes(rank->limits[v], fmax_lanes(rank->lowest[v], bound));
    rank->lowest[v] = fmin_lanes(rank->lowest[v], bound);
  }
  if (below) {
    keep_candidates(screen->candidates, (const float *)rank->limits, (const float *)bounds, code,
                    below);
  }
  return below;
}

/* An anchor's weight, and a lower bound on its squared residual. */
typedef struct anchor_fit {
  float_row weight, square;
} anchor_fit;

INLINE void fit_anchor(const float_screen *screen, int at, anchor_fit *fit) {
  const anchor *first = &screen->samples.table->anchors[at];
  const float in_cone = screen->samples.lanes->atoms->sums_to_one ? 0 : 1;
  EACH_FLOAT_VECTOR (v) {
    fvec level = screen->samples.level[v], product = screen->samples.products[at][v];
    fit->weight[v] = first->along * level + in_cone * product;
    fit->square[v] = (screen->samples.rest_square[v] - first->square_error) +
                     first->offset_square * level * level -
                     product * (first->along * level + fit->weight[v]);
  }
}

/* A pair's coordinate plus its error, which is between y and y + 2 * error. */
INLINE void find_coordinates(const float_screen *screen, const pair *support, int first, int later,
                             float_row coordinates) {
  EACH_FLOAT_VECTOR (v) {
    coordinates[v] = support->error + support->of_level * screen->samples.level[v] +
                     support->of_anchor * screen->samples.products[first][v] +
                     support->own * screen->samples.products[later][v];
  }
}

/* The pairs of an anchor, by their later atom. */
INLINE const pair *pairs_of(const float_table *table, int first) {
  return table->pairs + table->anchors[first].first_pair;
}

INLINE int32_t with_atom(const float_screen *screen, int32_t code, int size, int atom) {
  return code | (atom + 1) << size * screen->samples.lanes->table->code_bits;
}

/* A cheap first test that ignores the weights' signs. Lists the later atoms with
 * y >= sqrt(the anchor's residual^2 - limit) in some lane, which few have. */
INLINE int list_near_pairs(const float_screen *screen, const ranking *rank, int first,
                           const anchor_fit *fit, int word, uint64_t among, int *restrict near) {
  const pair *pairs = pairs_of(screen->samples.table, first);
  const float_row *products = (const float_row *)screen->samples.products;
  const float error = screen->samples.table->anchors[first].plane_error;
  float_row start, level, anchors;
  EACH_FLOAT_VECTOR (v) {
    start[v] = error - fsqrt_lanes(fmax_lanes(fit->square[v] - rank->limits[v], fsplat(0)));
    level[v] = screen->samples.level[v], anchors[v] = products[first][v];
  }
  int count = 0;
  for (; among; among &= among - 1) {
    int later = near[count] = 64 * word + __builtin_ctzll(among);
    const pair *support = &pairs[later - first - 1];
    float_row margins;
    EACH_FLOAT_VECTOR (v) {
      margins[v] = start[v] + support->of_level * level[v] + support->of_anchor * anchors[v] +
                   support->own * products[later][v];
    }
    count += any_at_least(margins, -support->error);
  }
  return count;
}

/* residual^2 = the anchor's - y^2, with y >= 0 and the anchor's weight - cost * y >= 0. */
INLINE void screen_pair(float_screen *screen, ranking *rank, int first, int later,
                        const anchor_fit *fit, const bool reports) {
  const pair *support = &pairs_of(screen->samples.table, first)[later - first - 1];
  float slack =
      (support->error + screen->samples.table->anchors[first].plane_error) * support->sensitivity;
  float_row y, bounds;
  fbits signs[FLOAT_VECTORS];
  find_coordinates(screen, support, first, later, y);
  EACH_FLOAT_VECTOR (v) {
    signs[v] = (fbits)y[v] | (fbits)(fit->weight[v] + slack - support->cost * y[v]);
    bounds[v] = fit->square[v] - y[v] * y[v];
  }
  rank_bounds(screen, rank, bounds, signs, with_atom(screen, first + 1, 1, later), reports);
}

INLINE void screen_pairs(float_screen *screen, ranking *rank, int first, const anchor_fit *fit,
                         const bool reports) {
  const float_table *table = screen->samples.table;
  for (int word = first / 64; word < table->words; word++) {
    uint64_t left = table->partners[first * table->words + word];
    left = outside_all(screen, word, left, screen->marks[first]);
    if (!left) continue;
    int near[64], count = list_near_pairs(screen, rank, first, fit, word, left, near);
    for (int at = 0; at < count; at++) screen_pair(screen, rank, first, near[at], fit, reports);
    screen->work +=
        WORK_OF_FAMILY + WORK_OF_FIRST_TEST * __builtin_popcountll(left) + WORK_OF_BOUND * count;
  }
}

/* The triples that share their first two atoms. */
typedef struct triple_family {
  /* A lower bound on the squared residual of those two, whatever their weights. */
  float_row square;
  const fvec *y;
  const anchor_fit *anchor;
  const pair *middle;
  /* By the third atom, from the one after the second. */
  const pair *pairs;
  const triple *triples;
  int first, second;
  int32_t code;
  float error, square_width;
} triple_family;

/* Upper bounds on a triple's weights times s^2. The last two are along the directions. */
typedef struct triple_weights {
  float_row of_anchor, of_second, of_third;
  /* The true ones are lower by at most twice these. */
  float anchor_error, error;
} triple_weights;

/* Sets the sign bits of `is_over` where the weights surely add up to more than the cap, and those
 * of `may_be_over` where they might. The weights' s^2 is between sine^2 and sine^2 + 2 error. */
INLINE void check_sum(const float_screen *screen, const triple_family *parent, int third,
                      const triple_weights *weights, fbits *is_over, fbits *may_be_over) {
  const float *inverse_norms = screen->samples.table->inverse_norms;
  const int64_t at = third - parent->second - 1;
  const float of_anchor = inverse_norms[parent->first],
              of_second = inverse_norms[parent->second] * parent->middle->own,
              of_third = inverse_norms[third] * parent->pairs[at].own;
  const float width =
      2 * (weights->anchor_error * of_anchor + weights->error * (of_second + of_third));
  const float square = parent->triples[at].sine * parent->triples[at].sine;
  EACH_FLOAT_VECTOR (v) {
    fvec sum = of_anchor * weights->of_anchor[v] + of_second * weights->of_second[v] +
               of_third * weights->of_third[v];
    fvec cap = screen->samples.caps[v];
    is_over[v] |= (fbits)((square + 2 * weights->error) * cap + width - (1 - SUM_ERROR) * sum);
    may_be_over[v] = (fbits)(square * cap - (1 + SUM_ERROR) * sum);
  }
}

/* With coordinates y and z along directions at an angle of cosine c and sine s, the weights along
 * them are (y - c z) / s^2 and (z - c y) / s^2, and residual^2 falls by ((z - c y) / s)^2. */
INLINE void screen_triple(float_screen *screen, ranking *rank, const triple_family *parent,
                          int third) {
  const triple angle = parent->triples[third - parent->second - 1];
  if (angle.sine < 0) return;
  const pair *middle = parent->middle, *last = &parent->pairs[third - parent->second - 1];
  const float error = parent->error + 2 * last->error, stretch = 1 / (angle.sine + 1e-15F);
  const float slack = error * (middle->sensitivity + last->sensitivity);
  float_row bounds;
  triple_weights weights;
  weights.anchor_error = slack, weights.error = error;
  fbits signs[FLOAT_VECTORS], may_be_over[FLOAT_VECTORS] = {0};
  EACH_FLOAT_VECTOR (v) {
    fvec y = parent->y[v], z = screen->coordinates[third][v];
    fvec of_second = (y + error) - angle.cosine * z, of_third = (z + error) - angle.cosine * y;
    fvec of_anchor = slack + angle.sine * angle.sine * parent->anchor->weight[v] -
                     middle->cost * of_second - last->cost * of_third;
    fvec across = of_third * stretch;
    weights.of_anchor[v] = of_anchor, weights.of_second[v] = of_second;
    weights.of_third[v] = of_third;
    signs[v] = (fbits)of_second | (fbits)of_third | (fbits)of_anchor;
    bounds[v] = parent->square[v] - across * across;
  }
  if (screen->samples.table->inverse_norms)
    check_sum(screen, parent, third, &weights, signs, may_be_over);
  int32_t code = with_atom(screen, parent->code, 2, third);
  if (!rank_bounds(screen, rank, bounds, signs, code, true)) return;
  /* Where its weights are surely positive, an upper bound on its residual is a new limit. */
  const float least_stretch = 1 / (angle.sine * angle.sine + 2 * error);
  EACH_FLOAT_VECTOR (v) {
    fvec y = fmax_lanes(fabs_lanes(parent->y[v]) - 2 * middle->error, fsplat(0));
    fvec across = weights.of_third[v] - 2 * error;
    fvec limit =
        parent->anchor->square[v] + parent->square_width - y * y - across * across * least_stretch;
    fbits is_unsure = (fbits)(weights.of_second[v] - 2 * error) | (fbits)across |
                      (fbits)(weights.of_anchor[v] - 2 * slack) | may_be_over[v];
    rank->limits[v] = fmin_lanes(rank->limits[v], if_negative(is_unsure, fsplat(FAR), limit));
  }
  rank->has_lower_limits = true;
}

/* The first test for triples. Lists the third atoms with z - c y >= s sqrt(the pair's residual^2 -
 * limit) in some lane. Each z is an upper bound already, so only the family's error is added. */
INLINE int list_near_triples(const float_screen *screen, const ranking *rank,
                             const triple_family *parent, const uint64_t *among,
                             int *restrict near) {
  const float_row *coordinates = (const float_row *)screen->coordinates;
  const triple *triples = parent->triples;
  const int64_t words = screen->samples.table->words, shift = parent->second + 1;
  const float least = -parent->error;
  float_row needed, y;
  EACH_FLOAT_VECTOR (v) {
    needed[v] = fsqrt_lanes(fmax_lanes(parent->square[v] - rank->limits[v], fsplat(0)));
    y[v] = parent->y[v];
  }
  int64_t count = 0;
  for (int64_t word = shift / 64; word < words; word++) {
    for (uint64_t left = among[word]; left; left &= left - 1) {
      int64_t third = 64 * word + __builtin_ctzll(left);
      const triple *angle = &triples[third - shift];
      float_row margins;
      EACH_FLOAT_VECTOR (v) {
        margins[v] = coordinates[third][v] - angle->cosine * y[v] - angle->sine * needed[v];
      }
      near[count] = (int)third;
      count += any_at_least(margins, least);
    }
  }
  return (int)count;
}

INLINE triple_family family_of(const float_screen *screen, int first, int second,
                               const anchor_fit *fit, const triple *triples) {
  const anchor *root = &screen->samples.table->anchors[first];
  const pair *middle = &pairs_of(screen->samples.table, first)[second - first - 1];
  triple_family parent = {.y = screen->coordinates[second],
                          .anchor = fit,
                          .middle = middle,
                          .pairs = middle + 1,
                          .triples = triples,
                          .first = first,
                          .second = second,
                          .code = with_atom(screen, first + 1, 1, second),
                          .error = root->plane_error + 2 * middle->error,
                          .square_width = 2 * root->square_error};
  EACH_FLOAT_VECTOR (v) {
    fvec largest = fabs_lanes(parent.y[v]) + 2 * middle->error;
    parent.square[v] = fit->square[v] - largest * largest;
  }
  return parent;
}

INLINE void screen_family(float_screen *screen, ranking *rank, int first, int second,
                          const anchor_fit *fit, const triple *triples) {
  const float_table *table = screen->samples.table;
  int left = 0;
  for (int word = (second + 1) / 64; word < table->words; word++) {
    uint64_t both = table->partners[first * table->words + word] &
                    table->partners[second * table->words + word];
    screen->thirds[word] =
        outside_all(screen, word, both, screen->marks[first] & screen->marks[second]);
    left += __builtin_popcountll(screen->thirds[word]);
  }
  if (left == 0) return;
  triple_family parent = family_of(screen, first, second, fit, triples);
  int count = list_near_triples(screen, rank, &parent, screen->thirds, screen->near);
  for (int at = 0; at < count; at++) screen_triple(screen, rank, &parent, screen->near[at]);
  screen->work += WORK_OF_FAMILY + WORK_OF_FIRST_TEST * left + WORK_OF_BOUND * count;
}

INLINE void screen_triples(float_screen *screen, ranking *rank, int first, const anchor_fit *fit) {
  const float_table *table = screen->samples.table;
  const pair *pairs = pairs_of(table, first);
  const uint64_t *partners = table->partners + first * table->words;
  for (int later = first + 1; later < table->count; later++) {
    find_coordinates(screen, &pairs[later - first - 1], first, later, screen->coordinates[later]);
  }
  const triple *triples = table->triples + table->anchors[first].first_triple;
  for (int second = first + 1; second < table->count - 1; second++) {
    if (partners[second / 64] >> second % 64 & 1) {
      /* A large table is not in the cache, and pruning reads it too sparsely for the processor to
       * prefetch. */
      const triple *next = triples + table->count - second - 1;
      for (int at = 0; at < table->count - second - 2; at += 8) __builtin_prefetch(next + at);
      screen_family(screen, rank, first, second, fit, triples);
    }
    triples += table->count - second - 1;
  }
}

INLINE void screen_anchor(float_screen *screen, ranking *rank, int first, const bool reports) {
  const float_table *table = screen->samples.table;
  if (!table->is_usable[first]) return;
  anchor_fit fit;
  fit_anchor(screen, first, &fit);
  fbits signs[FLOAT_VECTORS];
  EACH_FLOAT_VECTOR (v) signs[v] = (fbits)(fit.weight[v] + table->anchors[first].weight_error);
  /* With a capped sum, the other part has the smaller supports. */
  if (!table->inverse_norms) {
    rank_bounds(screen, rank, fit.square, signs, first + 1, reports);
    screen_pairs(screen, rank, first, &fit, reports);
  }
  if (first < table->deep_anchors && reports) {
    screen_triples(screen, rank, first, &fit);
  }
}

/* A lower bound for the empty support, |b|^2. A sum does not allow that support. */
static fvec bound_of_empty(const float_screen *screen, int v) {
  fvec square =
      screen->samples.level[v] * screen->samples.level[v] + screen->samples.rest_square[v];
  return screen->samples.lanes->atoms->sums_to_one ? fsplat(FAR)
                                                   : square * (float)(1 - 8 * FLOAT_ROUNDING);
}

void find_likeliest_pairs(float_screen *screen, uint32_t in_use, float radius, tile_fit *best) {
  const dictionary *atoms = screen->samples.lanes->atoms;
  screen->work = 0.5 * atoms->count * (atoms->bands + 4);
  ranking rank = {0};
  EACH_FLOAT_VECTOR (v) {
    fvec limit = radius * screen->samples.level[v];
    rank.lowest[v] = bound_of_empty(screen, v);
    rank.limits[v] = radius < FAR ? fmin_lanes(limit * limit, fsplat(FAR)) : fsplat(FAR);
  }
  renew_marks(screen, rank.limits, in_use);
  for (int first = 0; first < atoms->count; first++) screen_anchor(screen, &rank, first, false);
  memcpy(screen->second, rank.limits, sizeof rank.limits);
  for (int v = 0; v < TILE_VECTORS; v++) {
    ints codes;
    memcpy(&codes, (const char *)rank.codes + v * sizeof codes, sizeof codes);
    best->codes[v] = __builtin_convertvector(codes, bits);
  }
}

uint32_t undecided_lanes(const float_screen *screen, const tile_fit *best) {
  float_row limits;
  find_limits(&screen->samples, best, limits);
  uint32_t proved = 0;
  EACH_FLOAT_VECTOR (v) proved |= negative_lanes(limits[v] < screen->second[v]) << v * FLOAT_LANES;
  return ~proved;
}

/* Lowers the limits to the best fits' residuals. Returns the lanes that are still open, and gives
 * the others a limit that nothing is below. */
static uint32_t lower_limits(const float_screen *screen, uint32_t lanes, const tile_fit *best,
                             float_row limits) {
  float_row fitted;
  find_limits(&screen->samples, best, fitted);
  EACH_FLOAT_VECTOR (v) limits[v] = fmin_lanes(limits[v], fitted[v]);
  lanes &= ~lanes_with_no_residual(screen->samples.lanes, best);
  for (uint32_t closed = ~lanes; closed; closed &= closed - 1) {
    ((float *)limits)[__builtin_ctz(closed)] = -FAR;
  }
  return lanes;
}

/* The empty support is in no table. It can win where the first fit's weights were clipped. */
static void screen_empty(float_screen *screen, ranking *rank) {
  float_row bounds;
  const fbits signs[FLOAT_VECTORS] = {0};
  EACH_FLOAT_VECTOR (v) bounds[v] = bound_of_empty(screen, v);
  rank_bounds(screen, rank, bounds, signs, 0, true);
}

void report_float_rivals(float_screen *screen, uint32_t lanes, const tile_fit *best,
                         rescreening *again, limits_watch *watch) {
  ranking rank = {.has_lower_limits = true};
  EACH_FLOAT_VECTOR (v) rank.limits[v] = fsplat(FAR);
  screen->candidates->again = again;
  memset(screen->candidates->counts, 0, sizeof screen->candidates->counts);
  for (int first = 0; first < screen->samples.table->count && lanes && !watch->expired; first++) {
    screen->work = 0;
    /* The limits fall fastest at first, so marks are renewed at 0, 1, 2, 4, 8, 16, 24 and so on. */
    bool is_due = first < 8 ? !(first & (first - 1)) : first % 8 == 0;
    if (is_due && (rank.has_lower_limits || again->has_improved)) {
      rank.has_lower_limits = again->has_improved = false;
      lanes = lower_limits(screen, lanes, best, rank.limits);
      renew_marks(screen, rank.limits, lanes);
    }
    if (first == 0) screen_empty(screen, &rank);
    screen_anchor(screen, &rank, first, true);
    watch_spend(watch, screen->work);
  }
  report_candidates(screen->candidates, (const float *)rank.limits);
}
