//! One channel of an OpenEXR picture.

use ecotone_world::{Invalid, refuse};

use super::cells::Cells;
use crate::openexr::{channel, parse_layer};

pub fn parse(bytes: &[u8]) -> Result<Cells, Invalid> {
    let layer = parse_layer(bytes, "export only the heights")?;
    let channels = &layer.channel_data.list;
    let named = |name: &str| channel(&layer, name);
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
