//! The parameters, by their names in a model file.

use crate::stocks::priors::{ANY, NOT_NEGATIVE, POSITIVE, Parameter, parameters};

parameters! {
    N_INITIAL = "n_initial" in POSITIVE;
    K = "k" in POSITIVE;
    R_MAX = "r_max" in ANY;
    THETA = "theta" in POSITIVE;
    STRUCK_AND_LOST = "struck_and_lost" in NOT_NEGATIVE;
    PROCESS_PRECISION = "process_precision" in POSITIVE;
    PROCESS_SD = "process_sd" in NOT_NEGATIVE;
    SURVEY_PRECISION = "survey_precision" in POSITIVE;
    EXTRA_SURVEY_SD = "extra_survey_sd" in NOT_NEGATIVE;
}

pub(super) const ALL: [&Parameter; 9] = [
    N_INITIAL,
    K,
    R_MAX,
    THETA,
    STRUCK_AND_LOST,
    PROCESS_PRECISION,
    PROCESS_SD,
    SURVEY_PRECISION,
    EXTRA_SURVEY_SD,
];
