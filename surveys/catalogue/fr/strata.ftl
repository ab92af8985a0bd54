## Measures and sources of error
measure_animals = Animaux
measure_pups = Petits
measure_tonnes = Tonnes
measure_index = Indice
source_encounter = écarts entre transects
source_detection = détection
source_group_size = taille des groupes
source_tows = écarts entre traits
source_readers = erreurs de lecture des photos
strata_mixed_measures = les relevés estiment des choses différentes, comme les petits et tous les animaux, qui ne peuvent être ni additionnées ni réunies dans une tendance
    .remedy = donnez à chaque type son propre projet, et nommez les deux dans un fichier de modèle
## Keys
strata_unknown_word = `{ $word }` ne fait pas partie des choix
strata_not_a_length_unit = `{ $word }` n'est pas une unité de longueur
    .remedy = écrivez km, m, cm, nmi, mi, ft ou yd
strata_not_an_area_unit = `{ $word }` n'est pas une unité de superficie
    .remedy = écrivez km2, m2, nmi2, mi2, ha ou acres
strata_not_three_units = `{ $text }` ne donne pas trois unités
    .remedy = donnez celles de la distance, de l'effort et de la superficie, comme m,km,km2
strata_unknown_role = un en-tête est donné pour `{ $name }`, qui n'est pas une colonne de cette méthode
strata_heading_nowhere = `{ $name }` aurait l'en-tête `{ $heading }`, mais aucun tableau du relevé n'a cet en-tête
strata_not_a_rule = `{ $rule }` ne dit pas quelles lignes écarter
    .remedy = écrivez EN-TÊTE=VALEUR, comme commentaire=retirer
strata_year_and_years = il y a à la fois `year` et `years`
    .remedy = gardez-en un
strata_bad_year = `year` n'est pas une année de quatre chiffres
strata_land_needs_polygons = { SETTING("--land et --stratum-field", "`land` et `stratum_field`") } exigent des strates en polygones
    .remedy = donnez une couche à { SETTING("--strata", "`strata`") }, ou omettez-les
## Tables
strata_two_measures = plusieurs colonnes pourraient être `{ $name }` : { $headings }
    .remedy = choisissez-en une avec { SETTING("--columns", "`columns`") }, comme { $name }=EN-TÊTE
strata_unit_differs = la colonne `{ $heading }` indique une autre unité que celle qui a été donnée
    .remedy = accordez { SETTING("--units", "`units`") } avec l'en-tête
strata_rule_unused = { $file } : aucune ligne n'a { $rule }; aucune n'a donc été écartée pour cela
strata_rows_left_out = { $file } : { COUNT($rows, "ligne écartée", "lignes écartées") } avec { $rule }, comme demandé
strata_no_row_left = toutes les lignes ont été écartées
    .remedy = vérifiez { SETTING("--leave-out", "`leave_out`") }
strata_species_pooled = { $file } : plusieurs espèces ont été comptées comme une seule ({ $names }); choisissez-en une avec { SETTING("--species", "`species`") }
strata_species_absent = aucune ligne n'est de l'espèce `{ $name }`
strata_species_kept = { $file } : seule l'espèce { $name } a été comptée
strata_only_other_years = il ne contient que d'autres années que celles du relevé : { $years }
    .remedy = corrigez { SETTING("--years", "`year` ou `years`") }
strata_no_year_column = il ne donne pas d'années, qui ne peuvent donc pas être séparées
    .remedy = ajoutez une colonne `year`, ou omettez { SETTING("--each-year", "`each_year`") }
strata_other_years = { $file } : les autres années ont été écartées, soit { $years }
strata_years_pooled = { $file } : les années { $years } ont été prises pour un seul relevé, ce qui n'est juste que si l'effort est celui de toutes ces années; { SETTING("--each-year", "`each_year = true`") } les sépare
strata_area_impossible = la strate { $name } a { $area_km2 } km², soit plus que toutes les mers
    .remedy = indiquez l'unité de sa superficie, par un en-tête comme `area_m2` ou `area_ha`
strata_areas_in_km2 = { $file } : les superficies sont supposées en km²; un en-tête comme `area_ha` indique une autre unité
strata_two_areas = n'est pas la superficie de la strate { $name } sur une ligne précédente
    .remedy = donnez une seule superficie à une strate, ou ajoutez une colonne `year` si elle change
strata_not_mapped = { $file } : la carte omet { COUNT($rows, "ligne", "lignes") } dont la position n'a pas pu être lue
strata_unsurveyed = sans relevé, donc hors du total : { $strata }
strata_nothing_seen = rien n'y a été trouvé; l'estimation y est donc de 0 et sans erreur, bien qu'il puisse s'y trouver des animaux : { $strata }
## Multipliers
strata_not_a_multiplier = `{ $text }` n'est pas un multiplicateur
    .remedy = écrivez NOM=VALEUR:CV ou NOM=VALEUR:CV:DL, comme disponibilité=0.5:0.1, avec une valeur positive, un CV de 0 à 2 et au moins 1 degré de liberté
