//! Reading a whole file.

use std::path::Path;

use ecotone_world::Invalid;

use crate::error::{FormatError, explain};

/// Reads a whole file and parses it, and names the file in any error.
pub fn parse_file<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Invalid>) -> Result<T, FormatError> {
    let _span = tracing::debug_span!("read file", path = %path.display()).entered();
    let read = || {
        let bytes = std::fs::metadata(path).map_err(|error| explain(&error))?.len();
        // The bytes, and as much again for what is made of them.
        ecotone_world::limits::check_memory("the file", 2 * bytes, "give a smaller one")?;
        match std::fs::read(path).map_err(|error| explain(&error))? {
            contents if contents.is_empty() => Err(Invalid("the file is empty: copy or export it again".into())),
            contents => parse(&contents),
        }
    };
    read().map_err(|cause| FormatError::reading(path, cause))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
