## Keys
trawl_not_a_catchability = `{ $text }` n'est pas une capturabilité avec son erreur
    .remedy = écrivez VALEUR:CV ou VALEUR:CV:DL, comme 0.6:0.2, avec une valeur supérieure à 0, un CV de 0 à 2 et au moins 1 degré de liberté
trawl_needs_catch_unit = une capturabilité donne un poids ou un nombre d'animaux, et l'unité des prises n'est pas indiquée
    .remedy = donnez à { SETTING("--catch-unit", "`catch_unit`") } la valeur kg, g, lb, t ou number
trawl_needs_strata = un relevé au chalut exige la superficie de ses strates
    .remedy = donnez à { SETTING("--strata", "`strata`") } un tableau de `stratum` et `area_km2`, ou des polygones
trawl_no_availability = `availability` se calcule à partir de plongées et ne s'applique pas à un chalut
    .remedy = retirez cette clé, et donnez `catchability` ou `multiplier`
trawl_mixed_units = les relevés au chalut ne sont pas tous en poids, ou tous en nombres, et ne peuvent donc former une seule série
    .remedy = donnez `catch_unit` à chacun, et gardez poids et nombres dans des projets distincts
trawl_bad_spread = { SETTING("--spread", "`spread`") } doit être de 0,2 à 500 mètres
## Catches
trawl_not_an_age = n'est pas un âge
    .remedy = écrivez des années entières, ou le groupe le plus âgé sous la forme 8+, et répartissez entre les âges toute prise dont l'âge n'a pas été lu
trawl_ages_overlap = l'âge { $age } fait aussi partie du groupe { $plus } de la même année
    .remedy = donnez à chaque année un seul groupe des plus âgés, sans âge qui en fasse partie
trawl_age_twice = la colonne `{ $heading }` est du même âge qu'une autre
    .remedy = n'en gardez qu'une
trawl_catch_too_large = dépasse ce qu'un filet peut contenir
trawl_catch_not_read = { $file } : les prises sont celles de chaque âge, et `{ $heading }` n'a pas été lue ; désignez-la comme `catch` dans { SETTING("--columns", "`columns`") } pour l'utiliser à leur place
trawl_catch_unit_differs = la colonne `{ $heading }` indique une autre unité que { SETTING("--catch-unit", "`catch_unit`") }
    .remedy = faites-les concorder
trawl_catch_blank = la prise n'a pas de valeur : le trait était peut-être vide, ou n'a pas été consigné
    .remedy = écrivez 0 si rien n'a été pris, ou retirez le trait si sa prise est inconnue
trawl_unaged = une prise n'a pas d'âge et manquerait à tous les âges
    .remedy = répartissez-la entre les âges
trawl_no_species = une prise n'a pas d'espèce
    .remedy = nommez son espèce sur chaque ligne
trawl_blanks_are_zeros = { $file } : { COUNT($cells, "case vide sous un âge compte", "cases vides sous des âges comptent") } pour une prise nulle, ce qui est faux si l'âge d'une prise n'a pas été lu ; écrivez 0 là où rien n'a été pris
trawl_ages_absent = aucune ligne n'a ces âges ; leur estimation est donc de 0, ce qui est faux s'ils n'ont pas été consignés cette année-là : { $ages }
trawl_own_unit = les estimations sont dans l'unité des prises, et les densités dans cette unité par km² ; indiquez-la avec { SETTING("--catch-unit", "`catch_unit`") } pour obtenir des poids en tonnes
trawl_tonnes = les estimations sont en tonnes, et `mean_density` est dans l'unité des prises par km²
## Swept areas
trawl_no_swept_columns = il n'indique pas la superficie balayée par chaque trait
    .remedy = donnez-lui `swept_km2`, ou `tow_length_m` et `spread_m`, ou nommez vos colonnes avec { SETTING("--columns", "`columns`") }, comme tow_length_m=EN-TÊTE
trawl_no_spread = il donne la longueur des traits, mais pas l'ouverture du filet
    .remedy = ajoutez `spread_m`, nommez votre colonne avec { SETTING("--columns", "`columns`") } comme spread_m=EN-TÊTE, ou donnez une ouverture pour tous les traits avec { SETTING("--spread", "`spread`") }
trawl_spread_needs_lengths = une ouverture a été donnée, mais le tableau a des superficies balayées et aucune longueur de trait
    .remedy = omettez l'ouverture, ou ajoutez `tow_length_m`
trawl_two_spreads = `{ $wings }` et `{ $doors }` pourraient toutes deux être l'ouverture
    .remedy = choisissez-en une avec { SETTING("--columns", "`columns`") }, comme spread={ $wings }
trawl_no_unit = la colonne `{ $heading }` n'indique aucune unité
    .remedy = terminez son en-tête par une unité, ou indiquez-en une avec { SETTING("--columns", "`columns`") }, comme { $name }={ $heading }
