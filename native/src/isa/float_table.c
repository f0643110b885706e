#include "float_table.h"

#include "columns.h"
#include "support_table.h"
#include "tolerances.h"

/* Keeps `level` within the range of floats when all atoms are nearly the same. */
#define LEAST_SPREAD 0x1p-10

/* A direction that needs more stretching than this has no digits left in floats. */
#define MOST_STRETCH 0x1p20

/* For such a direction, this makes the test of the anchor's weight pass whatever the weight is. */
#define UNKNOWN_SENSITIVITY 1e20

/* Above this squared sine, two directions that floats can hold are independent. */
#define CLEARLY_INDEPENDENT 1e-6

/* A later atom made orthogonal to the anchor: stretch * atom + of_anchor * anchor. */
typedef struct direction {
  double stretch, of_anchor;
  /* Bounds the error in its unit vector. */
  double error;
} direction;

typedef struct builder {
  const dictionary *atoms;
  const support_table *lookups;
  float_table *table;
  int length;
  double *norms, *offset_norms;
  /* For the anchor at hand, by the later atom. */
  direction *directions;
  double *vectors, *cosines, *spare;
} builder;

static const double *atom_at(const builder *build, int at) {
  return build->lookups->by_atom + (int64_t)at * build->length;
}

static double norm_of(const double *vector, int length) {
  return sqrt(dot(vector, vector, length));
}

static void find_centre(builder *build) {
  float_table *table = build->table;
  int length = build->length;
  memset(table->centre, 0, sizeof(double) * length);
  for (int at = 0; at < table->count; at++) {
    add_multiple(table->centre, 1.0 / table->count, atom_at(build, at), length);
  }
  if (build->atoms->sums_to_one) return;
  double norm = norm_of(table->centre, length);
  /* Any unit vector is a valid centre. */
  set_multiple(table->centre, norm > LEAST_SPREAD ? 1 / norm : 0, table->centre, length);
  if (!(norm > LEAST_SPREAD)) table->centre[0] = 1;
}

static void find_offsets(builder *build) {
  float_table *table = build->table;
  int length = build->length;
  double squares = 0;
  for (int at = 0; at < table->count; at++) {
    double *offset = table->offsets + (int64_t)at * length;
    double along = build->atoms->sums_to_one ? 1 : dot(atom_at(build, at), table->centre, length);
    set_multiple(offset, 1, atom_at(build, at), length);
    add_multiple(offset, -along, table->centre, length);
    build->norms[at] = norm_of(atom_at(build, at), length);
    build->offset_norms[at] = norm_of(offset, length);
    squares += build->offset_norms[at] * build->offset_norms[at];
    table->anchors[at].along = (float)along;
    table->is_usable[at] = is_usable(build->atoms, atom_number(build->lookups, at));
  }
  table->spread = fmax(LEAST_SPREAD, sqrt(squares / table->count));
}

/* The screen scales each sample so that |rest| <= 1 and |level| <= 1 / spread. */
static double longest_sample(const builder *build) { return 1 + 1 / build->table->spread; }

/* Bounds the residual of an anchor alone, and so every coordinate under it. */
static double longest_residual(const builder *build, int at) {
  return 1 + build->offset_norms[at] / build->table->spread;
}

/* The README derives these bounds and those of pair_of, under "The bounds in floats". */
static void set_anchor(const builder *build, int at) {
  anchor *first = &build->table->anchors[at];
  double longest = longest_sample(build), residual = longest_residual(build, at);
  first->offset_square = (float)(build->offset_norms[at] * build->offset_norms[at]);
  first->weight_error = (float)(6 * FLOAT_ROUNDING * longest);
  first->square_error = (float)(16 * FLOAT_ROUNDING * residual * residual +
                                8 * dot_error(build->atoms->bands) * longest * longest);
  first->plane_error = (float)(10 * FLOAT_ROUNDING * residual);
}

