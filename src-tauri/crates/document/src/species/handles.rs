//! Short names for pictures, so that a record stays small on its many trips to the page and back.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ecotone_meshing::images::{self, SpeciesImages};
use ecotone_world::{Invalid, Species};

/// Keeps each picture that it has named, since a draft may come back at any time. Equal pictures get equal handles.
#[derive(Default)]
pub struct ImageHandles(Mutex<Vec<String>>);

impl ImageHandles {
    fn urls(&self) -> MutexGuard<'_, Vec<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn handle_for(&self, url: String) -> String {
        let mut urls = self.urls();
        let index = urls.iter().position(|known| *known == url).unwrap_or_else(|| {
            urls.push(url);
            urls.len() - 1
        });
        format!("#{index}")
    }

    fn url_for(&self, handle: &str) -> Option<String> {
        self.urls().get(handle.strip_prefix('#')?.parse::<usize>().ok()?).cloned()
    }

    /// The PNG or JPEG that a handle stands for.
    pub fn file_for(&self, handle: &str) -> Result<Vec<u8>, Invalid> {
        let file = images::file_in(&self.url_for(handle).unwrap_or_default());
        file.map(|(_, file)| file).map_err(|cause| Invalid(format!("the picture {cause}: import it again")))
    }

    /// Puts a handle in the place of each picture.
    pub fn shorten(&self, species: &mut Species) {
        change_images(species, |url| self.handle_for(url));
    }

    /// Puts the pictures back. What is no handle stays, for the record's check to judge.
    pub fn expand(&self, species: &mut Species) {
        change_images(species, |text| self.url_for(&text).unwrap_or(text));
    }
}

fn change_images(species: &mut Species, change: impl Fn(String) -> String) {
    if let Ok(mut images) = SpeciesImages::of(species) {
        for slot in [&mut images.leaf, &mut images.bark] {
            *slot = slot.take().map(&change);
        }
        images.put_in(species);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_goes_out_small_and_comes_back_whole() {
        let (mut whole, mut images) = (Species::built_in().remove(0), SpeciesImages::default());
        let plain_bytes = serde_json::to_string(&whole).unwrap().len();
        images.bark = Some(images::bark_url(image::RgbImage::new(64, 64)));
        images.put_in(&mut whole);
        let (handles, mut sent) = (ImageHandles::default(), [whole.clone(), whole.clone()]);
        sent.iter_mut().for_each(|species| handles.shorten(species));
        assert!(sent[0] == sent[1] && serde_json::to_string(&sent[0]).unwrap().len() < plain_bytes + 30);
        handles.expand(&mut sent[0]);
        assert_eq!(sent[0], whole);
    }
}
