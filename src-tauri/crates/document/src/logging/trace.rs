//! Spans in Chrome's trace format, which Perfetto and `chrome://tracing` open.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ecotone_formats::{FormatError, write_file};
use ecotone_world::refuse;
use tracing_chrome::{ChromeLayer, ChromeLayerBuilder, FlushGuard};
use tracing_subscriber::Registry;

use crate::Error;

/// A trace that is being recorded.
#[non_exhaustive]
pub struct Trace {
    path: PathBuf,
    spool: Spool,
    recording: FlushGuard,
}

/// A nameless file beside the trace's. It keeps its first error for later, since the recorder would panic on it.
#[derive(Clone)]
struct Spool {
    file: Arc<File>,
    error: Arc<OnceLock<io::Error>>,
}

impl Trace {
    pub(super) fn begin(path: &Path) -> Result<(Self, ChromeLayer<Registry>), Error> {
        if path.is_dir() || path.extension().is_some_and(|ending| ending == "ecotone") || is_database(path) {
            refuse!("the trace would replace {}: name a file of its own, such as trace.json", path.display());
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::tempfile_in(folder).map_err(|error| FormatError::writing(path, &error))?;
        let spool = Spool { file: Arc::new(file), error: Arc::default() };
        let (layer, recording) =
            ChromeLayerBuilder::new().writer(spool.clone()).include_args(true).include_locations(false).build();
        Ok((Self { path: path.to_owned(), spool, recording }, layer))
    }

    /// Ends the recording, and writes the file.
    pub fn finish(self) -> Result<(), Error> {
        drop(self.recording);
        if let Some(error) = self.spool.error.get() {
            return Err(FormatError::writing(&self.path, error).into());
        }
        let mut file = &*self.spool.file;
        Ok(write_file(&self.path, |out| file.rewind().and_then(|()| io::copy(&mut file, out)).map(drop))?)
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(error) = self.file.write_all(bytes) {
            self.error.get_or_init(|| error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A project may have any ending.
fn is_database(path: &Path) -> bool {
    let mut start = [0; 6];
    path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *b"SQLite"
}
