//! Stable sorting that is compiled once.
//!
//! The standard library compiles its sort anew for each type and each key, which came to a tenth of
//! this program and of the time to build it. Here it sorts indices, and calls back to compare them.
//! A hot loop over plain numbers should still use `sort_unstable`.

use std::cmp::Ordering;

pub trait StableSort<T> {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        self.stable_sort_by(T::cmp);
    }

    fn stable_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.stable_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    /// For a key that takes long to work out.
    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> StableSort<T> for [T] {
    fn stable_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let order = order(self.len(), &|a, b| compare(&self[a], &self[b]));
        permute(order, &mut |a, b| self.swap(a, b));
    }

    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            let order = order(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
            permute(order, &mut |a, b| self.swap(a, b));
        }
    }
}

pub trait StableSorted: Iterator + Sized {
    fn stable_sorted(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut items = Vec::from_iter(self);
        items.stable_sort();
        items
    }

    fn stable_sorted_by_key<K: Ord>(self, key: impl Fn(&Self::Item) -> K) -> Vec<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.stable_sort_by_key(key);
        items
    }
}

impl<I: Iterator> StableSorted for I {}

/// The index of the item that belongs at each place. It is empty if they all are in their places.
#[inline(never)]
#[expect(clippy::disallowed_methods, reason = "this is the one copy")]
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut order = Vec::from_iter(0..length);
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Goes round each cycle of the permutation once.
#[inline(never)]
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = std::mem::replace(&mut order[place], place);
            swap(place, source);
            place = source;
        }
        order[place] = place;
    }
}
