## Séries annuelles et courbes des indices vitaux

year_by_year = D'une année à l'autre
curve_age = Âge
yearly_survival = Survie annuelle
at_abundance = À { $animals } animaux

## Risques selon l'âge

ages_fecundity_deviation = Effet annuel sur la fécondité (logit)
ages_hazard_deviation = Effet annuel sur la mortalité des petits (log)
ages_young_survival = Survie la première année
ages_young_survival_unhunted = Survie la première année, sans chasse
ages_older_survival = Survie à 1 an et plus
ages_fecundity_from = Fécondité à { $age } ans et plus
ages_survival_at = Survie à { $age } ans
ages_yearly_rates_caption = Les indices vitaux de chaque année, et les effets annuels que la densité, le climat et la glace n'expliquent pas. Les barres sont les intervalles à 95 % des échantillons.
ages_young_reported = Jeunes déclarés
ages_older_reported = Animaux plus âgés déclarés
ages_young_killed = Jeunes tués
ages_older_killed = Animaux plus âgés tués
ages_removals_caption = La chasse et les prises accessoires, telles que déclarées, puis avec les animaux abattus et perdus.
ages_younger_share = Proportion des plus jeunes
ages_structure_caption = La proportion des moins de { $mature } ans, parmi les animaux d'âge { $youngest } et plus. Les barres sont les intervalles à 95 % des échantillons.
ages_expected_deaths = Sans effet annuel, au climat moyen
ages_climate_deaths = Part du climat dans les causes naturelles
ages_causes_caption = La proportion des petits qui meurent la première année, pour chaque cause. La part du climat est négative dans une année plus clémente que la moyenne.
ages_climate_index = Indice climatique
ages_ice_anomaly = Anomalie de la glace
ages_ice_of = Anomalie de la glace : { $herd }
ages_conditions_caption = Les conditions fournies au modèle pour chaque année, une fois les lacunes comblées.
ages_responses = Ce dont dépendent les indices vitaux
ages_responses_explained = Ces courbes sont sans chasse ni effets annuels. Sauf quand on les fait varier, le climat est à sa moyenne et la glace est sans anomalie. L'abondance exclut les petits.
ages_older_animals = Animaux de 1 an et plus
ages_density_caption = Les indices vitaux selon l'abondance. Le dernier tiers dépasse toute abondance ajustée.
ages_by_age_caption = La survie et la fécondité selon l'âge, à la plus petite et à la plus grande abondance ajustée. Les bandes sont les intervalles à 95 %.
ages_climate_caption = Les indices vitaux selon le climat, à { $animals } animaux.
ages_ice_caption = La proportion des petits de chaque troupeau qui survivraient si la mauvaise glace était leur seul risque.
ages_prior_interval = Intervalle à 95 % de la loi a priori
ages_unhunted_caption = L'abondance sans chasse ni prises accessoires, petits compris, dans chaque environnement.

## Risques selon le stade

stages_newborns = Nouveau-nés
stages_yearlings = La classe qui suit les veaux
stages_older_juveniles = Juvéniles plus âgés
stages_other_females = Femelles adultes non gestantes
stages_pregnant_females = Femelles gestantes
stages_adult_males = Mâles adultes
stages_survival_caption = La survie de chaque année. Celle d'un nouveau-né va de sa naissance à son premier recensement.
stages_effect_on_young = Sur les jeunes (eps_d)
stages_effect_on_all = Sur tous les âges (eps_a)
stages_effect_on_dystocia = Sur la dystocie (eps_z)
stages_effects_caption = Les effets annuels sur le logarithme des risques. Au-dessus de zéro, il est mort plus d'animaux que ne l'expliquent la densité et les covariables.
stages_pregnant_share = Femelles adultes gestantes
stages_with_calf_share = Femelles adultes avec un veau
stages_dystocia_share = Dystocie parmi les décès de femelles
stages_young_share = Jeunes dans le stock
stages_grey_share = Animaux gris observés
stages_grey_catch_share = Animaux gris dans les prises
stages_shares_caption = Les proportions de chaque année. Les barres sont les intervalles à 95 % des échantillons dénombrés. Les nécropsies regroupées sur plusieurs années figurent à celle du milieu.
stages_killed = Animaux tués à la chasse
stages_rise = Part de la hausse de la mortalité (chi)
stages_history_caption = La hausse durable de la mortalité et la chasse, si le modèle les comprend.
stages_share_of_carcasses = Proportion des carcasses
stages_females_in = Femelles, { $first }–{ $last }
stages_males_in = Mâles, { $first }–{ $last }
stages_carcasses_caption = La part de chaque classe dans les carcasses d'une période. La bande est celle de la part attendue ; les petits échantillons s'en écartent donc.
stages_against_age = Indices vitaux selon l'âge et les covariables
stages_females = Femelles non gestantes
stages_males = Mâles
stages_small_stock = Dans un très petit stock
stages_by_age_caption = La survie actuelle selon l'âge, sans chasse ni effets annuels. Le plus grand stock est à sa capacité de charge actuelle ou, à défaut, à sa plus grande taille ajustée. Les bandes sont les intervalles à 95 %.
stages_early_weight = Début de la vie
stages_late_weight = Vieillesse
stages_weights_caption = Le poids de chaque âge dans les risques du début de la vie et de la vieillesse. La densité et les covariables agissent par le premier.
stages_covariates_caption = La survie selon chaque covariable, à { $animals } animaux, sans effets annuels.
