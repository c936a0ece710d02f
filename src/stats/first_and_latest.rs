//! Tallies that hold on to items themselves: the first few of a run, or the last.

use serde::{Deserialize, Serialize};

use super::merge::Merge;

/// The first items of a run, up to a limit.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct First<T> {
    items: Vec<T>,
    room: usize,
}

impl<T> First<T> {
    /// For a chunk that starts at trial `first`: later chunks keep, and send, nothing.
    pub fn new(limit: usize, first: u64) -> Self {
        Self { items: Vec::new(), room: (limit as u64).saturating_sub(first) as usize }
    }

    /// How many more it would keep.
    pub fn room_left(&self) -> usize {
        self.room - self.items.len()
    }

    pub fn has_room(&self) -> bool {
        self.items.len() < self.room
    }

    /// Offers the next trial; `item` is built only if it is kept.
    #[inline]
    pub fn offer(&mut self, item: impl FnOnce() -> T) {
        if self.has_room() {
            self.items.push(item());
        }
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Clone> Merge for First<T> {
    fn merge(&mut self, later: &Self) {
        self.items.extend(later.items.iter().take(self.room_left()).cloned());
    }
}

/// The item that was set last.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Latest<T>(pub Option<T>);

impl<T> Default for Latest<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Latest<T> {
    #[inline]
    pub fn set(&mut self, item: T) {
        self.0 = Some(item);
    }

    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }
}

impl<T: Clone> Merge for Latest<T> {
    fn merge(&mut self, later: &Self) {
        if later.0.is_some() {
            self.0.clone_from(&later.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_trials_survive_any_split() {
        for size in 1..8 {
            let mut all = First::new(5, 0);
            for first in (0..20).step_by(size) {
                let mut chunk = First::new(5, first);
                (first..first + size as u64).for_each(|trial| chunk.offer(|| trial));
                all.merge(&chunk);
            }
            assert_eq!(all.items(), [0, 1, 2, 3, 4]);
        }
    }
}
