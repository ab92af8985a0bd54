## Priors
prior_fixed = fixed at { $value }
prior_flat = flat
prior_uniform = uniform from { $low } to { $high }
prior_normal = normal, mean { $a }, standard deviation { $b }
prior_lognormal = lognormal, log mean { $a }, log standard deviation { $b }
prior_beta = beta, shapes { $a } and { $b }
prior_gamma = gamma, shape { $a }, rate { $b }
prior_cauchy = Cauchy, location { $a }, scale { $b }
prior_above = { $prior }, above { $low }
prior_below = { $prior }, below { $high }
prior_malformed = the prior `{ $text }` is malformed
    .remedy = write a number, or a distribution such as normal(0, 1)
write_uniform = write uniform(lowest, highest), the lowest first
write_prior = write { $name }({ $numbers }), with every spread, shape and rate above 0
write_bounds = write bounds after it as [0, 10], or [0, ] for one side
mean_and_sd = mean, standard deviation
sd = standard deviation
log_mean_and_sd = mean of the log, standard deviation of the log
two_shapes = first shape, second shape
shape_and_rate = shape, rate
rate = rate
location_and_scale = location, scale
scale = scale
prior_without_weight = the prior ({ $prior }) has no weight from { $low } to { $high }
    .remedy = move it into that range
no_solution = no `{ $name }` within its prior meets the constraints
    .remedy = check the other priors against them
## Sampling
sampling = Sampling
bad_chains = `chains` must be from 1 to 256
bad_draws = `draws` must be 20 or more
bad_warmup = `warmup` must be at most 1,000,000
too_many_values = chains × draws × quantities must be at most 500 million
bad_target_accept = `target_accept` must be between 0 and 1
bad_max_depth = `max_depth` must be from 1 to 15
bad_step_size = `step_size` must be above 0
nothing_to_fit = every parameter is fixed, so there is nothing to fit
    .remedy = give at least one a prior
no_start = no starting values give the data any chance
    .remedy = check the priors against the data
not_finite = the density is not finite
sampler_stopped = the sampler stopped: { $cause }
    .remedy = check the priors against the data, or try another seed
foreign_draws = the draws are incomplete, or are of another model
    .remedy = fit the model again
## Verdicts
converged = converged
doubtful = doubtful
failed = failed
fit_converged = the fit converged
fit_doubtful = the fit is usable with care
fit_failed = the fit FAILED
convergence = { $opening }: largest R-hat { $rhat } ({ $rhat_of }), smallest bulk ESS { $ess } ({ $ess_of }), { $divergent } of { $draws } draws divergent
take_smaller_steps = { $convergence }; raise `target_accept` for smaller steps, or take more draws
take_more_draws = { $convergence }; take more draws and a longer warm-up
further_than_expected = the { $source } are further from the fit than the model expects (predictive p = { $p })
closer_than_expected = the { $source } are closer to the fit than the model expects (predictive p = { $p })
## The Laplace approximation
fitting = Fitting
standard_errors = Standard errors
free_one = free at least one
definite = { $opening }: largest gradient { $slope } ({ $name }), Hessian positive definite
not_definite = { $opening }: largest gradient { $slope } ({ $name }), Hessian not positive definite
unidentified = { $verdict }; the data cannot identify { $names }
too_many_effects = the random effects are too many, and too closely tied
    .remedy = use fewer years or ages
no_mode = the random effects have no mode at these parameter values
    .remedy = try other starting values, or fewer effects
no_standard_errors = the fit has no standard errors to draw from
    .remedy = fix or remove what the data cannot identify
## Given values
not_estimated = `{ $name }` is not an estimated parameter
outside_prior = `{ $name }` is { $value }, outside its prior
give_between = give a value between { $low } and { $high }
no_value = there is no value for { $names }
    .remedy = give each in [values], or fix it in [priors]