strata_multiplier_twice = la correction `{ $name }` est donnée deux fois, et diviserait deux fois
    .remedy = gardez-en une, ou donnez-leur des noms différents
strata_multiplier_exact = la correction `{ $name }` n'a pas d'erreur; les intervalles sont donc trop étroits, sauf si elle est connue exactement
strata_multiplier_lowers = la correction `{ $name }` divise par { $value }, et réduit donc l'estimation; si c'est un facteur qui multiplie, donnez son inverse
strata_multiplier_varies = la correction `{ $name }` a plusieurs valeurs ({ $values }), mais son erreur est supposée la même dans tous les relevés; si elles viennent d'études distinctes, donnez à chacune son propre nom
availability_not_a_time = `{ $text }` n'est pas une durée moyenne avec son erreur
    .remedy = écrivez SECONDES:CV ou SECONDES:CV:DL, comme 45:0.1
availability_bad_view = le temps d'observation doit aller de 0 à 3 600 secondes
availability_forms = la disponibilité exige soit un tableau d'animaux, soit les deux durées moyennes
    .remedy = donnez { SETTING("--availability, ou à la fois --surface-time et --dive-time", "`file`, ou à la fois `surface_time` et `dive_time`") }
availability_none = les animaux ne sont presque jamais visibles; aucune abondance ne peut donc être donnée
    .remedy = vérifiez les durées, et la profondeur jusqu'à laquelle ils sont visibles
availability_found = { $name } vaut { $value } (CV { $cv })
availability_over_one = la disponibilité de McLaren dépasse 1, car le temps d'observation est plus long qu'une plongée
    .remedy = utilisez le modèle de Laake, qui est celui par défaut
availability_view_needs_times = un temps d'observation ne sert qu'avec les durées en surface et en plongée
    .remedy = donnez les colonnes `surface_s` et `dive_s`, ou omettez { SETTING("--in-view", "`in_view`") }
availability_negative_depth = est au-dessus de la surface
    .remedy = écrivez les profondeurs en nombres positifs
availability_not_a_share = dépasse 1
    .remedy = écrivez une proportion de 0 à 1, et non un pourcentage
availability_columns = il ne contient rien qui donne une disponibilité
    .remedy = donnez-lui `surface_s` et `dive_s`, ou `share`, ou `depth_m` avec { SETTING("--visible-depth", "`visible_depth`") }
availability_blanks = { $file } : { COUNT($blanks, "valeur vide écartée", "valeurs vides écartées") }
availability_one_animal = l'erreur d'une disponibilité exige au moins deux animaux
    .remedy = ajoutez des animaux, ou donnez-la comme multiplicateur, avec un CV d'une autre source
## Regions
strata_needs_year = le relevé n'a pas d'année
    .remedy = ajoutez `year = 2024`, ou une colonne `year`
strata_needs_areas = le relevé ne donne qu'une densité ou une fonction de détection, et un projet exige une abondance
    .remedy = donnez leur effort à ses transects, et leur superficie à ses strates
strata_region_and_regions = il y a à la fois `region` et `regions`
    .remedy = gardez-en un
strata_in_two_regions = la strate { $name } figure deux fois dans `regions`
strata_not_a_stratum = `regions` nomme { $name }, qui n'est pas une strate de ce relevé
strata_in_no_region = la strate { $name } n'est dans aucune des `regions`
    .remedy = ajoutez-la à l'une d'elles
strata_area_changes = la superficie couverte dans { $region } va de { $least } à { $most } km²; un changement de son estimation peut donc n'être qu'un changement de superficie
strata_regions_carried = le stock comprend des régions absentes du dernier relevé : { $regions }; si des strates ont été renommées ou redessinées, leurs animaux sont comptés deux fois, et il faut les regrouper avec `region` ou `regions`
## Report
strata_heading_estimates = Estimations
strata_heading_steps = Comment elles ont été obtenues
strata_heading_map = Parcours du relevé
strata_heading_of = { $title }, { $period }
strata_no_map = Une carte exige des strates en polygones, ou une longitude et une latitude sur chaque ligne.
strata_earlier_not_shown = Les relevés antérieurs ne figurent pas ici. Les tableaux enregistrés avec ce rapport les contiennent tous.
strata_caption_map = Parcours du relevé. Plus un cercle est grand, plus on y a trouvé d'animaux.
strata_caption_map_of = Parcours du relevé en { $period }. Plus un cercle est grand, plus on y a trouvé d'animaux.
strata_legend_shore = Rivage
strata_legend_stratum = Limite d'une strate
strata_legend_line = Transect
strata_multipliers_explained = Chaque estimation est divisée par chacune de ces valeurs. Toutes les strates en partagent les erreurs, qu'un plus grand effort ne réduit donc pas.
strata_correction = Correction
strata_divides_by = Divise par
strata_cv = CV
strata_df = Degrés de liberté
strata_year = Année
strata_total = Total
strata_area_km2 = Superficie (km²)
strata_interval = Intervalle à 95 %
