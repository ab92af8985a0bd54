## Inputs
ages_oldest_age = `oldest_age` must be from 2 to 150
ages_out_of_order = `first_breeding_age`, `full_breeding_age` and `oldest_age` must be in order, from 1
ages_prime_age = `prime_age` must be at most `oldest_age`
ages_birth_shares = `female_share` and `newborn_survival` must be above 0, and at most 1
ages_units = `abundance_unit` must be above 0, and `log_hazard_offset` a number
ages_kill_implausible = the { $killed } { $group } killed in { $year } exceed any plausible stock, at most { $limit }
    .remedy = check the removals, their units, and the recovered shares
ages_young = young
ages_older = older animals
ages_herds_without_share = only one herd may have no `share`
ages_ice_range = with herds, `ice_log_hazard_range` must be above 0
ages_herd_names = each herd needs a name of its own
ages_herd_shares = the herds' shares of { $year } are not parts of a whole
    .remedy = give shares from 0 to 1 that add up to 1
ages_largest_cv = `largest_survey_cv` must be above 0
ages_give_larger_cv = give it a `cv` that is larger than its shared parts
ages_cv_cut = { $survey }: its CV of { $cv } was cut to { $largest }
ages_known_se = each survey's standard error is taken as known, which gives more weight to those that came out low; with `survey_variance = "cv"` in [options], equal CVs weigh equally
## Samples
ages_outside_range = is outside the range of ages, { $youngest } to { $oldest }
    .remedy = pool older animals with the oldest age and remove younger ones, or change the ages of the model
ages_too_many_pregnant = is more pregnant females than the { $examined } examined
    .remedy = correct one of them
ages_no_females = { $file }: { COUNT($rows, "row", "rows") } with no females skipped
ages_bad_youngest = the youngest age used is { $youngest }
    .remedy = give one from 1 to { $most }
ages_twice_in_year = is there twice in its year
    .remedy = give one row for each year and age
ages_too_young = { $file }: { $animals } animals younger than { $youngest } are not used
ages_twice = is there twice
    .remedy = give one row for each age
ages_no_share = has no share for age { $age }
    .remedy = give every age a share above 0
## Removals
ages_bad_share = a share of { $year } is { $share }
    .remedy = give one from 0 to 1
ages_unsplit_catch = `all_ages` and `young_share` go together
ages_source_empty = a source needs `young`, `older` or `all_ages`
ages_source_columns = `young`, `older` and `all_ages` must name different columns
ages_none_recovered = a recovered share must be above 0
ages_removals_cv = the `cv` of removals must be above 0, and at most 1
ages_source = source `{ $name }`
ages_backfilled = { $file }: the mean of its first { $count } years stands in for { $years }
## Futures
ages_covariate_unobserved = a covariate has no value from { $first } to { $last }
    .remedy = choose years that were observed
ages_limits_reversed = limits must be [lowest, highest]
ages_herd_precision = `herd_precision` must be 1 or more
ages_nothing_to_resample = to resample years, the period needs one with every covariate
ages_start_at_mean = `start_at_mean` leaves the error of abundance out of the projections
ages_few_years = the projected climate or ice rests on fewer than { $years } observed years, so risks may be understated
ages_runs_of_years = good and bad years of climate or ice have come in runs, but projections draw each year afresh, so risks may be understated
ages_capacity_no_crowding = carrying capacity is withheld, since the model has no density dependence
ages_capacity_unsettled = carrying capacity is withheld, since the stock is still growing or shrinking after 50 years with no hunt
ages_capacity_vague = carrying capacity is withheld, since the data do not fix it to within a factor of ten
