//! Equations as a graph, and their derivatives as more of it.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rustc_hash::FxHashMap;

use super::{Real, Sealed, special};

/// An operation on one or two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Exp,
    Ln,
    Sqrt,
    Logistic,
    Softplus,
    /// Its width, a constant, is the second operand.
    Floored,
    LnPhi,
    LnGamma,
    Digamma,
    /// Its order is the second operand.
    Polygamma,
}

impl Op {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::Sqrt => a.sqrt(),
            Self::Logistic => a.logistic(),
            Self::Softplus => a.softplus(),
            Self::Floored => a.floored(b),
            Self::LnPhi => special::ln_phi(a),
            Self::LnGamma => special::ln_gamma(a),
            Self::Digamma => special::digamma(a),
            Self::Polygamma => special::polygamma(b as i32, a),
        }
    }
}

/// A node of the graph that is being recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub(super) u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Input,
    /// The bits of an `f64`.
    Constant(u64),
    /// A function of one number holds it twice.
    Apply(Op, [Var; 2]),
    Sum(Box<[Var]>),
}

impl Node {
    pub fn operands(&self) -> &[Var] {
        match self {
            Self::Input | Self::Constant(_) => &[],
            Self::Apply(_, operands) => operands,
            Self::Sum(terms) => terms,
        }
    }
}

/// Every node comes after its operands, and no expression is held twice.
#[derive(Default)]
pub(crate) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// Most nodes are these, and they are found sooner in a table of small keys.
    applied: FxHashMap<(Op, [Var; 2]), Var>,
    known: FxHashMap<Node, Var>,
}

thread_local! {
    static RECORDING: RefCell<Graph> = RefCell::default();
}

/// Runs equations on [`Var`]s, and gives the graph that they made.
pub(crate) fn record<T>(equations: impl FnOnce() -> T) -> (Graph, T) {
    let outer = RECORDING.take();
    let result = equations();
    (RECORDING.replace(outer), result)
}

impl Graph {
    fn intern(&mut self, node: Node) -> Var {
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Var(self.nodes.len() as u32 - 1)
        })
    }

    fn intern_applied(&mut self, op: Op, operands: [Var; 2]) -> Var {
        *self.applied.entry((op, operands)).or_insert_with(|| {
            self.nodes.push(Node::Apply(op, operands));
            Var(self.nodes.len() as u32 - 1)
        })
    }

    fn constant(&mut self, value: f64) -> Var {
        self.intern(Node::Constant(value.to_bits()))
    }

    pub(super) fn value_of(&self, var: Var) -> Option<f64> {
        let Node::Constant(bits) = self.nodes[var.0 as usize] else { return None };
        Some(f64::from_bits(bits))
    }

    /// The x of a node that is `0 - x`.
    pub(super) fn negated(&self, var: Var) -> Option<Var> {
        match self.nodes[var.0 as usize] {
            Node::Apply(Op::Sub, [zero, x]) if self.value_of(zero) == Some(0.0) => Some(x),
            _ => None,
        }
    }

    fn negate(&mut self, var: Var) -> Var {
        let zero = self.constant(0.0);
        self.apply(Op::Sub, zero, var)
    }

    /// Adds an operation, unless it simplifies. Signs are moved outwards, where a sum absorbs them.
    fn apply(&mut self, op: Op, a: Var, b: Var) -> Var {
        match (op, self.value_of(a), self.value_of(b), self.negated(a), self.negated(b)) {
            (_, Some(a), Some(b), ..) => self.constant(op.apply(a, b)),
            (Op::Add | Op::Sub, _, Some(0.0), ..)
            | (Op::Mul | Op::Div, _, Some(1.0), ..)
            | (Op::Mul | Op::Div, Some(0.0), ..) => a,
            (Op::Add, Some(0.0), ..) | (Op::Mul, Some(1.0), ..) | (Op::Mul, _, Some(0.0), ..) => b,
            (Op::Add, .., Some(b)) => self.apply(Op::Sub, a, b),
            (Op::Sub, .., Some(b)) => self.apply(Op::Add, a, b),
            (Op::Add, _, _, Some(a), _) => self.apply(Op::Sub, b, a),
            (Op::Mul | Op::Div, _, _, Some(a), _) => {
                let positive = self.apply(op, a, b);
                self.negate(positive)
            }
            (Op::Mul | Op::Div, .., Some(b)) => {
                let positive = self.apply(op, a, b);
                self.negate(positive)
            }
            (Op::Add | Op::Mul, ..) => self.intern_applied(op, [a.min(b), a.max(b)]),
            _ => self.intern_applied(op, [a, b]),
        }
    }

    fn sum(&mut self, terms: Vec<Var>) -> Var {
        if terms.len() <= 3 {
            let zero = self.constant(0.0);
            return terms.into_iter().fold(zero, |total, term| self.apply(Op::Add, total, term));
        }
        let mut added = Vec::new();
        let mut subtracted = Vec::new();
        let mut fixed = 0.0;
        for term in terms {
            match (self.value_of(term), self.negated(term)) {
                (Some(value), _) => fixed += value,
                (None, Some(positive)) => subtracted.push(positive),
                (None, None) => added.push(term),
            }
        }
        let [added, subtracted] = [added, subtracted].map(|terms| {
            if terms.len() > 3 { self.intern(Node::Sum(terms.into())) } else { self.sum(terms) }
        });
        let varying = self.apply(Op::Sub, added, subtracted);
        let fixed = self.constant(fixed);
        self.apply(Op::Add, varying, fixed)
    }

    /// Records more equations in it.
    pub fn extend<T>(&mut self, equations: impl FnOnce() -> T) -> T {
        let (graph, result) = record(|| {
            RECORDING.set(std::mem::take(self));
            equations()
        });
        *self = graph;
        result
    }

    /// The gradient of a weighted sum of `outputs`, with the weights as new inputs. It gives the
    /// weights, and the derivative in each of `inputs`.
    pub fn weighted_gradient(&mut self, outputs: &[Var], inputs: &[Var]) -> (Vec<Var>, Vec<Var>) {
        let weights: Vec<_> = self.extend(|| outputs.iter().map(|_| Var::input()).collect());
        let total = self.extend(|| {
            Var::sum(outputs.iter().zip(&weights).map(|(&output, &weight)| output * weight))
        });
        (weights, self.gradient(total, inputs))
    }

    /// The derivative of `output` in each of `inputs`, which may be any nodes, by reverse accumulation.
    pub fn gradient(&mut self, output: Var, inputs: &[Var]) -> Vec<Var> {
        self.extend(|| {
            let mut parts: Vec<Vec<Var>> =
                vec![Vec::new(); inputs.iter().fold(output, |a, b| a.max(*b)).0 as usize + 1];
            parts[output.0 as usize].push(Var::from(1.0));
            for index in (0..=output.0).rev() {
                let node = RECORDING.with_borrow(|graph| graph.nodes[index as usize].clone());
                if node.operands().is_empty() || parts[index as usize].is_empty() {
                    continue;
                }
                let adjoint = Var::sum(std::mem::take(&mut parts[index as usize]));
                parts[index as usize].push(adjoint);
                match node {
                    Node::Apply(op, operands) => {
                        let shares = chain_rule(op, operands, Var(index), adjoint);
                        for (operand, share) in operands.iter().zip(shares) {
                            parts[operand.0 as usize].extend(share);
                        }
                    }
                    _ => {
                        node.operands().iter().for_each(|term| parts[term.0 as usize].push(adjoint))
                    }
                }
            }
            inputs.iter().map(|input| Var::sum(parts[input.0 as usize].clone())).collect()
        })
    }
}

