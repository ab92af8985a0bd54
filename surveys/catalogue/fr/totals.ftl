totals_used = { $file } : ses totaux ont servi, et non { COUNT($rows, "ligne", "lignes") } de strates
totals_missing = { $year } a des lignes de strates, mais aucune ligne `total`, et une strate n'est qu'une partie d'un relevé
    .remedy = donnez le total de cette année ; ou, si chaque ligne est un relevé de tout le stock, renommez la colonne des strates
totals_by_age = { $year } a une ligne par âge, et un seul âge n'est pas tout le stock
    .remedy = estimez tous les âges ensemble, ou donnez ce tableau à un `[surveys.NOM]` du modèle de prises selon l'âge
