## A survey project in place of a table
project_is_a_model = c'est un fichier de modèle, qui n'a aucun relevé à fournir
    .remedy = nommez un projet de relevé, qui a des sections `[[survey]]`, ou un tableau
project_has_no_columns = un projet de relevé n'a pas d'en-têtes que `columns` puisse renommer
    .remedy = retirez `columns` ici ; le `[[survey]]` du projet prend ceux de ses tableaux
project_survey = l'estimation de { $year } tirée de { $project }
project_gives = { $project } : le modèle a reçu { COUNT($surveys, "estimation", "estimations") } de ce projet
project_is_partial = { $project } : son incertitude est partielle, et les intervalles du modèle peuvent donc être trop étroits
project_found_nothing = aucune de ses estimations n'est à la fois positive et tirée d'un relevé effectué
    .remedy = vérifiez le projet, ou choisissez une autre `region`
project_years_left_out = { $project } : le modèle écarte les estimations nulles ou sans poids, et peut donc surestimer le stock en { $years }
project_has_no_total = aucun de ses relevés ne couvre toutes les régions, et aucun ne porte donc sur tout le stock
    .remedy = choisissez une `region` ; ou, dans le projet, réunissez les strates d'une année dans un seul `[[survey]]`, et donnez la même `region` à celles qui ont été renommées
project_totals_left_out = { $project } : le modèle écarte les totaux auxquels il manque une région : { $years }
project_has_no_ages = il n'a pas d'estimations selon l'âge
    .remedy = donnez une colonne `age` à ses traits, ou nommez-le sous `[indices.NOM]`
## What it estimates
project_of_stock = tout le stock
project_of_pups = les petits
project_of_numbers = un nombre d'animaux
project_of_weight = un poids
project_of_index = un indice
project_other_measure = il estime { $given }, mais cette clé attend { $wanted }
    .remedy = nommez-le sous une clé qui convient, comme `pup_surveys` du modèle age-hazards pour les petits ; ou convertissez-le, par un `multiplier` ici ou par celui nommé `pups_per_animal` dans le projet
project_scaled_exactly = { $project } : il estime { $given }, et le `multiplier` qui en tire { $wanted } est tenu pour exact. Les intervalles sont trop étroits, sauf si le projet porte l'erreur de ce facteur, comme dans `multiplier = ["conversion=1:0.2"]`
project_other_index = { $project } : il estime { $given }, mais le modèle y voit { $wanted }. Vérifiez `of` ; les relevés selon l'âge sont toujours en nombre
project_in_tonnes = { $project } : il estime des tonnes ; les prises et les distributions a priori doivent donc être en tonnes, comme le sont les résultats
project_is_an_index = { $project } : il ne donne qu'un indice, que le modèle prend pour { $wanted }, comme si l'engin capturait tout sur son passage. Donnez au relevé `catchability`, avec son erreur, et `catch_unit`
project_may_not_be_pups = { $project } : il ne dit pas avoir compté seulement les petits, mais le modèle le suppose. S'il a compté tous les âges, nommez-le sous `total_surveys` ; si ses bandes ont compté des petits, ajoutez `pups = true`
## Advice from it
pbr_is_of_pups = ces PBP reposent sur les seuls petits, et ne sont pas des limites pour le stock. Pour en obtenir, donnez au relevé son propre rapport et son CV, comme dans `multiplier = ["pups_per_animal=0.2:0.15"]`, ou nommez ce projet comme `pup_surveys` dans un modèle age-hazards
pbr_is_of_index = ces PBP reposent sur un indice, et ne sont pas des limites pour le stock. Pour en obtenir, donnez au relevé `catchability` et `catch_unit`, ou nommez ce projet dans un modèle catch-at-age
model_is_of_part = `[model]` prend ces estimations pour tout le stock, ce qu'elles ne sont pas. Ses effectifs et ses limites ne sont pas ceux du stock, et les prises faites dans le stock n'y ont pas leur place
strata_have_no_cv = leur CV est nul, et leur population minimale est donc l'estimation même ; vérifiez que leurs transects ou leurs traits ne sont pas des copies d'un seul : { $regions }
zeros_left_out = le modèle écarte les estimations nulles, et peut donc surestimer le stock ces années-là : { $surveys }
project_has_no_region = il n'a pas de région `{ $region }`
