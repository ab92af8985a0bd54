## Measures and sources of error
measure_animals = Animals
measure_pups = Pups
measure_tonnes = Tonnes
measure_index = Index
source_encounter = differences among transects
source_detection = detection
source_group_size = group size
source_tows = differences among tows
source_readers = misread photographs
strata_mixed_measures = the surveys estimate different things, such as pups and all animals, which cannot be added or put in one trend
    .remedy = give each kind a project of its own, and name both in a model file
## Keys
strata_unknown_word = `{ $word }` is not one of the choices
strata_not_a_length_unit = `{ $word }` is not a unit of length
    .remedy = write km, m, cm, nmi, mi, ft or yd
strata_not_an_area_unit = `{ $word }` is not a unit of area
    .remedy = write km2, m2, nmi2, mi2, ha or acres
strata_not_three_units = `{ $text }` is not three units
    .remedy = give those of distance, effort and area, as in m,km,km2
strata_unknown_role = a heading is given for `{ $name }`, which is not a column of this method
strata_heading_nowhere = `{ $name }` is said to be headed `{ $heading }`, but no table of the survey has that heading
strata_not_a_rule = `{ $rule }` does not say which rows to leave out
    .remedy = write HEADING=VALUE, as in comment=remove
strata_year_and_years = there are both `year` and `years`
    .remedy = keep one
strata_bad_year = `year` is not a year of four digits
strata_land_needs_polygons = { SETTING("--land and --stratum-field", "`land` and `stratum_field`") } need strata that are polygons
    .remedy = give a layer as { SETTING("--strata", "`strata`") }, or leave them out
## Tables
strata_two_measures = several columns could be the { $name }: { $headings }
    .remedy = choose one with { SETTING("--columns", "`columns`") }, as in { $name }=HEADING
strata_unit_differs = the column `{ $heading }` states another unit than the one that was given
    .remedy = make { SETTING("--units", "`units`") } agree with the heading
strata_rule_unused = { $file }: no row has { $rule }, so none was left out for it
strata_rows_left_out = { $file }: left out { COUNT($rows, "row", "rows") } with { $rule }, as asked
strata_no_row_left = every row was left out
    .remedy = check { SETTING("--leave-out", "`leave_out`") }
strata_species_pooled = { $file }: several species were counted as one ({ $names }); choose one with { SETTING("--species", "`species`") }
strata_species_absent = no row is of the species `{ $name }`
strata_species_kept = { $file }: only { $name } was counted
strata_only_other_years = it has only other years than the survey's: { $years }
    .remedy = correct { SETTING("--years", "`year` or `years`") }
strata_no_year_column = it gives no years, so they cannot be kept apart
    .remedy = add a `year` column, or leave out { SETTING("--each-year", "`each_year`") }
strata_other_years = { $file }: left out the other years, { $years }
strata_years_pooled = { $file }: the years { $years } were taken as one survey, which is right only if the effort is that of them all; { SETTING("--each-year", "`each_year = true`") } keeps them apart
strata_area_impossible = stratum { $name } has { $area_km2 } km², which is more than all the seas
    .remedy = state the unit of its area, with a heading such as `area_m2` or `area_ha`
strata_areas_in_km2 = { $file }: areas were taken to be in km²; a heading such as `area_ha` states another unit
strata_two_areas = is not the area that stratum { $name } has on an earlier row
    .remedy = give a stratum one area, or add a `year` column if it changes
strata_not_mapped = { $file }: the map leaves out { COUNT($rows, "row", "rows") } whose position could not be read
strata_unsurveyed = not surveyed, and so not in the total: { $strata }
strata_nothing_seen = nothing was found in these, so their estimate is 0 and they add no error, though they may hold some: { $strata }
## Multipliers
strata_not_a_multiplier = `{ $text }` is not a multiplier
    .remedy = write NAME=VALUE:CV or NAME=VALUE:CV:DF, as in availability=0.5:0.1, with a value above 0, a CV from 0 to 2 and at least 1 degree of freedom
