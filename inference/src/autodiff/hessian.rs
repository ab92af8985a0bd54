//! A sparse Hessian, and the gradient of any weighted sum of its entries.
//!
//! Second derivatives are pushed from each node back to its operands (Gower and Mello's edge
//! pushing), which finds the pattern as it goes. Each push adds one number, times a coefficient
//! from the graph, to another. That list is made once; run backwards, it gives third derivatives.

use std::collections::{HashMap, HashSet};

use littoral_messages::{Result, ensure};

use super::graph::{Graph, Node, Op, Var, chain_rule};
use super::{Program, Real};

/// About 1 GB of them.
const MOST_PUSHES: usize = 50_000_000;
/// How firmly a relay is tied to its equation: as if by an error with a standard deviation of 0.0001.
/// Any firmer, and rounding would cost more than the error does.
pub(crate) const TIE: f64 = 1e8;
/// The slot that holds 1.
const ONE: u32 = 0;

/// `slots[to] += coefficients[by] * slots[from]`.
#[derive(Clone, Copy)]
struct Push {
    to: u32,
    by: u32,
    from: u32,
}

pub(crate) struct Hessian {
    /// The variables, and then the relays.
    pub size: usize,
    /// Each entry on or below the diagonal, as places in the list of variables.
    pub pattern: Vec<[usize; 2]>,
    entries: Vec<u32>,
    pushes: Vec<Push>,
    slots: Vec<f64>,
    slot_weights: Vec<f64>,
    coefficients: Vec<f64>,
    forward: Program,
    /// From the inputs, and then a weight for each coefficient.
    backward: Program,
}

/// The second derivatives of one operation, in pairs of its operands.
fn curvatures(op: Op, [a, b]: [Var; 2], result: Var, slope: Var) -> Vec<([usize; 2], Var)> {
    let own = match op {
        Op::Add | Op::Sub => return Vec::new(),
        Op::Mul => return vec![([0, 1], 1.0.into())],
        Op::Div => return vec![([0, 1], -(slope * slope)), ([1, 1], slope * slope * result * 2.0)],
        Op::Exp => result,
        Op::Ln => -(slope * slope),
        Op::Sqrt => slope / a * -0.5,
        Op::Logistic => slope * (result * 2.0).complement(),
        Op::Softplus => slope * slope.complement(),
        Op::Floored => slope * slope.complement() * 2.0 / (result * 2.0 - a),
        Op::LnPhi => -(slope * (a + slope)),
        Op::LnGamma => a.with(Op::Polygamma, 1.0.into()),
        Op::Digamma => a.with(Op::Polygamma, 2.0.into()),
        Op::Polygamma => a.with(Op::Polygamma, b + 2.0),
    };
    vec![([0, 0], own)]
}

/// The pushes so far. Nodes are known by rank: the variables first, and then what depends on them.
struct Builder {
    /// For each node, the slots of its edges to itself and to lower ranks.
    edges: Vec<HashMap<u32, u32>>,
    slots: u32,
    coefficients: HashMap<Var, u32>,
    pushes: Vec<Push>,
}

impl Builder {
    fn coefficient(&mut self, var: Var) -> u32 {
        let next = self.coefficients.len() as u32;
        *self.coefficients.entry(var).or_insert(next)
    }

    /// Adds to the edge between two nodes. An edge that stands for both orders of a pair counts
    /// twice if the pair turns out to be one node.
    fn add(&mut self, [a, b]: [u32; 2], both_orders: bool, by: u32, from: u32) {
        let to = *self.edges[a.max(b) as usize].entry(a.min(b)).or_insert(self.slots);
        self.slots = self.slots.max(to + 1);
        let times = if both_orders && a == b { 2 } else { 1 };
        self.pushes.extend(std::iter::repeat_n(Push { to, by, from }, times));
    }

    /// Adds the curvature of `TIE (node - relay)² / 2`.
    fn tie(&mut self, node: u32, relay: u32) {
        for (pair, sign) in [([node, node], 1.0), ([relay, relay], 1.0), ([node, relay], -1.0)] {
            let by = self.coefficient((sign * TIE).into());
            self.add(pair, false, by, ONE);
        }
    }

    fn take_edges(&mut self, rank: u32) -> Vec<(u32, u32)> {
        let mut edges: Vec<_> =
            std::mem::take(&mut self.edges[rank as usize]).into_iter().collect();
        edges.sort_unstable();
        edges
    }

    /// `operands` has each one's rank, if it varies, and the node's slope in it.
    fn push_back(&mut self, rank: u32, operands: &[(Option<u32>, Var)]) {
        let edges = self.take_edges(rank);
        if edges.is_empty() {
            return;
        }
        let varying: Vec<_> =
            operands.iter().filter_map(|&(rank, slope)| Some((rank?, slope))).collect();
        for (first, &(operand, slope)) in varying.iter().enumerate() {
            let by = self.coefficient(slope);
            for &(other, from) in &edges {
                if other != rank {
                    self.add([operand, other], true, by, from);
                    continue;
                }
                for (offset, &(second, second_slope)) in varying[first..].iter().enumerate() {
                    let by = self.coefficient(slope * second_slope);
                    self.add([operand, second], offset > 0, by, from);
                }
            }
        }
    }
}