trawl_column_overruled = { $file } : { SETTING("--spread", "`spread`") } a servi pour tous les traits, à la place de la colonne `{ $heading }`
trawl_swept_not_read = { $file } : les superficies balayées sont les longueurs multipliées par les ouvertures, et `{ $heading }` n'a pas été lue
trawl_spread_of_differs = { $file } : les ouvertures sont celles de `{ $heading }`, contrairement à ce que dit { SETTING("--spread-of", "`spread_of`") }, qui ne change que le texte du rapport
trawl_impossible_size = est impossible pour un trait dans cette unité
    .remedy = corrigez la valeur, ou indiquez la bonne unité dans l'en-tête, comme `tow_length_km`, `spread_ft` ou `swept_m2`
trawl_sweeps_too_much = le trait a balayé { $km2 } km², ce qu'aucun chalut ne fait
    .remedy = vérifiez sa longueur et son ouverture, ainsi que les unités de leurs en-têtes
trawl_not_swept = { $tow } n'a pas de superficie balayée, car sa longueur, son ouverture ou sa superficie est vide, nulle ou négative
    .remedy = corrigez-le, ou réglez { SETTING("--missing-swept", "`missing_swept`") } à `drop` pour écarter ces traits, ou à `mean` pour leur donner la moyenne de leur année
trawl_none_swept = ni ce trait ni aucun autre de son relevé n'a de superficie balayée
    .remedy = remplissez-les, ou donnez une ouverture pour tous les traits avec { SETTING("--spread", "`spread`") }
trawl_dropped = traits écartés faute de superficie balayée : { $tows }
trawl_given_the_mean = la moyenne de l'année remplace une longueur, une ouverture ou une superficie balayée manquante pour : { $tows }
trawl_large_tows = un trait typique a balayé { $km2 } km², soit plus que la plupart des filets de relevé ; vérifiez les unités des en-têtes
trawl_odd_areas = ces traits ont balayé plus de cinq fois les { $km2 } km² habituels, ou moins du cinquième ; vérifiez-les : { $tows }
trawl_more_than_stratum = les traits de la strate { $name } ont balayé { $swept_km2 } km², mais elle ne compte que { $area_km2 } km²
    .remedy = vérifiez sa superficie, et les unités des en-têtes des deux tableaux
## Tows
trawl_the_tow = le trait
trawl_tow_named = le trait { $label }
trawl_tow_named_at = le trait { $label } ({ $place })
trawl_tow_at = un trait ({ $place })
trawl_repeated = cette ligne répète { $tow }, sans autre âge ni autre espèce
    .remedy = retirez le doublon, ou donnez des noms différents à des traits différents ; si une colonne divise la prise d'un trait, ou si la numérotation reprend à chaque mission, nommez-la dans { SETTING("--columns", "`columns`") } par part=EN-TÊTE ou trip=EN-TÊTE
trawl_rows_disagree = cette ligne donne une autre superficie balayée ou une autre position pour { $tow }
    .remedy = faites concorder ses lignes, ou donnez des noms différents à des traits différents
trawl_ages_out_of_step = les traits n'ont pas de nom, et leurs superficies balayées ou leurs positions ne suivent pas le même ordre pour tous les âges
    .remedy = ajoutez une colonne `tow`, ou nommez la vôtre dans { SETTING("--columns", "`columns`") } par tow=EN-TÊTE
trawl_uneven_ages = les traits n'ont pas de nom, et certains âges ({ $ages }) ont moins de lignes que d'autres ; on ne peut donc pas compter les traits où ils manquaient
    .remedy = ajoutez une colonne `tow`, nommez la vôtre dans { SETTING("--columns", "`columns`") } par tow=EN-TÊTE, ou donnez à chaque trait une ligne par âge
trawl_matched_in_order = { $file } : faute de colonne `tow`, la première ligne de chaque âge d'une strate a été prise pour son premier trait, et ainsi de suite
trawl_needs_tows = les lignes diffèrent par `{ $heading }`, mais rien n'indique lesquelles sont du même trait
    .remedy = ajoutez une colonne `tow`, ou nommez la vôtre dans { SETTING("--columns", "`columns`") } par tow=EN-TÊTE
trawl_classes_as_tows = { $file } : chaque ligne a été prise pour un trait, mais `{ $heading }` laisse croire qu'un trait en a plusieurs ; si c'est le cas, nommez les deux colonnes dans { SETTING("--columns", "`columns`") }, comme tow=EN-TÊTE,part={ $heading }
trawl_subtotal = `{ $value }` dans `{ $heading }` est une somme des autres lignes du trait, et les compterait deux fois
    .remedy = donnez { SETTING("--leave-out", "`leave_out`") } { $heading }={ $value }, une fois que chaque trait a des lignes pour ses parties
