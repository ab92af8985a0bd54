## Inputs
ages_oldest_age = `oldest_age` doit être de 2 à 150
ages_out_of_order = `first_breeding_age`, `full_breeding_age` et `oldest_age` doivent être en ordre croissant, à partir de 1
ages_prime_age = `prime_age` ne doit pas dépasser `oldest_age`
ages_birth_shares = `female_share` et `newborn_survival` doivent être supérieurs à 0, et d'au plus 1
ages_units = `abundance_unit` doit être supérieur à 0, et `log_hazard_offset` un nombre
ages_kill_implausible = les { $killed } { $group } tués en { $year } dépassent tout stock plausible, soit au plus { $limit }
    .remedy = vérifiez les prélèvements, leurs unités et les proportions récupérées
ages_young = jeunes
ages_older = animaux plus âgés
ages_herds_without_share = un seul troupeau peut être sans `share`
ages_ice_range = avec des troupeaux, `ice_log_hazard_range` doit être supérieur à 0
ages_herd_names = chaque troupeau doit avoir son propre nom
ages_herd_shares = les parts des troupeaux en { $year } ne forment pas un tout
    .remedy = donnez des parts de 0 à 1 dont la somme est 1
ages_largest_cv = `largest_survey_cv` doit être supérieur à 0
ages_give_larger_cv = donnez-lui un `cv` plus grand que ses parts communes
ages_cv_cut = { $survey } : son CV de { $cv } a été ramené à { $largest }
ages_known_se = l'erreur-type de chaque relevé est tenue pour connue, ce qui donne plus de poids à ceux dont le résultat est bas ; avec `survey_variance = "cv"` dans [options], des CV égaux ont le même poids
## Samples
ages_outside_range = est hors de la plage des âges, de { $youngest } à { $oldest }
    .remedy = regroupez les animaux plus âgés avec le dernier âge et retirez les plus jeunes, ou changez les âges du modèle
ages_too_many_pregnant = donne plus de femelles gestantes que les { $examined } examinées
    .remedy = corrigez l'un des deux nombres
ages_no_females = { $file } : { COUNT($rows, "ligne sans femelles ignorée", "lignes sans femelles ignorées") }
ages_bad_youngest = le plus jeune âge utilisé est { $youngest }
    .remedy = donnez-en un de 1 à { $most }
ages_twice_in_year = figure deux fois dans son année
    .remedy = donnez une ligne par année et par âge
ages_too_young = { $file } : { $animals } animaux de moins de { $youngest } ans ne sont pas utilisés
ages_twice = figure deux fois
    .remedy = donnez une ligne par âge
ages_no_share = n'a pas de part pour l'âge { $age }
    .remedy = donnez à chaque âge une part supérieure à 0
## Removals
ages_bad_share = une part de { $year } vaut { $share }
    .remedy = donnez-en une de 0 à 1
ages_unsplit_catch = `all_ages` et `young_share` vont ensemble
ages_source_empty = une source doit avoir `young`, `older` ou `all_ages`
ages_source_columns = `young`, `older` et `all_ages` doivent nommer des colonnes différentes
ages_none_recovered = une proportion récupérée doit être supérieure à 0
ages_removals_cv = le `cv` des prélèvements doit être supérieur à 0, et d'au plus 1
ages_source = source `{ $name }`
ages_backfilled = { $file } : la moyenne de ses { $count } premières années tient lieu de { $years }
## Futures
ages_covariate_unobserved = une covariable n'a aucune valeur de { $first } à { $last }
    .remedy = choisissez des années observées
ages_limits_reversed = les limites doivent être [minimum, maximum]
ages_herd_precision = `herd_precision` doit valoir 1 ou plus
ages_nothing_to_resample = pour rééchantillonner les années, la période doit en compter une où figurent toutes les covariables
ages_start_at_mean = `start_at_mean` omet des projections l'erreur sur l'abondance
ages_few_years = le climat ou la glace projetés reposent sur moins de { $years } années observées, et les risques peuvent donc être sous-estimés
ages_runs_of_years = les bonnes et les mauvaises années de climat ou de glace sont venues en séries, mais les projections tirent chaque année indépendamment, et les risques peuvent donc être sous-estimés
ages_capacity_no_crowding = la capacité de charge n'est pas donnée, car le modèle n'a pas de densité-dépendance
ages_capacity_unsettled = la capacité de charge n'est pas donnée, car le stock croît ou décroît encore après 50 ans sans chasse
ages_capacity_vague = la capacité de charge n'est pas donnée, car les données ne la fixent pas à un facteur dix près
