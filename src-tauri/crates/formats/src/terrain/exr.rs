//! One channel of an OpenEXR picture.

use std::io::Cursor;

use ecotone_world::{Invalid, limits, refuse};
use exr::prelude::{MetaData, ReadChannels, ReadLayers};

use super::cells::Cells;
use crate::error::damaged;

/// A header that claims more samples than this for each byte of the file is taken to be damaged.
const MAX_SAMPLES_PER_BYTE: u64 = 1_000;

pub fn parse(bytes: &[u8]) -> Result<Cells, Invalid> {
    for header in &MetaData::read_from_buffered(bytes, false).map_err(damaged)?.headers {
        limits::check_raster(header.layer_size.0 as u64, header.layer_size.1 as u64)?;
        let samples = header.layer_size.area() as u64 * header.channels.list.len() as u64;
        if samples / MAX_SAMPLES_PER_BYTE > bytes.len() as u64 {
            return Err(damaged("it is far too small for the cells that its header claims"));
        }
        limits::check_memory("the picture", 4 * samples, "export only the heights")?;
    }
    let reader = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .all_channels()
        .first_valid_layer()
        .all_attributes();
    let layer = reader.non_parallel().from_buffered(Cursor::new(bytes)).map_err(damaged)?.layer_data;
    let channels = &layer.channel_data.list;
    let named = |name: &str| channels.iter().find(|channel| channel.name.to_string().rsplit('.').next() == Some(name));
    let Some(heights) =
        ["Y", "R", "Z"].into_iter().find_map(named).or(channels.iter().find(|channel| !channel.name.eq("A")))
    else {
        refuse!("it has no channel but alpha: export the heights as grey or red");
    };
    let mut values: Vec<f32> = heights.sample_data.values_as_f32().collect();
    if values.len() != layer.size.area() {
        refuse!("its heights have fewer cells than the picture: export it without subsampling");
    }
    // An alpha that is 0 all over was never meant.
    let alpha = named("A").filter(|channel| channel.sample_data.values_as_f32().any(|value| value > 0.0));
    for (value, _) in values
        .iter_mut()
        .zip(alpha.into_iter().flat_map(|channel| channel.sample_data.values_as_f32()))
        .filter(|(_, alpha)| *alpha == 0.0)
    {
        *value = f32::NAN;
    }
    Ok(Cells::of_floats(layer.size.0, values))
}
