#include "classes.h"

/* These bound the stack. No table has larger supports, and with more classes than this the count
 * is close to that without classes. */
enum { MOST_CLASSES_COUNTED = 1024, LARGEST_SIZE_COUNTED = 16 };

bool classes_are_valid(const ssnmf_problem *problem) {
  for (int j = 0; j < problem->atom_count && problem->classes; j++) {
    if (problem->classes[j] < 0 || problem->classes[j] >= problem->atom_count) return false;
  }
  return true;
}

int count_classes(const ssnmf_problem *problem) {
  if (!problem->classes) return problem->atom_count;
  int highest = 0;
  for (int j = 0; j < problem->atom_count; j++) {
    if (problem->classes[j] > highest) highest = problem->classes[j];
  }
  return highest + 1;
}

double binomial(int n, int k) {
  double ways = k <= n ? 1 : 0;
  for (int i = 0; i < k && ways > 0 && ways < 1e30; i++) ways = ways * (n - i) / (i + 1);
  return ways;
}

/* The coefficient of x^size in the product of (1 + n x) over classes of n atoms. */
double ways_to_choose(const ssnmf_problem *problem, int size) {
  int count = count_classes(problem);
  if (!problem->classes || count > MOST_CLASSES_COUNTED || size > LARGEST_SIZE_COUNTED) {
    return binomial(problem->atom_count, size);
  }
  int members[MOST_CLASSES_COUNTED] = {0};
  for (int j = 0; j < problem->atom_count; j++) members[problem->classes[j]]++;
  double ways[LARGEST_SIZE_COUNTED + 1] = {1};
  for (int c = 0; c < count; c++) {
    for (int t = size; t > 0; t--) ways[t] += members[c] * ways[t - 1];
  }
  return ways[size];
}

void classes_fill(dictionary *atoms, const int32_t *classes) {
  int given = atoms->count - (atoms->slack >= 0);
  /* The array of classes first serves to find each class's first atom. */
  int *first = atoms->classes;
  for (int j = given - 1; j >= 0; j--) first[classes[j]] = j;
  for (int j = 0; j < given; j++) {
    int head = first[classes[j]];
    atoms->classmates[j] = j == head ? j : atoms->classmates[head];
    atoms->classmates[head] = j;
  }
  for (int j = 0; j < given; j++) atoms->classes[j] = classes[j];
  if (atoms->slack >= 0) atoms->classes[given] = atoms->classmates[given] = given;
}
