## Age classes
stages_class_count = il faut de 2 à 100 classes d'âge
stages_first_class = la première classe d'âge doit être celle des seuls veaux : de 0 à 0
stages_class_ends = une classe d'âge ne doit finir ni avant son début, ni après 300
stages_classes_gap = les classes d'âge { $first } et { $second } laissent un vide
stages_classes_overlap = les classes d'âge { $first } et { $second } se chevauchent
stages_join_classes = faites commencer chacune à l'âge qui suit la fin de la précédente
stages_middle = chaque `middle` doit être supérieur à 0, et dans sa classe
stages_fertility = chaque classe adulte doit avoir une `fertility`, et aucune classe juvénile ne peut en avoir
stages_class_share = une proportion de { $share } est hors de l'intervalle de 0 à 1
    .remedy = corrigez `harvest`, `fertility`, `grey`, `female_share` ou `newborn_years`
stages_abundance_unit = `abundance_unit` doit être supérieur à 0, et `log_hazard_offset` être un nombre
## Inputs
stages_hunt_years = `hunt_from` et `hunt_through` vont ensemble, dans l'ordre
stages_xi_onset = `xi` et `onset` doivent être des nombres
stages_calf_release = la proportion `calf_release` est hors de l'intervalle de 0 à 1
stages_constraint = chaque nombre d'une contrainte doit être supérieur à 0
stages_rise_ratio_year = `rise_ratio` exige que `modern_from` soit l'une des années du modèle
stages_covariate_constant = la covariable `{ $name }` ne varie pas dans les années qui servent à la réduire
    .remedy = donnez au moins deux valeurs différentes
stages_covariate_sd = le `sd` d'une covariable doit être supérieur à 0
## Surveys
stages_repeats_disagree = les relevés `{ $kind }` répétés divergent au-delà de leurs erreurs déclarées, surtout en { $year } : leur dispersion est { $times } fois plus grande, et les intervalles sont donc trop étroits. Vérifiez-les, ou donnez à `extra_survey_sd` une loi a priori comme "half-normal(0.3)"
stages_shared_cv = le CV d'une erreur commune doit être de 0 ou plus
stages_known_standard_error = l'erreur type de chaque relevé est tenue pour connue, et non son CV, ce qui donne le plus de poids aux relevés les plus bas
stages_surveys_pooled = { $given } relevés `{ $kind }` ont été regroupés en { COUNT($fitted, "estimation", "estimations") }
## Samples
stages_nothing_to_leave_out = { $file } : il n'y a aucune ligne de { $year } à écarter
stages_rows_left_out = { $file } : { COUNT($rows, "ligne a été écartée", "lignes ont été écartées") }, comme demandé
stages_more_than_all = donne plus de { $some } que de { $of } ({ $count })
    .remedy = corrigez l'un des deux
stages_more_than_examined = donne plus de décès par dystocie que de nécropsies ({ $count })
    .remedy = corrigez l'un des deux
stages_share_outside = est une proportion hors de l'intervalle de 0 à 1, ou à l'une de ses bornes
    .remedy = donnez une fraction, comme 0,3
stages_count_misnamed = n'a pas de colonne `count`, mais `{ $heading }` en est peut-être une
    .remedy = associez-la par `columns = {"{"} count = "{ $heading }" {"}"}`, ou renommez-la si chaque ligne est une carcasse
stages_other_sex = n'est pas le `{ $sex }` de la clé `sex`
    .remedy = retirez la clé
stages_oldest_young = une classe juvénile doit finir à `oldest_young_age`
stages_precision = `precision` doit être supérieure à 0
stages_period_order = `last_year` précède `first_year`
stages_sex = `sex` doit être "female" ou "male"
stages_beyond_oldest = dépasse la classe la plus âgée
    .remedy = laissez cette classe ouverte, sans `to`
stages_single_carcasses = { $file } : sans `count`, chacune de ses { $rows } lignes a été prise pour une carcasse
stages_unknown_carcasses = { $file } : { $count } carcasses d'âge ou de sexe inconnu ne sont pas utilisées{ $codes }
stages_unknown_sexes =  ; le sexe { $sexes } a été pris pour inconnu
stages_catch_outside_hunt = a des prises en { $year }, hors de la période de chasse
    .remedy = changez `hunt_from` ou `hunt_through`
stages_year_twice = figure deux fois
    .remedy = donnez une seule ligne par année
## The model
stages_rise_ratio_off = `rise_ratio` exige que `theta` et `alpha` soient différents de 0
stages_no_surveys = il n'y a aucun relevé : la taille du stock repose surtout sur les distributions a priori
stages_capacity_fixed = la capacité de charge historique ne fait que répéter la valeur fixée de `n_initial`, dont l'erreur manque à l'intervalle de chaque capacité et de chaque niveau
stages_dies_out = aucun tirage a priori ne survit : le dernier essayé s'éteint en { $year }
    .remedy = vérifiez les prises, ou permettez un `n_initial` plus grand
## Projections
stages_years_runs = `years` doit aller de 1 à 500, et `runs` de 1 à 200 000
stages_generation = `generation_years` doit aller de 1 à `years`
stages_start = `start` doit être supérieur à 0
stages_trend = `trend` doit être de zéro ou plus
stages_quasi_extinction = `quasi_extinction` doit être de zéro ou plus
stages_past_years = les années passées doivent être parmi celles du modèle, à partir de `modern_from`
stages_factor = un facteur doit être de 0 ou plus, et celui de `conception` au plus de 1
stages_catch = `catch` doit être de 0 ou plus
stages_in_scenario = scénario `{ $name }`
stages_no_stable_start = à certaines valeurs des paramètres, le stock n'a pas de stades stables d'où partir, car presque aucun jeune ne survit à `n_initial`
    .remedy = abaissez `n_initial`, ou resserrez la distribution a priori de `phi`
stages_nothing_to_resample = sans ajustement, il n'y a aucun effet annuel à rééchantillonner
stages_other_outlook = la capacité est celle d'autres perspectives
stages_projection_overflow = une projection est sortie du domaine des nombres : un paramètre ou un facteur est donc extrême
stages_catches_not_given = le stock ajusté ne fournit que { $taken } des { $recorded } animaux pris en { $years }. Vérifiez ces prises, ou permettez un stock ou un `sigma_h` plus grand
## Carrying capacity
stages_never_replaced = le stock ne peut se renouveler, quelle que soit sa taille
stages_never_crowded = la densité n'arrête jamais la croissance du stock
stages_capacity_withheld = la capacité de charge ({ $name }) n'est pas donnée, ni aucun niveau ou probabilité qui en dépend : dans { $percent } % des tirages, { $why }
stages_capacity_missing = la capacité de charge ({ $name }) manque dans { $percent } % des tirages, comptés sous tout niveau qui en dépend : dans ceux-ci, { $why }
stages_capacity_vague = la capacité de charge ({ $name }) est à peine connue : son intervalle à 95 % va de { $low } à { $high }
