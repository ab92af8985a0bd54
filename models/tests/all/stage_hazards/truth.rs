//! A true stock, worked out from the documented equations with none of the model's code.

#[derive(Clone, Copy)]
pub struct Truth {
    pub gamma_0: f64,
    pub phi: f64,
}

/// Calves; ages 1 to 3; available, pregnant and nursing females; and males.
pub type Stages = [f64; 6];

#[derive(Clone, Copy, Default)]
pub struct Year {
    pub eps_d: f64,
    pub eps_a: f64,
    pub catch: f64,
}

pub fn total(stages: &Stages) -> f64 {
    stages.iter().sum()
}

/// The point between two others at which a condition stops holding.
fn boundary(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        if holds(middle) { low = middle } else { high = middle }
    }
    high
}

impl Truth {
    /// One year at the density of `crowd` animals, after growth at this rate.
    fn step(&self, now: &Stages, crowd: f64, growth: f64, year: Year) -> Stages {
        let density = self.phi * crowd / 1000.0;
        let baseline = |age: f64| {
            let early = (1.0 / age - 0.1) / (2.0 - 0.1);
            (self.gamma_0 + early * (1.5 + density + year.eps_d) + year.eps_a).exp()
        };
        let adult = baseline(10.0);
        let dystocia = (-4.5 + 0.5 * density).exp();
        let natural =
            [baseline(0.5), baseline(2.0), adult, adult + dystocia, adult, adult * 0.1f64.exp()];
        let exposure = [0.5, 1.0, 1.0, 1.0, 1.0, 1.0];
        let killed = |hunt: f64| {
            let of_stage = |i: usize| {
                let hazard = natural[i] + exposure[i] * hunt;
                now[i] * (1.0 - (-hazard).exp()) * exposure[i] * hunt / hazard
            };
            (0..6).map(of_stage).sum::<f64>()
        };
        let hunt = match year.catch {
            0.0 => 0.0,
            catch => boundary(0.0, 20.0, |hunt| killed(hunt) < catch),
        };
        let survival: Stages = std::array::from_fn(|i| (-natural[i] - exposure[i] * hunt).exp());
        let [calves, young, available, pregnant, nursing, males]: Stages =
            std::array::from_fn(|i| now[i] * survival[i]);
        let x = survival[1] / growth;
        let maturing = young * x * x / (1.0 + x + x * x);
        let conceiving = available * (-(-1.0 + 0.5 * (density + year.eps_d)).exp()).exp();
        let born = pregnant * survival[0].powf(0.25);
        [
            born,
            calves + young - maturing,
            available - conceiving + pregnant - born + nursing + maturing / 2.0,
            conceiving,
            born,
            males + maturing / 2.0,
        ]
    }

    /// The stable shares and growth rate at a fixed density, by running the stock until they settle.
    fn settled(&self, crowd: f64) -> (Stages, f64) {
        let mut shares = [1.0 / 6.0; 6];
        let mut growth = 1.0;
        for _ in 0..600 {
            let next = self.step(&shares, crowd, growth, Year::default());
            growth = total(&next);
            shares = next.map(|n| n / growth);
        }
        (shares, growth)
    }

    pub fn capacity(&self) -> f64 {
        boundary(0.0, 50_000.0, |crowd| self.settled(crowd).1 > 1.0)
    }

    /// The stock at the start, and after each of these years.
    pub fn history(&self, n_start: f64, years: impl IntoIterator<Item = Year>) -> Vec<Stages> {
        let mut history = vec![self.settled(2000.0).0.map(|share| share * n_start)];
        let mut growth = 1.0;
        for year in years {
            let now = history[history.len() - 1];
            let next = self.step(&now, total(&now), growth, year);
            growth = if total(&next) > 0.0 { total(&next) / total(&now) } else { 1.0 };
            history.push(next);
        }
        history
    }
}
