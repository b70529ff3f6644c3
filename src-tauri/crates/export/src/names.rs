//! Users' text as names that are safe in any file, format and file system.

use std::path::{Path, PathBuf};

use ecotone_formats::FormatError;
use ecotone_world::Species;

/// ASCII letters, digits and underscores, from a letter. They differ for all species.
pub fn of_species(species: &[Species]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (index, record) in species.iter().enumerate() {
        let plain: String =
            record.id.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' }).collect();
        let is_usable = plain.starts_with(|c: char| c.is_ascii_alphabetic()) && !names.contains(&plain);
        // The capital keeps it from being another's plain name.
        names.push(if is_usable { plain } else { format!("Species{index}_{plain}") });
    }
    names
}

/// A file beside another, with more to its name.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name)
}

/// A name beside a file that other files can refer to, since it needs no quoting.
pub fn companion(path: &Path, suffix: &str) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.chars().map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).chain(suffix.chars()).collect()
}

/// Makes such a folder, and returns its name and its path.
pub fn make_folder(path: &Path, suffix: &str) -> Result<(String, PathBuf), FormatError> {
    let name = companion(path, suffix);
    let folder = path.with_file_name(&name);
    match std::fs::create_dir(&folder) {
        Err(error) if !folder.is_dir() => Err(FormatError::writing(path, &error)),
        _ => Ok((name, folder)),
    }
}
