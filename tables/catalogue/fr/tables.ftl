## Files
file_too_large = dépasse la limite de 1 Gio par fichier, ou la mémoire disponible
    .remedy = divisez-le
file_empty = est vide
    .remedy = vérifiez que c'est le bon fichier
not_utf8 = { $name } n'est pas en UTF-8, et a été lu en Windows-1252 (Latin-1)
damaged_text = devrait être en { $encoding }, mais est endommagé ou tronqué
    .remedy = enregistrez-le de nouveau en UTF-8
unknown_encoding = `{ $label }` n'est pas un encodage connu
    .remedy = nommez-en un comme windows-1250, windows-1251, macintosh ou shift_jis
unknown_decimal_mark = `{ $mark }` n'est pas un séparateur décimal
    .remedy = écrivez `#decimal=point` ou `#decimal=comma`
not_text = n'est pas un tableau en texte
    .remedy = enregistrez-le en CSV, .xlsx ou .ods
text_too_large = dépasse la limite de 2 Gio par tableau
    .remedy = divisez-le
not_csv = { $cause }
    .remedy = enregistrez-le en CSV
open_quotation = un guillemet n'est jamais fermé, et les lignes suivantes se confondent
    .remedy = fermez-le ou retirez-le
## Workbooks and frames
workbook_too_large = dépasse la limite d'un classeur : 50 millions de cellules, 256 Mio de texte, ou 1 Gio décompressé
    .remedy = divisez-le, ou effacez les cellules égarées
workbook_damaged = n'est pas un classeur complet : { $cause }
    .remedy = enregistrez-le de nouveau, en .xlsx, .ods ou CSV
uncalculated_formula = { $cell } contient une formule enregistrée sans sa valeur
    .remedy = ouvrez le classeur dans un tableur, recalculez-le (Ctrl+Maj+F9 dans LibreOffice), et enregistrez-le de nouveau
no_such_sheet = n'a pas de feuille `{ $sheet }`, ou celle-ci est vide
several_sheets = a plusieurs feuilles : { $sheets }
    .remedy = nommez-en une après le fichier, comme dans "{ $name }#{ $first }"
only_hidden_sheets = n'a rien dans ses feuilles visibles, mais a des feuilles masquées : { $sheets }
    .remedy = nommez-en une après le fichier, comme dans "{ $name }#{ $first }"
hidden_sheets = { $name } : les feuilles masquées n'ont pas été lues : { $sheets }
hidden_rows = { $name } : { COUNT($count, "ligne masquée ou filtrée a été lue", "lignes masquées ou filtrées ont été lues") } comme les autres ; supprimez ce qui ne doit pas servir : { $rows }
merged_labels = { $name } : ces cellules ont pris la valeur de la cellule fusionnée qui les couvre : { $cells }
merged_numbers = { $name } : un nombre fusionné sur plusieurs lignes n'a été lu que pour la première ; s'il vaut pour chacune, annulez la fusion et remplissez : { $cells }
merged_over_values = { $name } : ces cellules sont cachées sous des cellules fusionnées, mais leurs propres valeurs ont été lues ; annulez la fusion et vérifiez-les : { $cells }
doubtful_zeros = { $name } : ces formules ont été lues comme 0, mais n'ont peut-être jamais été calculées ; recalculez le classeur et enregistrez-le de nouveau : { $cells }
failed_formula = est l'erreur d'une formule
    .remedy = corrigez la formule, ou tapez la valeur
needs_polars = est en Parquet ou en Arrow, qui exigent la fonctionnalité `polars`
    .remedy = enregistrez-le en CSV, ou compilez littoral avec `--features polars`
frame_damaged = est illisible en Parquet ou en Arrow ({ $cause })
    .remedy = vérifiez qu'il est complet, et que ses colonnes sont des valeurs simples
frame_unwritable = le tableau ne peut pas devenir un DataFrame ({ $cause })
    .remedy = donnez des noms différents à ses colonnes
## Headers and columns
rows_above_header = { $name } : { COUNT($rows, "ligne au-dessus de l'en-tête a été ignorée", "lignes au-dessus de l'en-tête ont été ignorées") }
title_multiplier = { $name } : son titre dit `{ $title }`, mais ses nombres ont été lus tels quels
twin_headings = { $name } : `{ $french }` est le nom français de `{ $english }`, et seule la colonne anglaise est lue
two_columns = a deux colonnes `{ $heading }`
    .remedy = renommez-en une
