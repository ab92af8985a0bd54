## Cells
cell_empty = `{ $heading }` est vide
cell_fault = `{ $heading }` vaut `{ $cell }`, qui { $fault }
