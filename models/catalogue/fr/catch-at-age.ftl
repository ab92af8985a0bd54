## Years and ages
cohorts_ages_within = `{ $key }` doit être [premier, dernier], parmi ceux du modèle
cohorts_years_within = `years` doit être [première, dernière], parmi celles du modèle
cohorts_time = `time` doit être une fraction de l'année, de 0 à 1
cohorts_age_count = il faut de 2 à 60 âges, et plus d'années que l'âge le plus jeune
cohorts_none_mature = des poissons doivent être matures chaque année
cohorts_none_fished = des âges doivent être pêchés, et `mean_from_age` doit être l'un de ceux du modèle
cohorts_no_parameter = `{ $name }` n'est pas un paramètre de ce modèle, ou n'est pas un nombre
cohorts_groups_order = `{ $key }` est en désordre, ou hors de l'intervalle de { $first } à { $last }
    .remedy = donnez le début de chaque groupe, en ordre croissant
cohorts_groups_start = `{ $key }` ne commence pas à l'âge { $age }
    .remedy = ajoutez cet âge
## Tables
cohorts_rows_unused = { $file } : { COUNT($rows, "ligne est vide", "lignes sont vides") }, ou hors des années ou des âges utilisés
cohorts_age_twice = figure deux fois dans son année
    .remedy = donnez une seule ligne par année et par âge ; un relevé peut activer `repeats`
cohorts_no_row_in_use = n'a aucune ligne dans les années et les âges utilisés
cohorts_repeats_plus_group = avec `repeats`, les âges au-delà du groupe plus doivent lui être ajoutés dans le tableau
cohorts_age_in_year = l'âge { $age } en { $year }
cohorts_cells_missing = n'a pas de `{ $column }` pour { $cells }
    .remedy = ajoutez-les, ou restreignez `ages` ou `years`
cohorts_cell_outside = `{ $column }` vaut { $number } à l'âge { $age } en { $year }
    .remedy = donnez des poids supérieurs à 0, une mortalité naturelle supérieure à 0 et d'au plus 10, et des maturités et des parts de 0 à 1
cohorts_zero_logits = { $file } : { COUNT($logits, "logit comporte un zéro, et est écarté", "logits comportent un zéro, et sont écartés") }
cohorts_year_twice = figure deux fois
    .remedy = donnez une seule ligne par année ; une série peut activer `sum_rows`
## Landings and predation
cohorts_landings_keys = le `log_sd` et le `multiplier` des débarquements doivent être supérieurs à 0
cohorts_bounds_are_multipliers = `lower` et `upper` sont des multiplicateurs des débarquements, comme 1 et 1,5, et non des quantités
cohorts_bounds_order = la borne inférieure des débarquements dépasse la borne supérieure
    .remedy = corrigez `lower` ou `upper`
cohorts_landings_zero = les débarquements et leur borne inférieure doivent être supérieurs à 0 ; donnez une petite quantité pour une année de fermeture
cohorts_fully_reported = les débarquements n'ont ni `lower` ni `upper`, et ont été tenus pour entièrement déclarés
cohorts_landings_missing = il n'y a pas de débarquements pour { $years } : ils sont estimés, et non supposés nuls
cohorts_consumption_bounds = `bounds` doit croître à partir d'une valeur supérieure à 0, et `log_sd` être supérieur à 0
cohorts_consumption_within = `through_age` et `field_from` doivent être parmi ceux du modèle
cohorts_consumption_zero = la consommation doit être supérieure à 0
## Series and covariates
cohorts_not_centred = [covariates.{ $name }] n'est pas centrée ; les unités de ses séries peuvent donc changer ses pentes, l'AIC et l'avis : mettez `centre = true`
cohorts_shared_averaged = { $file } : une série tient toute l'erreur d'une année pour propre à celle-ci ; ce que ses colonnes `cv_shared` partagent entre les années disparaît donc dans la moyenne
cohorts_series_from_fit = [series.{ $name }] ne prend que les estimations d'un autre ajustement : `log_sd` tient lieu de leur erreur, comme si celle de chaque année lui était propre, et une pente peut donc sembler mieux connue qu'elle ne l'est
cohorts_series_source = n'a pas une source unique
    .remedy = donnez `file`, ou bien `fit` et `quantity`
cohorts_series_zero = la valeur de { $year } ou son erreur n'est pas supérieure à 0
    .remedy = corrigez-la, ou donnez `log_sd` pour les années sans limites
