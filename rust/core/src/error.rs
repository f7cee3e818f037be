//! The two ways in which the core refuses something.

use thiserror::Error;

/// Input that cannot be used. The message names the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[error("{0}")]
pub struct InputError(pub String);

/// A schedule that breaks a rule of the model or misreports a value.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
#[error("{0}")]
pub struct ScheduleError(pub String);

impl InputError {
    /// The same error, inside a larger place.
    #[must_use]
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        Self(format!("{place}, {}", self.0))
    }
}

/// A sentence that proposes the known name nearest to `name`, or nothing if none is near.
pub(crate) fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let wanted = name.to_lowercase();
    known
        .map(|other| {
            (strsim::normalized_damerau_levenshtein(&wanted, &other.to_lowercase()), other)
        })
        .filter(|&(likeness, other)| likeness >= 0.5 && other != name)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map_or_else(String::new, |(_, other)| format!(" Did you mean \"{other}\"?"))
}

/// Returns a [`ScheduleError`] with the formatted message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::ScheduleError(format!($($message)+)));
        }
    };
}
pub(crate) use require;
