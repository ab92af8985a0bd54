## Keys
trawl_not_a_catchability = `{ $text }` is not a catchability with its error
    .remedy = write VALUE:CV or VALUE:CV:DF, as in 0.6:0.2, with a value above 0, a CV from 0 to 2 and at least 1 degree of freedom
trawl_needs_catch_unit = a catchability gives a weight or a number of animals, and the unit of the catches is not stated
    .remedy = give { SETTING("--catch-unit", "`catch_unit`") } as kg, g, lb, t or number
trawl_needs_strata = a trawl survey needs the areas of its strata
    .remedy = give { SETTING("--strata", "`strata`") } a table of `stratum` and `area_km2`, or polygons
trawl_no_availability = `availability` is worked out from dives, and does not apply to a trawl
    .remedy = leave it out, and give a `catchability` or a `multiplier`
trawl_mixed_units = the trawl surveys are not all weights, or all numbers, so they cannot make one series
    .remedy = give each a `catch_unit`, and keep weights and numbers in separate projects
trawl_bad_spread = { SETTING("--spread", "`spread`") } must be from 0.2 to 500 metres
## Catches
trawl_not_an_age = is not an age
    .remedy = write whole years, or the oldest group as in 8+, and share out any catch that was not aged among the ages
trawl_ages_overlap = age { $age } is also in the group { $plus } of the same year
    .remedy = give a year one oldest group, and no age within it
trawl_age_twice = the column `{ $heading }` is of the same age as another
    .remedy = keep one
trawl_catch_too_large = is more than any net could hold
trawl_catch_not_read = { $file }: the catches are those under each age, and `{ $heading }` was not read; name it as `catch` in { SETTING("--columns", "`columns`") } to use it instead
trawl_catch_unit_differs = the column `{ $heading }` states another unit than { SETTING("--catch-unit", "`catch_unit`") }
    .remedy = make them agree
trawl_catch_blank = the catch has no value, so the tow may have been empty or not recorded
    .remedy = write 0 if nothing was caught, or remove the tow if its catch is not known
trawl_unaged = there is a catch with no age, which would be missing from every age
    .remedy = share it out among the ages
trawl_no_species = there is a catch with no species
    .remedy = name its species on every row
trawl_blanks_are_zeros = { $file }: { COUNT($cells, "blank under an age was", "blanks under ages were") } taken as no catch, which is wrong if a catch was not aged; write 0 where none was caught
trawl_ages_absent = no row has these ages, so their estimate is 0, which is wrong if they were not recorded that year: { $ages }
trawl_own_unit = estimates are in the catch's own unit, and densities in that unit per km²; state it with { SETTING("--catch-unit", "`catch_unit`") } to have weights in tonnes
trawl_tonnes = estimates are in tonnes, and `mean_density` is in the catch's own unit per km²
## Swept areas
trawl_no_swept_columns = it does not say what area each tow swept
    .remedy = give it `swept_km2`, or `tow_length_m` and `spread_m`, or name yours with { SETTING("--columns", "`columns`") }, as in tow_length_m=HEADING
trawl_no_spread = it gives the lengths of tows but not the net's spread
    .remedy = add `spread_m`, name your column with { SETTING("--columns", "`columns`") } as in spread_m=HEADING, or give one for all tows with { SETTING("--spread", "`spread`") }
trawl_spread_needs_lengths = a spread was given, but the table has swept areas and no lengths of tows
    .remedy = leave out the spread, or add `tow_length_m`
trawl_two_spreads = both `{ $wings }` and `{ $doors }` could be the spread
    .remedy = choose one with { SETTING("--columns", "`columns`") }, as in spread={ $wings }
trawl_no_unit = the column `{ $heading }` states no unit
    .remedy = end its heading with one, or state one with { SETTING("--columns", "`columns`") }, as in { $name }={ $heading }
trawl_column_overruled = { $file }: { SETTING("--spread", "`spread`") } was used for every tow, in place of the column `{ $heading }`
trawl_swept_not_read = { $file }: swept areas are lengths times spreads, and `{ $heading }` was not read
trawl_spread_of_differs = { $file }: the spreads are those of `{ $heading }`, which is not what { SETTING("--spread-of", "`spread_of`") } says; that changes only the report's words
trawl_impossible_size = no tow could have in that unit
    .remedy = correct it, or state the right unit in the heading, as in `tow_length_km`, `spread_ft` or `swept_m2`
trawl_sweeps_too_much = the tow swept { $km2 } km², which no trawl does
    .remedy = check its length and spread, and the units in their headings
trawl_not_swept = { $tow } has no swept area, since its length, spread or area is blank, 0 or negative
    .remedy = correct it, or set { SETTING("--missing-swept", "`missing_swept`") } to `drop` to leave such tows out, or to `mean` to give them their year's mean
trawl_none_swept = neither this tow nor any other of its survey has a swept area
    .remedy = fill them in, or give one spread for all tows with { SETTING("--spread", "`spread`") }
trawl_dropped = left out for want of a swept area: { $tows }
trawl_given_the_mean = given their year's mean for a missing length, spread or swept area: { $tows }
trawl_large_tows = a usual tow swept { $km2 } km², which is more than most survey nets do; check the units in the headings
trawl_odd_areas = these swept over five times the usual { $km2 } km², or under a fifth of it, so check them: { $tows }
trawl_more_than_stratum = the tows of stratum { $name } swept { $swept_km2 } km², but it has only { $area_km2 } km²
    .remedy = check its area, and the units in the headings of both tables
