//! Writing a file so that it is either whole or as it was.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::FormatError;

/// The temporary files that are being filled. The list belongs to the process, since it is the process that exits.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the program at once, and leaves no half-written file behind.
pub fn exit_removing_temporary_files(code: u8) -> ! {
    // It stays locked, so that no other is begun.
    let paths = unfinished();
    paths.iter().for_each(|path| remove_with_journal(path));
    std::process::exit(code.into())
}

/// A project that is being filled has SQLite's journal beside it. The project goes first, so that none is begun anew.
fn remove_with_journal(path: &Path) {
    let mut journal = path.as_os_str().to_owned();
    journal.push("-journal");
    for path in [path, Path::new(&journal)] {
        std::fs::remove_file(path).ok();
    }
}

/// Lets `fill` write a temporary file beside `path`, and moves that into place only if it succeeds.
pub fn replace_file<E: From<FormatError>>(path: &Path, fill: impl FnOnce(&Path) -> Result<(), E>) -> Result<(), E> {
    let _span = tracing::debug_span!("write file", path = %path.display()).entered();
    let failed = |error: io::Error| FormatError::writing(path, &error);
    // Write through a link, and not over it.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |name: &Path| {
        let mut paths = unfinished();
        paths.retain(|path| path.exists());
        File::create_new(name).inspect(|_| paths.push(name.to_owned()))
    };
    let temporary = tempfile::Builder::new().prefix(".ecotone-").make_in(folder, create).map_err(failed)?;
    fill(temporary.path())?;
    let _span = tracing::debug_span!("sync to disk").entered();
    temporary.as_file().sync_all().map_err(failed)?;
    temporary.into_temp_path().persist(&target).map_err(|error| failed(error.error))?;
    // The new name must reach the disk too. Not every system can open a folder to ask for that.
    if let Ok(folder) = File::open(folder) {
        folder.sync_all().ok();
    }
    Ok(())
}

/// [`replace_file`] for a stream.
pub fn write_file(path: &Path, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<(), FormatError> {
    replace_file(path, |temporary| {
        let written =
            File::create(temporary).map(BufWriter::new).and_then(|mut out| write(&mut out).and_then(|()| out.flush()));
        written.map_err(|error| FormatError::writing(path, &error))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_project_takes_its_journal_with_it_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [".ecotone-a", ".ecotone-a-journal", "wood.ecotone-journal"].map(|name| folder.path().join(name));
        paths.iter().for_each(|path| std::fs::write(path, "").unwrap());
        remove_with_journal(&paths[0]);
        assert_eq!(paths.map(|path| path.exists()), [false, false, true]);
    }

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plants.csv");
        write_file(&path, |out| out.write_all(b"old")).unwrap();
        let error =
            write_file(&path, |out| out.write_all(b"ne").and(Err(io::ErrorKind::StorageFull.into()))).unwrap_err();
        assert!(error.to_string().contains("the disk is full"));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
