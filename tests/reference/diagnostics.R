# Prints the diagnostics of a folder's draws by `posterior`, and writes loo.csv there by `loo`.
folder <- commandArgs(TRUE)[1]
read <- function(name) read.csv(file.path(folder, name), check.names = FALSE)
draws <- posterior::as_draws_df(read("draws.csv"))
summary <- posterior::summarise_draws(draws, "rhat", "ess_bulk", "ess_tail", "mcse_mean")
write.csv(as.data.frame(lapply(summary, unclass)), row.names = FALSE)

log_likelihood <- as.matrix(read("log-likelihood.csv")[, -(1:3)])
result <- suppressWarnings(loo::loo(log_likelihood, r_eff = rep(1, ncol(log_likelihood))))
pointwise <- data.frame(elpd = result$pointwise[, "elpd_loo"], pareto_k = result$diagnostics$pareto_k)
write.csv(pointwise, file.path(folder, "loo.csv"), row.names = FALSE)