/// What a node with this `result` passes back to each operand.
pub(super) fn chain_rule(op: Op, [a, b]: [Var; 2], result: Var, adjoint: Var) -> [Option<Var>; 2] {
    let only = |share| [Some(share), None];
    match op {
        Op::Add => [Some(adjoint), Some(adjoint)],
        Op::Sub => [Some(adjoint), Some(-adjoint)],
        Op::Mul => [Some(adjoint * b), Some(adjoint * a)],
        Op::Div => {
            let share = adjoint * (Var::from(1.0) / b);
            [Some(share), Some(-(share * result))]
        }
        Op::Exp => only(adjoint * result),
        Op::Ln => only(adjoint * (Var::from(1.0) / a)),
        Op::Sqrt => only(adjoint * (Var::from(0.5) / result)),
        Op::Logistic => only(adjoint * (result * result.complement())),
        Op::Softplus => only(adjoint * a.logistic()),
        Op::Floored => only(adjoint * (result / (result * 2.0 - a))),
        Op::LnPhi => only(adjoint * (a * a * -0.5 - special::HALF_LN_TWO_PI - result).exp()),
        Op::LnGamma => only(adjoint * a.with(Op::Digamma, a)),
        Op::Digamma => only(adjoint * a.with(Op::Polygamma, 1.0.into())),
        Op::Polygamma => only(adjoint * a.with(Op::Polygamma, b + 1.0)),
    }
}

impl Var {
    pub fn input() -> Self {
        RECORDING.with_borrow_mut(|graph| {
            graph.nodes.push(Node::Input);
            Self(graph.nodes.len() as u32 - 1)
        })
    }

    pub(super) fn with(self, op: Op, other: Self) -> Self {
        RECORDING.with_borrow_mut(|graph| graph.apply(op, self, other))
    }
}

impl From<f64> for Var {
    fn from(value: f64) -> Self {
        RECORDING.with_borrow_mut(|graph| graph.constant(value))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Into<Var>> $name<T> for Var {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                self.with(Op::$name, other.into())
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Var {
    type Output = Self;
    fn neg(self) -> Self {
        Self::from(0.0) - self
    }
}

impl Sealed for Var {
    fn known(&self) -> f64 {
        f64::NAN
    }
}

macro_rules! functions {
    ($($method:ident $op:ident),*) => {$(
        fn $method(self) -> Self {
            self.with(Op::$op, self)
        }
    )*};
}

impl Real for Var {
    functions!(exp Exp, ln Ln, sqrt Sqrt, logistic Logistic, softplus Softplus, ln_phi LnPhi, ln_gamma LnGamma);

    fn floored(self, width: f64) -> Self {
        self.with(Op::Floored, width.into())
    }

    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let terms = terms.into_iter().collect();
        RECORDING.with_borrow_mut(|graph| graph.sum(terms))
    }
}
