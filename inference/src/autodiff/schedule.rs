//! The order in which a graph's operations are done.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::graph::{Graph, Node, Op, Var};

/// Fewer operations than this are quicker one at a time.
pub(super) const SMALLEST_BATCH: usize = 6;
/// Work that can wait does so until there is this much of it, since each batch breaks a series.
/// Much more would hold back a model's row of ages, and break it up.
const FULL_BATCH: usize = 16;

/// The nodes that the outputs need, in batches of one kind, each after its operands.
///
/// The node with the longest chain still to follow goes first, with every other of its kind that
/// is ready. Work off that chain, such as each year's likelihood, waits and gathers into large batches.
pub(super) fn schedule(graph: &Graph, outputs: &[Var]) -> Vec<Vec<usize>> {
    let nodes = &graph.nodes;
    let computed = |var: &&Var| !nodes[var.0 as usize].operands().is_empty();
    let mut chain = vec![0u32; nodes.len()];
    let mut users = vec![Vec::new(); nodes.len()];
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
    let mut urgent = BinaryHeap::new();
    let mut done = vec![false; nodes.len()];
    let mut batches = Vec::new();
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
        let pressing = || batch.iter().filter(|&&other| chain[other] + 1 >= chain[first]).count();
        if batch.len() < FULL_BATCH && pressing() < SMALLEST_BATCH {
            // The others can wait for company.
            *alike = std::mem::replace(&mut batch, vec![first]);
            alike.retain(|&index| index != first);
        }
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

/// Operations of one kind whose operands each stay in one slot, or step through consecutive ones.
pub(super) struct Run {
    pub nodes: Vec<usize>,
    pub operands: [u32; 2],
    pub steps: [bool; 2],
}

/// Splits a batch, given as each node's operand slots, into runs. They are in the order of their
/// latest operands, so that results which belong side by side are put so.
pub(super) fn runs(mut batch: Vec<([u32; 2], usize)>) -> Vec<Run> {
    batch.sort_unstable();
    let mut taken = vec![false; batch.len()];
    let mut runs = Vec::new();
    for (first, &(operands, _)) in batch.iter().enumerate() {
        if taken[first] {
            continue;
        }
        let members = |steps: [bool; 2]| {
            let wanted =
                (0..).map(|i| [0, 1].map(|side| operands[side] + i * u32::from(steps[side])));
            let found = wanted.map_while(|wanted| {
                let index = batch.binary_search_by_key(&wanted, |(slots, _)| *slots);
                index.ok().filter(|&index| !taken[index])
            });
            (steps, found.collect::<Vec<_>>())
        };
        let choices = [[true, false], [false, true], [true, true]].map(members);
        let longest = choices.into_iter().max_by_key(|(_, found)| found.len());
        let (steps, found) = longest.unwrap_or_default();
        found.iter().for_each(|&index| taken[index] = true);
        let nodes = found.into_iter().map(|index| batch[index].1).collect();
        runs.push(Run { nodes, operands, steps });
    }
    runs.sort_by_key(|run| run.operands[0].max(run.operands[1]));
    runs
}
