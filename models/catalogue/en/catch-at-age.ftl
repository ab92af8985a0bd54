## Years and ages
cohorts_ages_within = `{ $key }` must be [first, last], within the model's
cohorts_years_within = `years` must be [first, last], within the model's
cohorts_time = `time` must be a part of the year, from 0 to 1
cohorts_age_count = there must be 2 to 60 ages, and more years than the youngest age
cohorts_none_mature = some fish must be mature in every year
cohorts_none_fished = some ages must be fished, and `mean_from_age` must be one of the model's
cohorts_no_parameter = `{ $name }` is no parameter of this model, or is not a number
cohorts_groups_order = `{ $key }` is out of order, or outside { $first } to { $last }
    .remedy = give the first of each group, in rising order
cohorts_groups_start = `{ $key }` does not start at age { $age }
    .remedy = add that age
## Tables
cohorts_rows_unused = { $file }: { COUNT($rows, "row is", "rows are") } blank, or outside the years or ages in use
cohorts_age_twice = is there twice in its year
    .remedy = give one row for each year and age; a survey may set `repeats`
cohorts_no_row_in_use = has no row within the years and ages in use
cohorts_repeats_plus_group = with `repeats`, ages beyond the plus group must be added to it in the table
cohorts_age_in_year = age { $age } in { $year }
cohorts_cells_missing = has no { $column } for { $cells }
    .remedy = add them, or narrow `ages` or `years`
cohorts_cell_outside = the { $column } of age { $age } in { $year } is { $number }
    .remedy = give weights above 0, natural mortality above 0 and up to 10, and maturities and shares from 0 to 1
cohorts_zero_logits = { $file }: { COUNT($logits, "logit involves", "logits involve") } a zero, and left out
cohorts_year_twice = is there twice
    .remedy = give one row for each year; a series may set `sum_rows`
## Landings and predation
cohorts_landings_keys = the `log_sd` and `multiplier` of landings must be above 0
cohorts_bounds_are_multipliers = `lower` and `upper` are multipliers of the landings, such as 1 and 1.5, and not amounts
cohorts_bounds_order = the lower bound on landings is above the upper
    .remedy = correct `lower` or `upper`
cohorts_landings_zero = landings and their lower bound must be above 0; give a small amount for a closed year
cohorts_fully_reported = the landings have no `lower` and `upper`, so they were taken as fully reported
cohorts_landings_missing = there are no landings for { $years }, so they are estimated, and not taken as zero
cohorts_consumption_bounds = `bounds` must rise from above 0, and `log_sd` be above 0
cohorts_consumption_within = `through_age` and `field_from` must be within the model's
cohorts_consumption_zero = consumption must be above 0
## Series and covariates
cohorts_not_centred = [covariates.{ $name }] is not centred, so the units of its series can change its slopes, the AIC and the advice: set `centre = true`
cohorts_shared_averaged = { $file }: a series takes each year's whole error as its own, so what its `cv_shared` columns share between years is averaged away
cohorts_series_from_fit = [series.{ $name }] takes only the estimates of another fit: `log_sd` stands in for their error, as if each year's were its own, so a slope on them may seem better known than it is
cohorts_series_source = has no one source
    .remedy = give `file`, or else `fit` and `quantity`
cohorts_series_zero = the value of { $year } or its error is not above 0
    .remedy = correct it, or give `log_sd` for years with no limits
cohorts_series_short = needs values in two or more of the model's years
cohorts_no_series = there is no series `{ $name }`
cohorts_covariate_from = `from` must be at least `over_lag` years after the first year
cohorts_covariate_years = `from` and `over_lag` must leave the covariate some of the model's years
## Surveys
cohorts_index_zero = the index of age { $age } in { $year } is zero
    .remedy = give a `detection_limit` above 0, or leave the cell blank
cohorts_index_empty = has no estimate
cohorts_offshore = an `offshore` survey needs an [inshore] section
cohorts_name_shared = a survey and an index may not share a name
cohorts_inshore_keys = needs a `log_sd` above 0, and some `groups`
cohorts_inshore_row = the biomass must be above 0, and the time at most 1
## Tags
cohorts_tag_rates = `loss` and `tagging_mortality` must be from 0 to 10
cohorts_one_release = an experiment has one year, and one `time` under 1
cohorts_age_not_fished = is outside the ages that are fished
    .remedy = remove those fish and their returns
