## Cells
cell_empty = `{ $heading }` is empty
cell_fault = `{ $heading }` is `{ $cell }`, which { $fault }
