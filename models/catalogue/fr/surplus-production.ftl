## The model
surplus_catch_count = il y a { $catches } valeurs de prises
    .remedy = donnez-en une pour chaque année après la première
surplus_bad_catch = les prises de { $year } valent { $catch }
    .remedy = donnez zéro ou plus
surplus_process_prior = l'erreur de processus demande exactement une distribution a priori
    .remedy = donnez `process_sd`, ou `process_precision`, qui est l'inverse de son carré
surplus_none_lost = `struck_and_lost` n'a pas de distribution a priori : tout animal tué est supposé débarqué
surplus_wide_prior = `{ $name }` n'a pas de distribution a priori, et a reçu une lognormale de médiane { $median } et d'écart-type du log 1
surplus_dies_out = aucun tirage a priori ne survit aux prises : le dernier essayé s'éteint en { $year }
    .remedy = vérifiez les prises et leurs unités, ou permettez un `n_initial`, un `k` ou un `r_max` plus grand
surplus_bad_populations = les populations manquent, portent le même nom, ou finissent en des années différentes
    .remedy = donnez-en une ou plusieurs qui finissent ensemble
## Keys
surplus_bad_risk = `risk` doit être entre 0 et 1
surplus_no_surveys = il n'y a aucun relevé : les résultats ne viennent que des distributions a priori
surplus_part_surveys = le modèle n'a que les { $whole } relevés sur { $all } qui couvrent toutes les régions
surplus_unknown_region = le modèle n'a pas de région `{ $name }`
surplus_region_in_year = { $region } en { $year }
surplus_nothing_to_fit = il n'y a aucun relevé à ajuster
    .remedy = vérifiez `by` et `only`
## Advice
surplus_catch_not_shared = chaque niveau de prises projeté est prélevé en entier dans chacune des { $regions } régions, et non réparti entre elles
surplus_emptied = le stock disparaît au plus tard en { $year } dans { $percent } % des tirages, qui n'auraient pas pu fournir les prises déclarées
surplus_limit_cut = les prises au risque accepté ont été ramenées au maximum que permettent d'ordinaire les animaux présents
## The report
surplus_model_advice = Avis tiré du modèle
surplus_landed_after_losses = { $landed } débarqués, hors animaux abattus et perdus
surplus_landed_at_risk = Prises débarquées au risque de { $risk }
surplus_of_decline = d'un déclin en { $years } ans
surplus_stock = Stock
surplus_sum = Somme de ces régions
surplus_model_pbr = PBP selon le modèle
surplus_survey_pbr = PBP selon les relevés
surplus_landed_pbr = PBP en prises débarquées
surplus_catch_at_risk = Prises au risque de { $risk }
surplus_limits_explained = La population minimale est le 20e centile de la distribution a posteriori. Le risque d'un niveau de prises débarquées est la probabilité que le stock soit plus petit après { $years } ans. Un tiret indique que le risque est plus élevé même sans prises.
surplus_intervals = Leurs intervalles à 95 %
surplus_risk_caption = Le risque d'un déclin en { $years } ans, selon les prises débarquées.
surplus_risk = Risque
surplus_accepted_risk = Risque accepté
surplus_projected_catches = Prises projetées
surplus_scenario = { $name } : { $catch } débarqués
surplus_projections_caption = Abondance projetée pour chaque niveau constant de prises débarquées.
surplus_fitted = Abondance ajustée
surplus_trajectory_caption = Abondance selon le modèle de production excédentaire, avec les relevés.
surplus_surveys = relevés
surplus_surveys_of = relevés { $region }
