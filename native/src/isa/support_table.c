#include "support_table.h"

#include "classes.h"
#include "columns.h"
#include "cost_model.h"
#include "tolerances.h"

/* Ids take the place of a gain's lowest bits, so only short codes serve as ids. */
enum { LONGEST_CODE_AS_ID = 16 };

/* An error bound this large says nothing about a coordinate, which is then replaced by this value.
 * The README derives it, and every other bound in this file. */
#define HOPELESS_ERROR (4 * SCREENED_NORM)

/* An atom made orthogonal to a parent. */
typedef struct direction {
  bool exists;
  /* Bounds the error in a sample's coordinate along it, and the bias that the coordinate has. */
  double error, bias;
  int64_t id;
} direction;

typedef struct builder {
  const solver *prepared;
  support_table *table;
  int count, width, length;
  int *order;
  double *norms;
  /* By the parent's size and the atom: the direction, its unit vector, and that vector as a
   * combination of the parent's atoms and then its own. */
  direction *directions;
  double *vectors, *combinations;
  int *path;
  char *cursor;
  int64_t next_id;
} builder;

static int64_t place(const builder *build, int size, int atom) {
  return (int64_t)size * build->count + atom;
}

static int64_t new_id(builder *build, int64_t code) {
  if (!build->table->codes) return code;
  build->table->codes[++build->next_id] = code;
  return build->next_id;
}

static int64_t with_atom(const builder *build, int64_t code, int size, int atom) {
  return (int64_t)((uint64_t)code | (uint64_t)(atom + 1) << (size * build->table->code_bits));
}

static void *append(builder *build, size_t head, int numbers) {
  void *start = build->cursor;
  build->cursor += head + sizeof(double) * numbers;
  return start;
}

/* Derives the direction of `atom` after a parent by one step of Gram-Schmidt. With u its own
 * direction one level up and p the parent's, that is stretch * (u - cosine * p), of unit length. */
static void orthogonalise(builder *build, int size, int atom, child *record) {
  int64_t own = place(build, size - 1, atom),
          parent = place(build, size - 1, build->path[size - 1]);
  int64_t here = place(build, size, atom);
  const direction *own_direction = &build->directions[own],
                  *parent_direction = &build->directions[parent];
  direction *derived = &build->directions[here];
  derived->exists = false;
  if (!own_direction->exists) return;

  int length = build->length;
  bool is_anchor = size == 1 && build->prepared->atoms.sums_to_one;
  const double *along = build->vectors + parent * length;
  double *vector = build->vectors + here * length;
  double cosine = is_anchor ? 1 : dot(along, build->vectors + own * length, length);
  set_multiple(vector, 1, build->vectors + own * length, length);
  add_multiple(vector, -cosine, along, length);
  double stretch = 1 / sqrt(dot(vector, vector, length));
  if (!(stretch < INFINITY)) return;

  double *combination = build->combinations + here * build->width;
  const double *own_combination = build->combinations + own * build->width;
  const double *parent_combination = build->combinations + parent * build->width;
  combination[size] = stretch * own_combination[size - 1];
  double magnitude = fabs(combination[size]) * build->norms[atom];
  for (int t = 0; t < size; t++) {
    combination[t] =
        stretch * ((t < size - 1 ? own_combination[t] : 0) - cosine * parent_combination[t]);
    magnitude += fabs(combination[t]) * build->norms[build->path[t]];
    record->changes[t] = combination[t];
  }
  if (!(magnitude * DEPENDENCE < 1)) return;

  set_multiple(vector, stretch, vector, length);
  double fresh = is_anchor ? 0 : (SCREENED_NORM + 1) * dot_error(build->prepared->atoms.bands);
  derived->exists = true;
  derived->error = stretch * (own_direction->error + 1.5 * parent_direction->error + fresh);
  if (derived->error < HOPELESS_ERROR) {
    record->own = stretch;
    record->parent = -cosine * stretch;
  } else {
    derived->error = HOPELESS_ERROR;
  }
  derived->bias = derived->error;
  record->bias =
      derived->bias - record->own * own_direction->bias - record->parent * parent_direction->bias;
}

/* A weight is a sum of terms y m. Each is wrong by 2 e |m| through y, and as much again through m.
 */
static double weight_error(const builder *build, int size, int atom) {
  const double *combination = build->combinations + place(build, size, atom) * build->width;
  double largest = 0;
  for (int t = 0; t <= size; t++) {
    if (fabs(combination[t]) > largest) largest = fabs(combination[t]);
  }
  return 4 * largest * build->directions[place(build, size, atom)].error;
}