impl Hessian {
    /// Of `output` in `variables`, which are among `inputs`.
    ///
    /// Each of `relays` that varies becomes a further variable, tied to its equation by [`TIE`].
    /// Eliminating those gives back the Hessian in `variables`, which would be dense where this is not.
    pub fn new(
        graph: &mut Graph,
        output: Var,
        inputs: &[Var],
        variables: &[Var],
        relays: &[Var],
    ) -> Result<Self> {
        let mut ranks = vec![None; graph.nodes.len()];
        (0..).zip(variables).for_each(|(rank, var)| ranks[var.0 as usize] = Some(rank));
        let mut varying = Vec::new();
        for (index, node) in graph.nodes.iter().enumerate().take(output.0 as usize + 1) {
            if node.operands().iter().any(|operand| ranks[operand.0 as usize].is_some()) {
                ranks[index] = Some(u32::MAX);
                varying.push((Var(index as u32), node.clone()));
            }
        }
        let relays: HashSet<_> =
            varying.iter().map(|(var, _)| *var).filter(|var| relays.contains(var)).collect();
        let size = variables.len() + relays.len();
        let mut relay_ranks = variables.len() as u32..;
        for (rank, (var, _)) in (size as u32..).zip(&varying) {
            ranks[var.0 as usize] =
                if relays.contains(var) { relay_ranks.next() } else { Some(rank) };
        }
        let adjoints =
            graph.gradient(output, &varying.iter().map(|(var, _)| *var).collect::<Vec<_>>());
        let used: Vec<_> =
            adjoints.iter().map(|adjoint| graph.value_of(*adjoint) != Some(0.0)).collect();
        let mut builder = Builder {
            edges: vec![HashMap::new(); size + varying.len()],
            slots: ONE + 1,
            coefficients: HashMap::new(),
            pushes: Vec::new(),
        };
        graph.extend(|| {
            for (index, (var, node)) in varying.iter().enumerate().rev() {
                let rank = (size + index) as u32;
                if let Some(relay) = ranks[var.0 as usize].filter(|own| *own != rank) {
                    builder.tie(rank, relay);
                }
                let slopes = match *node {
                    Node::Apply(op, operands) => {
                        chain_rule(op, operands, *var, 1.0.into()).into_iter().flatten().collect()
                    }
                    _ => vec![Var::from(1.0); node.operands().len()],
                };
                let operand_ranks = node.operands().iter().map(|operand| ranks[operand.0 as usize]);
                let operands: Vec<_> = operand_ranks.zip(slopes).collect();
                builder.push_back(rank, &operands);
                let own = match *node {
                    Node::Apply(op, pair) if used[index] => {
                        curvatures(op, pair, *var, operands[0].1)
                    }
                    _ => Vec::new(),
                };
                for ([a, b], curvature) in own {
                    if let (Some(first), Some(second)) = (operands[a].0, operands[b].0) {
                        let by = builder.coefficient(adjoints[index] * curvature);
                        builder.add([first, second], a != b, by, ONE);
                    }
                }
                ensure!(builder.pushes.len() <= MOST_PUSHES, too_many_effects)?;
            }
            Ok(())
        })?;

        let rows = (0..size).flat_map(|row| {
            let edges = builder.take_edges(row as u32).into_iter();
            edges.map(move |(column, slot)| ([row, column as usize], slot))
        });
        let (pattern, entries) = rows.unzip();
        let mut coefficients = vec![output; builder.coefficients.len()];
        builder.coefficients.iter().for_each(|(var, index)| coefficients[*index as usize] = *var);
        let forward = Program::new(graph, inputs, &coefficients);
        let (weights, gradient) = graph.weighted_gradient(&coefficients, inputs);
        let backward = Program::new(graph, &[inputs, &weights].concat(), &gradient);
        let slots = vec![0.0; builder.slots as usize];
        Ok(Self {
            size,
            pattern,
            entries,
            pushes: builder.pushes,
            slot_weights: slots.clone(),
            slots,
            coefficients: vec![0.0; coefficients.len()],
            forward,
            backward,
        })
    }

    /// The entries, in the order of the pattern.
    pub fn at(&mut self, inputs: &[f64]) -> Vec<f64> {
        self.forward.run(inputs, &mut self.coefficients);
        self.slots.fill(0.0);
        self.slots[ONE as usize] = 1.0;
        for &Push { to, by, from } in &self.pushes {
            self.slots[to as usize] += self.coefficients[by as usize] * self.slots[from as usize];
        }
        self.entries.iter().map(|&slot| self.slots[slot as usize]).collect()
    }

    /// The gradient in every input of the entries' weighted sum, where [`at`](Self::at) was last called.
    pub fn weighted_gradient(&mut self, inputs: &[f64], weights: &[f64]) -> Vec<f64> {
        self.slot_weights.fill(0.0);
        for (&slot, weight) in self.entries.iter().zip(weights) {
            self.slot_weights[slot as usize] = *weight;
        }
        let mut given = [inputs, &vec![0.0; self.coefficients.len()]].concat();
        let coefficient_weights = &mut given[inputs.len()..];
        for &Push { to, by, from } in self.pushes.iter().rev() {
            let weight = self.slot_weights[to as usize];
            self.slot_weights[from as usize] += self.coefficients[by as usize] * weight;
            coefficient_weights[by as usize] += self.slots[from as usize] * weight;
        }
        let mut gradient = vec![0.0; inputs.len()];
        self.backward.run(&given, &mut gradient);
        gradient
    }
}