cohorts_has_no_releases = has no releases
cohorts_before_release = is before the release
cohorts_reporting_rate = `reporting_rate` must be above 0, and at most 1
cohorts_returns_twice = is there twice in its experiment
    .remedy = give one row for each
cohorts_no_returns = has no row for the experiment `{ $name }`
    .remedy = give each year's returns, zeros too
## Doubts
cohorts_unseen_ages = { $percent }% of the last spawning biomass is of age { $youngest } or more, which no survey by age sees and which is hardly fished, so the data cannot check it
cohorts_fixed_exact = the intervals and risks leave out any error in what is [fixed]: { $names }
cohorts_tags_exact = the intervals and risks leave out any error in the `reporting_rate`, `loss` and `tagging_mortality` of tags, which set the level of mortality
## Reference points
cohorts_flat_curve = the recruitment curve is flat, so nothing shows how few spawners are too few
cohorts_dwindles = at the natural mortality of { $years } the stock cannot replace itself
cohorts_often_dwindles = at the natural mortality of { $years } the stock cannot replace itself in { $percent }% of draws
cohorts_no_peak = yield may still be rising at a fishing mortality of { $f }
cohorts_needs_recruits = MSY needs { $times } times the recruits of the largest fitted stock
cohorts_size_unbounded = the interval of the biomass at MSY reaches over { $times } times its estimate
cohorts_msy_withheld = MSY, the reference points that rest on it and the chances of being above them are withheld, since { $why }: give `limit_biomass` and `upper_biomass` in [reference]
cohorts_no_ceiling = the data do not show where recruitment levels off ({ $why }), so MSY, the reference points that rest on it and the chances of being above them are withheld, and a long projection is doubtful: give `limit_biomass` and `upper_biomass` in [reference]
cohorts_msy_dwindles = MSY and its reference points are poorly known: in { $percent }% of draws the stock cannot replace itself, and is counted as below them
cohorts_msy_peakless = MSY and its reference points are poorly known: in { $percent }% of draws yield still rises at a fishing mortality of { $f }, which puts them so low that even a small stock is above them
cohorts_msy_vague = MSY and its reference points are poorly known: the interval of the biomass at MSY spans a factor of { $factor }
## Advice
cohorts_limit_shares = `limit` and `upper` must be shares of the biomass at MSY, in that order
cohorts_limit_biomasses = `limit_biomass` and `upper_biomass` must be above 0, and in that order
cohorts_advice_years = the years of [reference], and those that a projection is `like`, must be the model's
cohorts_limit_above_upper = the limit reference point is above the upper one: give both `limit_biomass` and `upper_biomass`
cohorts_check_unit = `{ $key }` differs more than tenfold from every fitted spawning biomass: check its unit
cohorts_often_short = a catch of { $catch } cannot be taken every year in { $percent }% of draws, nor can any larger one: their projections are of what is there to take, which `mean_catch_taken` gives
## Retrospective runs
cohorts_too_many_peels = --retrospective must be under half of the model's years
cohorts_retrospective_runs = Retrospective runs
cohorts_peel_left_out = the retrospective run to { $last_year } is left out: { $why }
cohorts_no_rho = no retrospective run converged, so there is no Mohn's rho
cohorts_rho = Mohn's rho: ssb { $ssb }, recruits { $recruits }, mean_f { $mean_f }, mean_m { $mean_m }
## Report
cohorts_ssb = Spawning biomass
cohorts_recruits = Recruits
cohorts_mean_f = Mean fishing mortality
cohorts_mean_m = Mean natural mortality
cohorts_f_msy = Fishing mortality at MSY, most fished age
cohorts_ssb_msy = Spawning biomass at MSY
cohorts_msy = Maximum sustainable yield (MSY)
cohorts_limit = Limit reference point
cohorts_upper = Upper reference point
cohorts_ssb_in = Spawning biomass in { $year }
cohorts_share_of_limit = Share of the limit reference point
cohorts_which_is = which is { $limit }
cohorts_chance_above_limit = Chance of being above the limit
cohorts_limit_exact = The limit is taken as exact
cohorts_limit_interval = The limit's 95% interval is { $ends }
cohorts_msy_years = MSY takes natural mortality, selectivity, weights and maturity as in { $years }.
cohorts_catch = Catch
cohorts_final_ssb = Final spawning biomass
cohorts_above_limit = Ends above the limit
cohorts_above_upper = Above the upper point
cohorts_falls_short = Catch falls short
cohorts_first_catch = The first catch is in { $year }. Weights and maturity are as in { $like }.
cohorts_normal_approximation = These intervals rest on a normal approximation. On simulated stocks, those of a projected stock held the truth about nine times in ten, so they are somewhat too narrow.
cohorts_rates_like = Selectivity and natural mortality start from their means over those years, and vary only as far as the fitted model lets them.
cohorts_rates_onward = Selectivity and natural mortality go on from the last fitted year, and vary only as far as the fitted model lets them.
cohorts_catch_of = Catch of { $catch }
cohorts_projections_caption = Projected spawning biomass under each constant catch.
cohorts_causes_caption = Natural mortality by cause. Each panel is what its cause adds to, or takes from, those before it.
cohorts_peeled = Without the last years
cohorts_retrospective_caption = Retrospective runs. Mohn's rho is the mean relative error of their last years.
cohorts_with_rho = { $title }: rho { $rho }
cohorts_baseline = baseline
cohorts_unexplained = unexplained
cohorts_predation = predation
## Sources of data
cohorts_data_landings = landings
cohorts_data_catch_at_age = catch at age
cohorts_data_consumption = consumption
cohorts_data_diet = diet
cohorts_data_tag_returns = tag returns
cohorts_data_inshore_biomass = inshore biomass
cohorts_data_inshore_ages = inshore ages
## Kinds of data and of process
cohorts_first_and_last = give two numbers: the first and the last
cohorts_no_file = names no table
    .remedy = give its `file`