static family *start_family(builder *build, int size) {
  int last = build->path[size - 1];
  int64_t self = place(build, size - 1, last);
  bool is_anchor = size == 1 && build->prepared->atoms.sums_to_one;
  family *parent = append(build, sizeof(family), is_anchor ? build->count - last : size);
  parent->size = size;
  parent->last = last;
  parent->id = build->directions[self].id;
  parent->coordinate_error = 2 * build->directions[self].error;
  parent->weight_error = 0;
  if (is_anchor) {
    const double *anchor = build->vectors + self * build->length;
    dot_each(parent->numbers, anchor, build->count - last, anchor, build->length);
  } else {
    memcpy(parent->numbers, build->combinations + self * build->width, sizeof(double) * size);
  }
  return parent;
}

/* The first position after `after` whose atom may join the `size` atoms on the path. */
static int next_child(const builder *build, int size, int after) {
  const int *classes = build->prepared->atoms.classes;
  int at = after + 1;
  for (; build->table->has_gaps && at < build->count; at++) {
    bool is_taken = false;
    for (int t = 0; t < size; t++) {
      is_taken |= classes[build->order[build->path[t]]] == classes[build->order[at]];
    }
    if (!is_taken) break;
  }
  return at;
}

static void add_position(builder *build, int64_t position) {
  if (build->table->has_gaps) *(int64_t *)append(build, sizeof position, 0) = position;
}

/* Writes the family of the parent on the path, and those below it, up to `deepest` atoms. */
static void add_families(builder *build, int size, int64_t code, int deepest) {
  family *parent = start_family(build, size);
  /* An anchor is listed even when it may have no children, as it is a support itself. */
  if (size == deepest) {
    parent->size = 0;
    return;
  }
  int first = next_child(build, size, parent->last);
  for (int atom = first; atom < build->count; atom = next_child(build, size, atom)) {
    add_position(build, atom);
    child *record = append(build, sizeof(child), size);
    *record = (child){.bias = -1, .id = new_id(build, with_atom(build, code, size, atom))};
    orthogonalise(build, size, atom, record);
    direction *derived = &build->directions[place(build, size, atom)];
    if (!derived->exists) memset(record->changes, 0, sizeof(double) * size);
    derived->id = record->id;
    double error = derived->exists ? weight_error(build, size, atom) : 0;
    if (error > parent->weight_error) parent->weight_error = error;
  }
  add_position(build, build->count);
  for (int atom = first; atom < build->count && size + 1 < deepest;
       atom = next_child(build, size, atom)) {
    if (!build->directions[place(build, size, atom)].exists) continue;
    build->path[size] = atom;
    if (next_child(build, size + 1, atom) == build->count) continue;
    add_families(build, size + 1, with_atom(build, code, size, atom), deepest);
  }
}

/* Under a sum the shortest atom of a support is its anchor, so that no weight is the small
 * difference of large ones. */
static void order_atoms(builder *build) {
  const dictionary *atoms = &build->prepared->atoms;
  bool last_first = atoms->slack >= 0 || build->prepared->problem.last_atom_is_new;
  for (int next = 0; next < build->count; next++) {
    int atom = last_first ? (next + build->count - 1) % build->count : next, at = next;
    for (; atoms->sums_to_one && at > 0 && atoms->norms[build->order[at - 1]] > atoms->norms[atom];
         at--) {
      build->order[at] = build->order[at - 1];
    }
    build->order[at] = atom;
  }
}

/* Keeps every weight and square within the range of a double. A weight is about sample / atom.
 * Under a sum the squares of that ratio are formed too, so its range is narrower. */
static void set_ranges(support_table *table, const dictionary *atoms) {
  double greatest = atoms->greatest_norm > 0 ? atoms->greatest_norm : 1, least = greatest;
  for (int j = 0; j < atoms->count; j++) {
    if (atoms->norms[j] > 0 && atoms->norms[j] < least) least = atoms->norms[j];
  }
  double widest_ratio = atoms->sums_to_one ? 0x1p100 : 0x1p800;
  table->common_scale = 1 / greatest;
  table->least_sample = fmax(0x1p-900, greatest / widest_ratio);
  table->greatest_sample = fmin(0x1p900, least * widest_ratio);
  if (least < table->least_sample || greatest > 0x1p900) table->greatest_sample = -1;
}

