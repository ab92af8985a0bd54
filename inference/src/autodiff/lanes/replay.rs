//! The loop that runs a program's lanes, compiled once for each width of vector unit.

use super::tasks::Kind;
use super::{Instruction, LANES, LaneProgram, Lanes, Slot};
use crate::Real;
use crate::autodiff::graph::Op;
use crate::autodiff::special;

pub(super) struct Replay<'a> {
    pub program: &'a LaneProgram,
    pub memory: &'a mut [Slot],
}

#[inline(always)]
fn read(memory: &[Slot], place: u32) -> Lanes {
    let Slot(values) = memory[place as usize];
    values
}

impl pulp::WithSimd for Replay<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { program, memory } = self;
        for (kind, range) in &program.steps {
            let instructions = &program.instructions[range.clone()];
            macro_rules! each {
                ($instructions:expr, |$a:ident, $b:pat_param, $c:pat_param| $value:expr) => {
                    for &Instruction { operands: [a, b, c], result } in $instructions {
                        let mut values = read(memory, a);
                        let second = read(memory, b);
                        let third = read(memory, c);
                        for lane in 0..LANES {
                            let ($a, $b, $c) = (values[lane], second[lane], third[lane]);
                            values[lane] = $value;
                        }
                        memory[result as usize] = Slot(values);
                    }
                };
            }
            // A long polynomial leaves the processor waiting, unless it has two to work on.
            macro_rules! in_pairs {
                (|$x:ident| $value:expr) => {{
                    let (pairs, last) = instructions.as_chunks::<2>();
                    for [first, second] in pairs {
                        let mut values =
                            [read(memory, first.operands[0]), read(memory, second.operands[0])];
                        for value in values.as_flattened_mut() {
                            let $x = *value;
                            *value = $value;
                        }
                        memory[first.result as usize] = Slot(values[0]);
                        memory[second.result as usize] = Slot(values[1]);
                    }
                    each!(last, |$x, _, _| $value)
                }};
            }
            match *kind {
                Kind::MultiplyAdd => each!(instructions, |a, b, c| a * b + c),
                Kind::Other(Op::Div) => each!(instructions, |a, b, _| a / b),
                Kind::Other(Op::Sqrt) => each!(instructions, |x, _, _| x.sqrt()),
                Kind::Other(Op::Floored) => each!(instructions, |x, width, _| x.floored(width)),
                Kind::Other(Op::Exp) => in_pairs!(|x| special::exp(x)),
                Kind::Other(Op::Ln) => in_pairs!(|x| special::ln(x)),
                Kind::Other(Op::Logistic) => in_pairs!(|x| 1.0 / (1.0 + special::exp(-x))),
                Kind::Other(Op::Softplus) => each!(instructions, |x, _, _| special::softplus(x)),
                Kind::Other(Op::LnGamma) => in_pairs!(|x| special::ln_gamma(x)),
                Kind::Other(Op::Digamma) => in_pairs!(|x| special::digamma(x)),
                Kind::Other(op) => each!(instructions, |a, b, _| op.apply(a, b)),
            }
        }
    }
}
