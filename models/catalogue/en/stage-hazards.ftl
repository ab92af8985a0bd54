## Age classes
stages_class_count = there must be from 2 to 100 age classes
stages_first_class = the first age class must be calves alone: from 0 to 0
stages_class_ends = an age class must not end before it starts, or after 300
stages_classes_gap = the age classes { $first } and { $second } leave a gap
stages_classes_overlap = the age classes { $first } and { $second } overlap
stages_join_classes = start each at the age after the last one ends
stages_middle = each `middle` must be above 0, and within its class
stages_fertility = every adult class needs a `fertility`, and no juvenile class may have one
stages_class_share = a share of { $share } is outside 0 to 1
    .remedy = correct `harvest`, `fertility`, `grey`, `female_share` or `newborn_years`
stages_abundance_unit = `abundance_unit` must be above 0, and `log_hazard_offset` a number
## Inputs
stages_hunt_years = `hunt_from` and `hunt_through` go together, in order
stages_xi_onset = `xi` and `onset` must be numbers
stages_calf_release = the share `calf_release` is outside 0 to 1
stages_constraint = every number of a constraint must be above 0
stages_rise_ratio_year = `rise_ratio` needs `modern_from` to be one of the model's years
stages_covariate_constant = the covariate `{ $name }` does not vary in the years that it is scaled over
    .remedy = give two or more different values
stages_covariate_sd = a covariate's `sd` must be above 0
## Surveys
stages_repeats_disagree = repeated `{ $kind }` surveys disagree beyond their stated errors, most of all in { $year }: they scatter { $times } times as widely, so intervals are too narrow. Check them, or give `extra_survey_sd` a prior such as "half-normal(0.3)"
stages_shared_cv = the CV of a shared error must be 0 or more
stages_known_standard_error = each survey's standard error is taken as known, and not its CV, which gives the most weight to surveys that came out low
stages_surveys_pooled = { $given } `{ $kind }` surveys were pooled into { COUNT($fitted, "estimate", "estimates") }
## Samples
stages_nothing_to_leave_out = { $file }: it has no row of { $year } to leave out
stages_rows_left_out = { $file }: { COUNT($rows, "row was", "rows were") } left out, as asked
stages_more_than_all = is more { $some } than { $of } ({ $count })
    .remedy = correct one of them
stages_more_than_examined = is more dystocia deaths than necropsies ({ $count })
    .remedy = correct one of them
stages_share_outside = is a share outside 0 to 1, or at either end
    .remedy = give a fraction, such as 0.3
stages_count_misnamed = has no `count` column, but `{ $heading }` may be one
    .remedy = map it with `columns = {"{"} count = "{ $heading }" {"}"}`, or rename it if each row is one carcass
stages_other_sex = is not the `{ $sex }` of the key `sex`
    .remedy = remove the key
stages_oldest_young = a juvenile class must end at `oldest_young_age`
stages_precision = `precision` must be above 0
stages_period_order = `last_year` is before `first_year`
stages_sex = `sex` must be "female" or "male"
stages_beyond_oldest = is beyond the oldest class
    .remedy = leave that class open, with no `to`
stages_single_carcasses = { $file }: with no `count`, each of its { $rows } rows was taken as one carcass
stages_unknown_carcasses = { $file }: { $count } carcasses of unknown age or sex are not used{ $codes }
stages_unknown_sexes = ; a sex of { $sexes } was taken as unknown
stages_catch_outside_hunt = has a catch in { $year }, outside the hunt
    .remedy = change `hunt_from` or `hunt_through`
stages_year_twice = is there twice
    .remedy = give one row for each year
## The model
stages_rise_ratio_off = `rise_ratio` needs `theta` and `alpha` to be other than 0
stages_no_surveys = there are no surveys, so the size of the stock rests mostly on the priors
stages_capacity_fixed = historical carrying capacity only repeats the fixed `n_initial`, whose error is missing from the interval of every capacity and level
stages_dies_out = no prior draw survives: the last one tried dies out in { $year }
    .remedy = check the catches, or allow a larger `n_initial`
## Projections
stages_years_runs = `years` must be from 1 to 500, and `runs` from 1 to 200,000
stages_generation = `generation_years` must be from 1 to `years`
stages_start = `start` must be above 0
stages_trend = `trend` must be zero or more
stages_quasi_extinction = `quasi_extinction` must be zero or more
stages_past_years = the past years must be among the model's, from `modern_from`
stages_factor = a factor must be 0 or more, and that on `conception` at most 1
stages_catch = `catch` must be 0 or more
stages_in_scenario = scenario `{ $name }`
stages_no_stable_start = at some parameter values the stock has no stable stages to start from, since almost no young survive at `n_initial`
    .remedy = lower `n_initial`, or narrow the prior of `phi`
stages_nothing_to_resample = with no fit there are no year effects to resample
stages_other_outlook = the capacity is of another outlook
stages_projection_overflow = a projection left the range of numbers, so a parameter or a factor is extreme
stages_catches_not_given = the fitted stock gives only { $taken } of the { $recorded } animals caught in { $years }. Check those catches, or allow a larger stock or `sigma_h`
## Carrying capacity
stages_never_replaced = the stock cannot replace itself at any size
stages_never_crowded = crowding never stops the stock's growth
stages_capacity_withheld = carrying capacity ({ $name }) is withheld, with any level and probability that rests on it: in { $percent }% of draws { $why }
stages_capacity_missing = carrying capacity ({ $name }) is missing from { $percent }% of draws, which count as below any level that rests on it: in them { $why }
stages_capacity_vague = carrying capacity ({ $name }) is barely known: its 95% interval runs from { $low } to { $high }