cohorts_no_scale = nothing sets the size of the stock, since surveys and the ratios between ages fit one of any size
    .remedy = set `errors = "lognormal"` in [catch_at_age] to fit the catch numbers themselves, or add [landings]
cohorts_no_survey = there is no survey or index, so the last years' fishing mortality and stock rest on the model's form alone
cohorts_name_twice = `{ $name }` would name two things
    .remedy = give the survey, index or series in it another name
cohorts_tied_across_groups = ages that are `tied` are in different `groups`
    .remedy = start no group within them
cohorts_walk_has_no_means = a random walk has no means for `groups` to share
    .remedy = give only the first fished age in `groups`, and list ages with one rate in `tied`
cohorts_mean_ages_unfished = `mean_ages` holds ages that are not fished
    .remedy = start it at a fished age
cohorts_no_process_error = has `sd_groups` and no process error
    .remedy = set `process_error = true`, or remove them
cohorts_mortality_twice = a `file` gives the baseline, so there is none for `allometric` or `shifts` to estimate
    .remedy = remove one or the other
cohorts_mortality_exact = natural mortality is given as data, so the intervals and risks leave out any error in it
cohorts_spawning_twice = `spawning_time` and `before_spawning` say the same thing
    .remedy = keep one
cohorts_spawning_time = `spawning_time` and the shares `before_spawning` must be from 0 to 1
    .remedy = give a part of the year, such as 0.25 for 1 April
cohorts_plus_is_mean = { $file }: age { $age }+ takes the mean of its ages, weighted by their catches
cohorts_plus_takes_youngest = { $file }: age { $age }+ takes the values of age { $age } and not those of older rows, since no catch at age says how to weight them: give the group's own mean, as age `{ $age }+`
cohorts_zero_catches = { COUNT($zeros, "catch at age is", "catches at age are") } zero, and left out
cohorts_many_zero_catches = { $zeros } catches at age are zero, and left out, so fishing at those ages is overstated: start the plus group younger, or the fished `groups` older
cohorts_age_never_caught = there is no catch of age { $age }, so nothing shows its rate of fishing
    .remedy = narrow `ages`, or put it with a neighbour in `tied` of [fishing]
cohorts_few_catch_years = needs catches in three years or more
    .remedy = add them, or widen `years`