strata_multiplier_twice = the correction `{ $name }` is given twice, and would divide twice
    .remedy = keep one, or give them different names
strata_multiplier_exact = the correction `{ $name }` has no error, so intervals are too narrow unless it is known exactly
strata_multiplier_lowers = the correction `{ $name }` divides by { $value }, and so lowers the estimate; if it is a factor to multiply by, give one over it
strata_multiplier_varies = the correction `{ $name }` has several values ({ $values }), but its error was taken to be the same in every survey; if they come from separate studies, give each its own name
availability_not_a_time = `{ $text }` is not a mean time with its error
    .remedy = write SECONDS:CV or SECONDS:CV:DF, as in 45:0.1
availability_bad_view = the time in view must be from 0 to 3,600 seconds
availability_forms = availability needs either a table of animals or both mean times
    .remedy = give { SETTING("--availability, or both --surface-time and --dive-time", "`file`, or both `surface_time` and `dive_time`") }
availability_none = the animals are almost never visible, so no abundance can be given
    .remedy = check the times, and the depth to which they can be seen
availability_found = { $name } is { $value } (CV { $cv })
availability_over_one = McLaren's availability passes 1, since the time in view is longer than a dive
    .remedy = use Laake's model, which is the default
availability_view_needs_times = a time in view can be used only with the times of surfacings and dives
    .remedy = give the columns `surface_s` and `dive_s`, or leave out { SETTING("--in-view", "`in_view`") }
availability_negative_depth = is above the surface
    .remedy = write depths as positive numbers
availability_not_a_share = is more than 1
    .remedy = write a share from 0 to 1, not a percentage
availability_columns = it has nothing to give an availability
    .remedy = give it `surface_s` and `dive_s`, or `share`, or `depth_m` with { SETTING("--visible-depth", "`visible_depth`") }
availability_blanks = { $file }: left out { COUNT($blanks, "blank value", "blank values") }
availability_one_animal = the error of an availability needs at least two animals
    .remedy = add animals, or give it as a multiplier with a CV from elsewhere
## Regions
strata_needs_year = the survey has no year
    .remedy = add `year = 2024`, or a `year` column
strata_needs_areas = the survey gives only a density or a detection function, and a project needs an abundance
    .remedy = give its transects their effort, and its strata their areas
strata_region_and_regions = there are both `region` and `regions`
    .remedy = keep one
strata_in_two_regions = stratum { $name } is listed twice in `regions`
strata_not_a_stratum = `regions` lists { $name }, which is not a stratum of this survey
strata_in_no_region = stratum { $name } is in none of the `regions`
    .remedy = add it to one
strata_area_changes = the area surveyed in { $region } ranges from { $least } to { $most } km², so a change in its estimate may be only a change of area
strata_regions_carried = the stock includes regions that the latest survey lacks: { $regions }; if strata were renamed or redrawn, their animals are counted twice, so group them with `region` or `regions`
## Report
strata_heading_estimates = Estimates
strata_heading_steps = How they were reached
strata_heading_map = Where the survey went
strata_heading_of = { $title }, { $period }
strata_no_map = A map needs strata that are polygons, or a longitude and latitude on each row.
strata_earlier_not_shown = Earlier surveys are not shown here. The tables saved beside this report hold them all.
strata_caption_map = Where the survey went. Larger circles had more.
strata_caption_map_of = Where the survey went in { $period }. Larger circles had more.
strata_legend_shore = Shore
strata_legend_stratum = Edge of a stratum
strata_legend_line = Transect
strata_multipliers_explained = Every estimate is divided by each of these. All strata share their errors, so more effort does not reduce them.
strata_correction = Correction
strata_divides_by = Divides by
strata_cv = CV
strata_df = Degrees of freedom
strata_year = Year
strata_total = Total
strata_area_km2 = Area (km²)
strata_interval = 95% interval
