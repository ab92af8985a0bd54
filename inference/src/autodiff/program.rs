//! A graph compiled for replay.
//!
//! Operations of one kind that do not depend on one another, such as the same step for every class,
//! run as one batch. That spares a dispatch for each, and lets the processor's vector units work.

use std::cell::Cell;
use std::ops::Range;

use super::graph::{Graph, Node, Op, Var};
use super::schedule::{Run, SMALLEST_BATCH, runs, schedule};
use super::special;

/// The numbers in the widest vector.
const LANES: usize = 8;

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
    Exp,
    Ln,
    Floored,
    /// It does not, and is one of the commonest operations.
    Product,
    Total,
    Difference,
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
            (Op::Exp, [true, _]) => Link::Exp,
            (Op::Ln, [true, _]) => Link::Ln,
            (Op::Floored, [true, _]) => Link::Floored,
            (Op::Mul, _) => Link::Product,
            (Op::Add, _) => Link::Total,
            (Op::Sub, _) => Link::Difference,
            _ => Link::None,
        };
    }
}

/// Fills consecutive slots.
#[derive(Clone)]
enum Step {
    /// By arithmetic on operands that each stay put or step through consecutive slots.
    Run { op: Op, operands: [u32; 2], steps: [bool; 2], length: usize },
    /// From instructions of one kind.
    Batch(Range<usize>),
    /// From instructions of any kind, each of which may use the one before.
    Series(Range<usize>),
    /// Each from its own terms, which follow their count.
    Sums(Range<usize>),
}

#[derive(Clone, Default)]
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
        let mut program = Self::default();
        let mut slot_of = vec![0; graph.nodes.len()];
        let constants =
            (0..graph.nodes.len() as u32).map(Var).filter(|var| graph.value_of(*var).is_some());
        for var in inputs.iter().copied().chain(constants) {
            slot_of[var.0 as usize] = program.slots.len() as u32;
            program.slots.push(graph.value_of(var).unwrap_or(0.0));
        }
        program.first_result = program.slots.len();
        for batch in schedule(graph, outputs) {
            let slots = |index: usize| {
                graph.nodes[index].operands().iter().map(|var| slot_of[var.0 as usize])
            };
            let order = if let Node::Apply(op, _) = graph.nodes[batch[0]] {
                let operands = |index: usize| {
                    let [a, b] = [0, 1].map(|side| slots(index).nth(side).unwrap_or(0));
                    let commutes = matches!(op, Op::Add | Op::Mul);
                    (if commutes { [a.max(b), a.min(b)] } else { [a, b] }, index)
                };
                program.add_batch(op, batch.into_iter().map(operands).collect())
            } else {
                let mut sums = batch;
                sums.sort_unstable_by_key(|&index| slots(index).max());
                let start = program.terms.len();
                for &index in &sums {
                    program.terms.push(slots(index).len() as u32);
                    program.terms.extend(slots(index));
                }
                program.steps.push(Step::Sums(start..program.terms.len()));
                sums
            };
            for index in order {
                slot_of[index] = program.slots.len() as u32;
                program.slots.push(0.0);
            }
        }
        program.slots.resize((program.slots.len() + LANES).next_power_of_two(), 0.0);
        program.outputs = outputs.iter().map(|var| slot_of[var.0 as usize]).collect();
        program
    }

    /// Gives the nodes in the order that they will be computed.
    fn add_batch(&mut self, op: Op, batch: Vec<([u32; 2], usize)>) -> Vec<usize> {
        if let [(operands, node)] = batch[..] {
            let mut instruction = Instruction { op, link: Link::None, operands };
            let start = self.instructions.len();
            if let Some(Step::Series(series)) = self.steps.last_mut() {
                instruction.follow(self.slots.len() as u32 - 1);
                series.end += 1;
            } else {
                self.steps.push(Step::Series(start..start + 1));
            }
            self.instructions.push(instruction);
            return vec![node];
        }
        let runs = runs(batch);
        let first_step = self.steps.len();
        for &Run { ref nodes, operands, steps } in &runs {
            let length = nodes.len();
            let start = self.instructions.len();
            if length >= SMALLEST_BATCH && matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Div) {
                self.steps.push(Step::Run { op, operands, steps, length });
                continue;
            }
            let nth = |i: u32| Instruction {
                op,
                link: Link::None,
                operands: [0, 1].map(|side| operands[side] + i * u32::from(steps[side])),
            };
            self.instructions.extend((0..length as u32).map(nth));
            match self.steps[first_step..].last_mut() {
                Some(Step::Batch(batch)) => batch.end += length,
                _ => self.steps.push(Step::Batch(start..start + length)),
            }
        }
        runs.into_iter().flat_map(|run| run.nodes).collect()
    }

    pub fn run(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        self.slots[..inputs.len()].copy_from_slice(inputs);
        pulp::Arch::new().dispatch(Replay(self));
        for (output, &slot) in outputs.iter_mut().zip(&self.outputs) {
            *output = self.slots[slot as usize];
        }
    }
}

/// Compiled once for each width of vector unit. Every width gives the same results.
struct Replay<'a>(&'a mut Program);

impl pulp::WithSimd for Replay<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Program { slots, first_result, steps, instructions, terms, .. } = self.0;
        let mut next = *first_result;
        for step in steps.iter() {
            next += match step {
                &Step::Run { op, operands, steps, length } => {
                    let (known, results) = slots.split_at_mut(next);
                    let operands = operands.map(|slot| &known[slot as usize..]);
                    let results = &mut results[..length];
                    match op {
                        Op::Add => run(results, operands, steps, |a, b| a + b),
                        Op::Sub => run(results, operands, steps, |a, b| a - b),
                        Op::Mul => run(results, operands, steps, |a, b| a * b),
                        _ => run(results, operands, steps, |a, b| a / b),
                    }
                    length
                }
                Step::Batch(range) => batch(slots, next, &instructions[range.clone()]),
                Step::Series(range) => series(slots, next, &instructions[range.clone()]),
                Step::Sums(range) => sums(slots, next, &terms[range.clone()]),
            };
        }
    }
}

