//! A parameter with a few options is an enum, so a `match` that leaves one out does not compile.

pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    /// The link value and the label of each of `ALL`.
    const OPTIONS: &'static [(&'static str, &'static str)];

    /// Its place in `ALL`.
    fn index(self) -> usize;

    /// As a link spells it.
    fn id(self) -> &'static str {
        Self::OPTIONS[self.index()].0
    }

    fn label(self) -> &'static str {
        Self::OPTIONS[self.index()].1
    }
}

/// Declares an enum with each option's link value and label, as in `choice!(Die { Fair: ("fair", "Fair") })`.
macro_rules! choice {
    ($name:ident { $($variant:ident: $option:expr),* $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($variant),* }

        $crate::engine::choice::options!($name { $($variant: $option),* });
    };
}
pub(crate) use choice;

/// The same for an enum of a lower layer, which knows nothing of links. Every variant must be listed.
macro_rules! options {
    ($name:ident { $($variant:ident: $option:expr),* $(,)? }) => {
        impl $crate::engine::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];
            const OPTIONS: &'static [(&'static str, &'static str)] = &[$($option),*];

            fn index(self) -> usize {
                enum Place { $($variant),* }
                match self { $(Self::$variant => Place::$variant as usize),* }
            }
        }
    };
}
pub(crate) use options;
