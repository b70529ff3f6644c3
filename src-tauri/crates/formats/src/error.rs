//! What goes wrong with a file.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use ecotone_world::Invalid;

#[derive(Debug, thiserror::Error)]
#[error("cannot {verb} {}: {cause}", path.display())]
pub struct FormatError {
    verb: &'static str,
    path: PathBuf,
    cause: Invalid,
}

impl FormatError {
    pub fn reading(path: &Path, cause: Invalid) -> Self {
        Self { verb: "read", path: path.to_owned(), cause }
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            ErrorKind::NotFound => Invalid("its folder does not exist: create it, or choose another".into()),
            _ => explain(error),
        };
        Self { verb: "write", path: path.to_owned(), cause }
    }
}

/// The system's error with its mend.
pub(crate) fn explain(error: &io::Error) -> Invalid {
    Invalid(match error.kind() {
        ErrorKind::NotFound => "there is no such file: check the name and the folder".into(),
        ErrorKind::IsADirectory => "it is a folder: name a file".into(),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            "access is denied: change its permissions, or use another folder".into()
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "the disk is full: free some space, or use another disk".into()
        }
        _ => format!("{error}: check the path and the disk"),
    })
}

/// A decoder's complaint with its mend.
pub(crate) fn damaged(error: impl std::fmt::Display) -> Invalid {
    Invalid(format!("it is damaged, cut short or of an unusual kind ({error}): copy or export it again"))
}
