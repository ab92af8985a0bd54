year = Year
equal = Equal
estimate = Estimate
interval = 95% interval
whole_stock = Whole stock
read_the_warnings = Read the { COUNT($count, "warning", "warnings") } under “Warnings and notes” before using this advice.