no_column = n'a pas de colonne `{ $heading }` ; ses colonnes sont : { $present }
    .remedy = renommez la colonne, ou désignez-la par { SETTING("--columns NAME=EN-TÊTE", "`columns = { NAME = \"...\" }`", $name) }
unused_mapping = { SETTING("une option", "`columns`") } désigne `{ $name }`, que ce tableau n'utilise pas
    .remedy = ne désignez que : { $known } ; écrivez chacune comme { SETTING("NOM=EN-TÊTE", "`NOM = \"EN-TÊTE\"`") }
contrary_unit = `{ $heading }` serait en `{ $unit }`, mais les nombres sont lus tels quels
    .remedy = convertissez-les et corrigez l'unité, ou retirez-la si les nombres sont justes
## Rows
no_rows = a un en-tête, mais aucune ligne
    .remedy = vérifiez qu'il est complet
row_too_short = a { COUNT($cells, "cellule", "cellules") } alors que l'en-tête en a { $named }
    .remedy = le fichier est peut-être tronqué : restaurez-le, ou complétez la ligne
row_too_long = a { $cells } cellules alors que l'en-tête en a { $named }
    .remedy = mettez entre guillemets toute valeur qui contient le séparateur
rows_not_data = { $name } : ces lignes contiennent des unités, des totaux ou des notes, et ont été ignorées : { $rows }
doubtful_totals = { $name } : ceux-ci ont été lus comme des noms ; retirez leurs lignes si ce sont des totaux : { $labels }
may_be_totals = { $name } : { COUNT($count, "ligne égale la somme de plusieurs lignes précédentes, et pourrait être un total. Elle a été conservée", "lignes égalent chacune la somme de plusieurs lignes précédentes, et pourraient être des totaux. Elles ont été conservées") } ; retirez tout total, sinon il compte deux fois : { $rows }
sum_row = ligne { $number }
inferred_mark = { $name } : d'après ses autres nombres, `{ $cell }` a été lu comme { $value }
## Cells, and the faults that end `cell_fault`
gathered_column = colonne `{ $heading }`
cell_empty = `{ $heading }` est vide
unless_a_total = { $remedy } ; ou retirez la ligne, s'il s'agit d'un total
cell_fault = `{ $heading }` vaut `{ $cell }`, qui { $fault }
blank = est vide
    .remedy = remplissez la cellule
ambiguous_mark = pourrait contenir un séparateur décimal ou un séparateur de milliers
    .remedy = précisez le séparateur décimal : ajoutez `#decimal=point` ou `#decimal=comma` au nom du fichier
not_a_number = n'est pas un nombre
    .remedy = écrivez un simple nombre, comme 1234.5
no_value = n'est pas une valeur
    .remedy = donnez un nombre
negative_amount = est négatif
    .remedy = corrigez-le, ou laissez la cellule vide s'il est inconnu
not_a_year = n'est pas une année
    .remedy = écrivez-la avec quatre chiffres
not_a_coordinate = n'est pas une coordonnée
    .remedy = écrivez-la comme -123.5 ou 123°30'O
swapped_coordinates = dépasse 90°
    .remedy = la longitude et la latitude semblent inversées : échangez les deux colonnes
not_a_latitude = dépasse 90°
    .remedy = donnez des degrés décimaux en WGS 84
not_a_longitude = n'est pas une longitude
    .remedy = donnez des degrés décimaux en WGS 84
## Dates
unknown_date_order = `{ $text }` n'est pas un ordre de date
    .remedy = utilisez `dmy` ou `mdy`
unreadable_date = `{ $text }` n'est pas une date ou une heure lisible
    .remedy = écrivez-la comme 2019-08-15 ou 2019-08-15T10:00:00Z
ambiguous_date = l'ordre de la date est ambigu : `{ $text }` pourrait être le { $one } ou le { $other }
    .remedy = précisez l'ordre par `dmy` ou `mdy` ({ SETTING("--date-order", "`date_order`") }), ou écrivez l'année en premier
## Shared errors
unnamed_shared_error = `{ $heading }` ne dit pas de quelle erreur il s'agit
    .remedy = nommez l'erreur, comme dans `cv_shared[marquage 2019]`
shared_exceeds_whole = ses erreurs communes ({ $names }) totalisent un CV de { $shared }, qui dépasse son CV entier de { $whole }
    .remedy = `cv` est l'erreur entière, parts communes comprises : augmentez-le, ou réduisez ces parts
