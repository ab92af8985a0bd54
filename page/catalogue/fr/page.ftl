year = Année
equal = Égalité
estimate = Estimation
interval = Intervalle à 95 %
whole_stock = Stock entier
read_the_warnings = Lisez la section « Avertissements et notes » ({ COUNT($count, "avertissement", "avertissements") }) avant d'utiliser cet avis.
