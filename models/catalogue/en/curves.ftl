## Yearly series and vital-rate curves

year_by_year = Year by year
curve_age = Age
yearly_survival = Yearly survival
at_abundance = At { $animals } animals

## Age hazards

ages_fecundity_deviation = Year effect on fecundity (logit)
ages_hazard_deviation = Year effect on pups' deaths (log hazard)
ages_young_survival = First-year survival
ages_young_survival_unhunted = First-year survival with no hunt
ages_older_survival = Survival at ages 1 and up
ages_fecundity_from = Fecundity at ages { $age } and up
ages_survival_at = Survival at age { $age }
ages_yearly_rates_caption = Vital rates in each year, and the year effects that density, climate and ice leave unexplained. Whiskers are the samples' 95% intervals.
ages_young_reported = Young reported
ages_older_reported = Older animals reported
ages_young_killed = Young killed
ages_older_killed = Older animals killed
ages_removals_caption = Hunting and bycatch, as reported, and with the animals struck and lost.
ages_younger_share = Share of younger animals
ages_structure_caption = The share that is under age { $mature }, among animals aged { $youngest } and up. Whiskers are the samples' 95% intervals.
ages_expected_deaths = With no year effect, in the mean climate
ages_climate_deaths = The climate's part of natural causes
ages_causes_caption = The share of pups that die in their first year, for each cause. The climate's part is below zero in a year that is kinder than the mean.
ages_climate_index = Climate index
ages_ice_anomaly = Ice anomaly
ages_ice_of = Ice anomaly: { $herd }
ages_conditions_caption = The conditions that the model was given for each year, with any gaps filled.
ages_responses = What vital rates depend on
ages_responses_explained = These curves have no hunt and no year effects. Unless they are varied, the climate is at its mean and the ice has no anomaly. Abundance leaves out pups.
ages_older_animals = Animals aged 1 and up
ages_density_caption = Vital rates against abundance. The last third is beyond any abundance that was fitted.
ages_by_age_caption = Survival and fecundity by age, at the smallest and the largest fitted abundance. Bands are 95% intervals.
ages_climate_caption = Vital rates against the climate, at { $animals } animals.
ages_ice_caption = The share of each herd's pups that would survive if poor ice were their only risk.
ages_prior_interval = 95% interval of the prior
ages_unhunted_caption = Abundance with no hunt and no bycatch, with pups, in each environment.

## Stage hazards

stages_newborns = Newborns
stages_yearlings = The class after calves
stages_older_juveniles = Older juveniles
stages_other_females = Adult females, not pregnant
stages_pregnant_females = Pregnant females
stages_adult_males = Adult males
stages_survival_caption = Survival in each year. A newborn's is from birth to its first census.
stages_effect_on_young = On the young (eps_d)
stages_effect_on_all = On every age (eps_a)
stages_effect_on_dystocia = On dystocia (eps_z)
stages_effects_caption = Year effects on log hazards. Above zero, more animals died than density and the covariates explain.
stages_pregnant_share = Adult females that are pregnant
stages_with_calf_share = Adult females with a calf
stages_dystocia_share = Dystocia among adult females' deaths
stages_young_share = Young in the stock
stages_grey_share = Grey animals seen
stages_grey_catch_share = Grey animals in the catch
stages_shares_caption = Shares in each year. Whiskers are the 95% intervals of counted samples. Necropsies that are pooled over years are shown in the middle one.
stages_killed = Animals killed in the hunt
stages_rise = Share of the rise in mortality (chi)
stages_history_caption = The lasting rise in mortality and the hunt, where the model has them.
stages_share_of_carcasses = Share of carcasses
stages_females_in = Females, { $first }–{ $last }
stages_males_in = Males, { $first }–{ $last }
stages_carcasses_caption = Each class's share of a period's carcasses. The band is that of the expected share, so small samples scatter beyond it.
stages_against_age = Vital rates against age and the covariates
stages_females = Females, not pregnant
stages_males = Males
stages_small_stock = In a very small stock
stages_by_age_caption = Survival by age, now, with no hunt and no year effects. The larger stock is at its current carrying capacity, or if it has none, at its largest fitted size. Bands are 95% intervals.
stages_early_weight = Early life
stages_late_weight = Old age
stages_weights_caption = The weight of each age in the hazards of early life and of old age. Density and the covariates act through the first.
stages_covariates_caption = Survival against each covariate, at { $animals } animals, with no year effects.
