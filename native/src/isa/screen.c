/* Runs the support table's program on a tile: the innermost loop of enumeration. */
#include "tile.h"

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define EACH_VECTOR(v) UNROLLED for (int v = 0; v < STRIP_VECTORS; v++)

/* The key of the empty support: positive, and below every other that counts. */
#define LEAST_GAIN 0x1p-200

enum { MOST_WEIGHTS_IN_REGISTERS = 5 };

/* The first screening ranks the keys; a later one has `again` and reports them. */
typedef struct ranking {
  strip_row best, second;
  bits gain_mask;
  rescreening *again;
  /* The strip's first vector in the tile. */
  int first;
} ranking;

/* The gain, with the support's id in its lowest bits and the sign bit of `signs`. */
INLINE vec make_key(const ranking *rank, vec gain, bits signs, int64_t id) {
  return (vec)((signs & INT64_MIN) | (((bits)gain & rank->gain_mask) | id));
}

INLINE void rank_keys(ranking *rank, const strip_row keys, int64_t id) {
  if (rank->again) {
    uint32_t above = 0;
    EACH_VECTOR (v) {
      vec rounded_up = (vec)((bits)keys[v] | ~rank->gain_mask);
      above |= (uint32_t)lanes_in((bits)(rounded_up > rank->again->thresholds[rank->first + v]))
               << (v * LANES);
    }
    if (above) rank->again->report(rank->again, id, above << rank->first * LANES);
    return;
  }
  EACH_VECTOR (v) {
    rank->second[v] = vmax(rank->second[v], vmin(rank->best[v], keys[v]));
    rank->best[v] = vmax(rank->best[v], keys[v]);
  }
}

/* The coordinates along the atoms themselves. Without a sum, each is a support's too. */
INLINE void screen_roots(tile *lanes, ranking *rank, strip_row *products) {
  const support_table *table = lanes->table;
  const dictionary *atoms = lanes->atoms;
  for (int at = 0; at < atoms->count; at++) {
    const double *atom = table->by_atom + (int64_t)at * atoms->column_length;
    strip_row sum, keys;
    EACH_VECTOR (v) sum[v] = splat(table->root_bias);
    for (int i = 0; i < atoms->bands; i++)
      EACH_VECTOR (v) sum[v] += atom[i] * lanes->samples[i][rank->first + v];
    if (atoms->sums_to_one) {
      EACH_VECTOR (v) products[at][v] = sum[v] * lanes->shrink[rank->first + v];
      continue;
    }
    EACH_VECTOR (v) {
      products[at][v] = sum[v];
      keys[v] = make_key(rank, sum[v] * sum[v] + LEAST_GAIN, (bits)sum[v], table->root_ids[at]);
    }
    rank_keys(rank, keys, table->root_ids[at]);
  }
}

/* Moves the origin to the anchor a. Alone it is a support with weight 1 and gain 2 a.b - a.a. */
INLINE void enter_anchor(tile *lanes, ranking *rank, const family *parent, strip_row *products) {
  int last = parent->last, count = parent->size ? lanes->atoms->count : last;
  strip_row keys, shrink;
  EACH_VECTOR (v) {
    shrink[v] = lanes->shrink[rank->first + v];
    vec gain =
        SUM_GAIN_OFFSET + shrink[v] * (2 * products[last][v] - shrink[v] * parent->numbers[0]);
    lanes->gains[1][v] = gain;
    lanes->weights[lanes->atoms->width][v] = shrink[v] + parent->weight_error;
    keys[v] = make_key(rank, gain, (bits){0}, parent->id);
  }
  rank_keys(rank, keys, parent->id);
  for (int at = last; at < count; at++) {
    double product = parent->numbers[at - last];
    EACH_VECTOR (v) lanes->coordinates[at][v] = products[at][v] - shrink[v] * product;
  }
}

/* The position of the next child's atom, which only a table with gaps has to hold. */
INLINE int next_position(const char **cursor, int previous, const bool has_gaps) {
  if (!has_gaps) return previous + 1;
  int64_t position = *(const int64_t *)*cursor;
  *cursor += sizeof position;
  return (int)position;
}

/* Ranks the children of a parent. Each has the coordinate y, the gain (the parent's) + y^2, and the
 * weights (the parent's) + changes * y. Returns the next family in the program. */
