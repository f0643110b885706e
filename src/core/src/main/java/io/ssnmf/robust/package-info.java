/**
 * The search for endmembers in noisy data. Start at {@link io.ssnmf.robust.RobustSearch}; "The
 * robust search" in {@code docs/methods.md} describes its five stages.
 *
 * <p>In the formulas, r is the rank, k the sparsity, d the number of dimensions that the samples
 * are projected on, and f = d − k the number that a fit leaves free. eⱼ is the norm of sample j's
 * residual. Lₖ is the {@link io.ssnmf.robust.Loss} of a k-sparse fit, and σ its {@link
 * io.ssnmf.robust.Fit#deviation()}. A sample's <i>share</i> is the part of the scene that it stands
 * for, and its <i>weight</i> is what it counts in the search's loss.
 *
 * <p>A constant with no stated derivation was chosen by trial. The families of scenes in {@code
 * docs/methods.md} guided those choices, and {@code make experiments} shows what a change does.
 */
package io.ssnmf.robust;
