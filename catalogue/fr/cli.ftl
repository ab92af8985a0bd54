error = erreur : { $text }
help = aide : { $text }
warning = avertissement : { $text }
note = note : { $text }
threads_not_set = le nombre de fils d'exécution n'a pu être fixé : { $cause }
not_printed = le tableau n'a pu être affiché : { $cause }
    .remedy = vérifiez l'espace libre du disque
no_problem = aucun problème n'a été trouvé
has_problems = a { COUNT($count, "problème", "problèmes") }
correct_them = corrigez-les
correct_and_check_again = corrigez-les et vérifiez de nouveau, car l'un d'eux masque ce qui est lu ensuite
is_there_already = existe déjà
    .remedy = choisissez un nouveau dossier
cv_may_be_percent = un CV de { $cv } vaut { $percent } % ; si vous vouliez dire { $cv } %, divisez-le par 100
write_a_pair = écrivez deux parties jointes par =
write_a_number = écrivez un nombre après =
write_a_span = écrivez deux nombres joints par un deux-points
write_a_part = écrivez-le comme 3/10, en comptant à partir de 1
write_a_size = écrivez un entier à partir de 1, ou RÉGION=N
write_four_numbers = écrivez quatre nombres joints par des virgules
compared_layer = la couche comparée
map_site_column = renommez la colonne, ou désignez-la par --site-columns { $name }=EN-TÊTE
read = lu : { $text }
holds_no_file = ne contient aucun fichier
    .remedy = vérifiez que c’est le bon dossier
files_not_read = { COUNT($count, "fichier est illisible", "fichiers sont illisibles") }
    .remedy = voyez l’aide sous chacun
strata_are_no_subregions = seuls les dénombrements aux échoueries ont des sous-régions, et les autres relevés figurent donc par région ; leurs strates sont dans les tableaux qu'écrit --out
