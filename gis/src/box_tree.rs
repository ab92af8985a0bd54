//! A fixed set of boxes, searched for those that meet another.
//!
//! The nodes lie in the order of a search, and each knows where its branch ends, so a search needs
//! no stack. That makes it several times faster than `rstar` to build and to query.

use std::ops::Range;

const ENTRIES_PER_LEAF: usize = 8;

/// The lowest and the highest value on each axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds<const AXES: usize> {
    pub low: [f64; AXES],
    pub high: [f64; AXES],
}

impl<const AXES: usize> Bounds<AXES> {
    pub fn around(centre: [f64; AXES], margin: f64) -> Self {
        Self { low: centre.map(|value| value - margin), high: centre.map(|value| value + margin) }
    }

    pub fn of_all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self { low: [f64::MAX; AXES], high: [f64::MIN; AXES] };
        for Self { low, high } in parts {
            for axis in 0..AXES {
                all.low[axis] = if low[axis] < all.low[axis] { low[axis] } else { all.low[axis] };
                all.high[axis] =
                    if high[axis] > all.high[axis] { high[axis] } else { all.high[axis] };
            }
        }
        all
    }

    pub fn middle(&self, axis: usize) -> f64 {
        0.5 * (self.low[axis] + self.high[axis])
    }

    pub fn longest_axis(&self) -> usize {
        let width = |axis: &usize| self.high[*axis] - self.low[*axis];
        (0..AXES).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0)
    }

    fn meets(&self, other: &Self) -> bool {
        // With no branch for each axis, there are fewer to mispredict.
        (0..AXES).fold(true, |meets, axis| {
            meets & (self.low[axis] <= other.high[axis]) & (self.high[axis] >= other.low[axis])
        })
    }
}

#[derive(Debug)]
pub(crate) struct Entry<const AXES: usize, T> {
    pub bounds: Bounds<AXES>,
    pub item: T,
}

#[derive(Debug)]
struct Node<const AXES: usize> {
    bounds: Bounds<AXES>,
    /// Empty unless it is a leaf.
    entries: Range<usize>,
    /// The first node that is not below it.
    after: usize,
}

#[derive(Debug)]
pub(crate) struct BoxTree<const AXES: usize, T> {
    nodes: Vec<Node<AXES>>,
    entries: Vec<Entry<AXES, T>>,
}

impl<const AXES: usize, T> BoxTree<AXES, T> {
    pub fn new(entries: Vec<Entry<AXES, T>>) -> Self {
        let mut tree = Self { nodes: Vec::new(), entries };
        tree.add_branch(0..tree.entries.len());
        tree
    }

    fn add_branch(&mut self, range: Range<usize>) {
        let entries = &mut self.entries[range.clone()];
        let bounds = Bounds::of_all(entries.iter().map(|entry| entry.bounds));
        let index = self.nodes.len();
        if entries.len() <= ENTRIES_PER_LEAF {
            self.nodes.push(Node { bounds, entries: range, after: index + 1 });
            return;
        }
        let axis = bounds.longest_axis();
        let middle = |entry: &Entry<AXES, T>| entry.bounds.middle(axis);
        let half = entries.len() / 2;
        entries.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
        self.nodes.push(Node { bounds, entries: 0..0, after: 0 });
        self.add_branch(range.start..range.start + half);
        self.add_branch(range.start + half..range.end);
        self.nodes[index].after = self.nodes.len();
    }

    /// The box around them all.
    pub fn bounds(&self) -> Bounds<AXES> {
        self.nodes[0].bounds
    }

    /// The entries that meet a box, or touch it.
    pub fn meeting(&self, window: Bounds<AXES>) -> impl Iterator<Item = &Entry<AXES, T>> {
        let mut next = 0;
        let mut leaf = self.entries[..0].iter();
        std::iter::from_fn(move || {
            loop {
                if let Some(entry) = leaf.find(|entry| entry.bounds.meets(&window)) {
                    return Some(entry);
                }
                let mut node = self.nodes.get(next)?;
                while !node.bounds.meets(&window) {
                    next = node.after;
                    node = self.nodes.get(next)?;
                }
                next += 1;
                leaf = self.entries[node.entries.clone()].iter();
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::Dice;

    #[test]
    fn a_search_finds_what_a_scan_does() {
        let mut dice = Dice::new(1);
        // Whole numbers make boxes that only touch, and that have the same middle.
        let mut any_box =
            || Bounds::around([dice.below(40) as f64, dice.below(40) as f64], dice.below(4) as f64);
        for count in [0, 1, 8, 9, 500] {
            let boxes: Vec<_> = (0..count).map(|_| any_box()).collect();
            let entries = boxes.iter().enumerate().map(|(item, &bounds)| Entry { bounds, item });
            let tree = BoxTree::new(entries.collect());
            for window in (0..100).map(|_| any_box()) {
                let mut found: Vec<_> = tree.meeting(window).map(|entry| entry.item).collect();
                found.sort_unstable();
                let expected: Vec<_> = (0..count).filter(|&i| boxes[i].meets(&window)).collect();
                assert_eq!(found, expected);
            }
        }
    }
}
