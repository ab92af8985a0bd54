//! A graph compiled for replay.
//!
//! Operations of one kind that do not depend on one another, such as the same step for every age,
//! run as one batch. That spares a dispatch for each, and lets the costly functions use the
//! processor's vector units.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use super::graph::{Graph, Node, Op, Var};
use super::special;

/// Fewer operations than this are quicker one at a time.
const SMALLEST_BATCH: usize = 6;

#[derive(Clone, Copy)]
struct Instruction {
    op: Op,
    link: Link,
    operands: [u32; 2],
}

/// How an instruction of a series uses the result before it.
#[derive(Clone, Copy)]
enum Link {
    Times,
    Plus,
    Minus,
    From,
    Function,
    None,
}

impl Instruction {
    fn follow(&mut self, last: u32) {
        if matches!(self.op, Op::Add | Op::Mul) && self.operands[1] == last {
            self.operands.reverse();
        }
        self.link = match (self.op, self.operands.map(|slot| slot == last)) {
            (Op::Mul, [true, _]) => Link::Times,
            (Op::Add, [true, _]) => Link::Plus,
            (Op::Sub, [true, _]) => Link::Minus,
            (Op::Sub, [_, true]) => Link::From,
            (_, [true, _]) => Link::Function,
            _ => Link::None,
        };
    }
}

/// Fills consecutive slots.
#[derive(Clone)]
enum Step {
    /// From instructions of one kind.
    Batch(Range<usize>),
    /// From instructions of any kind, each of which may use the one before.
    Series(Range<usize>),
    /// One slot, from a range of terms.
    Sum(Range<usize>),
}

#[derive(Clone)]
pub(crate) struct Program {
    /// Inputs, constants, and then every result in the order computed. Its length is a power of
    /// two, so that masking an index replaces a bounds check.
    slots: Vec<f64>,
    first_result: usize,
    steps: Vec<Step>,
    instructions: Vec<Instruction>,
    terms: Vec<u32>,
    outputs: Vec<u32>,
}

impl Program {
    /// `inputs` must hold every input that `outputs` depend on.
    pub fn new(graph: &Graph, inputs: &[Var], outputs: &[Var]) -> Self {
        let mut slot_of = vec![0; graph.nodes.len()];
        let mut slots = Vec::new();
        let constants =
            (0..graph.nodes.len() as u32).map(Var).filter(|var| graph.value_of(*var).is_some());
        for var in inputs.iter().copied().chain(constants) {
            slot_of[var.0 as usize] = slots.len() as u32;
            slots.push(graph.value_of(var).unwrap_or(0.0));
        }
        let (first_result, mut filled) = (slots.len(), slots.len() as u32);
        let (mut steps, mut instructions, mut terms) = (Vec::new(), Vec::new(), Vec::new());
        for batch in schedule(graph, outputs) {
            let start = instructions.len();
            for &index in &batch {
                match &graph.nodes[index] {
                    Node::Apply(op, operands) => instructions.push(Instruction {
                        op: *op,
                        link: Link::None,
                        operands: operands.map(|var| slot_of[var.0 as usize]),
                    }),
                    sum => {
                        steps.push(Step::Sum(terms.len()..terms.len() + sum.operands().len()));
                        terms.extend(sum.operands().iter().map(|var| slot_of[var.0 as usize]));
                    }
                }
                slot_of[index] = filled;
                filled += 1;
            }
            match (start..instructions.len(), steps.last_mut()) {
                (own, _) if own.is_empty() => {}
                (own, _) if own.len() >= SMALLEST_BATCH => steps.push(Step::Batch(own)),
                (own, Some(Step::Series(series))) => {
                    instructions[start].follow(filled - own.len() as u32 - 1);
                    series.end = own.end;
                }
                (own, _) => steps.push(Step::Series(own)),
            }
        }
        slots.resize((filled as usize).next_power_of_two(), 0.0);
        Self {
            slots,
            first_result,
            steps,
            instructions,
            terms,
            outputs: outputs.iter().map(|var| slot_of[var.0 as usize]).collect(),
        }
    }

    pub fn run(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        self.slots[..inputs.len()].copy_from_slice(inputs);
        let mut next = self.first_result;
        for step in &self.steps {
            next += match step {
                Step::Batch(range) => {
                    batch(&mut self.slots, next, &self.instructions[range.clone()])
                }
                Step::Series(range) => {
                    series(&mut self.slots, next, &self.instructions[range.clone()])
                }
                Step::Sum(range) => sum(&mut self.slots, next, &self.terms[range.clone()]),
            };
        }
        outputs
            .iter_mut()
            .zip(&self.outputs)
            .for_each(|(output, &slot)| *output = self.slots[slot as usize]);
    }
}

#[inline(always)]
fn fill(
    slots: &mut [f64],
    first: usize,
    instructions: &[Instruction],
    apply: impl Fn(f64, f64) -> f64,
) -> usize {
    let slots = Cell::from_mut(slots).as_slice_of_cells();
    let Some(mask) = slots.len().checked_sub(1) else { return 0 };
    for (result, Instruction { operands, .. }) in slots[first..].iter().zip(instructions) {
        result.set(apply(
            slots[operands[0] as usize & mask].get(),
            slots[operands[1] as usize & mask].get(),
        ));
    }
    instructions.len()
}