cohorts_series_short = exige des valeurs pour au moins deux années du modèle
cohorts_no_series = il n'y a pas de série `{ $name }`
cohorts_covariate_from = `from` doit suivre la première année d'au moins `over_lag` ans
cohorts_covariate_years = `from` et `over_lag` doivent laisser à la covariable des années du modèle
## Surveys
cohorts_index_zero = l'indice de l'âge { $age } en { $year } est nul
    .remedy = donnez une `detection_limit` supérieure à 0, ou laissez la cellule vide
cohorts_index_empty = n'a aucune estimation
cohorts_offshore = un relevé `offshore` exige une section [inshore]
cohorts_name_shared = un relevé et un indice ne peuvent pas porter le même nom
cohorts_inshore_keys = exige un `log_sd` supérieur à 0, et des `groups`
cohorts_inshore_row = la biomasse doit être supérieure à 0, et le moment au plus de 1
## Tags
cohorts_tag_rates = `loss` et `tagging_mortality` doivent aller de 0 à 10
cohorts_one_release = une expérience a une seule année, et un seul `time` inférieur à 1
cohorts_age_not_fished = est hors des âges pêchés
    .remedy = retirez ces poissons et leurs retours
cohorts_has_no_releases = n'a aucun lâcher
cohorts_before_release = précède le lâcher
cohorts_reporting_rate = `reporting_rate` doit être supérieur à 0, et au plus de 1
cohorts_returns_twice = figure deux fois dans son expérience
    .remedy = donnez une seule ligne pour chacune
cohorts_no_returns = n'a aucune ligne pour l'expérience `{ $name }`
    .remedy = donnez les retours de chaque année, même nuls
