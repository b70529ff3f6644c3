//! The formats that take no selection: a field, a mask, the species and the clouds.

use std::sync::Arc;

use ecotone_formats as formats;
use ecotone_world::{Raster, refuse};

use super::{Request, Written};
use crate::Error;
use crate::fields::Fields;

pub(super) fn write_field(request: &Request) -> Written {
    formats::write_geotiff(request.path, &*raster(request)?, &request.world.terrain)?;
    Ok(None)
}

pub(super) fn write_mask(request: &Request) -> Written {
    let masks: Vec<String> = request.world.masks().map(|mask| mask.name()).collect();
    if masks.iter().all(|mask| request.field != Some(mask)) {
        refuse!("a PNG holds one mask: name one of {}", masks.join(", "));
    }
    formats::write_mask(request.path, &*raster(request)?)?;
    Ok(None)
}

pub(super) fn write_species(request: &Request) -> Written {
    formats::write_species(request.path, &request.world.species)?;
    Ok(None)
}

pub(super) fn write_clouds(request: &Request) -> Written {
    let Some(sky) = &request.world.weather.sky else { refuse!("the project has no clouds yet: run the weather first") };
    formats::write_volume(request.path, sky)?;
    Ok(None)
}

fn raster(Request { world, field, when, progress, .. }: &Request) -> Result<Arc<Raster>, Error> {
    let raster = Fields::default().exact(&Arc::new((*world).clone()), field.unwrap_or_default(), *when);
    if progress.cancelled() { Err(Error::Cancelled) } else { raster }
}
