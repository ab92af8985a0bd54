## The model
surplus_catch_count = there are { $catches } catches
    .remedy = give one for each year after the first
surplus_bad_catch = the catch of { $year } is { $catch }
    .remedy = give zero or more
surplus_process_prior = the process error needs exactly one prior
    .remedy = give `process_sd`, or `process_precision`, which is 1 over its square
surplus_none_lost = `struck_and_lost` has no prior, so every animal killed was taken to be landed
surplus_wide_prior = `{ $name }` has no prior, and was given a lognormal with median { $median } and log standard deviation 1
surplus_dies_out = no prior draw survives the catches: the last one tried dies out in { $year }
    .remedy = check the catches and their units, or allow a larger `n_initial`, `k` or `r_max`
surplus_bad_populations = the populations are missing, share a name, or end in different years
    .remedy = give one or more that end together
