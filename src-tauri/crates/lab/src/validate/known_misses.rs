//! The checks that the model is known to fail. They keep their ranges, and every report shows them.

pub struct KnownMiss {
    /// The check's full name.
    pub check: &'static str,
    /// The furthest from the range that any seed has been, in a full or a quick run, rounded outward. A value beyond it
    /// is a new failure.
    pub worst: f64,
    pub reason: &'static str,
}

pub const KNOWN_MISSES: &[KnownMiss] = &[];
