//! A graph compiled to run at four points at once, each in a lane of the processor's vectors.
//!
//! A recurrence cannot be vectorised within itself, but four chains' recurrences can be across them.
//! The instructions are chosen at run time, and no rounding depends on them.

mod order;
mod replay;
mod tasks;

use std::ops::Range;

use super::graph::{Graph, Var};
use tasks::{Kind, Tasks};

/// The points that are run at once.
pub(crate) const LANES: usize = 4;

/// One number at each point.
pub(crate) type Lanes = [f64; LANES];

/// Where an operation's three operands are, and where its result goes.
#[derive(Clone, Copy)]
struct Instruction {
    operands: [u32; 3],
    result: u32,
}

pub(crate) struct LaneProgram {
    /// Each slot's first value: the inputs, the constants, and then room for results.
    slots: Vec<f64>,
    steps: Vec<(Kind, Range<usize>)>,
    instructions: Vec<Instruction>,
    outputs: Vec<u32>,
}

/// Aligned, so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Slot(Lanes);

/// The memory that one thread runs a [`LaneProgram`] in.
pub(crate) struct Workspace(Vec<Slot>);

impl LaneProgram {
    /// `inputs` must hold every input that `outputs` depend on.
    pub fn new(graph: &Graph, inputs: &[Var], outputs: &[Var]) -> Self {
        let Tasks { tasks, constants, outputs, values } = Tasks::of(graph, outputs);
        let waves = order::waves(&tasks, values);
        let mut uses_left = vec![0u32; values];
        let operands = tasks.iter().flat_map(|task| task.operands);
        operands.chain(outputs.iter().copied()).for_each(|value| uses_left[value as usize] += 1);

        let mut slots = Vec::new();
        let mut place_of = vec![0; values];
        for (value, number) in inputs.iter().map(|input| (input.0, 0.0)).chain(constants) {
            place_of[value as usize] = slots.len() as u32;
            uses_left[value as usize] += 1;
            slots.push(number);
        }
        // Slots are used again as soon as they are free, which keeps a large model in the cache.
        let mut free = Vec::new();
        let mut steps: Vec<(Kind, Range<usize>)> = Vec::new();
        let mut instructions = Vec::with_capacity(tasks.len());
        for wave in waves {
            let start = instructions.len();
            for task in wave.iter().map(|&index| &tasks[index]) {
                let operands = task.operands.map(|value| place_of[value as usize]);
                for value in task.operands.map(|value| value as usize) {
                    uses_left[value] -= 1;
                    free.extend((uses_left[value] == 0).then_some(place_of[value]));
                }
                let result = free.pop().unwrap_or_else(|| {
                    slots.push(0.0);
                    slots.len() as u32 - 1
                });
                place_of[task.result as usize] = result;
                instructions.push(Instruction { operands, result });
            }
            match (tasks[wave[0]].kind, steps.last_mut()) {
                (Kind::MultiplyAdd, Some((Kind::MultiplyAdd, last))) => last.end += wave.len(),
                (kind, _) => steps.push((kind, start..instructions.len())),
            }
        }
        let outputs = outputs.iter().map(|&value| place_of[value as usize]).collect();
        Self { slots, steps, instructions, outputs }
    }

    pub fn outputs(&self) -> usize {
        self.outputs.len()
    }

    pub fn workspace(&self) -> Workspace {
        Workspace(self.slots.iter().map(|&number| Slot([number; LANES])).collect())
    }

    pub fn run(&self, workspace: &mut Workspace, inputs: &[Lanes], outputs: &mut [Lanes]) {
        self.run_on(pulp::Arch::new(), workspace, inputs, outputs);
    }

    pub(super) fn run_on(
        &self,
        processor: pulp::Arch,
        workspace: &mut Workspace,
        inputs: &[Lanes],
        outputs: &mut [Lanes],
    ) {
        let Workspace(memory) = workspace;
        memory.iter_mut().zip(inputs).for_each(|(slot, input)| *slot = Slot(*input));
        processor.dispatch(replay::Replay { program: self, memory });
        for (output, &place) in outputs.iter_mut().zip(&self.outputs) {
            Slot(*output) = memory[place as usize];
        }
    }
}
