projecting = Projecting
writing_report = Writing the report
no_model = names no model
    .remedy = add a line such as model = "surplus-production", or a [model] section to a survey project
is_a_model_file = is a model file, with no counts to correct
    .remedy = use `fit` or `run`
fit_reused = reused the fit saved in { $path }
fit_not_reused = { $path } has other inputs or settings, so the model was fitted again
refits_need_laplace = --retrospective and --restarts are only for a catch-at-age model
abundance_not_positive = --abundance must be above 0
nothing_to_compare = there is no model to compare
    .remedy = give one or more
names_shared = two of the files share a name, so their saved fits would too
    .remedy = rename one
step = step { $step }
interval_not_a_share = --interval must be between 0 and 1
lacks_a_slope = lacks a slope to choose among
    .remedy = name estimated parameters with --among
no_weight_column = there is no `weight` column, so every year counts alike; a project's series.csv has the covered shares as weights
no_shared_column = there is no `cv_shared[NAME]` column, so no error was taken to be common to several surveys
would_overwrite = is an input or a folder, and would be overwritten by a result
    .remedy = choose another --out folder
not_written = cannot be written to: { $cause }
    .remedy = check its permissions and free space
wrote_report = wrote { $report } and { COUNT($others, "other file", "other files") }
wrote_files = wrote { COUNT($files, "file", "files") } to { $folder }
rename_anchor_column = add the column, or rename it

## Variants

no_variants = it is not a model file with variants
    .remedy = in a model file, add a section such as `[variants.low]` with the keys to change, such as `priors.r_max = 0.02`
variant_unknown = there is no variant `{ $name }`
variant_name_taken = a variant cannot be called `{ $name }`
    .remedy = give it a name other than `base`, which differs from the others by more than case or punctuation
variant_named = variant `{ $name }`
variant_changes_nothing = variant `{ $name }` changes no key
variant_has_other_data = variant `{ $name }` is fitted to other data than the base, so it has no elpd or AIC to compare
variants_of = Variants: { $title }
