//! The parameters, by their names in a model file, which are the paper's symbols.

use crate::stocks::priors::{ANY, NOT_NEGATIVE, POSITIVE, parameters};

parameters! {
    N_START = "n_start" in POSITIVE;
    // Fecundity (eq. 1 and 2).
    BETA1 = "beta1" in ANY;
    BETA2 = "beta2" in ANY;
    PHI_F = "phi_f" in NOT_NEGATIVE;
    THETA_F = "theta_f" in POSITIVE;
    DELTA_F = "delta_f" in ANY;
    SIGMA_F = "sigma_f" in NOT_NEGATIVE;
    // Natural deaths (eq. 3 to 7).
    ALPHA0 = "alpha0" in ANY;
    ALPHA1 = "alpha1" in ANY;
    ALPHA2 = "alpha2" in ANY;
    PHI_S = "phi_s" in NOT_NEGATIVE;
    THETA_S = "theta_s" in POSITIVE;
    DELTA_S = "delta_s" in ANY;
    SIGMA_S = "sigma_s" in NOT_NEGATIVE;
    ZETA = "zeta" in ANY;
    // Ice (eq. 9), with one `psi1` for each herd.
    PSI1 = "psi1" in ANY;
    PSI2 = "psi2" in ANY;
    // Hunting and bycatch (eq. 11 and 12).
    GAMMA_H0_MEAN = "gamma_h0_mean" in ANY;
    GAMMA_HA_MEAN = "gamma_ha_mean" in ANY;
    SIGMA_H = "sigma_h" in POSITIVE;
    // The spread of surveys, pregnancies and ages (eq. 26 to 28).
    NU = "nu" in ANY;
    ETA = "eta" in POSITIVE;
    TAU = "tau" in POSITIVE;
}
