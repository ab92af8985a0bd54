//! One draw of the No-U-Turn sampler (Hoffman and Gelman 2014), with the multinomial choice and the
//! turning rule of Betancourt (2017). Its variables are about standard normal, so its mass is 1.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::leapfrog::{Leapfrog, Outcome, Point, Stride};
use super::lockstep::Lane;
use super::vectors::{add_scaled, dot};

/// A trajectory whose energy grows by this much has diverged.
const DIVERGENCE: f64 = 1000.0;
/// Steps are joined in strides of up to this length. One step that is too long may keep the energy
/// by luck, one way and not the other, but several in a row seldom do.
const STRIDE: f64 = 0.7;

/// How trajectories are made.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub max_depth: u8,
    /// A stride may be cut into two to this power steps.
    pub finest: u8,
    /// A trajectory goes at least this far, though it has turned.
    pub least_length: f64,
}

/// What one draw took.
#[derive(Clone, Copy, Default)]
pub(super) struct Transition {
    /// Before any halving, or the most that the depth allows if halved steps reached that.
    pub steps: u64,
    pub gradients: u64,
    pub diverged: bool,
    /// It ended at a stride that could not be retraced.
    pub one_way: bool,
    /// The mean chance that a whole step would have been accepted.
    pub acceptance: f64,
    pub energy: f64,
}

/// Consecutive points, in the order that they were reached. Whether a span ends a trajectory rests
/// on its points alone, and not on where the trajectory began, which is what makes a draw valid.
#[derive(Clone, Default)]
struct Span {
    first_momentum: Vec<f64>,
    last_momentum: Vec<f64>,
    total_momentum: Vec<f64>,
    points: u32,
    /// The steps that led to its first point, and those between its points.
    steps_before: u32,
    steps_within: u32,
    /// Whether it, or any part of it, has turned back.
    has_turned: bool,
}

impl Span {
    fn start_at(&mut self, point: &Point, steps_before: u32) {
        self.first_momentum.clone_from(&point.momentum);
        self.last_momentum.clone_from(&point.momentum);
        self.total_momentum.clone_from(&point.momentum);
        self.points = 1;
        self.steps_before = steps_before;
        self.steps_within = 0;
        self.has_turned = false;
    }

    /// Takes in the span that follows. Either half with one point of the other is tested for a turn
    /// too, or a full circle would pass for none.
    fn join(&mut self, next: &mut Self) {
        let turns = |total: &[f64], far: &[f64], beyond: &[f64]| {
            dot(total, far) + dot(beyond, far) <= 0.0
                || dot(total, beyond) + dot(beyond, beyond) <= 0.0
        };
        let half_turns = || {
            turns(&self.total_momentum, &self.first_momentum, &next.first_momentum)
                || turns(&next.total_momentum, &next.last_momentum, &self.last_momentum)
        };
        let had_turned = self.has_turned || next.has_turned || self.points > 1 && half_turns();
        add_scaled(&mut self.total_momentum, 1.0, &next.total_momentum);
        std::mem::swap(&mut self.last_momentum, &mut next.last_momentum);
        self.points += next.points;
        self.steps_within += next.steps_before + next.steps_within;
        let ends = [&self.first_momentum, &self.last_momentum];
        self.has_turned =
            had_turned || ends.iter().any(|end| dot(&self.total_momentum, end) <= 0.0);
    }

    /// Halved steps count against the depth, so that no draw can take without end.
    fn is_last(&self, stride: Stride, rules: Rules, report: &mut Transition) -> bool {
        if self.steps_within >= 1 << rules.max_depth {
            report.steps = 1 << rules.max_depth;
            return true;
        }
        let is_long = f64::from(self.points) * stride.length() >= rules.least_length;
        self.has_turned && is_long
    }
}

pub(super) struct Nuts<'a> {
    lane: Lane<'a>,
    random: &'a mut ChaCha8Rng,
    rules: Rules,
    current: Point,
    /// The trajectory's two ends. The second is the one that it last grew at.
    ends: [Point; 2],
    candidate: Point,
    spare: Point,
    whole: Span,
    /// The finished parts of the half that is being built, longest first.
    parts: Vec<Span>,
    first_energy: f64,
    report: Transition,
}