## Doubts
cohorts_unseen_ages = { $percent } % de la dernière biomasse reproductrice est d'âge { $youngest } ou plus, qu'aucun relevé par âge ne voit et qui n'est guère pêché : les données ne peuvent donc pas la vérifier
cohorts_fixed_exact = les intervalles et les risques omettent toute erreur sur ce que fixe [fixed] : { $names }
cohorts_tags_exact = les intervalles et les risques omettent toute erreur sur `reporting_rate`, `loss` et `tagging_mortality` des étiquettes, qui fixent le niveau de la mortalité
## Reference points
cohorts_flat_curve = la courbe de recrutement est plate, et rien n'indique à partir de quand les géniteurs sont trop peu nombreux
cohorts_dwindles = à la mortalité naturelle de { $years }, le stock ne peut pas se renouveler
cohorts_often_dwindles = à la mortalité naturelle de { $years }, le stock ne peut pas se renouveler dans { $percent } % des tirages
cohorts_no_peak = le rendement augmente peut-être encore à une mortalité par pêche de { $f }
cohorts_needs_recruits = le RMD exige { $times } fois les recrues du plus grand stock ajusté
cohorts_size_unbounded = l'intervalle de la biomasse au RMD dépasse { $times } fois son estimation
cohorts_msy_withheld = le RMD, les points de référence qui en découlent et les probabilités de les dépasser ne sont pas fournis, car { $why } : donnez `limit_biomass` et `upper_biomass` dans [reference]
cohorts_no_ceiling = les données ne montrent pas où le recrutement plafonne ({ $why }) ; le RMD, les points de référence qui en découlent et les probabilités de les dépasser ne sont donc pas fournis, et une longue projection est douteuse : donnez `limit_biomass` et `upper_biomass` dans [reference]
cohorts_msy_dwindles = le RMD et ses points de référence sont mal connus : dans { $percent } % des tirages, le stock ne peut pas se renouveler, et il est compté au-dessous d'eux
cohorts_msy_peakless = le RMD et ses points de référence sont mal connus : dans { $percent } % des tirages, le rendement augmente encore à une mortalité par pêche de { $f }, ce qui les place si bas que même un petit stock les dépasse
cohorts_msy_vague = le RMD et ses points de référence sont mal connus : l'intervalle de la biomasse au RMD couvre un facteur de { $factor }
## Advice
cohorts_limit_shares = `limit` et `upper` doivent être des parts de la biomasse au RMD, dans cet ordre
cohorts_limit_biomasses = `limit_biomass` et `upper_biomass` doivent être supérieurs à 0, et dans cet ordre
cohorts_advice_years = les années de [reference], et celles du `like` d'une projection, doivent être parmi celles du modèle
cohorts_limit_above_upper = le point de référence limite dépasse le point supérieur : donnez à la fois `limit_biomass` et `upper_biomass`
cohorts_check_unit = `{ $key }` diffère de plus de dix fois de toute biomasse reproductrice ajustée : vérifiez son unité
cohorts_often_short = des prises de { $catch } ne peuvent être capturées chaque année dans { $percent } % des tirages, ni de plus grandes : leurs projections portent sur ce qui peut l'être, que donne `mean_catch_taken`
## Retrospective runs
cohorts_too_many_peels = --retrospective doit être inférieur à la moitié des années du modèle
cohorts_retrospective_runs = Analyses rétrospectives
cohorts_peel_left_out = l'analyse rétrospective jusqu'en { $last_year } est écartée : { $why }
cohorts_no_rho = aucune analyse rétrospective n'a convergé : il n'y a donc pas de rho de Mohn
cohorts_rho = rho de Mohn : ssb { $ssb }, recruits { $recruits }, mean_f { $mean_f }, mean_m { $mean_m }
## Report
cohorts_ssb = Biomasse reproductrice
cohorts_recruits = Recrues
cohorts_mean_f = Mortalité par pêche moyenne
cohorts_mean_m = Mortalité naturelle moyenne
cohorts_f_msy = Mortalité par pêche au RMD, à l'âge le plus pêché
cohorts_ssb_msy = Biomasse reproductrice au RMD
cohorts_msy = Rendement maximal durable (RMD)
cohorts_limit = Point de référence limite
cohorts_upper = Point de référence supérieur
cohorts_ssb_in = Biomasse reproductrice en { $year }
cohorts_share_of_limit = Part du point de référence limite
cohorts_which_is = qui est de { $limit }
cohorts_chance_above_limit = Probabilité d'être au-dessus de la limite
cohorts_limit_exact = La limite est tenue pour exacte
cohorts_limit_interval = L'intervalle à 95 % de la limite est { $ends }
cohorts_msy_years = Le RMD prend la mortalité naturelle, la sélectivité, les poids et la maturité de { $years }.
cohorts_catch = Prises
cohorts_final_ssb = Biomasse reproductrice finale
cohorts_above_limit = Finit au-dessus de la limite
cohorts_above_upper = Au-dessus du point supérieur
cohorts_falls_short = Prises non atteintes
cohorts_first_catch = Les premières prises ont lieu en { $year }. Les poids et la maturité sont ceux de { $like }.
cohorts_normal_approximation = Ces intervalles reposent sur une approximation normale. Sur des stocks simulés, ceux du stock projeté contenaient la vraie valeur environ neuf fois sur dix : ils sont donc un peu trop étroits.
cohorts_rates_like = La sélectivité et la mortalité naturelle partent de leur moyenne sur ces années, et varient selon le modèle ajusté.
cohorts_rates_onward = La sélectivité et la mortalité naturelle partent de la dernière année ajustée, et varient selon le modèle ajusté.
cohorts_catch_of = Prises de { $catch }
cohorts_projections_caption = Biomasse reproductrice projetée pour chaque niveau constant de prises.
cohorts_causes_caption = La mortalité naturelle par cause. Chaque panneau montre ce que sa cause ajoute ou retire aux précédentes.
cohorts_peeled = Sans les dernières années
cohorts_retrospective_caption = Analyses rétrospectives. Le rho de Mohn est l'erreur relative moyenne de leurs dernières années.
cohorts_with_rho = { $title } : rho { $rho }
cohorts_baseline = de base
cohorts_unexplained = inexpliquée
cohorts_predation = prédation
## Sources of data
cohorts_data_landings = débarquements
cohorts_data_catch_at_age = prises selon l'âge
cohorts_data_consumption = consommation
cohorts_data_diet = régime alimentaire
cohorts_data_tag_returns = retours d'étiquettes
cohorts_data_inshore_biomass = biomasse côtière
cohorts_data_inshore_ages = âges côtiers
## Kinds of data and of process
cohorts_first_and_last = donnez deux nombres : le premier et le dernier
cohorts_no_file = ne nomme aucun tableau
    .remedy = indiquez son `file`