cohorts_last_catch_unknown = there is no catch for { $year }, so fishing is taken to go on as it was, and projected catches start in the year after
cohorts_catch_twice = both [landings] and the catch numbers are fitted: if one was raised from the other, the same data count twice and the intervals are too narrow
cohorts_multiplier_order = `multiplier_years` are out of order, or overlap
    .remedy = give [first, last], or a list of such pairs in rising order
cohorts_multiplier_no_catch = { $year } is in `multiplier_years`, and has no catch to multiply
    .remedy = leave that year out
cohorts_multiplier_all_years = every year with a catch has a multiplier, so nothing sets the size of the stock
    .remedy = leave the well reported years out of `multiplier_years`
cohorts_total_zero = an index must be above 0; leave a missing year blank
cohorts_total_has_no_cv = { $file } has no `cv` or `se`, so its error is estimated
cohorts_index_too_short = has too few years to estimate its error
    .remedy = give a `cv` for each, and no `extra_sd`
cohorts_sd_at_bound = the data cannot tell these standard deviations from zero, so the intervals hold almost none of their error: { $names }; tie each to other ages, or give it a value in [fixed]
cohorts_no_curve = the data show no recruitment curve: set `form = "mean"` or `"random-walk"` in [recruitment]
cohorts_no_curve_no_msy = recruits do not follow spawners in this model, so it has no MSY and no reference points of its own: give `limit_biomass` and `upper_biomass` in [reference]
cohorts_recruits_hold_up = a catch of { $catch } leaves fewer spawners than any fitted year in { $percent }% of draws, and the model keeps recruits up however few there are: the risks of this and larger catches are understated
cohorts_totals_needed = `errors = "multinomial"` and `totals` go together
    .remedy = give both or neither; `totals` is a table of `year, total, cv, sample_size`
cohorts_total_cv = a total's `cv` must be above 0, and at most 5
    .remedy = give it as a fraction, such as 0.2
cohorts_samples_unsized = { $file } has no row for { $years }, so the ages of those years are not used
cohorts_no_samples = no year has both a `sample_size` and fish of two ages or more
    .remedy = give sample sizes, or put totals with no ages in [indices]
cohorts_survey_errors = a survey's `errors` are "lognormal" or "multinomial", and its totals are `of` "numbers" or "biomass"
    .remedy = choose one of those
cohorts_not_for_samples = `{ $key }` has no use with these multinomial errors
    .remedy = remove it
cohorts_only_for_samples = `{ $key }` is for the totals of `errors = "multinomial"`
    .remedy = remove it, or give those errors and their `totals`
cohorts_totals_scatter = the totals of { $source } scatter { $times } times as much as their CVs say, so the intervals are too narrow: widen the CVs, set a survey's `extra_sd = true`, or set `process_error = true` in [numbers]
cohorts_ages_scatter = the ages of { $source } scatter { $times } times as much as their sample sizes say, so the intervals are too narrow: divide `sample_size` by the square of that, or set `process_error = true` in [numbers]
cohorts_total_not_positive = the total of { $year } is zero
    .remedy = leave a missing one blank, or give a small amount
cohorts_catches_missing = there are no catches for { $years }, so they are estimated, and not taken as zero: write zeros for a closed year
cohorts_closed_years = the catches of { $years } are all zero, so there was taken to be no fishing: leave a year blank if its catch is not known
cohorts_catches_end_early = the catches end at age { $age }, and the model at age { $oldest }, so that last catch is taken to hold no older fish
    .remedy = end `ages` at { $age }, with `plus_group = true` if it holds all older fish; or give the older ages' catches
cohorts_multiplier_no_years = has `one_multiplier` and no years for it
    .remedy = give `multiplier_years`, or remove it
cohorts_projects_true_catch = the last catch was { $times } times what was reported, by its multiplier, and projected catches are true removals: divide each by that for the reported catch that it allows
cohorts_samples_partial = the samples of { $file } have no value for some ages in { $years }, which were taken as not recorded: write 0 where none were found
cohorts_plus_partial = { $file }: age { $age }+ lacks some of its usual ages in { $years }, and they were counted as none: write 0 if that is so, or else leave all of those years' { $age }+ blank
cohorts_age_0_immature = fish of age 0 were taken to be immature, since a curve takes their number from the same year's spawners: to count them, set `form = "mean"` or `"random-walk"` in [recruitment]
cohorts_rho_f_bar = Mohn's rho: f_bar { $rho }
