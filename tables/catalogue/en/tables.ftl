## Files
file_too_large = is over the limit of 1 GiB for a file, or too large for the memory
    .remedy = split it
file_empty = is empty
    .remedy = check that it is the right file
not_utf8 = { $name } is not UTF-8, and was read as Windows-1252 (Latin-1)
damaged_text = should be { $encoding } but is damaged or cut short
    .remedy = save it again as UTF-8
unknown_encoding = `{ $label }` is no known encoding
    .remedy = name one such as windows-1250, windows-1251, macintosh or shift_jis
unknown_decimal_mark = `{ $mark }` is no decimal mark
    .remedy = write `#decimal=point` or `#decimal=comma`
not_text = is not a text table
    .remedy = save it as CSV, .xlsx or .ods
text_too_large = is over the limit of 2 GiB for a table
    .remedy = split it
not_csv = { $cause }
    .remedy = save it as CSV
open_quotation = a quotation mark is never closed, so the rows after it run together
    .remedy = close or remove it
## Workbooks and frames
workbook_too_large = is over the limit for a workbook: 50 million cells, 256 MiB of text, or 1 GiB unpacked
    .remedy = split it, or clear stray cells
workbook_damaged = is not a whole workbook: { $cause }
    .remedy = save it again, as .xlsx, .ods or CSV
uncalculated_formula = { $cell } has a formula that was saved without its value
    .remedy = open the workbook in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice), and save it again
no_such_sheet = has no sheet `{ $sheet }` with anything in it
several_sheets = has several sheets: { $sheets }
    .remedy = name one after the file, as in "{ $name }#{ $first }"
only_hidden_sheets = has nothing in the sheets that it shows, but has hidden ones: { $sheets }
    .remedy = name one after the file, as in "{ $name }#{ $first }"
hidden_sheets = { $name }: hidden sheets were not read: { $sheets }
hidden_rows = { $name }: { COUNT($count, "row is", "rows are") } hidden or filtered out, but read like any other; delete what should not be used: { $rows }
merged_labels = { $name }: these cells took the value of the merged cell that covers them: { $cells }
merged_numbers = { $name }: a number merged over several rows was read for the first alone; if it is for each, unmerge it and fill in: { $cells }
merged_over_values = { $name }: these cells are hidden under merged ones, but their own values were read; unmerge and check them: { $cells }
doubtful_zeros = { $name }: these formulas were read as 0, but may never have been calculated; recalculate the workbook and save it again: { $cells }
failed_formula = is the error of a formula
    .remedy = correct the formula, or type the value
needs_polars = is Parquet or Arrow, which need the `polars` feature
    .remedy = save it as CSV, or build littoral with `--features polars`
frame_damaged = cannot be read as Parquet or Arrow ({ $cause })
    .remedy = check that it is whole, and that its columns are plain values
frame_unwritable = the table cannot be made a DataFrame ({ $cause })
    .remedy = give its columns different names
## Headers and columns
rows_above_header = { $name }: { COUNT($rows, "row above the header was", "rows above the header were") } skipped
title_multiplier = { $name }: its title says `{ $title }`, but its numbers were read as they stand
twin_headings = { $name }: `{ $french }` is French for `{ $english }`, and only the English column is read
two_columns = has two `{ $heading }` columns
    .remedy = rename one
no_column = has no `{ $heading }` column; its columns are: { $present }
    .remedy = rename the column, or map it with { SETTING("--columns NAME=HEADING", "`columns = { NAME = \"...\" }`", $name) }
unused_mapping = { SETTING("a flag", "`columns`") } maps `{ $name }`, which this table does not use
    .remedy = map only: { $known }; write each as { SETTING("NAME=HEADING", "`NAME = \"HEADING\"`") }
contrary_unit = `{ $heading }` is said to be in `{ $unit }`, but numbers are read as they stand
    .remedy = convert them and correct the unit, or remove it if the numbers are as they should be
## Rows
no_rows = has a header but no rows
    .remedy = check that it is whole
row_too_short = has { COUNT($cells, "cell", "cells") } where the header has { $named }
    .remedy = the file may be truncated: restore it, or complete the row
row_too_long = has { $cells } cells where the header has { $named }
    .remedy = put quotation marks around any value that holds the delimiter
rows_not_data = { $name }: these rows hold units, totals or notes, and were skipped: { $rows }
doubtful_totals = { $name }: these were read as names; remove their rows if they are totals: { $labels }
may_be_totals = { $name }: { COUNT($count, "row equals the sum of several above it, and may be a total. It was", "rows each equal the sum of several above them, and may be totals. They were") } kept; remove any total, or it counts twice: { $rows }
sum_row = row { $number }
inferred_mark = { $name }: going by its other numbers, `{ $cell }` was read as { $value }
## Cells, and the faults that end `cell_fault`
gathered_column = column `{ $heading }`
cell_empty = `{ $heading }` is empty
unless_a_total = { $remedy }; or remove the row, if it is a total
cell_fault = `{ $heading }` is `{ $cell }`, which { $fault }
blank = is empty
    .remedy = fill it in
ambiguous_mark = could hold either a decimal mark or a thousands separator
    .remedy = say which mark is decimal: put `#decimal=point` or `#decimal=comma` after the file's name
not_a_number = is not a number
    .remedy = write a plain number such as 1234.5
no_value = is no value
    .remedy = give a number
negative_amount = is negative
    .remedy = correct it, or leave it blank if it is unknown
not_a_year = is not a year
    .remedy = write it with four digits
not_a_coordinate = is not a coordinate
    .remedy = write it as -123.5 or 123°30'W
swapped_coordinates = is beyond 90°
    .remedy = longitude and latitude look swapped: exchange the two columns
not_a_latitude = is beyond 90°
    .remedy = give decimal degrees on WGS 84
not_a_longitude = is not a longitude
    .remedy = give decimal degrees on WGS 84
## Dates
unknown_date_order = `{ $text }` is not a date order
    .remedy = use `dmy` or `mdy`
unreadable_date = `{ $text }` is not a date or time that can be read
    .remedy = write it as 2019-08-15 or 2019-08-15T10:00:00Z
ambiguous_date = the date order is ambiguous: `{ $text }` could be { $one } or { $other }
    .remedy = give the order as `dmy` or `mdy` ({ SETTING("--date-order", "`date_order`") }), or write dates year first
## Shared errors
unnamed_shared_error = `{ $heading }` does not say which error it is
    .remedy = name the error, as in `cv_shared[tagging 2019]`
shared_exceeds_whole = its shared errors ({ $names }) come to a CV of { $shared }, which exceeds its whole CV of { $whole }
    .remedy = `cv` is the whole error, shared parts included: raise it, or lower those parts