/// A recurrence is one long chain, each link of which uses the last result. Keeping that in a
/// register, and not reading it back from memory, is most of the speed of a small model.
fn series(slots: &mut [f64], first: usize, instructions: &[Instruction]) -> usize {
    let Some(mask) = slots.len().checked_sub(1) else { return 0 };
    let mut last = 0.0;
    for (index, &Instruction { op, link, operands: [a, b] }) in instructions.iter().enumerate() {
        let read = |slot: u32| slots[slot as usize & mask];
        last = match link {
            Link::Times => last * read(b),
            Link::Plus => last + read(b),
            Link::Minus => last - read(b),
            Link::From => read(a) - last,
            Link::Function => op.apply(last, read(b)),
            Link::None => op.apply(read(a), read(b)),
        };
        slots[(first + index) & mask] = last;
    }
    instructions.len()
}

fn batch(slots: &mut [f64], first: usize, instructions: &[Instruction]) -> usize {
    match instructions[0].op {
        Op::Add => fill(slots, first, instructions, |a, b| a + b),
        Op::Sub => fill(slots, first, instructions, |a, b| a - b),
        Op::Mul => fill(slots, first, instructions, |a, b| a * b),
        Op::Div => fill(slots, first, instructions, |a, b| a / b),
        op @ (Op::Exp | Op::Ln | Op::Logistic | Op::LnGamma | Op::Digamma) => {
            let count = fill(slots, first, instructions, |a, _| a);
            pulp::Arch::new().dispatch(InPlace(op, &mut slots[first..first + count]));
            count
        }
        _ => series(slots, first, instructions),
    }
}

/// A function over consecutive values, compiled once for each width of vector unit.
struct InPlace<'a>(Op, &'a mut [f64]);

impl pulp::WithSimd for InPlace<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        macro_rules! each {
            ($x:ident => $value:expr) => {
                for $x in self.1 {
                    *$x = $value;
                }
            };
        }
        match self.0 {
            Op::Exp => each!(x => special::exp(*x)),
            Op::Ln => each!(x => special::ln(*x)),
            Op::Logistic => each!(x => 1.0 / (1.0 + special::exp(-*x))),
            Op::LnGamma => each!(x => special::ln_gamma(*x)),
            _ => each!(x => special::digamma(*x)),
        }
    }
}

fn sum(slots: &mut [f64], result: usize, terms: &[u32]) -> usize {
    let Some(mask) = slots.len().checked_sub(1) else { return 0 };
    // Four running totals, so that each addition need not wait for the last.
    let (fours, rest) = terms.as_chunks::<4>();
    let totals = fours.iter().fold([0.0; 4], |totals: [f64; 4], four| {
        std::array::from_fn(|i| totals[i] + slots[four[i] as usize & mask])
    });
    slots[result] =
        rest.iter().fold((totals[0] + totals[1]) + (totals[2] + totals[3]), |total, &term| {
            total + slots[term as usize & mask]
        });
    1
}

/// The nodes that the outputs need, in batches of one kind, each after its operands.
///
/// The node with the longest chain still to follow goes first, with every other of its kind that
/// is ready. Work off that chain, such as each year's likelihood, waits and gathers into large batches.
fn schedule(graph: &Graph, outputs: &[Var]) -> Vec<Vec<usize>> {
    let nodes = &graph.nodes;
    let computed = |var: &&Var| !nodes[var.0 as usize].operands().is_empty();
    let (mut chain, mut users) = (vec![0u32; nodes.len()], vec![Vec::new(); nodes.len()]);
    let mut waiting_for = vec![0; nodes.len()];
    outputs.iter().filter(computed).for_each(|output| chain[output.0 as usize] = 1);
    for index in (0..nodes.len()).rev() {
        for operand in nodes[index].operands().iter().filter(computed).map(|var| var.0 as usize) {
            if chain[index] > 0 {
                chain[operand] = chain[operand].max(chain[index] + 1);
                users[operand].push(index);
                waiting_for[index] += 1;
            }
        }
    }
    let kind = |index: usize| if let Node::Apply(op, _) = nodes[index] { Some(op) } else { None };
    let mut ready: BTreeMap<Option<Op>, Vec<usize>> = BTreeMap::new();
    let (mut urgent, mut done, mut batches) =
        (BinaryHeap::new(), vec![false; nodes.len()], Vec::new());
    let mut released: Vec<_> =
        (0..nodes.len()).filter(|&index| chain[index] > 0 && waiting_for[index] == 0).collect();
    loop {
        for index in released.drain(..) {
            ready.entry(kind(index)).or_default().push(index);
            urgent.push((chain[index], Reverse(index)));
        }
        let Some((_, Reverse(first))) =
            std::iter::from_fn(|| urgent.pop()).find(|(_, Reverse(index))| !done[*index])
        else {
            return batches;
        };
        let alike = ready.entry(kind(first)).or_default();
        let mut batch = std::mem::take(alike);
        if batch.len() < SMALLEST_BATCH {
            // The others can wait for company.
            *alike = std::mem::replace(&mut batch, vec![first]);
            alike.retain(|&index| index != first);
        }
        batch.sort_unstable();
        for &index in &batch {
            done[index] = true;
            for &user in &users[index] {
                waiting_for[user] -= 1;
                released.extend((waiting_for[user] == 0).then_some(user));
            }
        }
        batches.push(batch);
    }
}
