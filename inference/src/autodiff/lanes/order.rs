//! The order in which lanes do their tasks.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::tasks::{Kind, Task};

/// A task may run this far ahead of its turn. Further would keep more results waiting in memory,
/// and less would break up a model's row of ages.
const WINDOW: usize = 1000;

/// The tasks, in waves of one kind that do not need each other.
pub(super) fn waves(tasks: &[Task], values: usize) -> Vec<Vec<usize>> {
    let mut is_computed = vec![false; values];
    tasks.iter().for_each(|task| is_computed[task.result as usize] = true);
    let mut users = vec![Vec::new(); values];
    let mut waiting_for = vec![0u8; tasks.len()];
    for (index, task) in tasks.iter().enumerate() {
        for &operand in task.operands.iter().filter(|&&operand| is_computed[operand as usize]) {
            users[operand as usize].push(index);
            waiting_for[index] += 1;
        }
    }
    let mut ready: BTreeMap<Kind, BinaryHeap<Reverse<usize>>> = BTreeMap::new();
    let mut released: Vec<_> = (0..tasks.len()).filter(|&index| waiting_for[index] == 0).collect();
    let mut waves = Vec::new();
    loop {
        for index in released.drain(..) {
            ready.entry(tasks[index].kind).or_default().push(Reverse(index));
        }
        let queues = ready.values_mut().filter_map(|queue| Some((queue.peek()?.0, queue)));
        let Some((oldest, queue)) = queues.min_by_key(|(oldest, _)| *oldest) else { return waves };
        let mut wave = Vec::new();
        while let Some(&Reverse(index)) = queue.peek().filter(|next| next.0 < oldest + WINDOW) {
            queue.pop();
            wave.push(index);
            for &user in &users[tasks[index].result as usize] {
                waiting_for[user] -= 1;
                released.extend((waiting_for[user] == 0).then_some(user));
            }
        }
        waves.push(wave);
    }
}