impl<'a> Nuts<'a> {
    pub async fn new(
        lane: Lane<'a>,
        position: Vec<f64>,
        rules: Rules,
        random: &'a mut ChaCha8Rng,
    ) -> Self {
        let mut point = Point::at(position);
        point.log_density = lane.ask(&point.position, &mut point.gradient).await;
        Self {
            lane,
            random,
            rules,
            ends: [point.clone(), point.clone()],
            candidate: point.clone(),
            spare: point.clone(),
            current: point,
            whole: Span::default(),
            parts: vec![Span::default(); usize::from(rules.max_depth) + 1],
            first_energy: 0.0,
            report: Transition::default(),
        }
    }

    pub fn position(&self) -> &[f64] {
        &self.current.position
    }

    /// Where the last trajectory ended.
    pub fn end(&self) -> &[f64] {
        &self.ends[1].position
    }

    pub async fn draw(&mut self, step_size: f64) -> Transition {
        let Rules { max_depth, finest, .. } = self.rules;
        self.report = Transition::default();
        self.current.momentum.fill_with(|| self.random.sample(StandardNormal));
        self.current.measure_energy();
        self.first_energy = self.current.energy;
        self.ends.iter_mut().for_each(|end| end.copy_from(&self.current));
        self.whole.start_at(&self.current, 0);
        // A stride has up to eight steps, and leaves a trajectory room for eight strides.
        let room = max_depth.saturating_sub(3).min(finest.saturating_sub(2));
        let folds = ((STRIDE / step_size).log2() as u8).min(3).min(room);
        let mut stride = Stride { step_size, steps: 1 << folds };
        let leapfrog = &mut Leapfrog::new(self.lane, finest - folds, self.first_energy);
        let mut weight = 1.0;
        for depth in 0..max_depth - folds {
            if self.random.random() {
                stride.step_size = -stride.step_size;
                self.ends.reverse();
                std::mem::swap(&mut self.whole.first_momentum, &mut self.whole.last_momentum);
            }
            let Some(added) = self.grow(leapfrog, stride, depth).await else { break };
            if self.random.random::<f64>() * weight < added {
                std::mem::swap(&mut self.current, &mut self.candidate);
            }
            weight += added;
            self.whole.join(&mut self.parts[0]);
            if self.whole.is_last(stride, self.rules, &mut self.report) {
                break;
            }
        }
        Transition {
            gradients: leapfrog.gradients,
            acceptance: leapfrog.acceptance(),
            energy: self.current.energy,
            ..self.report
        }
    }

    /// Doubles the trajectory, chooses a candidate among the new points, and gives their weight.
    /// `None` if they would have ended a trajectory of their own, and so cannot be used.
    async fn grow(
        &mut self,
        leapfrog: &mut Leapfrog<'_>,
        stride: Stride,
        depth: u8,
    ) -> Option<f64> {
        let [_, end] = &mut self.ends;
        let mut weight = 0.0;
        for index in 0..1u32 << depth {
            self.report.steps += u64::from(stride.steps);
            let steps = match leapfrog.take(stride, end, &mut self.spare).await {
                Outcome::Taken(steps) if end.energy - self.first_energy <= DIVERGENCE => steps,
                Outcome::OneWay => {
                    self.report.one_way = true;
                    return None;
                }
                _ => {
                    self.report.diverged = true;
                    return None;
                }
            };
            // Far from the posterior, a step can lose more energy than a number can weigh.
            let own = (self.first_energy - end.energy).min(600.0).exp();
            weight += own;
            if self.random.random::<f64>() * weight <= own {
                self.candidate.copy_from(end);
            }
            let top = index.count_ones() as usize;
            self.parts[top].start_at(end, steps);
            for last in (1..=top).rev().take(index.trailing_ones() as usize) {
                let (earlier, later) = self.parts.split_at_mut(last);
                earlier[last - 1].join(&mut later[0]);
                if earlier[last - 1].is_last(stride, self.rules, &mut self.report) {
                    return None;
                }
            }
        }
        Some(weight)
    }
}
