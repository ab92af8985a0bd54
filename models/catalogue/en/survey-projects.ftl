## A survey project in place of a table
project_is_a_model = this is a model file, which has no surveys to give
    .remedy = name a survey project, which has `[[survey]]` sections, or a table
project_has_no_columns = a survey project has no headings for `columns` to rename
    .remedy = remove `columns` here; the project's own `[[survey]]` takes those of its tables
project_survey = the estimate of { $year } from { $project }
project_gives = { $project }: the model was given { COUNT($surveys, "estimate", "estimates") } from this project
project_is_partial = { $project }: its uncertainty is partial, so the model's intervals may be too narrow
project_found_nothing = none of its estimates is above zero and from a survey that was made
    .remedy = check the project, or choose another `region`
project_years_left_out = { $project }: the model leaves out estimates that are zero or have no weight, and so may overstate the stock in { $years }
project_has_no_total = none of its surveys covers every region, so none is of the whole stock
    .remedy = choose a `region`; or in the project, put the strata of a year in one `[[survey]]`, and give any that were renamed the same `region`
project_totals_left_out = { $project }: the model leaves out totals that lack a region: { $years }
project_has_no_ages = it has no estimates by age
    .remedy = give its tows an `age` column, or name it under `[indices.NAME]`
## What it estimates
project_of_stock = the whole stock
project_of_pups = pups
project_of_numbers = numbers of animals
project_of_weight = weight
project_of_index = an index
project_other_measure = it estimates { $given }, but this key takes { $wanted }
    .remedy = name it under a key that suits, such as the age-hazards model's `pup_surveys` for pups; or convert it, with a `multiplier` here or one named `pups_per_animal` in the project
project_scaled_exactly = { $project }: it estimates { $given }, and the `multiplier` that turns this into { $wanted } is taken as exact. Intervals are too narrow unless the project has that factor's error, as in `multiplier = ["conversion=1:0.2"]`
project_other_index = { $project }: it estimates { $given }, but the model sets it against { $wanted }. Check `of`; surveys by age are always of numbers
project_in_tonnes = { $project }: it estimates tonnes, so the catches and the priors must be in tonnes too, as the results are
project_is_an_index = { $project }: it gives only an index, which the model takes for { $wanted }, as if the gear caught all in its path. Give the survey a `catchability`, with its error, and a `catch_unit`
project_may_not_be_pups = { $project }: it does not say that it counted only pups, but the model takes it so. If it counted all ages, name it under `total_surveys`; if its strips counted pups, add `pups = true`
## Advice from it
pbr_is_of_pups = these PBRs rest on pups alone, and are no limits for the stock. For those, give the survey its own ratio and CV, as in `multiplier = ["pups_per_animal=0.2:0.15"]`, or name this project as `pup_surveys` in an age-hazards model
pbr_is_of_index = these PBRs rest on an index, and are no limits for the stock. For those, give the survey a `catchability` and a `catch_unit`, or name this project in a catch-at-age model
model_is_of_part = `[model]` takes these estimates for the whole stock, which they are not. Its sizes and limits are not the stock's, and catches from the stock do not belong in it
strata_have_no_cv = these have a CV of 0, so their minimum population is the estimate itself; check that their transects or tows are not copies of one: { $regions }
zeros_left_out = the model leaves out estimates of zero, and so may overstate the stock then: { $surveys }
project_has_no_region = it has no region `{ $region }`
