## Priors
prior_fixed = fixé à { $value }
prior_flat = plate
prior_uniform = uniforme de { $low } à { $high }
prior_normal = normale, moyenne { $a }, écart-type { $b }
prior_lognormal = lognormale, moyenne du log { $a }, écart-type du log { $b }
prior_beta = bêta, formes { $a } et { $b }
prior_gamma = gamma, forme { $a }, taux { $b }
prior_cauchy = Cauchy, position { $a }, échelle { $b }
prior_above = { $prior }, au-dessus de { $low }
prior_below = { $prior }, au-dessous de { $high }
prior_malformed = la distribution a priori `{ $text }` est mal écrite
    .remedy = écrivez un nombre, ou une distribution telle que normal(0, 1)
write_uniform = écrivez uniform(minimum, maximum), le minimum en premier
write_prior = écrivez { $name }({ $numbers }), avec toute dispersion, toute forme et tout taux au-dessus de 0
write_bounds = écrivez ses bornes à la suite, comme [0, 10], ou [0, ] pour un seul côté
mean_and_sd = moyenne, écart-type
sd = écart-type
log_mean_and_sd = moyenne du log, écart-type du log
two_shapes = première forme, seconde forme
shape_and_rate = forme, taux
rate = taux
location_and_scale = position, échelle
scale = échelle
prior_without_weight = la distribution a priori ({ $prior }) n'a aucun poids de { $low } à { $high }
    .remedy = déplacez-la dans cette plage
no_solution = aucun `{ $name }` permis par sa distribution a priori ne respecte les contraintes
    .remedy = comparez-leur les autres distributions a priori
## Sampling
sampling = Échantillonnage
bad_chains = `chains` doit être de 1 à 256
bad_draws = `draws` doit être de 20 ou plus
bad_warmup = `warmup` ne doit pas dépasser 1 000 000
too_many_values = chaînes × tirages × quantités ne doit pas dépasser 500 millions
bad_target_accept = `target_accept` doit être entre 0 et 1
bad_max_depth = `max_depth` doit être de 1 à 15
bad_step_size = `step_size` doit être au-dessus de 0
nothing_to_fit = tous les paramètres sont fixés : il n'y a rien à ajuster
    .remedy = donnez une distribution a priori à au moins l'un d'eux
no_start = aucune valeur de départ ne rend les données possibles
    .remedy = comparez les distributions a priori aux données
not_finite = la densité n'est pas finie
sampler_stopped = l'échantillonneur s'est arrêté : { $cause }
    .remedy = comparez les distributions a priori aux données, ou essayez une autre graine
foreign_draws = les tirages sont incomplets, ou viennent d'un autre modèle
    .remedy = ajustez le modèle de nouveau
## Verdicts
converged = convergé
doubtful = douteux
failed = échoué
fit_converged = l'ajustement a convergé
fit_doubtful = l'ajustement est utilisable avec prudence
fit_failed = l'ajustement a ÉCHOUÉ
convergence = { $opening } : plus grand R-chapeau { $rhat } ({ $rhat_of }), plus petite taille effective d'échantillon (TEE) { $ess } ({ $ess_of }), { $divergent } tirages divergents sur { $draws }
take_smaller_steps = { $convergence } ; haussez `target_accept` pour des pas plus courts, ou faites plus de tirages
take_more_draws = { $convergence } ; faites plus de tirages et un plus long rodage
further_than_expected = { $source } : ces données sont plus loin de l'ajustement que le modèle ne le prévoit (p prédictif = { $p })
closer_than_expected = { $source } : ces données sont plus près de l'ajustement que le modèle ne le prévoit (p prédictif = { $p })
## The Laplace approximation
fitting = Ajustement
standard_errors = Erreurs types
free_one = libérez-en au moins un
definite = { $opening } : plus grand gradient { $slope } ({ $name }), hessienne définie positive
not_definite = { $opening } : plus grand gradient { $slope } ({ $name }), hessienne non définie positive
unidentified = { $verdict } ; les données ne permettent pas d'identifier { $names }
too_many_effects = les effets aléatoires sont trop nombreux, et trop étroitement liés
    .remedy = prenez moins d'années ou d'âges
no_mode = les effets aléatoires n'ont pas de mode à ces valeurs des paramètres
    .remedy = essayez d'autres valeurs de départ, ou moins d'effets
no_standard_errors = l'ajustement n'a pas d'erreurs types pour faire des tirages
    .remedy = fixez ou retirez ce que les données ne permettent pas d'identifier
## Given values
not_estimated = `{ $name }` n'est pas un paramètre estimé
outside_prior = `{ $name }` vaut { $value }, hors de sa distribution a priori
give_between = donnez une valeur entre { $low } et { $high }
no_value = il n'y a pas de valeur pour { $names }
    .remedy = donnez chacune dans [values], ou fixez-la dans [priors]
