## Projects
survey_number = [[survey]] number { $number }
survey_of_period = survey { $period }
first_to_last = { $first } to { $last }
unknown_method = unknown value `{ $name }`
no_survey = has no survey
    .remedy = add a [[survey]]
no_counts_section = has no [counts] section
    .remedy = add one, with its `file`
peak_day_without_pups = has a `peak_day`, but there is no [pups] section
    .remedy = add one
no_pups_section = the project has no [pups] section, so no unborn pups were added
estimated_twice = two surveys both estimate { $region } in { $year }
    .remedy = keep them apart with `years`, or with `only` for counts and `region` for other methods; or join two seasons of one year into one
totals_lack_regions = these totals lack some regions, and are not the whole stock: { $years }
part_of_region = because of `only`, the figures for { $region } are for this part alone: { $parts }
outside_only = { COUNT($counts, "count", "counts") } outside `only` left out, in { $names }
perhaps_misspelt = { $left_out }; check that none of these is a misspelling

## Periods
bad_dates = dates must be [first, last], in that order, as in [2018-12-01, 2019-02-28]
bad_season_start = season_starts must be a month and then a day that every year has, as in "07-01"
years_and_dates = has both `years` and `dates`
    .remedy = keep one
no_years_or_dates = `years` is missing
    .remedy = add it, or `dates` for a season
season_starts_alone = has `season_starts` without `each_year`
    .remedy = add `each_year = true`, or give one season as `dates`
season_starts_needed = has `dates` and `each_year`, but does not say where one season ends
    .remedy = add `season_starts`, such as "07-01" or "01-01"
each_year_with_tracks = has both `each_year` and `tracks`
    .remedy = give each year a [[survey]], or make an effort table with `littoral coverage`
no_year_has_effort = there is no effort in its years
    .remedy = check `years`
season_without_effort = there is no effort for { $years }
    .remedy = give a season's rows of effort the year of its last day
years_without_counts = these years have effort but no counts at all, and were left out; if no animal was seen, add counts of 0: { $years }
seasons_without_effort = these seasons have counts but no effort, and were left out; a season takes the year of its last day: { $years }
year_only_in_season = gives only a year, so it cannot be placed in a season
    .remedy = give its date, or use `years` with no `dates` or `season_starts`
season_cut_in_two = counts just before and after New Year are in different surveys. If they are one season, give `dates` or `season_starts`. Check the start of: { $years }
surveys_overlap = surveys { $earlier } and { $later } overlap in `{ $subregion }`, from { $first } to { $last }, so two surveys both estimate it from the same days
    .remedy = keep them apart with `years`, `dates` or `only`
counts_as_history = { COUNT($counts, "count", "counts") } outside every survey's years used only as history
counts_in_no_survey = { COUNT($counts, "count", "counts") } outside every survey's years left out
history_without_pups = no unborn pups were added to the history of these years, which has no dates: { $years }

## Ready-made abundances
abundance_with_count_keys = has `abundance`, and also keys for counts or effort
    .remedy = keep only `years`, `each_year`, `only` and `haulout` beside it
no_abundance_in_period = its table has no abundance in its years
    .remedy = check `years` and `only`
rows_used = it uses { $used } of the { $read } rows of its table
region_has_several_years = a region has several years, and its latest is in the total

## Effort
reading_coast = Reading the coast
measuring_coverage = Measuring coverage
needs_shoreline_and_areas = needs both `shoreline` and `areas`
    .remedy = add what is missing
areas_without_regions = { $layer }: with no `region` field, each subregion is its own region
not_a_time_zone = `{ $name }` is not a time zone
    .remedy = give a name such as America/Halifax, UTC, or an offset such as -08:00
one_source_of_effort = needs exactly one source of effort
    .remedy = give `tracks`, `effort`, `reconstruct = true` or `abundance`; with site counts alone, give `effort = "sites"`
effort_needs_coast = needs a coast to measure its effort on
    .remedy = add `shoreline` and `areas` under [geography]
shore_keys_with_sites = has `kind` or `assigned_seals_per_km`, but the sites are its effort, so it has no shore
    .remedy = remove them
sites_have_no_density = where the sites are the effort there is no shore to give a density, so missed sites follow their history
bad_assigned_density = `{ $subregion }` is assigned a density of { $density }
    .remedy = give zero or more
all_tracks_miss = the tracks touch no area: { $names }
    .remedy = check that these are the right tracks, and the layers' coordinate systems
axes_look_swapped = longitude and latitude look swapped, in the tracks or in the layers
some_tracks_miss = these tracks touch no area, and add nothing: { $names }
no_shore_in_view = no track passes within { $swath_m } m of any accessible shore
no_track_in_period = none of its tracks was flown in its years
    .remedy = check `years`, and the tracks' dates
fixes_outside_season = { $track }: fixes from { $day } are outside the season { $period }, and were left out of it

## Sites
taken_as_empty = { COUNT($sites, "known site was", "known sites were") } in view of the tracks but not listed, and so taken as empty: { $names }
missed_twins = sites taken as missed have the same position as sites that were counted. If they were renamed or moved to another subregion, they count twice: give each one name and one subregion. Check: { $names }
counted_twins = sites of one survey have the same position, and their counts were added. If they are one site, abundance is too high: give it one name. Check: { $names }
stray_counted_sites = these sites are over 2 km outside their subregions, so their animals may be given to the wrong one: { $sites }

