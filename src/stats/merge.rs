//! How the tallies of consecutive chunks become one.

/// A summary of consecutive trials that can absorb the summary of the trials that follow.
pub trait Merge {
    fn merge(&mut self, later: &Self);
}

/// Declares a struct whose fields all merge, and which can travel between workers.
///
/// With arguments after its name it also gets `empty(arguments)`, in which each field starts as its `= value`, or
/// else as its default.
macro_rules! tally {
    ($(#[$meta:meta])* $vis:vis struct $name:ident($($argument:ident: $argument_type:ty),*) {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $type:ty $(= $empty:expr)?),* $(,)?
    }) => {
        tally! { $(#[$meta])* $vis struct $name { $($(#[$field_meta])* $field_vis $field: $type),* } }

        impl $name {
            $vis fn empty($($argument: $argument_type),*) -> Self {
                Self { $($field: tally!(@empty $($empty)?)),* }
            }
        }
    };
    (@empty) => { Default::default() };
    (@empty $value:expr) => { $value };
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::stats::{comoments::CoMoments, histogram::Histogram, moments::Moments, trace::Trace};

    tally! {
        struct All {
            moments: Moments,
            pairs: CoMoments,
            histogram: Histogram,
            trace: Trace,
        }
    }

    fn tally_of(values: &[f64], first: usize) -> All {
        let (histogram, trace) = (Histogram::new(-50.0, 50.0, 7), Trace::new(first as u64));
        let mut all = All { moments: Moments::of(values), pairs: CoMoments::default(), histogram, trace };
        values.iter().for_each(|&x| all.pairs.add(x, x.abs()));
        all.histogram.extend(values);
        all.trace.extend(values);
        all
    }

    fn numbers(all: &All) -> Vec<f64> {
        let moments =
            [all.moments.mean(), all.moments.deviation(), all.moments.skewness(), all.moments.kurtosis()];
        let history = all.trace.history().into_iter().map(|(_, estimate)| estimate.value);
        moments.into_iter().chain([all.pairs.covariance()]).flatten().chain(history).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn tallies_merge_to_the_same_result_however_a_run_is_split(
            chunks in prop::collection::vec(prop::collection::vec(-100.0..100.0, 0..40), 0..8),
        ) {
            let (whole, mut merged) = (tally_of(&chunks.concat(), 0), tally_of(&[], 0));
            for chunk in &chunks {
                merged.merge(&tally_of(chunk, merged.moments.count() as usize));
            }
            prop_assert_eq!(&merged.histogram, &whole.histogram);
            prop_assert_eq!(numbers(&merged).len(), numbers(&whole).len());
            for (found, expected) in numbers(&merged).into_iter().zip(numbers(&whole)) {
                prop_assert!((found - expected).abs() < 1e-10, "{found} against {expected}");
            }
        }
    }
}
