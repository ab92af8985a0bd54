## Years and ages
cohorts_ages_within = `ages` doit être [premier, dernier], parmi ceux du modèle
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
    .remedy = donnez des poids supérieurs à 0, et des maturités de 0 à 1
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
    .remedy = donnez `table`, ou bien `fit` et `quantity`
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