#[inline(always)]
fn run(
    results: &mut [f64],
    operands: [&[f64]; 2],
    steps: [bool; 2],
    apply: impl Fn(f64, f64) -> f64,
) {
    if results.len() >= 2 * LANES {
        in_blocks::<LANES>(results, operands, steps, apply);
    } else {
        in_blocks::<4>(results, operands, steps, apply);
    }
}

/// Blocks of a fixed size, the last overlapping, spare a short run the loop's slow tail.
#[inline(always)]
fn in_blocks<const BLOCK: usize>(
    results: &mut [f64],
    [a, b]: [&[f64]; 2],
    steps: [bool; 2],
    apply: impl Fn(f64, f64) -> f64,
) {
    let last = results.len() - BLOCK;
    macro_rules! blocks {
        ($a:expr, $b:expr) => {{
            let mut start = 0;
            loop {
                let mut a: [f64; BLOCK] = $a(a, start);
                let b: [f64; BLOCK] = $b(b, start);
                for lane in 0..BLOCK {
                    a[lane] = apply(a[lane], b[lane]);
                }
                results[start..start + BLOCK].copy_from_slice(&a);
                if start == last {
                    break;
                }
                start = last.min(start + BLOCK);
            }
        }};
    }
    let stepping = |values: &[f64], start: usize| {
        values[start..start + BLOCK].try_into().unwrap_or([f64::NAN; BLOCK])
    };
    let staying = |values: &[f64], _| [values[0]; BLOCK];
    match steps {
        [true, true] => blocks!(stepping, stepping),
        [true, false] => blocks!(stepping, staying),
        _ => blocks!(staying, stepping),
    }
}

#[inline(always)]
fn gather(
    slots: &mut [f64],
    first: usize,
    instructions: &[Instruction],
    apply: impl Fn(f64, f64) -> f64,
) {
    let slots = Cell::from_mut(slots).as_slice_of_cells();
    let Some(mask) = slots.len().checked_sub(1) else { return };
    for (result, Instruction { operands, .. }) in slots[first..].iter().zip(instructions) {
        result.set(apply(
            slots[operands[0] as usize & mask].get(),
            slots[operands[1] as usize & mask].get(),
        ));
    }
}

#[inline(always)]
fn batch(slots: &mut [f64], first: usize, instructions: &[Instruction]) -> usize {
    macro_rules! in_lanes {
        ($x:ident => $value:expr) => {{
            gather(slots, first, instructions, |a, _| a);
            // The slots beyond are yet to be filled, so whole vectors may spill into them.
            let end = first + instructions.len().next_multiple_of(LANES);
            for lanes in slots[first..end].as_chunks_mut::<LANES>().0 {
                for $x in lanes {
                    *$x = $value;
                }
            }
        }};
    }
    match instructions[0].op {
        Op::Add => gather(slots, first, instructions, |a, b| a + b),
        Op::Sub => gather(slots, first, instructions, |a, b| a - b),
        Op::Mul => gather(slots, first, instructions, |a, b| a * b),
        Op::Div => gather(slots, first, instructions, |a, b| a / b),
        Op::Exp => in_lanes!(x => special::exp(*x)),
        Op::Ln => in_lanes!(x => special::ln(*x)),
        Op::Logistic => in_lanes!(x => 1.0 / (1.0 + special::exp(-*x))),
        Op::LnGamma => in_lanes!(x => special::ln_gamma(*x)),
        Op::Digamma => in_lanes!(x => special::digamma(*x)),
        _ => _ = series(slots, first, instructions),
    }
    instructions.len()
}

/// A recurrence is one long chain, each link of which uses the last result. Keeping that in a
/// register, and not reading it back from memory, is most of the speed of a small model.
#[inline(never)]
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
            Link::Exp => Op::Exp.apply(last, last),
            Link::Ln => Op::Ln.apply(last, last),
            Link::Floored => Op::Floored.apply(last, read(b)),
            Link::Product => read(a) * read(b),
            Link::Total => read(a) + read(b),
            Link::Difference => read(a) - read(b),
            Link::None => op.apply(read(a), read(b)),
        };
        slots[(first + index) & mask] = last;
    }
    instructions.len()
}

/// Not inlined, because a vector unit gathers scattered terms more slowly than plain loads do.
#[inline(never)]
fn sums(slots: &mut [f64], first: usize, mut lists: &[u32]) -> usize {
    let Some(mask) = slots.len().checked_sub(1) else { return 0 };
    let mut result = first;
    while let Some((&count, rest)) = lists.split_first() {
        let terms;
        (terms, lists) = rest.split_at(count as usize);
        // Four running totals, so that each addition need not wait for the last.
        let (fours, rest) = terms.as_chunks::<4>();
        let totals = fours.iter().fold([0.0; 4], |totals: [f64; 4], four| {
            std::array::from_fn(|i| totals[i] + slots[four[i] as usize & mask])
        });
        let total = (totals[0] + totals[1]) + (totals[2] + totals[3]);
        slots[result & mask] =
            rest.iter().fold(total, |total, &term| total + slots[term as usize & mask]);
        result += 1;
    }
    result - first
}
