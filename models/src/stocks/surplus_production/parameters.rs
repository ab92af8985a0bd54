//! The parameters, by their names in a model file.

use crate::stocks::priors::{ANY, NOT_NEGATIVE, POSITIVE, Parameter, parameters};

parameters! {
    N_INITIAL = "n_initial" in POSITIVE;
    INITIAL_DEPLETION = "initial_depletion" in POSITIVE;
    K = "k" in POSITIVE;
    N_AT = "n_at" in POSITIVE;
    R_MAX = "r_max" in ANY;
    THETA = "theta" in POSITIVE;
    STRUCK_AND_LOST = "struck_and_lost" in NOT_NEGATIVE;
    PROCESS_PRECISION = "process_precision" in POSITIVE;
    PROCESS_SD = "process_sd" in NOT_NEGATIVE;
    SURVEY_PRECISION = "survey_precision" in POSITIVE;
    EXTRA_SURVEY_SD = "extra_survey_sd" in NOT_NEGATIVE;
    /// Of each index.
    Q = "q" in POSITIVE;
    /// Of each index.
    EXTRA_SD = "extra_sd" in NOT_NEGATIVE;
}

/// Those of the stock itself.
pub(super) const ALL: [&Parameter; 11] = [
    N_INITIAL,
    INITIAL_DEPLETION,
    K,
    N_AT,
    R_MAX,
    THETA,
    STRUCK_AND_LOST,
    PROCESS_PRECISION,
    PROCESS_SD,
    SURVEY_PRECISION,
    EXTRA_SURVEY_SD,
];
