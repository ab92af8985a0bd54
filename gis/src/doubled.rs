//! The segments that a shore holds twice, found among millions without sorting them all.

use rayon::prelude::*;

use crate::box_tree::Bounds;
use crate::earth::Xyz;

/// So many hashes, and their sieve, stay in a processor's cache.
const POINTS_PER_GROUP: usize = 32_768;

/// A line, and a box that holds any segment that one of its own could be taken for.
#[derive(Clone, Copy)]
struct Line<'a> {
    points: &'a [Xyz],
    bounds: Bounds<3>,
}

impl<'a> Line<'a> {
    fn new(points: &'a [Xyz]) -> Self {
        let tight = Bounds::of_all(points.iter().map(|&Xyz(at)| Bounds { low: at, high: at }));
        let low = tight.low.map(|metres| metres - 0.1);
        let high = tight.high.map(|metres| metres + 0.1);
        Self { points, bounds: Bounds { low, high } }
    }
}

/// Every copy of each segment whose ends, to a decimetre, are those of another.
pub(crate) fn segments<'a>(lines: &[&'a [Xyz]]) -> Vec<&'a [Xyz; 2]> {
    let groups = groups(lines.par_iter().map(|points| Line::new(points)).collect());
    let in_group = |hashes: &mut Vec<u64>, group: &Vec<Line>| {
        hashes.clear();
        group.iter().for_each(|line| hashes.extend(hashes_of(line.points)));
        repeated(hashes)
    };
    let mut repeated: Vec<_> =
        groups.par_iter().map_init(Vec::new, in_group).flatten_iter().collect();
    if repeated.is_empty() {
        return Vec::new();
    }
    repeated.sort_unstable();
    let all = lines.iter().flat_map(|line| line.array_windows().zip(hashes_of(line)));
    all.filter(|(_, hash)| repeated.binary_search(hash).is_ok()).map(|(ends, _)| ends).collect()
}

fn size(lines: &[Line]) -> usize {
    lines.iter().map(|line| line.points.len()).sum()
}

/// Neighbouring lines. Any two whose boxes meet are together in some group.
fn groups(lines: Vec<Line<'_>>) -> Vec<Vec<Line<'_>>> {
    let mut groups = Vec::new();
    let mut waiting = vec![lines];
    while let Some(mut lines) = waiting.pop() {
        let points = size(&lines);
        if points > POINTS_PER_GROUP {
            let axis = Bounds::of_all(lines.iter().map(|line| line.bounds)).longest_axis();
            let middle = |line: &Line| line.bounds.middle(axis);
            let half = lines.len() / 2;
            lines.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
            let cut = middle(&lines[half]);
            let [mut below, mut above] = [lines.clone(), lines.clone()];
            below.retain(|line| line.bounds.low[axis] <= cut);
            above.retain(|line| line.bounds.high[axis] >= cut);
            // A line across the cut is hashed on both sides.
            let is_worthwhile = size(&below) + size(&above) < points + points / 4;
            if is_worthwhile && above.len().max(below.len()) < lines.len() {
                waiting.extend([below, above]);
                continue;
            }
        }
        groups.push(lines);
    }
    groups
}

/// For each segment, the sum of its ends' hashes, so that direction does not count.
fn hashes_of(line: &[Xyz]) -> impl Iterator<Item = u64> {
    let mut last = line.first().map_or(0, hash_of);
    let ends = line.get(1..).unwrap_or_default().iter().map(hash_of);
    ends.map(move |end| end.wrapping_add(std::mem::replace(&mut last, end)))
}

#[inline]
fn hash_of(&Xyz(point): &Xyz) -> u64 {
    // Adding this leaves a number's nearest integer in the low bits, sooner than a cast does.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    // Not quite a half, so that rounding error does not part points on the equator or a meridian.
    let [x, y, z] =
        point.map(|metres| u64::from((metres * 10.0 - 0.499_999 + ROUNDER).to_bits() as u32));
    mixed(mixed(x << 32 | y) ^ z)
}

/// A product alone is linear, which would give two segments with one middle the same sum.
#[inline]
fn mixed(bits: u64) -> u64 {
    let product = u128::from(bits) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

/// Each hash that occurs more than once.
fn repeated(hashes: &[u64]) -> Vec<u64> {
    let mut seen = Sieve::new(hashes.len() / 4);
    let mut suspects = Vec::new();
    for &hash in hashes {
        if seen.may_hold(hash) {
            suspects.push(hash);
        }
        seen.add(hash);
    }
    let mut suspected = Sieve::new(4 * suspects.len());
    suspects.drain(..).for_each(|hash| suspected.add(hash));
    for &hash in hashes {
        if suspected.may_hold(hash) {
            suspects.push(hash);
        }
    }
    suspects.sort_unstable();
    suspects.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
}

/// A Bloom filter that keeps each hash within one word. It may claim a hash that it was never
/// given, but denies none that it was.
struct Sieve {
    words: Vec<u64>,
}

impl Sieve {
    fn new(words: usize) -> Self {
        Self { words: vec![0; words.next_power_of_two()] }
    }

    fn word_of(&self, hash: u64) -> usize {
        (hash >> 24) as usize & (self.words.len() - 1)
    }

    fn bits_of(hash: u64) -> u64 {
        1 << (hash >> 58) | 1 << (hash >> 52 & 63)
    }

    fn add(&mut self, hash: u64) {
        let word = self.word_of(hash);
        self.words[word] |= Self::bits_of(hash);
    }

    fn may_hold(&self, hash: u64) -> bool {
        Self::bits_of(hash) & !self.words[self.word_of(hash)] == 0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::dice::Dice;

    #[test]
    fn copies_are_found_in_any_group_and_either_direction() {
        let mut dice = Dice::new(1);
        let mut paths: Vec<Vec<Xyz>> = Vec::new();
        for _ in 0..400 {
            // In the middle of a decimetre, and on both sides of zero.
            let mut step =
                |most: f64| Xyz([dice.within(most), dice.within(most), 0.0].map(f64::round));
            let mut at = step(20_000.0) + Xyz([0.05, 0.05, 6e6 + 0.05]);
            let path: Vec<_> = (0..200)
                .map(|_| {
                    at = at + step(20.0);
                    at
                })
                .collect();
            let mut copy = path[dice.below(190)..][..dice.below(6)].to_vec();
            if dice.below(2) == 0 {
                copy.reverse();
            }
            paths.extend([path, copy]);
        }
        let lines: Vec<_> = paths.iter().map(Vec::as_slice).collect();
        assert!(groups(lines.iter().map(|own| Line::new(own)).collect()).len() > 2);

        let key = |ends: &[Xyz; 2]| {
            let [a, b] = ends.map(|Xyz([x, y, _])| [x.round() as i64, y.round() as i64]);
            [a.min(b), a.max(b)]
        };
        let all = || paths.iter().flat_map(|path| path.array_windows());
        let mut copies = HashMap::<_, usize>::new();
        all().for_each(|ends| *copies.entry(key(ends)).or_default() += 1);
        let expected: Vec<_> = all().filter(|ends| copies[&key(ends)] > 1).collect();
        assert!(expected.len() > 500);
        assert!(segments(&lines) == expected);
    }
}
