//! Chains that share each gradient: every one runs until it needs the next, and all are then
//! worked out together, a chain to a lane.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use crate::autodiff::{LANES, Lanes};

/// Where chains leave their positions, and find the answers.
pub(super) struct Exchange {
    pub positions: Vec<Lanes>,
    pub gradients: Vec<Lanes>,
    pub log_densities: Lanes,
}

impl Exchange {
    pub fn new(dimension: usize) -> Self {
        let zeros = vec![[0.0; LANES]; dimension];
        Self { positions: zeros.clone(), gradients: zeros, log_densities: [0.0; LANES] }
    }
}

/// One chain's place at an [`Exchange`].
#[derive(Clone, Copy)]
pub(super) struct Lane<'a> {
    pub exchange: &'a RefCell<Exchange>,
    pub index: usize,
}

impl Lane<'_> {
    /// The log density at a position, and its gradient.
    pub async fn ask(self, position: &[f64], gradient: &mut [f64]) -> f64 {
        let lane = self.index % LANES;
        for (lanes, &value) in self.exchange.borrow_mut().positions.iter_mut().zip(position) {
            lanes[lane] = value;
        }
        let mut has_waited = false;
        let mut is_answered = || std::mem::replace(&mut has_waited, true);
        poll_fn(|_| if is_answered() { Poll::Ready(()) } else { Poll::Pending }).await;
        let exchange = self.exchange.borrow();
        for (slope, lanes) in gradient.iter_mut().zip(&exchange.gradients) {
            *slope = lanes[lane];
        }
        exchange.log_densities[lane]
    }
}

/// Runs chains to their ends, answering them all whenever each has asked.
pub(super) fn run<F: Future<Output = ()>>(
    chains: impl Iterator<Item = F>,
    exchange: &RefCell<Exchange>,
    mut answer: impl FnMut(&mut Exchange),
) {
    let mut running: Vec<Pin<Box<F>>> = chains.map(Box::pin).collect();
    let mut context = Context::from_waker(Waker::noop());
    loop {
        running.retain_mut(|chain| chain.as_mut().poll(&mut context).is_pending());
        if running.is_empty() {
            return;
        }
        answer(&mut exchange.borrow_mut());
    }
}
