## Years and ages
cohorts_ages_within = `ages` must be [first, last], within the model's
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
    .remedy = give weights above 0, and maturities from 0 to 1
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
    .remedy = give `table`, or else `fit` and `quantity`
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
