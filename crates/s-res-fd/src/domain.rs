//! Sets of integers.

use std::rc::Rc;

use crate::int::Int;

pub type Interval = (Int, Int);

/// Invariant: it is not empty. Its holes lie strictly between its bounds, in order and apart.
#[derive(Clone, PartialEq, Debug)]
pub struct Domain {
    pub min: Int,
    pub max: Int,
    holes: Option<Rc<[Interval]>>,
}

fn is_proper((low, high): &Interval) -> bool {
    low <= high && *low != Int::Sup && *high != Int::Inf
}

impl Domain {
    pub const ALL: Self = Self { min: Int::Inf, max: Int::Sup, holes: None };
    pub const BOOLEAN: Self = Self { min: Int::ZERO, max: Int::ONE, holes: None };

    pub fn only(value: Int) -> Self {
        Self { min: value.clone(), max: value, holes: None }
    }

    /// The union of any intervals; `None` if that is empty.
    pub fn of(intervals: impl IntoIterator<Item = Interval>) -> Option<Self> {
        let mut all: Vec<_> = intervals.into_iter().filter(is_proper).collect();
        all.sort();
        let (mut all, mut holes) = (all.into_iter(), Vec::new());
        let (min, mut max) = all.next()?;
        for (low, high) in all {
            holes.extend(Some((&max + &Int::ONE, &low - &Int::ONE)).filter(is_proper));
            max = max.max(high);
        }
        Some(Self { min, max, holes: (!holes.is_empty()).then(|| holes.into()) })
    }

    fn holes(&self) -> &[Interval] {
        self.holes.as_deref().unwrap_or_default()
    }

    pub fn has_holes(&self) -> bool {
        self.holes.is_some()
    }

    pub fn intervals(&self) -> impl Iterator<Item = Interval> {
        let lows =
            [self.min.clone()].into_iter().chain(self.holes().iter().map(|it| &it.1 + &Int::ONE));
        lows.zip(self.holes().iter().map(|it| &it.0 - &Int::ONE).chain([self.max.clone()]))
    }

    /// In order. It must be finite.
    pub fn values(&self) -> impl Iterator<Item = Int> {
        self.intervals().flat_map(|(low, high)| {
            std::iter::successors(Some(low), move |value| {
                (*value < high).then(|| value + &Int::ONE)
            })
        })
    }

    #[inline]
    pub fn value(&self) -> Option<&Int> {
        (self.min == self.max).then_some(&self.min)
    }

    pub fn is_finite(&self) -> bool {
        self.min.is_finite() && self.max.is_finite()
    }

    pub fn size(&self) -> Int {
        let width = |low: &Int, high: &Int| &(high - low) + &Int::ONE;
        self.holes()
            .iter()
            .fold(width(&self.min, &self.max), |size, it| &size - &width(&it.0, &it.1))
    }

    #[inline]
    pub fn contains(&self, value: &Int) -> bool {
        let holes = self.holes();
        self.min <= *value
            && *value <= self.max
            && holes.get(holes.partition_point(|it| it.1 < *value)).is_none_or(|it| *value < it.0)
    }

    #[inline]
    pub fn within(&self, low: &Int, high: &Int) -> Option<Self> {
        let (mut bounds, all) =
            ((low.max(&self.min).clone(), high.min(&self.max).clone()), self.holes());
        let mut holes = &all[all.partition_point(|it| it.1 < bounds.0)..];
        holes = &holes[..holes.partition_point(|it| it.0 <= bounds.1)];
        if let Some((first, rest)) = holes.split_first().filter(|(first, _)| first.0 <= bounds.0) {
            (bounds.0, holes) = (&first.1 + &Int::ONE, rest);
        }
        if let Some((last, rest)) = holes.split_last().filter(|(last, _)| last.1 >= bounds.1) {
            (bounds.1, holes) = (&last.0 - &Int::ONE, rest);
        }
        let holes = if holes.len() == all.len() {
            self.holes.clone()
        } else {
            (!holes.is_empty()).then(|| holes.into())
        };
        is_proper(&bounds).then_some(Self { min: bounds.0, max: bounds.1, holes })
    }

    /// `value` must be in it.
    pub fn without(&self, value: &Int) -> Option<Self> {
        let (below, above) = (value - &Int::ONE, value + &Int::ONE);
        if *value == self.min {
            return self.within(&above, &Int::Sup);
        } else if *value == self.max {
            return self.within(&Int::Inf, &below);
        }
        let (mut before, mut after) =
            self.holes().split_at(self.holes().partition_point(|it| it.1 < *value));
        let low = before.last().filter(|it| it.1 == below).and_then(|_| before.split_off_last());
        let high = after.first().filter(|it| it.0 == above).and_then(|_| after.split_off_first());
        let hole = (low.map_or(value, |it| &it.0).clone(), high.map_or(value, |it| &it.1).clone());
        let holes = before.iter().cloned().chain([hole]).chain(after.iter().cloned()).collect();
        Some(Self { min: self.min.clone(), max: self.max.clone(), holes: Some(holes) })
    }

