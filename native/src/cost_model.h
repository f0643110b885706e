/* Picks between enumeration and Arborescent from a problem's shape alone. */
#ifndef SSNMF_COST_MODEL_H
#define SSNMF_COST_MODEL_H

#include "solver.h"

/* Arborescent hardly ever takes less for a sample, in about nanoseconds. */
#define LEAST_TREE_COST 500

/* How many supports of `size` atoms enumeration visits. */
double supports_of_size(const solver *shape, int size);

/* Bits for one atom in a packed support. */
int bits_per_atom(const dictionary *atoms);

/* The same problem with a lower sparsity and no minimum gain, to be solved by enumeration. */
solver level_of(const solver *shape, int sparsity);

/* Sets whether the solver prunes or pivots, and the problem's fields that describe the search. */
int choose_search(solver *shape);

/* Whether a planned enumeration is expensive enough to try Arborescent beside it. */
bool is_adaptive(const ssnmf_problem *plan);

#endif