## Routes
route_keys_without_reconstruct = has `order_like`, `follow` or `anchors`, which only a reconstruction uses
    .remedy = add `reconstruct = true`
shoreline_is_not_land = `shoreline` is lines, but reconstruction needs land polygons
    .remedy = name them as `land`
route_out_of_view = a route { $standoff_m } m off the shore, on { $cell_m } m cells, would not see it with a swath of { $swath_m } m
    .remedy = reduce the stand-off or the cell size
count_without_position = has no position, which reconstruction needs
    .remedy = give `longitude` and `latitude`
site_in_unknown_area = `{ $name }` is an unknown subregion: no area has that name
stray_route_sites = these sites are over 2 km outside their subregions, so routes to them may cover shore that was not flown: { $sites }
flight_to_follow = the flight to follow
followed_needs_zeros = a followed route leaves out the stretch of each known site that has no count that year. If crews passed such sites and recorded nothing, coverage is too low and abundance too high: give them a count of 0
routes_only_at_sites = reconstructed routes go only where there are sites. If crews also searched shore that held none, coverage is too low and abundance too high, perhaps twice over: trace such shore with `anchors`, or `follow` a recent flight of it
circular_validation = a flight cannot validate a route that followed it, so these were not validated: { $names }
nothing_validated = nothing was validated: no subregion has both sites and tracks in one year
against_gps = against GPS, { $surveys } surveys ({ $pairs }): r² { $r_squared }, bias { $bias_km } km, mean error { $error_km } km, or { $error_share } in covered share
r_squared_undefined = not defined
by_following = following a recent flight
by_following_whole = keeping the whole of a recent flight
by_cheapest_paths = cheapest paths
rebuilt_error_simulated = no GPS track validates the coverage rebuilt by { $way }, so its error, a median CV of { $cv }, is that of simulated flights: rebuild a survey that has tracks in the same way, to measure it on this coast
rebuilt_error_measured = the error of the coverage rebuilt by { $way }, a median CV of { $cv }, was estimated from { COUNT($pairs, "subregion flown", "subregions flown") } with GPS tracks
rebuilt_doubtful = these rebuilt coverages have a CV over { $cv }, and say little about how much shore was flown: { $names }

## Haul-out studies
haulout_forms = give `p`, `se` and `rho`; or `factor` and `cv`; or `p` and `cv`; or `tags`
no_haulout = has no `haulout`
haulout_mixed = `haulout` is incomplete, or mixes two forms
study_name_empty = `haulout` has an empty `name`
    .remedy = name the study, or remove the key
study_named_but_independent = `haulout` has a `name`, which shares its error, and also `error = "independent"`
    .remedy = keep one
study_values = p = { $p }, se = { $se } in survey { $period }
study_values_with_rho = p = { $p }, se = { $se }, rho = { $rho } in survey { $period }
study_has_two_values = the haul-out study `{ $name }` is given two different values: { $earlier }, and { $later }
    .remedy = give one study one value, or give each study its own name
study_taken_as_shared = surveys with the same `haulout` values were taken to share one study, `{ $name }`; if they do not, give each a `name`
studies_nearly_alike = surveys { $earlier } and { $later } have nearly the same `haulout`, but were taken as separate studies; if they are one, intervals are too narrow: give both the same `name`
reading_tags = Reading tags
hours_need_time_zone = `hours` are local, but there is no `time_zone`
    .remedy = add one, such as "America/Halifax"
other_files_skipped = { $folder }: files whose names do not end in { $ending } were skipped: { $files }
tides_without_range = there are tides but no tide range, so every level was kept
tags_show_no_correlation = the tags cannot show how animals' behaviour is correlated
    .remedy = use hours with two animals or more, some ashore and some not
negative_correlation = the tags give a correlation of { $rho }, which was taken as 0
se_from_animals = the haul-out proportion's standard error is { $by_animals }, from resampling animals; it would be { $by_hours } if hours were independent
se_from_hours = the haul-out proportion's standard error is { $by_hours } if hours are independent, but { $by_animals } from resampling animals. The first was used, so intervals are too narrow: set `se_from = "animals"`

## Sensitivity and readers
bad_density_change = `density` is { $share }
    .remedy = give a fraction, such as 0.2 for 20% either way
density_change_needs_n = an abundance table has no `n`, the part on covered shore
    .remedy = add it, or remove `density`
haulout_change_needs_own = a survey with `abundance` does not say what `haulout` it used
    .remedy = add that to the survey
readers_empty = has no counts
    .remedy = add some
readers_disagree = the two readers' counts differ from the 1:1 line (p = { $p }), and no estimate corrects for that

## Broad against spot surveys

kinds_twice = is there twice in its year
    .remedy = keep one row for each subregion and year
kinds_unflown = { $file }: { COUNT($rows, "row has", "rows have") } no shore covered, and cannot be paired
kinds_unpaired = surveys with no pair were left out: { $gps_only } measured only by GPS, and { $rebuilt_only } only rebuilt
kinds_too_few = the kinds of survey cannot be compared: the tables share { COUNT($pairs, "survey", "surveys") }, of which broad: { $broad }
    .remedy = give four or more, of both kinds, with the same year and subregion in each table, and lengths that do not lie exactly on a line
kinds_finding = For the same length by GPS, broad surveys less the others come to { $difference } km of rebuilt shore, with a standard error of { $se } (F = { $f } on 1 and { $df } degrees of freedom, p = { $p }).