cohorts_no_scale = rien ne fixe la taille du stock, car les relevés et les rapports entre les âges s'ajustent à n'importe quelle taille
    .remedy = indiquez `errors = "lognormal"` dans [catch_at_age] pour ajuster les prises en nombre, ou ajoutez [landings]
cohorts_no_survey = il n'y a ni relevé ni indice ; la mortalité par pêche et le stock des dernières années ne reposent donc que sur la forme du modèle
cohorts_name_twice = `{ $name }` désignerait deux choses
    .remedy = renommez le relevé, l'indice ou la série qui y figure
cohorts_tied_across_groups = des âges liés par `tied` sont dans des `groups` différents
    .remedy = ne commencez aucun groupe parmi eux
cohorts_walk_has_no_means = une marche aléatoire n'a pas de moyennes que `groups` puisse partager
    .remedy = n'indiquez dans `groups` que le premier âge pêché, et listez dans `tied` les âges de même taux
cohorts_mean_ages_unfished = `mean_ages` contient des âges qui ne sont pas pêchés
    .remedy = faites-le commencer à un âge pêché
cohorts_no_process_error = a des `sd_groups` sans erreur de processus
    .remedy = indiquez `process_error = true`, ou retirez-les
cohorts_mortality_twice = un `file` donne la mortalité de base ; `allometric` et `shifts` n'ont donc rien à estimer
    .remedy = retirez l'un ou l'autre
cohorts_mortality_exact = la mortalité naturelle est fournie comme donnée ; les intervalles et les risques omettent donc son erreur
cohorts_spawning_twice = `spawning_time` et `before_spawning` disent la même chose
    .remedy = gardez-en un seul
cohorts_spawning_time = `spawning_time` et les parts de `before_spawning` doivent être entre 0 et 1
    .remedy = donnez une fraction de l'année, comme 0.25 pour le 1er avril
cohorts_plus_is_mean = { $file } : l'âge { $age }+ prend la moyenne de ses âges, pondérée par leurs prises
cohorts_plus_takes_youngest = { $file } : l'âge { $age }+ prend les valeurs de l'âge { $age } et non celles des lignes plus âgées, faute de prises selon l'âge pour les pondérer : donnez la moyenne du groupe, sous l'âge `{ $age }+`
cohorts_zero_catches = { COUNT($zeros, "prise selon l'âge est nulle et omise", "prises selon l'âge sont nulles et omises") }
cohorts_many_zero_catches = { $zeros } prises selon l'âge sont nulles et omises, ce qui surestime la pêche à ces âges : commencez le groupe plus à un âge moindre, ou les `groups` pêchés à un âge supérieur
cohorts_age_never_caught = il n'y a aucune prise à l'âge { $age } ; rien n'indique donc son taux de pêche
    .remedy = réduisez `ages`, ou liez-le à un âge voisin par `tied` dans [fishing]
cohorts_few_catch_years = demande des prises pour au moins trois ans
    .remedy = ajoutez-les, ou élargissez `years`
cohorts_last_catch_unknown = il n'y a pas de prises pour { $year } ; la pêche est donc supposée se poursuivre comme avant, et les prises projetées commencent l'année suivante
cohorts_catch_twice = [landings] et les prises en nombre sont tous deux ajustés : si les uns sont tirés des autres, les mêmes données comptent deux fois et les intervalles sont trop étroits
cohorts_multiplier_order = les `multiplier_years` sont en désordre ou se chevauchent
    .remedy = donnez [première, dernière], ou une liste de telles paires en ordre croissant
cohorts_multiplier_no_catch = { $year } figure dans `multiplier_years`, sans prises à multiplier
    .remedy = omettez cette année
cohorts_multiplier_all_years = chaque année de prises a un multiplicateur ; rien ne fixe donc la taille du stock
    .remedy = retirez de `multiplier_years` les années bien déclarées
cohorts_total_zero = un indice doit être supérieur à 0 ; laissez vide une année manquante
cohorts_total_has_no_cv = { $file } n'a ni `cv` ni `se` ; son erreur est donc estimée
cohorts_index_too_short = a trop peu d'années pour en estimer l'erreur
    .remedy = donnez un `cv` pour chacune, sans `extra_sd`
