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
