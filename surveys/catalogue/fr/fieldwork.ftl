## Projects
survey_number = [[survey]] numéro { $number }
survey_of_period = relevé { $period }
first_to_last = { $first } à { $last }
unknown_method = valeur inconnue `{ $name }`
no_survey = n'a aucun relevé
    .remedy = ajoutez un [[survey]]
no_counts_section = n'a pas de section [counts]
    .remedy = ajoutez-en une, avec son `file`
peak_day_without_pups = a un `peak_day`, mais il n'y a pas de section [pups]
    .remedy = ajoutez-en une
no_pups_section = le projet n'a pas de section [pups] : aucun petit à naître n'a été ajouté
estimated_twice = deux relevés estiment { $region } en { $year }
    .remedy = séparez-les avec `years`, ou avec `only` pour les dénombrements et `region` pour les autres méthodes; ou réunissez les deux saisons d'une même année
totals_lack_regions = il manque des régions à ces totaux, qui ne sont pas le stock entier : { $years }
part_of_region = à cause de `only`, les chiffres de { $region } ne valent que pour cette partie : { $parts }
outside_only = hors de `only`, rejet de { COUNT($counts, "dénombrement", "dénombrements") }, dans { $names }
perhaps_misspelt = { $left_out } ; vérifiez qu'aucun de ces noms n'est mal écrit

## Periods
bad_dates = les dates doivent être [première, dernière], dans cet ordre, comme dans [2018-12-01, 2019-02-28]
bad_season_start = season_starts doit être un mois puis un jour qui existe chaque année, comme dans "07-01"
years_and_dates = a à la fois `years` et `dates`
    .remedy = n'en gardez qu'un
no_years_or_dates = il manque `years`
    .remedy = ajoutez-le, ou `dates` pour une saison
season_starts_alone = a `season_starts` sans `each_year`
    .remedy = ajoutez `each_year = true`, ou donnez une seule saison avec `dates`
season_starts_needed = a `dates` et `each_year`, mais ne dit pas où finit une saison
    .remedy = ajoutez `season_starts`, par exemple "07-01" ou "01-01"
each_year_with_tracks = a à la fois `each_year` et `tracks`
    .remedy = donnez un [[survey]] à chaque année, ou faites un tableau d'effort avec `littoral coverage`
no_year_has_effort = il n'y a aucun effort dans ses années
    .remedy = vérifiez `years`
season_without_effort = il n'y a aucun effort pour { $years }
    .remedy = donnez aux lignes d'effort d'une saison l'année de son dernier jour
years_without_counts = ces années ont un effort mais aucun dénombrement, et ont été omises ; si aucun animal n'a été vu, ajoutez des dénombrements nuls : { $years }
seasons_without_effort = ces saisons ont des dénombrements mais pas d'effort, et ont été omises ; une saison prend l'année de son dernier jour : { $years }
year_only_in_season = ne donne qu'une année, et ne peut donc pas être placé dans une saison
    .remedy = donnez sa date, ou utilisez `years` sans `dates` ni `season_starts`
season_cut_in_two = des dénombrements faits juste avant et après le Nouvel An sont dans des relevés différents. S'ils forment une seule saison, indiquez `dates` ou `season_starts`. Vérifiez le début de : { $years }
surveys_overlap = les relevés { $earlier } et { $later } se chevauchent dans `{ $subregion }`, du { $first } au { $last }, et l'estiment donc tous deux d'après les mêmes jours
    .remedy = séparez-les avec `years`, `dates` ou `only`
counts_as_history = { COUNT($counts, "dénombrement", "dénombrements") } hors des années de tout relevé, servant seulement d'historique
counts_in_no_survey = hors des années de tout relevé, rejet de { COUNT($counts, "dénombrement", "dénombrements") }
history_without_pups = aucun petit à naître n'a été ajouté à l'historique de ces années, qui n'a pas de dates : { $years }

## Ready-made abundances
abundance_with_count_keys = a `abundance`, et aussi des clés de dénombrement ou d'effort
    .remedy = ne gardez avec elle que `years`, `each_year`, `only` et `haulout`
no_abundance_in_period = son tableau n'a aucune abondance dans ses années
    .remedy = vérifiez `years` et `only`
rows_used = il utilise { $used } des { $read } lignes de son tableau
region_has_several_years = une région a plusieurs années, et la dernière est dans le total

## Effort
reading_coast = Lecture de la côte
measuring_coverage = Mesure de la couverture
needs_shoreline_and_areas = demande à la fois `shoreline` et `areas`
    .remedy = ajoutez ce qui manque
areas_without_regions = { $layer } : sans champ `region`, chaque sous-région est sa propre région
not_a_time_zone = `{ $name }` n'est pas un fuseau horaire
    .remedy = donnez un nom comme America/Halifax ou UTC, ou un décalage comme -08:00
