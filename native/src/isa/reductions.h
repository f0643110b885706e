/* Norms and scans over the caller's arrays, which are neither padded nor aligned. */
#ifndef SSNMF_REDUCTIONS_H
#define SSNMF_REDUCTIONS_H

#include "simd.h"
#include "solver.h"

#define safe_norm ISA_NAME(safe_norm)
#define divide_each ISA_NAME(divide_each)
#define unit_scales ISA_NAME(unit_scales)
#define explicit_residuals ISA_NAME(explicit_residuals)
#define find_at_least ISA_NAME(find_at_least)
#define largest_of ISA_NAME(largest_of)

double safe_norm(const double *values, int64_t count);
void divide_each(const double *values, int64_t count, double divisor, double *quotients);
int unit_scales(const double *samples, int64_t bands, int64_t count, double *scales, double *norms);
void explicit_residuals(const double *atoms, int64_t bands, int slots, const block *arrays);
int64_t find_at_least(const double *values, int64_t count, double threshold, int32_t *positions);
double largest_of(const double *values, int64_t count);

#endif
