//! OpenEXR pictures, in and out.

use std::io::{self, Cursor};
use std::path::Path;

use ecotone_world::{Invalid, limits, refuse};
use exr::prelude::{
    AnyChannel, AnyChannels, AttributeValue, Encoding, FlatSamples, Image, Layer, LayerAttributes, MetaData,
    ReadChannels, ReadLayers, Text, WritableImage, f16,
};
use image::Rgba32FImage;

use crate::error::damaged;
use crate::{FormatError, write_file};

pub(crate) const SIGNATURE: [u8; 4] = [0x76, 0x2f, 0x31, 1];
/// A header that claims more samples than this for each byte of the file is taken to be damaged.
const MAX_SAMPLES_PER_BYTE: u64 = 1_000;

type FlatLayer = Layer<AnyChannels<FlatSamples>>;

/// A picture of any channels, as one part in zipped scan lines, which compositors read fastest.
pub struct ExrPicture {
    size_px: [u32; 2],
    channels: Vec<AnyChannel<FlatSamples>>,
    attributes: LayerAttributes,
}

impl ExrPicture {
    pub fn new(size_px: [u32; 2]) -> Self {
        let attributes = LayerAttributes { software_name: Some("Ecotone".into()), ..LayerAttributes::default() };
        Self { size_px, channels: Vec::new(), attributes }
    }

    /// Adds a channel of 32-bit floats, row by row from the top.
    pub fn add_floats(&mut self, name: &str, values: impl Iterator<Item = f32>) {
        self.channels.push(AnyChannel::new(name, FlatSamples::F32(values.collect())));
    }

    /// The same with 16-bit floats. A value past their range becomes their greatest, and not infinity.
    pub fn add_halves(&mut self, name: &str, values: impl Iterator<Item = f32>) {
        let half = |value: f32| f16::from_f32(value.clamp(f16::MIN.into(), f16::MAX.into()));
        self.channels.push(AnyChannel::new(name, FlatSamples::F16(values.map(half).collect())));
    }

    /// Puts text in the header, as UTF-8.
    pub fn add_text(&mut self, name: &str, text: &str) {
        self.attributes.other.insert(name.into(), AttributeValue::Text(Text::from_slice_unchecked(text.as_bytes())));
    }

    pub fn add_number(&mut self, name: &str, number: f32) {
        self.attributes.other.insert(name.into(), AttributeValue::F32(number));
    }

    pub fn write(self, path: &Path) -> Result<(), FormatError> {
        let _span = tracing::debug_span!("encode image").entered();
        let size = (self.size_px[0] as usize, self.size_px[1] as usize);
        let layer =
            Layer::new(size, self.attributes, Encoding::SMALL_LOSSLESS, AnyChannels::sort(self.channels.into()));
        write_file(path, |out| {
            Image::from_layer(layer).write().non_parallel().to_buffered(out).map_err(|error| match error {
                exr::error::Error::Io(error) => error,
                other => io::Error::other(other),
            })
        })
    }
}

/// The first layer, after checking the size in its header. `mend` says how to make it take less memory.
pub(crate) fn parse_layer(bytes: &[u8], mend: &str) -> Result<FlatLayer, Invalid> {
    for header in &MetaData::read_from_buffered(bytes, false).map_err(damaged)?.headers {
        limits::check_raster(header.layer_size.0 as u64, header.layer_size.1 as u64)?;
        let samples = header.layer_size.area() as u64 * header.channels.list.len() as u64;
        if samples / MAX_SAMPLES_PER_BYTE > bytes.len() as u64 {
            return Err(damaged("it is far too small for the cells that its header claims"));
        }
        limits::check_memory("the picture", 4 * samples, mend)?;
    }
    let reader = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .all_channels()
        .first_valid_layer()
        .all_attributes();
    Ok(reader.non_parallel().from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data)
}

/// The first channel whose name ends in this part.
pub(crate) fn channel<'a>(layer: &'a FlatLayer, name: &str) -> Option<&'a AnyChannel<FlatSamples>> {
    layer.channel_data.list.iter().find(|channel| channel.name.to_string().rsplit('.').next() == Some(name))
}

/// Linear colours, multiplied by their opacity.
pub(crate) fn parse_colours(bytes: &[u8]) -> Result<Rgba32FImage, Invalid> {
    let layer = parse_layer(bytes, "scale it down")?;
    let mut picture = Rgba32FImage::from_pixel(layer.size.0 as u32, layer.size.1 as u32, [1.0; 4].into());
    for (index, name) in ["R", "G", "B", "A"].into_iter().enumerate() {
        match channel(&layer, name).filter(|channel| channel.sample_data.len() == layer.size.area()) {
            Some(channel) => picture
                .pixels_mut()
                .zip(channel.sample_data.values_as_f32())
                .for_each(|(pixel, value)| pixel[index] = value),
            None if name == "A" => {}
            None => refuse!("it has no whole channel {name}: export it as RGB or RGBA"),
        }
    }
    Ok(picture)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn channels_and_text_come_back_and_no_half_is_infinite() {
        let folder = tempfile::tempdir().unwrap();
        let mut picture = ExrPicture::new([2, 1]);
        picture.add_floats("Z", [0.123_456_7, 1e10].into_iter());
        picture.add_halves("R", [0.5, 1e6].into_iter());
        picture.add_text("plant", "föhre");
        picture.write(&folder.path().join("a.exr")).unwrap();

        let layer = parse_layer(&std::fs::read(folder.path().join("a.exr")).unwrap(), "").unwrap();
        let values = |name| channel(&layer, name).unwrap().sample_data.values_as_f32().collect::<Vec<_>>();
        assert_eq!([values("Z"), values("R")], [[0.123_456_7, 1e10], [0.5, 65_504.0]]);
        let text = &layer.attributes.other[&Text::from("plant")];
        assert!(matches!(text, AttributeValue::Text(text) if text.bytes() == "föhre".as_bytes()));
    }
}