cohorts_sd_at_bound = les données ne distinguent pas ces écarts-types de zéro ; les intervalles n'incluent donc presque rien de leur erreur : { $names } ; liez chacun à d'autres âges, ou donnez-lui une valeur dans [fixed]
cohorts_no_curve = les données ne montrent aucune courbe de recrutement : indiquez `form = "mean"` ou `"random-walk"` dans [recruitment]
cohorts_no_curve_no_msy = dans ce modèle, les recrues ne dépendent pas des reproducteurs ; il n'a donc ni RMD ni points de référence propres : indiquez `limit_biomass` et `upper_biomass` dans [reference]
cohorts_recruits_hold_up = des prises de { $catch } laissent moins de reproducteurs que toute année ajustée dans { $percent } % des tirages, et le modèle maintient les recrues quel que soit leur nombre : les risques de ces prises et de prises plus fortes sont sous-estimés
cohorts_totals_needed = `errors = "multinomial"` et `totals` vont de pair
    .remedy = indiquez les deux ou aucun ; `totals` est un tableau `year, total, cv, sample_size`
cohorts_total_cv = le `cv` d'un total doit être supérieur à 0 et d'au plus 5
    .remedy = donnez-le en fraction, comme 0.2
cohorts_samples_unsized = { $file } n'a pas de ligne pour { $years } ; les âges de ces années ne sont donc pas utilisés
cohorts_no_samples = aucune année n'a à la fois un `sample_size` et des poissons d'au moins deux âges
    .remedy = donnez les tailles d'échantillon, ou placez dans [indices] les totaux sans âges
cohorts_survey_errors = les `errors` d'un relevé sont "lognormal" ou "multinomial", et `of` vaut "numbers" ou "biomass"
    .remedy = choisissez l'une de ces valeurs
cohorts_not_for_samples = `{ $key }` est sans effet avec ces erreurs multinomiales
    .remedy = retirez-le
cohorts_only_for_samples = `{ $key }` concerne les totaux de `errors = "multinomial"`
    .remedy = retirez-le, ou indiquez ces erreurs et leurs `totals`
cohorts_totals_scatter = les totaux de { $source } se dispersent { $times } fois plus que ne l'indiquent leurs CV ; les intervalles sont donc trop étroits : élargissez les CV, indiquez `extra_sd = true` pour un relevé, ou `process_error = true` dans [numbers]
cohorts_ages_scatter = les âges de { $source } se dispersent { $times } fois plus que ne l'indiquent les tailles d'échantillon ; les intervalles sont donc trop étroits : divisez `sample_size` par le carré de ce nombre, ou indiquez `process_error = true` dans [numbers]
cohorts_total_not_positive = le total de { $year } est nul
    .remedy = laissez vide un total manquant, ou donnez une faible quantité
cohorts_catches_missing = il n'y a pas de prises pour { $years } ; elles sont donc estimées, et non tenues pour nulles : inscrivez des zéros pour une année de fermeture
cohorts_closed_years = les prises de { $years } sont toutes nulles ; on suppose donc qu'il n'y a pas eu de pêche : laissez vide une année dont les prises sont inconnues
cohorts_catches_end_early = les prises s'arrêtent à l'âge { $age }, et le modèle à l'âge { $oldest } ; ces dernières prises sont donc censées ne contenir aucun poisson plus âgé
    .remedy = arrêtez `ages` à { $age }, avec `plus_group = true` s'il comprend tous les poissons plus âgés ; ou donnez les prises des âges supérieurs
cohorts_multiplier_no_years = a `one_multiplier` sans années
    .remedy = indiquez `multiplier_years`, ou retirez-le
cohorts_projects_true_catch = d'après leur multiplicateur, les dernières prises valaient { $times } fois les prises déclarées, et les prises projetées sont des prélèvements réels : divisez chacune par ce nombre pour obtenir les prises déclarées correspondantes
cohorts_samples_partial = les échantillons de { $file } n'ont pas de valeur pour certains âges en { $years }, tenus pour non relevés : inscrivez 0 là où aucun n'a été trouvé
cohorts_plus_partial = { $file } : il manque à l'âge { $age }+ certains de ses âges habituels en { $years }, comptés comme nuls : inscrivez 0 si c'est le cas, sinon laissez vide tout l'âge { $age }+ de ces années
cohorts_age_0_immature = les poissons d'âge 0 sont tenus pour immatures, car une courbe tire leur nombre des reproducteurs de la même année : pour les compter, indiquez `form = "mean"` ou `"random-walk"` dans [recruitment]
cohorts_rho_f_bar = rho de Mohn : f_bar { $rho }