/* Returns false if the atom depends on the anchor. */
static bool find_direction(builder *build, int first, int later) {
  int length = build->length;
  double *vector = build->vectors + (int64_t)later * length;
  double cosine =
      build->atoms->sums_to_one ? 1 : dot(atom_at(build, first), atom_at(build, later), length);
  set_multiple(vector, 1, atom_at(build, later), length);
  add_multiple(vector, -cosine, atom_at(build, first), length);
  double stretch = 1 / norm_of(vector, length);
  double size = stretch * (build->norms[later] + fabs(cosine) * build->norms[first]);
  bool exists = size * DEPENDENCE < 1;
  set_multiple(vector, exists ? stretch : 0, vector, length);
  build->directions[later] =
      (direction){stretch, -cosine * stretch, 2 * (1 + size) * dot_error(build->atoms->bands)};
  return exists;
}

static pair pair_of(const builder *build, int first, int later) {
  const float_table *table = build->table;
  const direction *unit = &build->directions[later];
  const double *vector = build->vectors + (int64_t)later * build->length;
  double longest = longest_sample(build);
  if (unit->stretch > MOST_STRETCH) {
    return (pair){.error = (float)(2 * longest_residual(build, first)),
                  .sensitivity = (float)UNKNOWN_SENSITIVITY};
  }
  /* The coordinate of the centre, from the origin or under a sum from the anchor. */
  double of_level =
      build->atoms->sums_to_one
          ? -dot(vector, table->offsets + (int64_t)first * build->length, build->length)
          : dot(vector, table->centre, build->length);
  double terms = unit->stretch * build->offset_norms[later] +
                 fabs(unit->of_anchor) * build->offset_norms[first] +
                 fabs(of_level) / table->spread;
  double of_doubles = 4 * (unit->error + unit->stretch * dot_error(build->atoms->bands)) * longest;
  return (pair){.own = (float)unit->stretch,
                .of_anchor = (float)unit->of_anchor,
                .of_level = (float)of_level,
                .error = (float)(7 * FLOAT_ROUNDING * terms + of_doubles),
                .cost = (float)-unit->of_anchor,
                .sensitivity = (float)(3 * fabs(unit->of_anchor) + 2 * longest)};
}

/* As in the support table: a unit direction sum(m_j a_j) is dependent if sum(|m_j| |a_j|) is at
 * least 1 / DEPENDENCE. */
static bool is_dependent(builder *build, int first, int second, int third, double cosine) {
  int length = build->length;
  const direction *middle = &build->directions[second], *last = &build->directions[third];
  set_multiple(build->spare, 1, build->vectors + (int64_t)third * length, length);
  add_multiple(build->spare, -cosine, build->vectors + (int64_t)second * length, length);
  double size = last->stretch * build->norms[third] +
                fabs(cosine) * middle->stretch * build->norms[second] +
                fabs(last->of_anchor - cosine * middle->of_anchor) * build->norms[first];
  return !(size * DEPENDENCE < norm_of(build->spare, length));
}

static triple *add_triples(builder *build, int first, int second, triple *next) {
  int count = build->table->count, length = build->length;
  const double *vector = build->vectors + (int64_t)second * length;
  dot_each(build->cosines, vector + length, count - second - 1, vector, length);
  for (int third = second + 1; third < count; third++) {
    double cosine = build->cosines[third - second - 1], square = 1 - cosine * cosine;
    double error = build->directions[second].error + build->directions[third].error;
    square -= error * (2 + error);
    double sine = square > 0 ? sqrt(square) * (1 - 2 * FLOAT_ROUNDING) : 0;
    if (!(square > CLEARLY_INDEPENDENT) && is_dependent(build, first, second, third, cosine)) {
      sine = -1;
    }
    *next++ = (triple){(float)cosine, (float)sine};
  }
  return next;
}

