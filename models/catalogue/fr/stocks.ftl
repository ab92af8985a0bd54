## Priors
prior_unknown = clé `{ $name }` inconnue : le modèle n'a pas ce paramètre
prior_not_positive = vaut { $prior }
    .remedy = donnez une valeur supérieure à 0
prior_was_cut = la distribution a priori de `{ $name }` a été tronquée à ses valeurs possibles : { $prior }
prior_missing = `{ $name }` n'a pas de distribution a priori
    .remedy = donnez-lui une distribution, ou un nombre pour le fixer
priors_unused = ces distributions a priori sont celles de parties omises du modèle : { $names }
size_from_priors = il n'y a aucun relevé : la taille du stock repose surtout sur les distributions a priori
## Vital rates
name_not_known = `{ $name }` n'est pas { $kind }
known_condition = une condition connue
known_covariate = une covariable connue
known_rate = un taux connu
named_not_number = `{ $name }` vaut { $value }
    .remedy = donnez un nombre
no_stable_structure = le stock n'a pas de structure stable à ces valeurs, car presque aucun jeune ne survit
    .remedy = essayez une abondance plus faible, ou vérifiez les paramètres
## Rows
year_outside_model = { $year } est hors des années du modèle, de { $first } à { $last }
    .remedy = élargissez `years`, ou retirez la ligne; un relevé peut aussi être nommé dans `leave_out`
not_whole_animals = n'est pas un nombre entier d'animaux
    .remedy = donnez un dénombrement
pools_ages = regroupe des âges que le modèle distingue
    .remedy = donnez chaque âge, ou faites commencer le groupe plus du modèle au plus tard à cet âge
not_whole_years = n'est pas un nombre entier d'années
    .remedy = arrondissez vers le bas
column_has_no_values = `{ $heading }` n'a de valeur dans aucune ligne
    .remedy = vérifiez que c'est la bonne colonne
row_is_copy = { $row } : cette ligne en répète une autre, et les deux ont servi ; copies en tout : { $copies }
region_has_no_rows = n'a aucune ligne pour la région `{ $region }`
    .remedy = choisissez-en une avec `region` ; { $hint }
region_rows_used = { $file } : les lignes de `{ $region }` ont servi
totals_lack_region = il manque une région à certains de ses totaux, qui ne portent donc pas tous sur le même stock
    .remedy = ne gardez que les relevés de toutes les régions, ou choisissez une `region`
## Surveys of abundance
survey_of_year = le relevé de { $year }
survey_not_positive = l'estimation vaut { $estimate }, avec un poids de { $weight }
    .remedy = les deux doivent être supérieurs à 0
survey_all_shared = son propre CV est nul, car toute son erreur est commune à d'autres relevés
    .remedy = ajoutez une distribution a priori pour `extra_survey_sd`
survey_is_exact = le CV vaut { $cv }, mais aucun relevé n'est exact
    .remedy = donnez un CV supérieur à zéro
survey_bad_shared_cv = l'erreur commune `{ $name }` a un CV de { $cv }
    .remedy = donnez une fraction, comme 0.15
survey_sharing_unstated = { $file } : le tableau ne dit pas quelle part de chaque CV est commune. Si une correction a servi à plusieurs relevés, les intervalles sont trop étroits : produisez-le de nouveau, ou déclarez cette part avec `shared`
survey_cv_is_percentage = ressemble à un pourcentage
    .remedy = donnez une fraction, comme 0.15
survey_se_is_cv = ressemble à un CV
    .remedy = intitulez la colonne `cv`, ou donnez-la en animaux
survey_no_uncertainty = n'a pas d'incertitude
    .remedy = donnez `cv` ou `se`
survey_rows_blank = { $file } : { COUNT($rows, "ligne sans estimation ignorée", "lignes sans estimation ignorées") }
surveys_left_out = le modèle écarte les estimations sans animaux ou sans littoral survolé : { $surveys }
survey_is_copy = répète un relevé de { $year } déjà donné
    .remedy = retirez-le, sinon il compterait deux fois
survey_shared_differs = `{ $name }` a deux valeurs différentes : un CV de { $here } ici, et de { $declared } dans `shared`
    .remedy = retirez-la de `shared`, puisque le tableau la porte
## Yearly series
yearly_no_value_code = ressemble à un code de valeur manquante
    .remedy = laissez la cellule vide
yearly_twice = figure deux fois
    .remedy = donnez une ligne par année
yearly_gap = a une lacune : il n'y a pas de valeur pour { $years }
    .remedy = ajoutez ces années, ou réglez `missing_years` à "zero", à "interpolate" ou, après la première année, à "repeat-last"
yearly_filled = { $file } : `missing_years` a comblé { $years }
yearly_unused = { $file } : { COUNT($years, "année est", "années sont") } hors de la période de { $first } à { $last }, et { $years ->
        [one] inutilisée
       *[other] inutilisées
    }
yearly_not_a_year = `{ $text }` n'est pas une année
yearly_starts_late = aucune valeur n'est donnée pour { $year }
    .remedy = faites commencer plus tôt la table des années
## Years
model_years = le modèle va de { $first } à { $last }
    .remedy = donnez de 2 à { $most } années
