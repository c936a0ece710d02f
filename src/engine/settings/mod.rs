//! One declaration gives a lab its parameters and a struct of their values.

use super::choice::Choice;
use super::field::Value;
use super::param::Param;
use super::values::{TRIALS, Values};
use crate::math::formula::Formula;

/// A struct that `settings!` declared.
pub trait Declared: FromValues {
    /// In the order of the fields, which is that of the controls and of a link's keys.
    const PARAMS: &'static [Param];
}

/// Takes as many values as it has parameters.
pub trait FromValues {
    fn take(values: &mut Values) -> Self;
}

/// Declares the struct `Settings`, which also has `seed` and `trials`, and the module `param` of its fields' ids.
///
/// Each field is `id: Type = Setting::…`, or `name: Group` for the parameters of a `group`.
macro_rules! settings {
    (group $name:ident { $($fields:tt)* }) => {
        $crate::engine::settings::settings!(@declare $name [] $($fields)*);
    };
    (@declare $name:ident [$($common:ident)*] $($field:ident: $type:ty $(= $setting:expr)?,)*) => {
        #[derive(Clone)]
        pub struct $name {
            $(#[allow(dead_code)] pub $common: u64,)*
            $(pub $field: $type,)*
        }

        #[allow(dead_code, non_upper_case_globals, unused_imports)]
        pub mod param {
            use super::*;
            use $crate::engine::{param_id::ParamId, settings::settings};

            $(pub const $common: ParamId<u64> = ParamId::new(stringify!($common));)*
            $(settings!(@id $field: $type $(= $setting)?);)*
        }

        const _: () = {
            use $crate::engine::settings::{Declared, FromValues, joined, total_length};
            use $crate::engine::{param::Param, values::Values};

            const PARTS: &[&[Param]] =
                &[$($crate::engine::settings::settings!(@params $field: $type $(= $setting)?)),*];

            impl Declared for $name {
                const PARAMS: &'static [Param] = &joined::<{ total_length(PARTS) }>(PARTS);
            }

            impl FromValues for $name {
                fn take(values: &mut Values) -> Self {
                    Self { $($common: values.$common,)* $($field: FromValues::take(values),)* }
                }
            }
        };
    };
    (@id $field:ident: $type:ty = $setting:expr) => {
        pub const $field: ParamId<$type> = ParamId::new(stringify!($field));
    };
    (@id $field:ident: $group:ty) => {};
    (@params $field:ident: $type:ty = $setting:expr) => {
        &[$crate::engine::setting::Setting::<$type>::param($setting, stringify!($field))]
    };
    (@params $field:ident: $group:ty) => {
        <$group as Declared>::PARAMS
    };
    ($($fields:tt)*) => {
        $crate::engine::settings::settings!(@declare Settings [seed trials] $($fields)*);
    };
}
pub(crate) use settings;

pub const fn total_length(parts: &[&[Param]]) -> usize {
    match parts {
        [] => 0,
        [first, rest @ ..] => first.len() + total_length(rest),
    }
}

pub const fn joined<const LENGTH: usize>(mut parts: &[&[Param]]) -> [Param; LENGTH] {
    let mut all = [TRIALS; LENGTH];
    let mut unfilled = all.as_mut_slice();
    while let [part, rest @ ..] = parts {
        let (place, later) = unfilled.split_at_mut(part.len());
        place.copy_from_slice(part);
        (parts, unfilled) = (rest, later);
    }
    all
}

const OWN_KIND: &str = "a `Setting<T>` has a control whose value is a `T`";

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $value:expr,)*) => {$(
        impl FromValues for $type {
            #[inline(never)]
            fn take(values: &mut Values) -> Self {
                let Some($pattern) = values.take_next() else { unreachable!("{OWN_KIND}") };
                $value
            }
        }
    )*};
}

from_value! {
    f64: Value::Number(number) => number,
    u64: Value::Number(number) => number as u64,
    usize: Value::Number(number) => number as usize,
    bool: Value::Switch(is_on) => is_on,
    Formula: Value::Formula(formula) => formula,
    Vec<f64>: Value::List(numbers) => numbers,
    Vec<Vec<f64>>: Value::Matrix(rows) => rows,
    String: Value::Text(text) => text,
}

impl<T: Choice> FromValues for T {
    fn take(values: &mut Values) -> Self {
        let Some(Value::Choice(chosen)) = values.take_next() else { unreachable!("{OWN_KIND}") };
        T::ALL[T::OPTIONS.iter().position(|(id, _)| *id == chosen).expect(OWN_KIND)]
    }
}

#[cfg(test)]
mod tests;
