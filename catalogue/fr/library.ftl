projecting = Projection
writing_report = Rédaction du rapport
no_model = ne nomme aucun modèle
    .remedy = ajoutez une ligne telle que model = "surplus-production", ou une section [model] à un projet de relevé
is_a_model_file = est un fichier de modèle, sans dénombrements à corriger
    .remedy = utilisez `fit` ou `run`
fit_reused = l'ajustement enregistré dans { $path } a été réutilisé
fit_not_reused = { $path } a d'autres données ou réglages : le modèle a été réajusté
refits_need_laplace = --retrospective et --restarts ne valent que pour un modèle catch-at-age
abundance_not_positive = --abundance doit dépasser 0
nothing_to_compare = il n'y a aucun modèle à comparer
    .remedy = donnez-en au moins un
names_shared = deux des fichiers ont le même nom, et leurs ajustements enregistrés l'auraient aussi
    .remedy = renommez-en un
step = étape { $step }
interval_not_a_share = --interval doit être entre 0 et 1
lacks_a_slope = n'a pas de pentes parmi lesquelles choisir
    .remedy = nommez des paramètres estimés avec --among
no_weight_column = il n'y a pas de colonne `weight`, et toutes les années comptent donc autant ; le series.csv d'un projet a pour poids les parts couvertes
no_shared_column = il n'y a pas de colonne `cv_shared[NAME]` : aucune erreur n'est tenue pour commune à plusieurs relevés
would_overwrite = est un intrant ou un dossier, qu'un résultat écraserait
    .remedy = choisissez un autre dossier --out
not_written = écriture impossible : { $cause }
    .remedy = vérifiez ses droits d'accès et l'espace libre
wrote_report = écrit : { $report } et { COUNT($others, "autre fichier", "autres fichiers") }
wrote_files = écrit dans { $folder } : { COUNT($files, "fichier", "fichiers") }
rename_anchor_column = ajoutez la colonne, ou renommez-la

## Variantes

no_variants = ce n'est pas un fichier de modèle avec des variantes
    .remedy = dans un fichier de modèle, ajoutez une section comme `[variants.bas]` avec les clés à changer, comme `priors.r_max = 0.02`
variant_unknown = il n'y a pas de variante `{ $name }`
variant_name_taken = une variante ne peut pas s'appeler `{ $name }`
    .remedy = donnez-lui un autre nom que `base`, qui diffère des autres par plus que la casse ou la ponctuation
variant_named = variante `{ $name }`
variant_changes_nothing = la variante `{ $name }` ne change aucune clé
variant_has_other_data = la variante `{ $name }` est ajustée à d'autres données que la base ; elle n'a donc ni elpd ni AIC à comparer
variants_of = Variantes : { $title }
