//! The refusal of a value.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// A refused input. The message names the cause and the mend.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Invalid(pub String);

/// Returns an [`Invalid`] with a formatted message from the enclosing function.
#[macro_export]
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Invalid(format!($($message)*)).into())
    };
}

/// Passes `value` through if it lies in `range`. NaN lies in none.
pub fn in_range<T: PartialOrd + Display>(name: &str, value: T, range: RangeInclusive<T>) -> Result<T, Invalid> {
    if !range.contains(&value) {
        refuse!("{name} is {value}, which is out of range: give a number from {} to {}", range.start(), range.end());
    }
    Ok(value)
}
