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
## Keys
surplus_bad_risk = `risk` must be between 0 and 1
surplus_no_surveys = there are no surveys, so the results come from the priors alone
surplus_part_surveys = the model has only the { $whole } of { $all } surveys that cover every region
surplus_unknown_region = the model has no region `{ $name }`
surplus_region_in_year = { $region } in { $year }
surplus_nothing_to_fit = there is no survey to fit
    .remedy = check `by` and `only`
## Advice
surplus_catch_not_shared = each projected catch is taken in full from each of the { $regions } regions, and is not shared among them
surplus_emptied = the stock dies out by { $year } in { $percent }% of draws, which could not have given the recorded catches
surplus_limit_cut = the catch at risk was cut to the most that there are usually the animals for
## The report
surplus_model_advice = Advice from the model
surplus_landed_after_losses = { $landed } landed, after those struck and lost
surplus_landed_at_risk = Landed catch at a risk of { $risk }
surplus_of_decline = of a decline in { $years } years
surplus_stock = Stock
surplus_sum = Sum of these regions
surplus_model_pbr = PBR from the model
surplus_survey_pbr = PBR from surveys
surplus_landed_pbr = PBR as landed catch
surplus_catch_at_risk = Catch at { $risk } risk
surplus_limits_explained = The minimum population is the 20th percentile of the posterior. The risk of a landed catch is the chance that the stock is smaller after { $years } years of it. A dash means that the risk is higher even with no catch.
surplus_intervals = Their 95% intervals
surplus_risk_caption = The risk of a decline in { $years } years, against the landed catch.
surplus_risk = Risk
surplus_accepted_risk = Accepted risk
surplus_projected_catches = Projected catches
surplus_scenario = { $name }: { $catch } landed
surplus_projections_caption = Projected abundance under each constant landed catch.
surplus_fitted = Fitted abundance
surplus_trajectory_caption = Abundance from the surplus-production model, with the surveys.
surplus_surveys = surveys
surplus_surveys_of = surveys { $region }
