//! Cheapest paths on the grid.
//!
//! The graph grows as it is searched, and the search keeps its state in the nodes. The graph crates
//! want either the whole graph first or a hash lookup for each step.

use std::collections::VecDeque;

use super::grid::{Grid, cells_between};

/// The path to whichever of the sorted `goals` is cheapest to reach, if any can be.
pub(super) fn cheapest_path(grid: &mut Grid, start: u32, goals: &[u32]) -> Option<Vec<u32>> {
    // No weight is below 1, so the straight distance never overestimates (A*).
    let target = (goals.len() == 1).then(|| grid.centre(goals[0]));
    let mut found = None;
    search(grid, start, target, |grid, node| {
        let arrived = goals.binary_search(&node).is_ok();
        if arrived {
            let parent = |&at: &u32| (at != start).then(|| grid.nodes[at as usize].parent);
            found = Some(std::iter::successors(Some(node), parent).collect::<Vec<_>>());
        }
        arrived
    });
    found.map(|path| path.into_iter().rev().collect())
}

/// Those of the sorted, distinct `nodes` that can be reached.
pub(super) fn reachable(grid: &mut Grid, start: u32, nodes: &[u32]) -> Vec<u32> {
    let mut reached = Vec::new();
    search(grid, start, None, |_, node| {
        let is_new = nodes.binary_search(&node).is_ok() && !reached.contains(&node);
        reached.extend(is_new.then_some(node));
        reached.len() == nodes.len()
    });
    reached
}

/// Visits nodes in order of cost until `done` says to stop.
///
/// The frontier is a row of buckets one unit of cost wide, which is far quicker than a heap. The
/// order within a bucket is arbitrary, so a path may cost up to one cell more than the best.
fn search(
    grid: &mut Grid,
    start: u32,
    target: Option<[f32; 2]>,
    mut done: impl FnMut(&Grid, u32) -> bool,
) {
    let to_go =
        |grid: &Grid, node| target.map_or(0.0, |target| cells_between(grid.centre(node), target));
    grid.nodes[start as usize].cost = 0.0;
    let mut buckets = VecDeque::from([vec![(start, 0.0)]]);
    let mut first_bucket = to_go(grid, start) as usize;
    let mut touched = vec![start];
    let mut neighbours = Vec::new();
    let mut waiting = 1;
    while waiting > 0 {
        let Some((node, cost)) = buckets[0].pop() else {
            buckets.rotate_left(1);
            first_bucket += 1;
            continue;
        };
        waiting -= 1;
        let here = grid.nodes[node as usize];
        if cost > here.cost {
            continue;
        }
        if done(grid, node) {
            break;
        }
        grid.neighbours(node, &mut neighbours);
        for &(other, length) in &neighbours {
            let there = &mut grid.nodes[other as usize];
            let cost = here.cost + 0.5 * (here.weight + there.weight) * length;
            if cost < there.cost {
                if there.cost.is_infinite() {
                    touched.push(other);
                }
                there.cost = cost;
                there.parent = node;
                let bucket = ((cost + to_go(grid, other)) as usize).saturating_sub(first_bucket);
                if bucket >= buckets.len() {
                    buckets.resize_with(bucket + 1, Vec::new);
                }
                buckets[bucket].push((other, cost));
                waiting += 1;
            }
        }
    }
    touched.into_iter().for_each(|node| grid.nodes[node as usize].cost = f32::INFINITY);
}
