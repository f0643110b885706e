#include "ordered_search.h"

enum { MOST_SAMPLES_IN_GROUP = 2048 };

void ordered_lay_out(ordered_search *search, const dictionary *atoms, bump_allocator *memory) {
  neighbours_lay_out(&search->order, memory);
  search->group = buffer_lay_out(atoms, cached_capacity(atoms, MOST_SAMPLES_IN_GROUP), memory);
}

int solve_in_order(ordered_search *search, level_search *levels, arborescent *tree,
                   const block *arrays) {
  const solver *prepared = levels->prepared;
  const dictionary *atoms = &prepared->atoms;
  const float_table *table =
      (prepared->levels ? &prepared->levels[atoms->slots - 1] : prepared)->floats;
  sample_buffer group = search->group;
  const int capacity = (int)group.arrays.stride;
  for (int64_t start = 0; start < arrays->count; start += MOST_ORDERED) {
    int64_t left = arrays->count - start;
    block part = part_of(arrays, atoms->bands, start, left < MOST_ORDERED ? left : MOST_ORDERED);
    order_by_neighbours(&search->order, atoms, table, &part);
    for (int first = 0; first < part.count; first += capacity) {
      int count = smaller(capacity, (int)part.count - first);
      for (int at = 0; at < count; at++) {
        copy_sample(&group, at, &part, position_in(&search->order, first + at), atoms->bands);
      }
      group.arrays.count = count;
      int error = solve_adaptively(levels, tree, &group.arrays);
      if (error) return error;
      for (int at = 0; at < count; at++) {
        copy_result(&group, at, &part, position_in(&search->order, first + at), atoms->slots);
      }
    }
  }
  return SSNMF_OK;
}