## Tows
trawl_the_tow = the tow
trawl_tow_named = tow { $label }
trawl_tow_named_at = tow { $label } ({ $place })
trawl_tow_at = a tow ({ $place })
trawl_repeated = this row repeats { $tow }, with no other age or species
    .remedy = remove a copy, or give different tows different names; if a column divides a tow's catch, or tows are numbered afresh on each trip, name it in { SETTING("--columns", "`columns`") } as part=HEADING or trip=HEADING
trawl_rows_disagree = this row gives { $tow } another swept area or position
    .remedy = make its rows agree, or give different tows different names
trawl_ages_out_of_step = tows have no names, and their swept areas or positions do not come in the same order for every age
    .remedy = add a `tow` column, or name yours in { SETTING("--columns", "`columns`") } as tow=HEADING
trawl_uneven_ages = tows have no names, and some ages ({ $ages }) have fewer rows than others, so the tows that lacked them cannot be counted
    .remedy = add a `tow` column, name yours in { SETTING("--columns", "`columns`") } as tow=HEADING, or give each tow a row for every age
trawl_matched_in_order = { $file }: with no `tow` column, a stratum's first row of each age was taken as its first tow, and so on
trawl_needs_tows = rows differ in `{ $heading }`, but nothing says which are of the same tow
    .remedy = add a `tow` column, or name yours in { SETTING("--columns", "`columns`") } as tow=HEADING
trawl_classes_as_tows = { $file }: each row was taken as a tow, but `{ $heading }` suggests that a tow has several; if so, name both columns in { SETTING("--columns", "`columns`") }, as tow=HEADING,part={ $heading }
trawl_subtotal = `{ $value }` in `{ $heading }` is a sum of the tow's other rows, and would count them twice
    .remedy = give { SETTING("--leave-out", "`leave_out`") } { $heading }={ $value }, once every tow has rows for its parts
trawl_stratum_on_every_row = write the stratum on every row of a tow, or leave the tow out with { SETTING("--leave-out", "`leave_out`") }
trawl_areas_reckoned = { $file }: length times spread gave the missing swept area of { COUNT($tows, "tow", "tows") }
trawl_age_is_a_code = age 99 was estimated as an age, but it is often a code for animals that were not aged; if so, share that catch out among the ages
trawl_strata_no_scatter = every tow gave the same density in these strata, so their sampling error is 0 and the interval is too narrow: { $strata }
trawl_ages_no_scatter = the tows of each stratum gave the same density of these ages, so their sampling error is 0 and the interval is too narrow: { $ages }
trawl_parts_added = { $file }: each tow's catch was added up over `{ $heading }`
trawl_label_in_two_strata = the same name is used in different strata, and was taken for different tows: { $tows }
## Strata
trawl_cannot_place = tows have neither a stratum nor a position
    .remedy = add `stratum`, or `longitude` and `latitude`, or name yours with { SETTING("--columns", "`columns`") }
trawl_in_no_stratum = { $tow } is in no stratum
    .remedy = give it one, or a position if the strata are polygons, or leave it out with { SETTING("--leave-out", "`leave_out`") }
trawl_unknown_stratum = { $tow } is in no stratum, since { $file } has no `{ $name }`
trawl_no_area_that_year = { $file } gives stratum { $name } no area for { $year }
    .remedy = add a row for that year
trawl_outside = { $tow } is in no stratum of { $file }, at longitude { $x } and latitude { $y }
    .remedy = check its position (west is negative), state its stratum in a `stratum` column, or leave it out with { SETTING("--leave-out", "`leave_out`") }
trawl_elsewhere = these lie outside the stratum that they state, and were counted in it all the same: { $tows }
trawl_ashore = these lie on land, and were counted in the stratum around them: { $tows }
trawl_one_tow = these strata have one tow, which gives no variance, so each borrows the scatter of the others, with a CV of at least 1, on one degree of freedom: { $strata }
trawl_large_tow = { $tow } makes { $share } of its survey's total, so the estimate and its interval are both unsure; check that catch
## Report
trawl_title = Trawl survey
trawl_stratum = Stratum
trawl_tows = Tows
trawl_catch = Catch
trawl_age = Age
trawl_estimate = Estimate
trawl_legend_catch = Tow, by its catch per km²
trawl_legend_empty = Empty tow
trawl_tows_explained = The estimates rest on { COUNT($tows, "tow", "tows") }, of which { $empty } caught nothing. A tow's density is its catch over the area that it swept, which averaged { $km2 } km².
trawl_between_wings = The net's spread is that between its wings.
trawl_between_doors = The net's spread is that between its doors.
trawl_mean_explained = A stratum's estimate is its area times the mean density of its tows, empty ones included, and its error comes from how much they differ. Intervals are lognormal, and are too narrow if rare large catches were missed.
trawl_finite_explained = Each variance is lessened by the share of the stratum that was swept.
trawl_lone_explained = A stratum with one tow borrows the scatter of the others.
trawl_unit_explained = Estimates are in { $unit }.
trawl_in_own_unit = the catch's own unit
trawl_in_numbers = numbers
trawl_in_tonnes = tonnes
trawl_index_in = Index ({ $unit })
trawl_index_explained = No catchability was given, so they are an index of the stock, and not its size.
trawl_ages_explained = Each age is estimated in the same way, with 0 for a tow that had none of it. The estimate of all ages comes from each tow's whole catch, since ages are caught together.
trawl_caption_series = The survey's estimate in each year, with its 95% interval.
trawl_caption_ages = The latest estimates by age.
trawl_caption_ages_plus = The latest estimates by age. The last age holds all who are older.
