/* Classes of atoms. A support may have at most one atom of each class. */
#ifndef SSNMF_CLASSES_H
#define SSNMF_CLASSES_H

#include "solver.h"

bool classes_are_valid(const ssnmf_problem *problem);

/* One more than the highest class. */
int count_classes(const ssnmf_problem *problem);

/* Whether classes rule out any support. This works during planning too, when `atoms->classes` is
 * NULL. */
static inline bool classes_matter(const ssnmf_problem *problem, const dictionary *atoms) {
  return problem->classes && atoms->slots > 1;
}

double binomial(int n, int k);

/* How many sets of `size` atoms have no two of one class; with very many classes, an upper bound.
 */
double ways_to_choose(const ssnmf_problem *problem, int size);

/* Sets the dictionary's classes and classmates. */
void classes_fill(dictionary *atoms, const int32_t *classes);

/* Whether no two of some atoms share a class. */
static inline bool classes_differ(const dictionary *atoms, const int *chosen, int count) {
  for (int t = 1; t < count; t++) {
    for (int u = 0; u < t; u++) {
      if (atoms->classes[chosen[t]] == atoms->classes[chosen[u]]) return false;
    }
  }
  return true;
}

#endif
