totals_used = { $file }: its totals were used, and not { COUNT($rows, "row", "rows") } of strata
totals_missing = { $year } has rows of strata but no row `total`, and a stratum is only a part of a survey
    .remedy = give that year's total; or if each row is a survey of the whole stock, rename the column of strata
totals_by_age = { $year } has a row for each age, and one age is not the whole stock
    .remedy = estimate all ages together, or give this table to a `[surveys.NAME]` of the catch-at-age model
