//! A graph reduced to its variables and to the nodes where several of them meet.
//!
//! Most nodes vary with just one earlier node. Their slopes are multiplied out once, so that the
//! many second derivatives which pass through them need not stop at each.

use std::collections::HashSet;

use super::Real;
use super::graph::{Graph, Node, Op, Var, chain_rule};

/// How firmly a relay is tied to its equation: as if by an error with a standard deviation of 0.0001.
/// Any firmer, and rounding would cost more than the error does.
pub(crate) const TIE: f64 = 1e8;

/// How something varies with a junction.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub junction: u32,
    pub slope: Var,
}

/// A second derivative that arises between two junctions, or at one.
pub(super) struct Bend {
    pub pair: [u32; 2],
    pub curvature: Var,
}

pub(super) struct Junctions {
    /// The first this many are the variables, and then the relays.
    pub size: usize,
    /// What each varies with. Those come before it.
    pub links: Vec<Vec<Link>>,
    /// One for each pair that has any.
    pub bends: Vec<Bend>,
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

/// The nodes up to `output` that depend on `variables`.
fn varying(graph: &Graph, output: Var, variables: &[Var]) -> Vec<Var> {
    let mut varies = vec![false; graph.nodes.len()];
    variables.iter().for_each(|var| varies[var.0 as usize] = true);
    let mut found = Vec::new();
    for (index, node) in (0..=output.0).zip(&graph.nodes) {
        if node.operands().iter().any(|operand| varies[operand.0 as usize]) {
            varies[index as usize] = true;
            found.push(Var(index));
        }
    }
    found
}

/// Those of `nodes` that `output` or a relay needs.
fn needed(graph: &Graph, output: Var, relays: &HashSet<Var>, mut nodes: Vec<Var>) -> Vec<Var> {
    let mut is_needed = vec![false; graph.nodes.len()];
    relays.iter().chain([&output]).for_each(|var| is_needed[var.0 as usize] = true);
    for var in nodes.iter().rev() {
        if is_needed[var.0 as usize] {
            let operands = graph.nodes[var.0 as usize].operands();
            operands.iter().for_each(|operand| is_needed[operand.0 as usize] = true);
        }
    }
    nodes.retain(|var| is_needed[var.0 as usize]);
    nodes
}

/// One link for each junction.
fn merged(mut links: Vec<Link>) -> Vec<Link> {
    links.sort_by_key(|link| link.junction);
    let merge = |same: &[Link]| Link {
        junction: same[0].junction,
        slope: Var::sum(same.iter().map(|link| link.slope)),
    };
    links.chunk_by(|a, b| a.junction == b.junction).map(merge).collect()
}

impl Junctions {
    /// Each of `relays` that varies becomes a further variable, tied to its equation by [`TIE`].
    pub fn new(graph: &mut Graph, output: Var, variables: &[Var], relays: &[Var]) -> Self {
        let varying = varying(graph, output, variables);
        let relays: HashSet<_> =
            relays.iter().copied().filter(|var| varying.binary_search(var).is_ok()).collect();
        let vars = needed(graph, output, &relays, varying);
        let nodes: Vec<_> = vars.iter().map(|var| graph.nodes[var.0 as usize].clone()).collect();
        let adjoints = graph.gradient(output, &vars);
        let size = variables.len() + relays.len();
        let mut junctions = Self { size, links: vec![Vec::new(); size], bends: Vec::new() };
        let mut link_of = vec![None; graph.nodes.len()];
        let mut next_relay = variables.len() as u32;
        graph.extend(|| {
            let one = Var::from(1.0);
            let itself = |junction| Link { junction, slope: one };
            for (junction, var) in (0..).zip(variables) {
                link_of[var.0 as usize] = Some(itself(junction));
            }
            for ((&var, node), &adjoint) in vars.iter().zip(&nodes).zip(&adjoints) {
                let links = junctions.linearise(var, node, adjoint, &link_of);
                let is_relay = relays.contains(&var);
                link_of[var.0 as usize] = Some(match links[..] {
                    [only] if !is_relay => only,
                    _ => {
                        let mut junction = junctions.links.len() as u32;
                        junctions.links.push(links);
                        if is_relay {
                            junctions.tie(junction, next_relay);
                            junction = next_relay;
                            next_relay += 1;
                        }
                        itself(junction)
                    }
                });
            }
            junctions.merge_bends();
        });
        junctions
    }

    /// Adds a node's own bends, and gives its links.
    fn linearise(
        &mut self,
        var: Var,
        node: &Node,
        adjoint: Var,
        link_of: &[Option<Link>],
    ) -> Vec<Link> {
        let link = |operand: &Var| link_of[operand.0 as usize];
        let Node::Apply(op, operands) = *node else {
            return merged(node.operands().iter().filter_map(link).collect());
        };
        let slopes = chain_rule(op, operands, var, 1.0.into());
        let links = operands.each_ref().map(link);
        let first_slope = slopes[0].filter(|_| adjoint != Var::from(0.0));
        for (pair, own) in first_slope.iter().flat_map(|&at| curvatures(op, operands, var, at)) {
            let [Some(a), Some(b)] = pair.map(|side| links[side]) else { continue };
            // A pair of operands stands for both of its orders.
            let orders = if pair[0] != pair[1] && a.junction == b.junction { 2.0 } else { 1.0 };
            let curvature = adjoint * (own * orders * (a.slope * b.slope));
            self.bend([a.junction, b.junction], curvature);
        }
        let onward = links.into_iter().zip(slopes).filter_map(|(link, slope)| {
            let Link { junction, slope: earlier } = link?;
            Some(Link { junction, slope: earlier * slope? })
        });
        merged(onward.collect())
    }

    fn bend(&mut self, [a, b]: [u32; 2], curvature: Var) {
        self.bends.push(Bend { pair: [a.max(b), a.min(b)], curvature });
    }

    /// Adds the curvature of `TIE (junction - relay)² / 2`.
    fn tie(&mut self, junction: u32, relay: u32) {
        self.bend([junction, junction], TIE.into());
        self.bend([relay, relay], TIE.into());
        self.bend([junction, relay], (-TIE).into());
    }

    fn merge_bends(&mut self) {
        self.bends.sort_by_key(|bend| bend.pair);
        let merge = |same: &[Bend]| Bend {
            pair: same[0].pair,
            curvature: Var::sum(same.iter().map(|bend| bend.curvature)),
        };
        self.bends = self.bends.chunk_by(|a, b| a.pair == b.pair).map(merge).collect();
    }

    /// Those that are not variables, each after all that use it, and as soon after as can be. That
    /// carries second derivatives to the variables before they have spread among many junctions.
    pub fn backwards(&self) -> Vec<usize> {
        let mut users = vec![0usize; self.links.len()];
        self.links.iter().flatten().for_each(|link| users[link.junction as usize] += 1);
        let mut ready: Vec<_> = (self.size..users.len()).filter(|&own| users[own] == 0).collect();
        let mut order = Vec::new();
        while let Some(junction) = ready.pop() {
            order.push(junction);
            for earlier in self.links[junction].iter().map(|link| link.junction as usize) {
                users[earlier] -= 1;
                ready.extend((users[earlier] == 0 && earlier >= self.size).then_some(earlier));
            }
        }
        order
    }
}
