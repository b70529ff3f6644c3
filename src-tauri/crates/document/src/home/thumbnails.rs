//! The pictures of species that have been drawn already.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;

use ecotone_formats::write_file;
use ecotone_world::{Species, limits};

use super::Home;
use super::library::looks;
use crate::Error;

/// Enough for a full library beside a full project.
const MAX_THUMBNAILS: usize = 2 * limits::MAX_SPECIES;
/// Raise it when plants are drawn in a new way, so that the pictures of an earlier release are not shown.
const LOOK_VERSION: u32 = 2;

impl Home {
    /// A species' picture, which is drawn only the first time that it looks like this.
    pub fn cached_thumbnail(
        &self,
        species: &Species,
        draw: impl FnOnce() -> Result<Vec<u8>, Error>,
    ) -> Result<Vec<u8>, Error> {
        let mut hasher = DefaultHasher::new();
        (LOOK_VERSION, format!("{:?}", looks(species))).hash(&mut hasher);
        let folder = self.make("thumbnails")?;
        let path = folder.join(format!("{:016x}.jpg", hasher.finish()));
        std::fs::read(&path).or_else(|_| {
            let jpeg = draw()?;
            keep_newest(&folder, MAX_THUMBNAILS - 1);
            write_file(&path, |out| out.write_all(&jpeg))?;
            Ok(jpeg)
        })
    }
}

/// A file that cannot be removed stays, and does no harm.
fn keep_newest(folder: &Path, count: usize) {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> =
        entries.filter_map(|entry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()))).collect();
    files.sort_unstable();
    for (_, path) in files.iter().rev().skip(count) {
        std::fs::remove_file(path).ok();
    }
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::time::{Duration, UNIX_EPOCH};

    use super::*;

    #[test]
    fn a_picture_is_drawn_once_and_takes_the_place_of_the_oldest() {
        let folder = tempfile::tempdir().unwrap();
        let home = Home::new(folder.path().to_owned());
        let old = |age: usize| home.make("thumbnails").unwrap().join(format!("{age}.jpg"));
        for age in 0..MAX_THUMBNAILS {
            File::create(old(age))
                .unwrap()
                .set_modified(UNIX_EPOCH + Duration::from_secs(99_999 - age as u64))
                .unwrap();
        }
        let species = &Species::built_in()[0];
        assert_eq!(home.cached_thumbnail(species, || Ok(vec![1])).unwrap(), [1]);
        assert_eq!(home.cached_thumbnail(species, || Ok(vec![2])).unwrap(), [1]);
        assert!(!old(MAX_THUMBNAILS - 1).exists() && old(MAX_THUMBNAILS - 2).exists());
    }
}
