//! A graph's nodes as the operations that lanes run.
//!
//! All sums, differences and products become `a b + c`. A run of one operation has no branch to
//! mispredict, and many of them do the work of two nodes.

use std::collections::HashMap;

use crate::autodiff::graph::{Graph, Node, Op, Var};

/// A long sum has this many running totals, so that each addition need not wait for the last.
const RUNNING_TOTALS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    MultiplyAdd,
    Other(Op),
}

/// Values are numbered as the graph's nodes are, and those that it lacks come after.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub kind: Kind,
    pub operands: [u32; 3],
    pub result: u32,
    /// The node that it is best done beside.
    beside: u32,
}

pub(super) struct Tasks {
    /// Each after its operands, and in the order of the equations.
    pub tasks: Vec<Task>,
    pub constants: Vec<(u32, f64)>,
    pub outputs: Vec<u32>,
    /// How many values there are.
    pub values: usize,
}

struct Translation<'a> {
    graph: &'a Graph,
    uses: Vec<u32>,
    tasks: Vec<Task>,
    constants: Vec<(u32, f64)>,
    known: HashMap<u64, u32>,
    values: u32,
    /// Adding it changes nothing, not even the sign of a zero.
    nothing: u32,
    one: u32,
}

impl Tasks {
    pub fn of(graph: &Graph, outputs: &[Var]) -> Self {
        let mut translation = Translation::new(graph, outputs);
        for (index, node) in (0..).zip(&graph.nodes) {
            if translation.uses[index as usize] > 0 {
                translation.add(index, node);
            }
        }
        let Translation { mut tasks, mut constants, values, .. } = translation;
        let outputs: Vec<_> = outputs.iter().map(|output| output.0).collect();
        let mut needed = vec![false; values as usize];
        outputs.iter().for_each(|&output| needed[output as usize] = true);
        for task in tasks.iter().rev() {
            if needed[task.result as usize] {
                task.operands.iter().for_each(|&operand| needed[operand as usize] = true);
            }
        }
        tasks.retain(|task| needed[task.result as usize]);
        constants.retain(|&(value, _)| needed[value as usize]);
        tasks.sort_by_key(|task| task.beside);
        Self { tasks, constants, outputs, values: values as usize }
    }
}

impl<'a> Translation<'a> {
    fn new(graph: &'a Graph, outputs: &[Var]) -> Self {
        let mut uses = vec![0; graph.nodes.len()];
        outputs.iter().for_each(|output| uses[output.0 as usize] += 1);
        for (index, node) in graph.nodes.iter().enumerate().rev() {
            if uses[index] > 0 {
                node.operands().iter().for_each(|operand| uses[operand.0 as usize] += 1);
            }
        }
        let nothing = graph.nodes.len() as u32;
        let one = nothing + 1;
        let constants = vec![(nothing, -0.0), (one, 1.0)];
        let values = one + 1;
        Self {
            graph,
            uses,
            tasks: Vec::new(),
            constants,
            known: HashMap::new(),
            values,
            nothing,
            one,
        }
    }

    fn fresh(&mut self) -> u32 {
        self.values += 1;
        self.values - 1
    }

    fn constant(&mut self, number: f64) -> u32 {
        *self.known.entry(number.to_bits()).or_insert_with(|| {
            self.constants.push((self.values, number));
            self.values += 1;
            self.values - 1
        })
    }

    /// A product that nothing else needs can be made where it is added.
    fn factors(&self, term: Var) -> Option<[Var; 2]> {
        match self.graph.nodes[term.0 as usize] {
            Node::Apply(Op::Mul, factors) if self.uses[term.0 as usize] == 1 => Some(factors),
            _ => None,
        }
    }

    fn plus(&self, term: Var, rest: u32) -> [u32; 3] {
        self.factors(term).map_or([term.0, self.one, rest], |[a, b]| [a.0, b.0, rest])
    }

    fn minus(&mut self, a: Var, b: Var) -> [u32; 3] {
        let number = |var| self.graph.value_of(var);
        let scaled = self.factors(b).and_then(|[x, y]| {
            number(x).map(|scale| (y, scale)).or(number(y).map(|scale| (x, scale)))
        });
        if let Some(number) = number(b) {
            let negative = self.constant(-number);
            return self.plus(a, negative);
        }
        let (factor, scale) = scaled.unwrap_or((b, 1.0));
        [factor.0, self.constant(-scale), a.0]
    }

    fn add(&mut self, index: u32, node: &Node) {
        let (kind, operands) = match *node {
            Node::Input => return,
            Node::Constant(bits) => return self.constants.push((index, f64::from_bits(bits))),
            Node::Sum(ref terms) => return self.sum(index, terms.to_vec()),
            Node::Apply(Op::Mul, [a, b]) => (Kind::MultiplyAdd, [a.0, b.0, self.nothing]),
            Node::Apply(Op::Add, [a, b]) if self.factors(b).is_some() => {
                (Kind::MultiplyAdd, self.plus(b, a.0))
            }
            Node::Apply(Op::Add, [a, b]) => (Kind::MultiplyAdd, self.plus(a, b.0)),
            Node::Apply(Op::Sub, [a, b]) => (Kind::MultiplyAdd, self.minus(a, b)),
            Node::Apply(op, [a, b]) => (Kind::Other(op), [a.0, b.0, b.0]),
        };
        self.tasks.push(Task { kind, operands, result: index, beside: index });
    }

    fn multiply_add(&mut self, operands: [u32; 3], beside: u32) -> u32 {
        let result = self.fresh();
        self.tasks.push(Task { kind: Kind::MultiplyAdd, operands, result, beside });
        result
    }

    /// Each term is added as soon as it is made, so that it need not be kept.
    fn sum(&mut self, index: u32, mut terms: Vec<Var>) {
        terms.sort_unstable();
        let count = (terms.len() / 4).clamp(1, RUNNING_TOTALS);
        let mut totals = vec![self.nothing; count];
        for (place, &term) in terms.iter().enumerate() {
            totals[place % count] = match place < count && self.factors(term).is_none() {
                true => term.0,
                false => self.multiply_add(self.plus(term, totals[place % count]), term.0),
            };
        }
        let beside = terms.last().map_or(index, |last| last.0);
        while let [a, b, ..] = totals[..] {
            totals.drain(..2);
            totals.push(self.multiply_add([a, self.one, b], beside));
        }
        if let Some(last) = self.tasks.last_mut() {
            last.result = index;
        }
    }
}