one_source_of_effort = demande une source d'effort, et une seule
    .remedy = donnez `tracks`, `effort`, `reconstruct = true` ou `abundance` ; avec les seuls dénombrements des échoueries, donnez `effort = "sites"`
effort_needs_coast = demande une côte où mesurer son effort
    .remedy = ajoutez `shoreline` et `areas` sous [geography]
shore_keys_with_sites = a `kind` ou `assigned_seals_per_km`, mais n'a pas de littoral, puisque les échoueries tiennent lieu d'effort
    .remedy = retirez-les
sites_have_no_density = là où les échoueries tiennent lieu d'effort, aucun littoral ne donne de densité ; les échoueries manquées suivent donc leur historique
bad_assigned_density = `{ $subregion }` reçoit une densité de { $density }
    .remedy = donnez zéro ou plus
all_tracks_miss = les tracés ne touchent aucune zone : { $names }
    .remedy = vérifiez que ce sont les bons tracés, et les systèmes de coordonnées des couches
axes_look_swapped = la longitude et la latitude semblent interverties, dans les tracés ou dans les couches
some_tracks_miss = ces tracés ne touchent aucune zone, et n'ajoutent rien : { $names }
no_shore_in_view = aucun tracé ne passe à moins de { $swath_m } m d'un littoral accessible
no_track_in_period = aucun de ses tracés ne date de ses années
    .remedy = vérifiez `years`, et les dates des tracés
fixes_outside_season = { $track } : les positions du { $day } sont hors de la saison { $period }, et en ont été omises

## Sites
taken_as_empty = { COUNT($sites, "échouerie connue était", "échoueries connues étaient") } en vue des tracés mais sans inscription, d'où un dénombrement nul : { $names }
missed_twins = des échoueries tenues pour manquées ont la même position que des échoueries dénombrées. Si elles ont changé de nom ou de sous-région, elles comptent deux fois : donnez à chacune un seul nom et une seule sous-région. À vérifier : { $names }
counted_twins = des échoueries d'un même relevé ont la même position, et leurs dénombrements ont été additionnés. S'il s'agit d'une seule, l'abondance est trop élevée : donnez-lui un seul nom. À vérifier : { $names }
stray_counted_sites = ces échoueries sont à plus de 2 km de leur sous-région, et leurs animaux sont peut-être mal attribués : { $sites }

## Routes
route_keys_without_reconstruct = a `order_like`, `follow` ou `anchors`, qui ne servent qu'à une reconstitution
    .remedy = ajoutez `reconstruct = true`
shoreline_is_not_land = `shoreline` est fait de lignes, mais la reconstitution demande des polygones de terre
    .remedy = nommez-les avec `land`
route_out_of_view = un trajet à { $standoff_m } m du littoral, sur des cellules de { $cell_m } m, ne le verrait pas avec une bande de { $swath_m } m
    .remedy = réduisez la distance au littoral ou la taille des cellules
count_without_position = n'a pas de position, alors que la reconstitution en demande une
    .remedy = donnez `longitude` et `latitude`
site_in_unknown_area = `{ $name }` est une sous-région inconnue : aucune zone ne porte ce nom
stray_route_sites = ces échoueries sont à plus de 2 km de leur sous-région, et les trajets qui y mènent peuvent couvrir du littoral non survolé : { $sites }
flight_to_follow = le vol à suivre
followed_needs_zeros = un trajet qui suit un vol omet le tronçon de chaque échouerie connue sans dénombrement cette année-là. Si les équipes y sont passées sans rien noter, la couverture est trop faible et l'abondance trop forte : donnez-leur un dénombrement de 0
routes_only_at_sites = les trajets reconstitués ne vont que là où il y a des échoueries. Si les équipes ont aussi parcouru du littoral qui n'en avait pas, la couverture est trop faible et l'abondance trop forte, peut-être du double : tracez ce littoral avec `anchors`, ou suivez-en un vol récent avec `follow`
circular_validation = un vol ne peut pas valider un trajet qui l'a suivi ; ceux-ci n'ont donc pas été validés : { $names }
nothing_validated = rien n'a été validé : aucune sous-région n'a des échoueries et des tracés la même année
against_gps = par rapport au GPS, relevés « { $surveys } » ({ $pairs }) : r² { $r_squared }, biais de { $bias_km } km, erreur moyenne de { $error_km } km, soit { $error_share } en proportion couverte
r_squared_undefined = non défini
by_following = en suivant un vol récent
by_following_whole = en gardant tout un vol récent
by_cheapest_paths = par les chemins de moindre coût
rebuilt_error_simulated = aucun tracé GPS ne valide la couverture reconstituée { $way } ; son erreur, un CV médian de { $cv }, est donc celle de vols simulés : reconstituez de la même façon un relevé qui a des tracés, pour la mesurer sur cette côte
rebuilt_error_measured = l'erreur de la couverture reconstituée { $way }, un CV médian de { $cv }, a été estimée sur { COUNT($pairs, "sous-région survolée", "sous-régions survolées") } avec des tracés GPS
rebuilt_doubtful = ces couvertures reconstituées ont un CV de plus de { $cv }, et renseignent peu sur le littoral survolé : { $names }