static bool may_share_a_support(const builder *build, int first, int later) {
  const int *classes = build->atoms->classes;
  return build->table->is_usable[first] && build->table->is_usable[later] &&
         (!classes || classes[atom_number(build->lookups, first)] !=
                          classes[atom_number(build->lookups, later)]);
}

static void add_anchors(builder *build) {
  float_table *table = build->table;
  pair *next_pair = table->pairs;
  triple *next_triple = table->triples;
  memset(table->partners, 0, sizeof(uint64_t) * table->count * table->words);
  for (int first = 0; first < table->count; first++) {
    set_anchor(build, first);
    table->anchors[first].first_pair = next_pair - table->pairs;
    table->anchors[first].first_triple = next_triple - table->triples;
    for (int later = first + 1; later < table->count; later++) {
      bool exists = find_direction(build, first, later) && may_share_a_support(build, first, later);
      *next_pair++ = exists ? pair_of(build, first, later) : (pair){0};
      table->partners[first * table->words + later / 64] |= (uint64_t)exists << later % 64;
    }
    for (int second = first + 1; first < table->deep_anchors && second < table->count; second++) {
      next_triple = add_triples(build, first, second, next_triple);
    }
  }
}

static void set_inverse_norms(float_table *table, const support_table *lookups) {
  const double *reciprocals = lookups->weight_scales + 1;
  double greatest = DBL_MIN;
  for (int at = 0; at < table->count; at++) greatest = fmax(greatest, reciprocals[at]);
  table->least_norm = 1 / greatest;
  for (int at = 0; at < table->count; at++) {
    table->inverse_norms[at] = (float)(reciprocals[at] / greatest);
  }
}

static void lay_out_table(float_table *table, const solver *shape, bump_allocator *memory) {
  const dictionary *atoms = &shape->atoms;
  int64_t count = table->count = atoms->count, triples = 0;
  table->words = (atoms->count + 63) / 64;
  /* The slack comes first, and takes no place. */
  table->deep_anchors = atoms->width < 3 ? 0 : atoms->slots < 3 ? 1 : atoms->count;
  for (int64_t first = 0; first < table->deep_anchors; first++) {
    triples += (count - first - 1) * (count - first - 2) / 2;
  }
  table->centre = RESERVE(memory, double, atoms->column_length);
  table->offsets = RESERVE(memory, double, count * atoms->column_length);
  table->anchors = RESERVE(memory, anchor, count);
  table->pairs = RESERVE(memory, pair, count * (count - 1) / 2);
  table->triples = RESERVE(memory, triple, triples);
  table->partners = RESERVE(memory, uint64_t, count * table->words);
  table->is_usable = RESERVE(memory, bool, count);
  table->inverse_norms = shape->caps_sum ? RESERVE(memory, float, count) : NULL;
  half_spaces_lay_out(&table->spaces, atoms, memory);
}

void tabulate_floats(solver *prepared, bump_allocator *memory) {
  const dictionary *atoms = &prepared->atoms;
  int64_t count = atoms->count;
  float_table table = {0};
  prepared->floats = RESERVE(memory, float_table, 1);
  lay_out_table(&table, prepared, memory);
  builder build = {.atoms = atoms,
                   .lookups = prepared->supports,
                   .table = &table,
                   .length = atoms->column_length};
  build.norms = RESERVE(memory, double, count);
  build.offset_norms = RESERVE(memory, double, count);
  build.directions = RESERVE(memory, direction, count);
  build.vectors = RESERVE(memory, double, count *build.length);
  build.cosines = RESERVE(memory, double, count);
  build.spare = RESERVE(memory, double, build.length);
  if (!memory->memory) return;

  find_centre(&build);
  find_offsets(&build);
  add_anchors(&build);
  if (table.inverse_norms) set_inverse_norms(&table, build.lookups);
  half_spaces_fill(&table.spaces, atoms, table.centre, table.offsets, build.lookups->by_atom);
  *prepared->floats = table;
}
