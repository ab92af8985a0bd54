//! The list of additions that makes a sparse Hessian.
//!
//! Second derivatives are pushed from each junction back to those that it varies with (Gower and
//! Mello's edge pushing), which finds the pattern as it goes. Each push adds one number, times a
//! coefficient from the graph, to another.

use littoral_messages::{Result, ensure};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Var};
use super::junctions::{Bend, Junctions};

/// About 1 GB of them.
const MOST_PUSHES: usize = 40_000_000;
/// The slot that holds 1, and the coefficient that is 1.
pub(super) const ONE: u32 = 0;
/// Each coefficient is followed by its negative, so this bit of its index is its sign.
const MINUS: u32 = 1;

/// `coefficients[by] * slots[from]`.
#[derive(Clone, Copy)]
struct Product {
    /// Those of one stage need only what earlier stages give.
    stage: u32,
    by: u32,
    from: u32,
}

/// Adds one slot, times a coefficient, to another.
#[derive(Clone, Copy)]
pub(super) struct Push {
    pub to: u32,
    pub from: u32,
}

/// Successive pushes with one coefficient.
pub(super) struct Run {
    pub by: u32,
    pub length: u32,
}

/// A number that is in a slot, but for its sign.
#[derive(Clone, Copy)]
struct Held {
    slot: u32,
    sign: u32,
}

impl Held {
    fn times(self, by: u32, stage: u32) -> Product {
        Product { stage, by: by ^ self.sign, from: self.slot }
    }
}

/// A part of the second derivative between one junction and another.
#[derive(Clone, Copy)]
struct Term {
    other: u32,
    product: Product,
}

/// A [`Link`](super::junctions::Link), by rank and coefficient.
#[derive(Clone, Copy)]
struct Slope {
    rank: u32,
    by: u32,
}

pub(super) struct Pushes {
    /// Each entry on or below the diagonal, as places in the list of variables.
    pub pattern: Vec<[usize; 2]>,
    /// How many there are. The last are the entries.
    pub slots: usize,
    pub coefficients: Vec<Var>,
    pub runs: Vec<Run>,
    pub pushes: Vec<Push>,
}

/// The pushes so far. Junctions are known by rank, and are taken from the highest down.
struct Builder {
    /// For each junction, those to itself and to lower ranks.
    terms: Vec<Vec<Term>>,
    term_count: usize,
    slots: u32,
    coefficients: Vec<Var>,
    coefficient_of: FxHashMap<Var, u32>,
    /// The pushes of each stage, with their coefficients.
    stages: Vec<Vec<(u32, Push)>>,
}

impl Builder {
    fn coefficient(&mut self, graph: &Graph, var: Var) -> u32 {
        if graph.value_of(var) == Some(-1.0) {
            return ONE ^ MINUS;
        }
        if let Some(positive) = graph.negated(var) {
            return self.coefficient(graph, positive) ^ MINUS;
        }
        *self.coefficient_of.entry(var).or_insert_with(|| {
            self.coefficients.push(var);
            2 * (self.coefficients.len() as u32 - 1)
        })
    }

    fn add(&mut self, [a, b]: [u32; 2], product: Product) {
        self.terms[a.max(b) as usize].push(Term { other: a.min(b), product });
        self.term_count += 1;
    }

    fn in_new_slot(&mut self, products: impl IntoIterator<Item = Product>) -> Held {
        let to = self.slots;
        self.slots += 1;
        for Product { stage, by, from } in products {
            self.stages[stage as usize].push((by, Push { to, from }));
        }
        Held { slot: to, sign: 0 }
    }

    /// Sums and differences only hand numbers on, which needs no push.
    fn hold(&mut self, product: Product) -> Held {
        match product.by & !MINUS {
            ONE => Held { slot: product.from, sign: product.by & MINUS },
            _ => self.in_new_slot([product]),
        }
    }

    fn take_terms(&mut self, rank: u32) -> Vec<Term> {
        let mut terms = std::mem::take(&mut self.terms[rank as usize]);
        terms.sort_by_key(|term| term.other);
        terms
    }

    fn push_back(&mut self, rank: u32, slopes: &[Slope]) -> Result<()> {
        // A junction's edge to itself is pushed back twice, once at each end.
        let stage = self.stages.len() as u32;
        self.stages.extend([Vec::new(), Vec::new()]);
        for edge in self.take_terms(rank).chunk_by(|a, b| a.other == b.other) {
            let other = edge[0].other;
            let held = match edge {
                [only] => self.hold(only.product),
                _ => self.in_new_slot(edge.iter().map(|term| term.product)),
            };
            for (index, first) in slopes.iter().enumerate() {
                let product = held.times(first.by, stage);
                if other == rank {
                    let half_way = self.hold(product);
                    for second in &slopes[index..] {
                        self.add([first.rank, second.rank], half_way.times(second.by, stage + 1));
                    }
                } else {
                    // An edge stands for both orders of its pair, and these may become one.
                    let orders = if first.rank == other { 2 } else { 1 };
                    (0..orders).for_each(|_| self.add([first.rank, other], product));
                }
                if self.term_count > MOST_PUSHES {
                    break;
                }
            }
            ensure!(self.term_count <= MOST_PUSHES, too_many_effects)?;
        }
        Ok(())
    }

    /// Pushes every second derivative back to the variables.
    fn new(graph: &mut Graph, junctions: &Junctions) -> Result<Self> {
        let count = junctions.links.len();
        let order = junctions.backwards();
        let mut ranks: Vec<_> = (0..count as u32).collect();
        order.iter().zip((0..count as u32).rev()).for_each(|(&own, rank)| ranks[own] = rank);
        let one = graph.extend(|| Var::from(1.0));
        let mut builder = Self {
            terms: vec![Vec::new(); count],
            term_count: 0,
            slots: ONE + 1,
            coefficients: vec![one],
            coefficient_of: FxHashMap::from_iter([(one, ONE)]),
            stages: vec![Vec::new()],
        };
        for &Bend { pair, curvature } in &junctions.bends {
            let by = builder.coefficient(graph, curvature);
            builder.add(
                pair.map(|junction| ranks[junction as usize]),
                Product { stage: 0, by, from: ONE },
            );
        }
        for junction in order {
            if builder.terms[ranks[junction] as usize].is_empty() {
                continue;
            }
            let slopes = junctions.links[junction].iter().map(|link| Slope {
                rank: ranks[link.junction as usize],
                by: builder.coefficient(graph, link.slope),
            });
            let slopes: Vec<_> = slopes.collect();
            builder.push_back(ranks[junction], &slopes)?;
        }
        Ok(builder)
    }
}

impl Pushes {
    pub fn new(graph: &mut Graph, junctions: &Junctions) -> Result<Self> {
        let mut builder = Builder::new(graph, junctions)?;
        let mut pattern = Vec::new();
        for row in 0..junctions.size {
            for entry in builder.take_terms(row as u32).chunk_by(|a, b| a.other == b.other) {
                pattern.push([row, entry[0].other as usize]);
                builder.in_new_slot(entry.iter().map(|term| term.product));
            }
        }
        let mut runs = Vec::new();
        let mut pushes = Vec::new();
        for mut stage in builder.stages {
            stage.sort_by_key(|(by, _)| *by);
            let alike = stage.chunk_by(|(a, _), (b, _)| a == b);
            runs.extend(alike.map(|run| Run { by: run[0].0, length: run.len() as u32 }));
            pushes.extend(stage.iter().map(|(_, push)| push));
        }
        let Builder { coefficients, slots, .. } = builder;
        Ok(Self { pattern, slots: slots as usize, coefficients, runs, pushes })
    }
}
