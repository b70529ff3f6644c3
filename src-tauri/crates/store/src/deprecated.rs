//! Released names that have a better one now.

use std::path::Path;

use crate::{Project, StoreError};

impl Project {
    #[deprecated(note = "use `prepare_to_replace`")]
    pub fn vacate(path: &Path) -> Result<(), StoreError> {
        Self::prepare_to_replace(path)
    }
}