static void add_roots(builder *build) {
  const dictionary *atoms = &build->prepared->atoms;
  support_table *table = build->table;
  table->root_bias = atoms->sums_to_one ? 0 : SCREENED_NORM * dot_error(atoms->bands);
  memset(table->by_band, 0, sizeof(double) * table->row * atoms->bands);
  memset(table->weight_scales, 0, sizeof(double) * table->row);
  memset(table->numbers, 0xff, sizeof(double) * table->row);
  for (int at = 0; at < build->count; at++) {
    int64_t atom = build->order[at];
    double norm = atoms->norms[atom], *vector = build->vectors + (int64_t)at * build->length;
    build->norms[at] = atoms->sums_to_one ? norm * table->common_scale : 1;
    set_multiple(vector, build->norms[at], atoms->units + atom * build->length, build->length);
    for (int64_t i = 0; i < atoms->bands; i++) table->by_band[i * table->row + at + 1] = vector[i];
    memcpy(table->numbers + at + 1, &atom, sizeof atom);
    table->weight_scales[at + 1] = norm > 0 ? 1 / norm : 0;
    table->root_ids[at] = new_id(build, at + 1);
    build->combinations[(int64_t)at * build->width] = 1;
    build->directions[at] =
        (direction){.exists = is_usable(atoms, (int)atom),
                    .error = build->norms[at] * (SCREENED_NORM + 1) * dot_error(atoms->bands),
                    .bias = table->root_bias,
                    .id = table->root_ids[at]};
  }
}

static void lay_out_table(support_table *table, const solver *shape, bump_allocator *memory) {
  const dictionary *atoms = &shape->atoms;
  int64_t count = atoms->count, supports = 0, bytes = 0;
  table->has_gaps = classes_matter(&shape->problem, atoms);
  size_t position = table->has_gaps ? sizeof(int64_t) : 0;
  bool has_program = !shape->prunes;
  for (int size = 1; size <= atoms->width && has_program; size++) {
    int64_t many = (int64_t)llround(supports_of_size(shape, size));
    supports += many;
    if (size > 1) bytes += many * (int64_t)(position + sizeof(child) + sizeof(double) * (size - 1));
    if (size == 1 || size < atoms->width) {
      bytes += many * (int64_t)(sizeof(family) + sizeof(double) * size + position);
    }
  }
  if (atoms->sums_to_one && has_program) bytes += (int64_t)sizeof(double) * count * (count + 1) / 2;
  table->code_bits = bits_per_atom(atoms);
  int id_bits = table->code_bits * atoms->width;
  if (id_bits > LONGEST_CODE_AS_ID && has_program) {
    table->codes = RESERVE(memory, int64_t, supports + 1);
    for (id_bits = 1; supports >> id_bits;) id_bits++;
  }
  table->id_mask = ((int64_t)1 << id_bits) - 1;
  table->row = count < SHORT_TABLE ? SHORT_TABLE : padded(atoms->count + 1);
  table->by_band = RESERVE(memory, double, (int64_t)table->row * atoms->bands);
  table->numbers = RESERVE(memory, double, table->row);
  table->weight_scales = RESERVE(memory, double, table->row);
  table->root_ids = RESERVE(memory, int64_t, count);
  table->program = RESERVE(memory, char, bytes);
}

void tabulate_supports(solver *prepared, bump_allocator *memory) {
  const dictionary *atoms = &prepared->atoms;
  support_table table = {0};
  prepared->supports = RESERVE(memory, support_table, 1);
  lay_out_table(&table, prepared, memory);
  builder build = {.prepared = prepared,
                   .table = &table,
                   .count = atoms->count,
                   .width = atoms->width,
                   .length = atoms->column_length,
                   .cursor = table.program};
  int64_t places = place(&build, build.width, 0);
  build.order = RESERVE(memory, int, build.count);
  build.norms = RESERVE(memory, double, build.count);
  build.directions = RESERVE(memory, direction, places);
  build.vectors = table.by_atom = RESERVE(memory, double, places *build.length);
  build.combinations = RESERVE(memory, double, places *build.width);
  build.path = RESERVE(memory, int, build.width);
  if (!memory->memory) return;

  if (table.codes) table.codes[0] = 0;
  order_atoms(&build);
  set_ranges(&table, atoms);
  add_roots(&build);
  int roots = prepared->problem.last_atom_is_new ? 1 : build.count;
  for (int at = 0; at < roots && !prepared->prunes; at++) {
    int deepest = build.order[at] == atoms->slack ? atoms->width : atoms->slots;
    if (!build.directions[at].exists) continue;
    bool has_children = deepest > 1 && at < build.count - 1;
    build.path[0] = at;
    if (has_children || atoms->sums_to_one) add_families(&build, 1, at + 1, deepest);
  }
  table.program_end = build.cursor;
  *prepared->supports = table;
}
