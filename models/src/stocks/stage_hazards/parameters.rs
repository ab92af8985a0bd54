//! The parameters, under the symbols of the paper.

use crate::stocks::priors::{ANY, NOT_NEGATIVE, POSITIVE, parameters};

parameters! {
    /// The abundance whose stable stages the stock starts in.
    N_INITIAL = "n_initial" in POSITIVE;
    /// The first year's abundance, if it is not that.
    N_START = "n_start" in POSITIVE;
    /// The strength of density dependence.
    PHI = "phi" in POSITIVE;
    /// Log hazards: of every age, of early life, of old age, and of males.
    GAMMA_0 = "gamma_0" in ANY;
    GAMMA_1 = "gamma_1" in ANY;
    GAMMA_2 = "gamma_2" in ANY;
    GAMMA_3 = "gamma_3" in ANY;
    /// The log hazards of dystocia and of the hunt.
    GAMMA_Z = "gamma_z" in ANY;
    GAMMA_H = "gamma_h" in ANY;
    /// The shapes of the early-life and old-age weights.
    DELTA = "delta" in NOT_NEGATIVE;
    OMEGA = "omega" in NOT_NEGATIVE;
    /// The rise in mortality: the part that depends on density, and the part that does not.
    THETA = "theta" in ANY;
    ALPHA = "alpha" in ANY;
    /// The log hazard of not conceiving, and its slope on density.
    ETA = "eta" in ANY;
    RHO = "rho" in ANY;
    /// Each covariate's slope.
    BETA = "beta" in ANY;
    /// Of the year effects on the young, on every age, on dystocia and on the hunt.
    SIGMA_D = "sigma_d" in NOT_NEGATIVE;
    SIGMA_A = "sigma_a" in NOT_NEGATIVE;
    SIGMA_Z = "sigma_z" in NOT_NEGATIVE;
    SIGMA_H = "sigma_h" in NOT_NEGATIVE;
    /// The relative chances that a dead calf is found, and that a grey animal is seen.
    PSI_1 = "psi_1" in POSITIVE;
    PSI_2 = "psi_2" in (0.0, 1.0);
    /// The precision of a grey share.
    NU = "nu" in POSITIVE;
    /// The logistic curve of greyness on age.
    GREY_AGE = "grey_age" in POSITIVE;
    GREY_SCALE = "grey_scale" in POSITIVE;
    EXTRA_SURVEY_SD = "extra_survey_sd" in NOT_NEGATIVE;
}