    pub fn meet(&self, other: &Self) -> Option<Self> {
        if !other.has_holes() {
            return self.within(&other.min, &other.max);
        }
        let bounds = self.within(&other.min, &other.max)?;
        let theirs = &other.holes()[other.holes().partition_point(|it| it.1 < bounds.min)..];
        let theirs = &theirs[..theirs.partition_point(|it| it.0 <= bounds.max)];
        let own = bounds.holes();
        let is_known = |hole: &Interval| {
            own.get(own.partition_point(|it| it.1 < hole.1)).is_some_and(|it| it.0 <= hole.0)
        };
        if theirs.iter().all(is_known) {
            return Some(bounds);
        }
        let mut holes = [own, theirs].concat();
        holes.sort_by(|a, b| a.0.cmp(&b.0));
        holes.dedup_by(|next, kept| {
            let touches = next.0 <= &kept.1 + &Int::ONE;
            if touches && next.1 > kept.1 {
                kept.1 = next.1.clone();
            }
            touches
        });
        Self { holes: Some(holes.into()), ..Self::ALL }.within(&bounds.min, &bounds.max)
    }

    /// Each value plus `offset`, or if `is_mirrored`, taken from it. The offset is finite.
    pub(crate) fn shifted(&self, offset: &Int, is_mirrored: bool) -> Self {
        let image = |low: &Int, high: &Int| match is_mirrored {
            true => (offset - high, offset - low),
            false => (low + offset, high + offset),
        };
        let (min, max) = image(&self.min, &self.max);
        let holes = self.holes.as_ref().map(|all| {
            let at = |i| &all[if is_mirrored { all.len() - 1 - i } else { i }];
            (0..all.len()).map(|i| image(&at(i).0, &at(i).1)).collect()
        });
        Self { min, max, holes }
    }

    /// A bit for each of the values from 0 to 127.
    pub(crate) fn bits(&self) -> u128 {
        let below = |value: &Int, more: i64| match value {
            Int::Small(value @ 0..127) => (1 << (value + more)) - 1,
            Int::Small(127) => u128::MAX >> (1 - more),
            _ => {
                if value.sign() < 0 {
                    0
                } else {
                    u128::MAX
                }
            }
        };
        let span = |low: &Int, high: &Int| below(high, 1) & !below(low, 0);
        let holes = &self.holes()[self.holes().partition_point(|it| it.1.sign() < 0)..];
        holes
            .iter()
            .take(64)
            .fold(span(&self.min, &self.max), |bits, it| bits & !span(&it.0, &it.1))
    }

    pub fn complement(&self) -> Option<Self> {
        let outside = [(Int::Inf, &self.min - &Int::ONE), (&self.max + &Int::ONE, Int::Sup)];
        Self::of(self.holes().iter().cloned().chain(outside))
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.meet(other).as_ref() == Some(self)
    }
}

#[cfg(test)]
mod tests {
    use s_res_testing::{Random, cases};

    use super::*;

    fn members(domain: Option<&Domain>) -> Vec<i64> {
        (-300..300).filter(|&it| domain.is_some_and(|own| own.contains(&Int::Small(it)))).collect()
    }

    fn of_members(values: impl Iterator<Item = i64>) -> Option<Domain> {
        Domain::of(values.map(|it| (Int::Small(it), Int::Small(it))))
    }

    #[test]
    fn domains_are_sets() {
        for mut random in cases(400) {
            let spread = random.pick(&[30, 150]);
            let interval = |random: &mut Random| {
                let low = random.below(spread) as i64 - 10;
                (Int::Small(low), Int::Small(low + random.below(6) as i64))
            };
            let [a, b] = [(); 2].map(|()| Domain::of(random.some(1, 8, interval)).unwrap());
            let all = || members(Some(&a)).into_iter();
            assert_eq!(a.meet(&b), of_members(all().filter(|&it| b.contains(&Int::Small(it)))));
            let outside = a.meet(&b.complement().unwrap());
            assert_eq!(outside, of_members(all().filter(|&it| !b.contains(&Int::Small(it)))));
            let gone = random.pick(&members(Some(&a)));
            assert_eq!(a.without(&Int::Small(gone)), of_members(all().filter(|&it| it != gone)));
            assert_eq!(Some(a.shifted(&Int::Small(7), false)), of_members(all().map(|it| it + 7)));
            assert_eq!(Some(a.shifted(&Int::Small(7), true)), of_members(all().map(|it| 7 - it)));
            assert_eq!(a.bits(), all().filter(|it| (0..128).contains(it)).map(|it| 1 << it).sum());
            assert_eq!(a.size(), Int::Small(all().count() as i64));
        }
    }
}
