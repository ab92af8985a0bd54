//! The order in which a graph's operations are done.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::iter::successors;

use super::graph::{Graph, Node, Op, Var};

/// Fewer operations than this are quicker one at a time.
pub(super) const SMALLEST_BATCH: usize = 6;
/// Work that can wait does so until there is this much of it, since each batch breaks a series.
/// Much more would hold back a model's row of ages, and break it up.
const FULL_BATCH: usize = 16;

/// One use of a node as an operand.
struct Use {
    user: u32,
    earlier: Option<u32>,
}

/// The nodes that the outputs need, in batches of one kind, each after its operands.
///
/// The node with the longest chain still to follow goes first, with every other of its kind that
/// is ready. Work off that chain, such as each year's likelihood, waits and gathers into large batches.
pub(super) fn schedule(graph: &Graph, outputs: &[Var]) -> Vec<Vec<usize>> {
    let nodes = &graph.nodes;
    let computed = |var: &&Var| !nodes[var.0 as usize].operands().is_empty();
    let operands =
        |index: usize| nodes[index].operands().iter().filter(computed).map(|var| var.0 as usize);
    let mut chain = vec![0u32; nodes.len()];
    let mut waiting_for = vec![0u32; nodes.len()];
    // Each node's uses are a list that runs through `uses`.
    let mut last_use = vec![None; nodes.len()];
    let mut uses = Vec::new();
    let mut needed = Vec::new();
    outputs.iter().filter(computed).for_each(|output| chain[output.0 as usize] = 1);
    for index in (0..nodes.len()).rev() {
        if chain[index] > 0 {
            operands(index).for_each(|own| chain[own] = chain[own].max(chain[index] + 1));
            needed.push(index);
        }
    }
    needed.reverse();
    for &index in &needed {
        for operand in operands(index) {
            let earlier = last_use[operand].replace(uses.len() as u32);
            uses.push(Use { user: index as u32, earlier });
            waiting_for[index] += 1;
        }
    }
    let kind = |index: usize| if let Node::Apply(op, _) = nodes[index] { Some(op) } else { None };
    let mut ready: BTreeMap<Option<Op>, Vec<usize>> = BTreeMap::new();
    let mut done = vec![false; nodes.len()];
    let mut batches = Vec::new();
    let mut released: Vec<_> =
        needed.iter().copied().filter(|&index| waiting_for[index] == 0).collect();
    // An operand has a longer chain than its user, so each is ready when its turn comes.
    needed.sort_by_key(|&index| Reverse(chain[index]));
    for first in needed {
        if done[first] {
            continue;
        }
        released.drain(..).for_each(|index| ready.entry(kind(index)).or_default().push(index));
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
            let use_at = |place: Option<u32>| place.map(|place| &uses[place as usize]);
            for own in successors(use_at(last_use[index]), |own| use_at(own.earlier)) {
                let user = own.user as usize;
                waiting_for[user] -= 1;
                released.extend((waiting_for[user] == 0).then_some(user));
            }
        }
        batches.push(batch);
    }
    batches
}

/// Operations of one kind whose operands each stay in one slot, or step through consecutive ones.
pub(super) struct Run {
    pub nodes: Vec<usize>,
    pub operands: [u32; 2],
    pub steps: [bool; 2],
}

/// Searches a sorted batch onward from one place, since what is wanted is seldom far.
fn find_after(batch: &[([u32; 2], usize)], place: usize, wanted: [u32; 2]) -> Option<usize> {
    let rest = &batch[place..];
    let mut reach = 1;
    while rest.get(reach).is_some_and(|(slots, _)| *slots < wanted) {
        reach *= 2;
    }
    let near = &rest[reach / 2..rest.len().min(reach + 1)];
    near.binary_search_by_key(&wanted, |(slots, _)| *slots).ok().map(|at| place + reach / 2 + at)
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
            successors(Some(first), {
                let (batch, taken) = (&batch, &taken);
                move |&last: &usize| {
                    let wanted = [0, 1].map(|side| batch[last].0[side] + u32::from(steps[side]));
                    find_after(batch, last, wanted).filter(|&index| !taken[index])
                }
            })
        };
        let choices = [[true, false], [false, true], [true, true]].into_iter();
        let steps = choices.max_by_key(|&steps| members(steps).count()).unwrap_or_default();
        let mut nodes: Vec<_> = members(steps).collect();
        for member in &mut nodes {
            taken[*member] = true;
            *member = batch[*member].1;
        }
        runs.push(Run { nodes, operands, steps });
    }
    runs.sort_by_key(|run| run.operands[0].max(run.operands[1]));
    runs
}