INLINE const char *screen_family(tile *lanes, ranking *rank, const family *parent, const int size,
                                 bool is_anchor, const bool has_gaps) {
  const int count = lanes->atoms->count, width = lanes->atoms->width, last = parent->last;
  strip_row *above = lanes->coordinates + (int64_t)(size - 1) * count, *below = above + count;
  strip_row *inherited = lanes->weights + (size - 1) * width, *stored = inherited + width;
  const bool in_registers = size <= MOST_WEIGHTS_IN_REGISTERS;
  strip_row coordinate, gain, weights[MOST_WEIGHTS_IN_REGISTERS];
  EACH_VECTOR (v) {
    coordinate[v] = above[last][v];
    vec largest = vabs(coordinate[v]) + parent->coordinate_error;
    gain[v] = is_anchor
                  ? lanes->gains[1][v]
                  : (size > 1 ? lanes->gains[size - 1][v] : splat(LEAST_GAIN)) + largest * largest;
    lanes->gains[size][v] = gain[v];
  }
  UNROLLED for (int t = 0; t < size; t++) EACH_VECTOR (v) {
    vec weight = stored[t][v];
    if (!is_anchor) {
      weight = parent->numbers[t] * coordinate[v] + parent->weight_error;
      if (t < size - 1) weight += inherited[t][v];
      stored[t][v] = weight;
    }
    if (in_registers) weights[t][v] = weight;
  }

  const char *cursor = (const char *)(parent->numbers + (is_anchor ? count - last : size));
  const bool has_grandchildren = size + 1 < width;
  for (int at = next_position(&cursor, last, has_gaps); at < count;
       cursor += sizeof(child) + sizeof(double) * size, at = next_position(&cursor, at, has_gaps)) {
    const child *support = (const child *)cursor;
    strip_row keys, own;
    EACH_VECTOR (v) {
      own[v] = support->own * above[at][v] + (support->parent * coordinate[v] + support->bias);
      bits signs = (bits)own[v];
      UNROLLED for (int t = 0; t < size; t++) {
        signs |=
            (bits)((in_registers ? weights[t][v] : stored[t][v]) + support->changes[t] * own[v]);
      }
      keys[v] = make_key(rank, gain[v] + own[v] * own[v], signs, support->id);
    }
    if (has_grandchildren)
      EACH_VECTOR (v) below[at][v] = own[v];
    rank_keys(rank, keys, support->id);
  }
  return cursor;
}

INLINE void run_program(tile *lanes, ranking *rank, const bool has_gaps) {
  const dictionary *atoms = lanes->atoms;
  const bool sums_to_one = atoms->sums_to_one;
  strip_row *products =
      lanes->coordinates + (sums_to_one ? (int64_t)atoms->width * atoms->count : 0);
  screen_roots(lanes, rank, products);
  for (const char *cursor = lanes->table->program; cursor < lanes->table->program_end;) {
    const family *parent = (const family *)cursor;
    int size = parent->size;
    if (sums_to_one && size <= 1) {
      enter_anchor(lanes, rank, parent, products);
      cursor = size ? screen_family(lanes, rank, parent, 1, true, has_gaps)
                    : (const char *)(parent->numbers + atoms->count - parent->last);
    } else if (rank->again || size > MOST_WEIGHTS_IN_REGISTERS) {
      cursor = screen_family(lanes, rank, parent, size, false, has_gaps);
    } else if (size == 1) {
      cursor = screen_family(lanes, rank, parent, 1, false, has_gaps);
    } else if (size == 2) {
      cursor = screen_family(lanes, rank, parent, 2, false, has_gaps);
    } else if (size == 3) {
      cursor = screen_family(lanes, rank, parent, 3, false, has_gaps);
    } else if (size == 4) {
      cursor = screen_family(lanes, rank, parent, 4, false, has_gaps);
    } else {
      cursor = screen_family(lanes, rank, parent, 5, false, has_gaps);
    }
  }
}

INLINE void screen(tile *lanes, int first, const bool has_gaps) {
  ranking rank = {.gain_mask = ~lanes->table->id_mask - (bits){0}, .first = first};
  EACH_VECTOR (v) rank.best[v] = splat(LEAST_GAIN);
  run_program(lanes, &rank, has_gaps);
  EACH_VECTOR (v) lanes->best[first + v] = rank.best[v], lanes->second[first + v] = rank.second[v];
}

INLINE void rescreen(tile *lanes, int first, rescreening *again, const bool has_gaps) {
  ranking rank = {.gain_mask = ~lanes->table->id_mask - (bits){0}, .again = again, .first = first};
  run_program(lanes, &rank, has_gaps);
}

/* Tables with gaps get code of their own, so that the others' loops pay nothing for them. */
NOT_INLINE void screen_with_gaps(tile *lanes, int first) { screen(lanes, first, true); }

NOT_INLINE void screen_without_gaps(tile *lanes, int first) { screen(lanes, first, false); }

NOT_INLINE void rescreen_with_gaps(tile *lanes, int first, rescreening *again) {
  rescreen(lanes, first, again, true);
}

void screen_tile(tile *lanes) {
  for (int first = 0; first < lanes->vectors; first += STRIP_VECTORS) {
    (lanes->table->has_gaps ? screen_with_gaps : screen_without_gaps)(lanes, first);
  }
}

void rescreen_tile(tile *lanes, uint32_t undecided, rescreening *again) {
  for (int first = 0; first < lanes->vectors; first += STRIP_VECTORS) {
    if (!has_lane_in(undecided, first, STRIP_VECTORS)) continue;
    if (lanes->table->has_gaps) {
      rescreen_with_gaps(lanes, first, again);
    } else {
      rescreen(lanes, first, again, false);
    }
  }
}