trawl_stratum_on_every_row = inscrivez la strate sur chaque ligne d'un trait, ou écartez le trait avec { SETTING("--leave-out", "`leave_out`") }
trawl_areas_reckoned = { $file } : la longueur multipliée par l'ouverture a donné l'aire balayée manquante de { COUNT($tows, "trait", "traits") }
trawl_age_is_a_code = l'âge 99 a été estimé comme un âge, mais c'est souvent un code pour les animaux d'âge inconnu ; si c'est le cas, répartissez cette prise entre les âges
trawl_strata_no_scatter = tous les traits ont donné la même densité dans ces strates, de sorte que leur erreur d'échantillonnage est nulle et que l'intervalle est trop étroit : { $strata }
trawl_ages_no_scatter = les traits de chaque strate ont donné la même densité pour ces âges, de sorte que leur erreur d'échantillonnage est nulle et que l'intervalle est trop étroit : { $ages }
trawl_parts_added = { $file } : la prise de chaque trait a été additionnée sur `{ $heading }`
trawl_label_in_two_strata = le même nom figure dans des strates différentes, et a été pris pour des traits différents : { $tows }
## Strata
trawl_cannot_place = les traits n'ont ni strate ni position
    .remedy = ajoutez `stratum`, ou `longitude` et `latitude`, ou nommez vos colonnes avec { SETTING("--columns", "`columns`") }
trawl_in_no_stratum = { $tow } n'est dans aucune strate
    .remedy = donnez-lui une strate, ou une position si les strates sont des polygones, ou écartez-le avec { SETTING("--leave-out", "`leave_out`") }
trawl_unknown_stratum = { $tow } n'est dans aucune strate, car `{ $name }` ne figure pas dans { $file }
trawl_no_area_that_year = { $file } ne donne aucune superficie à la strate { $name } pour { $year }
    .remedy = ajoutez une ligne pour cette année
trawl_outside = { $tow } n'est dans aucune strate de { $file }, à la longitude { $x } et à la latitude { $y }
    .remedy = vérifiez sa position (l'ouest est négatif), indiquez sa strate dans une colonne `stratum`, ou écartez-le avec { SETTING("--leave-out", "`leave_out`") }
trawl_elsewhere = ces traits sont hors de la strate qu'ils indiquent, et y ont été comptés malgré tout : { $tows }
trawl_ashore = ces traits sont sur la terre ferme, et ont été comptés dans la strate qui les entoure : { $tows }
trawl_one_tow = ces strates n'ont qu'un trait, qui ne donne aucune variance ; chacune emprunte donc la dispersion des autres, avec un CV d'au moins 1 et un seul degré de liberté : { $strata }
trawl_large_tow = { $tow } fait { $share } du total de son relevé ; l'estimation et son intervalle sont donc tous deux incertains ; vérifiez cette prise
## Report
trawl_title = Relevé au chalut
trawl_stratum = Strate
trawl_tows = Traits
trawl_catch = Prise
trawl_age = Âge
trawl_estimate = Estimation
trawl_legend_catch = Trait, selon sa prise par km²
trawl_legend_empty = Trait sans prise
trawl_tows_explained = Les estimations reposent sur { COUNT($tows, "trait", "traits") }, dont { $empty } sans prise. La densité d'un trait est sa prise divisée par la superficie qu'il a balayée, soit { $km2 } km² en moyenne.
trawl_between_wings = L'ouverture du filet est mesurée entre les ailes.
trawl_between_doors = L'ouverture du filet est mesurée entre les panneaux.
trawl_mean_explained = L'estimation d'une strate est sa superficie multipliée par la densité moyenne de ses traits, y compris ceux sans prise, et son erreur provient des écarts entre eux. Les intervalles sont log-normaux, et sont trop étroits si de rares grosses prises ont échappé au relevé.
trawl_finite_explained = Chaque variance est réduite de la part de la strate qui a été balayée.
trawl_lone_explained = Une strate qui n'a qu'un trait emprunte la dispersion des autres.
trawl_unit_explained = Les estimations sont en { $unit }.
trawl_in_own_unit = unités de prise
trawl_in_numbers = nombres
trawl_in_tonnes = tonnes
trawl_index_in = Indice ({ $unit })
trawl_index_explained = Aucune capturabilité n'a été donnée : elles sont donc un indice du stock, et non sa taille.
trawl_ages_explained = Chaque âge est estimé de la même façon, avec 0 pour un trait qui n'en contenait pas. L'estimation de tous les âges provient de la prise totale de chaque trait, puisque les âges sont pris ensemble.
trawl_caption_series = Estimation du relevé pour chaque année, avec son intervalle à 95 %.
trawl_caption_ages = Estimations les plus récentes selon l'âge.
trawl_caption_ages_plus = Estimations les plus récentes selon l'âge. Le dernier âge comprend tous les plus âgés.
