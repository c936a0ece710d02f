//! How the tallies of consecutive chunks become one.

/// A summary of consecutive trials that can absorb the summary of the trials that follow.
pub trait Merge {
    fn merge(&mut self, later: &Self);
}

/// Declares a struct whose fields all merge, and which can travel between workers.
macro_rules! tally {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $type:ty),* $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, serde::Serialize, serde::Deserialize)]
        $vis struct $name { $($(#[$field_meta])* $field_vis $field: $type),* }

        impl $crate::stats::merge::Merge for $name {
            fn merge(&mut self, later: &Self) {
                $($crate::stats::merge::Merge::merge(&mut self.$field, &later.$field);)*
            }
        }
    };
}
pub(crate) use tally;

/// A count.
impl Merge for u64 {
    fn merge(&mut self, later: &Self) {
        *self += later;
    }
}

/// Tallies side by side. Both lists have the same length.
impl<T: Merge> Merge for Vec<T> {
    fn merge(&mut self, later: &Self) {
        debug_assert_eq!(self.len(), later.len());
        self.iter_mut().zip(later).for_each(|(mine, theirs)| mine.merge(theirs));
    }
}

impl<T: Merge, const N: usize> Merge for [T; N] {
    fn merge(&mut self, later: &Self) {
        self.iter_mut().zip(later).for_each(|(mine, theirs)| mine.merge(theirs));
    }
}

/// A tally that only some settings or some chunks fill.
impl<T: Merge + Clone> Merge for Option<T> {
    fn merge(&mut self, later: &Self) {
        match (self.as_mut(), later) {
            (Some(mine), Some(theirs)) => mine.merge(theirs),
            (None, _) => self.clone_from(later),
            (_, None) => {}
        }
    }
}