## Haul-out studies
haulout_forms = donnez `p`, `se` et `rho` ; ou `factor` et `cv` ; ou `p` et `cv` ; ou `tags`
no_haulout = n'a pas de `haulout`
haulout_mixed = `haulout` est incomplet, ou mêle deux formes
study_name_empty = `haulout` a un `name` vide
    .remedy = nommez l'étude, ou retirez la clé
study_named_but_independent = `haulout` a un `name`, qui rend son erreur commune, et aussi `error = "independent"`
    .remedy = n'en gardez qu'un
study_values = p = { $p }, se = { $se } dans le relevé { $period }
study_values_with_rho = p = { $p }, se = { $se }, rho = { $rho } dans le relevé { $period }
study_has_two_values = l'étude d'échouage `{ $name }` reçoit deux valeurs différentes : { $earlier }, et { $later }
    .remedy = donnez une seule valeur à une étude, ou un nom propre à chacune
study_taken_as_shared = les relevés aux mêmes valeurs de `haulout` sont réputés partager une même étude, `{ $name }` ; sinon, donnez un `name` à chacune
studies_nearly_alike = les relevés { $earlier } et { $later } ont presque le même `haulout`, mais leurs études sont tenues pour distinctes ; s'il s'agit de la même, les intervalles sont trop étroits : donnez-leur le même `name`
reading_tags = Lecture des balises
hours_need_time_zone = les `hours` sont locales, mais il n'y a pas de `time_zone`
    .remedy = ajoutez-en un, par exemple "America/Halifax"
other_files_skipped = { $folder } : les fichiers dont le nom ne finit pas par { $ending } ont été ignorés : { $files }
tides_without_range = il y a des marées, mais aucune plage de marée : tous les niveaux ont été gardés
tags_show_no_correlation = les balises ne peuvent pas montrer la corrélation entre les comportements des animaux
    .remedy = utilisez des heures ayant deux animaux ou plus, les uns à terre et les autres non
negative_correlation = les balises donnent une corrélation de { $rho }, prise pour 0
se_from_animals = l'erreur type de la proportion à terre est de { $by_animals }, par rééchantillonnage des animaux ; elle serait de { $by_hours } si les heures étaient indépendantes
se_from_hours = l'erreur type de la proportion échouée est de { $by_hours } si les heures sont indépendantes, mais de { $by_animals } en rééchantillonnant les animaux. La première a servi, et les intervalles sont trop étroits : indiquez `se_from = "animals"`

## Sensitivity and readers
bad_density_change = `density` vaut { $share }
    .remedy = donnez une fraction, par exemple 0.2 pour 20 % en plus ou en moins
density_change_needs_n = un tableau d'abondance n'a pas de `n`, la part sur le littoral couvert
    .remedy = ajoutez-le, ou retirez `density`
haulout_change_needs_own = un relevé avec `abundance` ne dit pas quel `haulout` lui a servi
    .remedy = ajoutez-le au relevé
readers_empty = n'a aucun dénombrement
    .remedy = ajoutez-en
readers_disagree = les dénombrements des deux lecteurs s'écartent de la droite 1:1 (p = { $p }), et aucune estimation n'en est corrigée

## Relevés larges et ponctuels

kinds_twice = figure deux fois dans son année
    .remedy = gardez une ligne par sous-région et par année
kinds_unflown = { $file } : { COUNT($rows, "ligne n'a", "lignes n'ont") } aucun littoral couvert, d'où l'absence de paire
kinds_unpaired = les relevés sans paire ont été écartés : { $gps_only } mesurés seulement par GPS, et { $rebuilt_only } seulement reconstitués
kinds_too_few = les types de relevé ne peuvent être comparés : les tableaux ont en commun { COUNT($pairs, "relevé", "relevés") }, dont larges : { $broad }
    .remedy = donnez-en au moins quatre, des deux types, avec la même année et la même sous-région dans chaque tableau, et des longueurs qui ne sont pas exactement alignées
kinds_finding = À longueur égale selon le GPS, l'écart entre les relevés larges et les autres est de { $difference } km de littoral reconstitué, avec une erreur-type de { $se } (F = { $f } à 1 et { $df } degrés de liberté, p = { $p }).
