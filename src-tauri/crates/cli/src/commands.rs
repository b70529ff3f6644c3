//! What each command asks of the studio.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_document::weather::SkyPreset;
use ecotone_document::{
    self as studio, Archive, Document, Edit, Error, Failure, Fault, Info, NewProject, Populate, ScanFiles, Scenery,
    Simulation, Still, species, styles,
};
use ecotone_formats::{TerrainEdits, TerrainScale};
use ecotone_gpu::Gpu;
use ecotone_lab::validate;
use ecotone_render::Renderer;
use ecotone_world::{Invalid, Mask, Region, Tile, Tiling, World, refuse};

use crate::arguments::{
    self, Command, Density, Disturbance, ImagePart, Layer, New, ObstacleAction, Render, SnapshotAction, Train, View,
};
use crate::flags::Compute;
use crate::interrupt;
use crate::output::{say, warn};
use crate::progress::Bar;
use crate::report::{ProjectInfo, Report, TileInfo, snapshot_line};

/// Returns whether all that the command checked has passed.
pub fn run(command: Command) -> Result<bool, Failure> {
    let done = match command {
        Command::Validate { name, json, plots, quick } => {
            let findings = validate::run(name.as_deref(), quick, plots.as_deref(), &Bar::new("Experimenting"))?;
            say(findings.render(json));
            return Ok(validate::Tally::of(&findings).failed == 0);
        }
        Command::Describe { json } => {
            say(studio::describe::describe().render(json));
            Ok(())
        }
        Command::New(arguments) => new(arguments),
        Command::Info { project, json } => info(&project, json),
        Command::Set { project, settings } => edit(
            &project,
            &Edit::Set { settings: settings.iter().map(|setting| setting.parse()).collect::<Result<_, _>>()? },
        ),
        Command::Paint { project, layer, species, from } => paint(&project, layer, species, from),
        Command::Species { project, from } => edit(&project, &Edit::PutSpecies { species: species::read(&from)? }),
        Command::Image { project, species, part, from, .. } => image(&project, &species, part, from.as_deref()),
        Command::Plant { project, from } => edit(&project, &Edit::Plant { list: from }),
        Command::Obstacle { project, action: ObstacleAction::Add { at, size, heading } } => {
            edit(&project, &Edit::AddObstacle { centre_m: at, size_m: size, heading_deg: heading })
        }
        Command::Obstacle { project, action: ObstacleAction::Clear } => edit(&project, &Edit::ClearObstacles),
        Command::Disturb { project, kind, area, share } => {
            let kind = match kind {
                Disturbance::ClearCut => studio::Disturbance::ClearCut,
                Disturbance::Windthrow => studio::Disturbance::Windthrow,
                Disturbance::Kill => studio::Disturbance::Kill,
            };
            edit(&project, &Edit::Disturb { kind, area_m: area, share })
        }
        Command::Gallery { folder, names, samples } => ecotone_lab::gallery::make(
            &mut Renderer::new(Gpu::open()?)?,
            &folder,
            &names,
            samples,
            &Bar::new("Growing and rendering"),
        ),
        Command::Grow { project, years, compute } => return grow(&project, years, &compute).map(|()| true),
        Command::Populate(arguments) => populate(arguments),
        Command::Tiles { project, tile_m, json } => tiles(&project, tile_m, json),
        Command::Weather { project, clear: true, .. } => edit(&project, &Edit::ClearSky),
        Command::Weather { project, sky, minutes, compute, .. } => run_weather(&project, sky, minutes, &compute),
        Command::Train(arguments) => train(arguments),
        Command::Snapshot { project, action } => snapshot(&project, action),
        Command::Check { project } => check(&project),
        Command::Export(export) => {
            let document = open(&export.project)?;
            apart_from(&export.project, &export.out)?;
            export.run(document.world())
        }
        Command::Climate { project, from, station } => {
            let (settings, _, warnings) = studio::climate_settings(&from, station.as_deref())?;
            edit(&project, &Edit::Set { settings }).map(|()| warn(warnings))
        }
        Command::Render(arguments) => render(&arguments),
        Command::Bench(bench) => bench.run(),
    };
    Ok(done.map(|()| true)?)
}

fn open(project: &Path) -> Result<Document, Error> {
    let _bar = Bar::new("Opening");
    Document::open_watched(project, Arc::new(interrupt::Watch))
}

fn open_to_change(project: &Path) -> Result<Document, Error> {
    let mut document = open(project)?;
    document.check_writable().map(|()| document)
}

fn check_vacant(project: &Path, force: bool) -> Result<(), Invalid> {
    if project.exists() && !force {
        refuse!("{} exists already: choose another name, or add --force to replace it", project.display());
    }
    Ok(())
}

fn save(document: &mut Document) -> Result<(), Error> {
    let _bar = Bar::new("Saving");
    document.save()
}

/// Keeps an export from replacing the project that it comes from.
fn apart_from<'a>(project: &Path, out: &'a Path) -> Result<&'a Path, Invalid> {
    if out.canonicalize().is_ok_and(|out| project.canonicalize().is_ok_and(|project| project == out)) {
        refuse!("{} is the project itself: write to another file", out.display());
    }
    Ok(out)
}

fn new(arguments: New) -> Result<(), Error> {
    let New { feet, columns, crop, resample_m, smooth, .. } = arguments;
    let (edits, station) =
        (TerrainEdits { feet, columns, crop_m: crop, resample_m, smooth }, arguments.station.clone());
    let New {
        project, preset, terrain, cell_m, height_m, size_m, latitude, climate, species, region, seed, force, ..
    } = arguments;
    check_vacant(&project, force)?;
    let bar = Bar::new("Making the terrain");
    let scale = TerrainScale { cell_m, width_m: size_m, height_m };
    let (world, warnings) = NewProject {
        preset,
        terrain,
        scale,
        edits,
        latitude_deg: latitude,
        climate,
        station,
        species,
        region_m: region,
        seed,
    }
    .build()?;
    Document::new(world).save_as(&project)?;
    drop(bar);
    warn(warnings);
    Ok(())
}

fn info(project: &Path, json: bool) -> Result<(), Error> {
    let mut document = open(project)?;
    let snapshots = document.snapshots()?.into_iter().map(|snapshot| snapshot.name).collect();
    say(ProjectInfo::new(document.world(), snapshots).render(json));
    Ok(())
}

fn edit(project: &Path, edit: &Edit) -> Result<(), Error> {
    let mut document = open(project)?;
    let warnings = document.edit(edit)?;
    save(&mut document)?;
    warn(warnings);
    Ok(())
}

fn paint(project: &Path, layer: Layer, species: Option<String>, image: PathBuf) -> Result<(), Error> {
    let mask = match (layer, species) {
        (Layer::Blocked, None) => Mask::Blocked,
        (Layer::Density, None) => Mask::Density,
        (Layer::SoilQuality, None) => Mask::SoilQuality,
        (Layer::SoilType, None) => Mask::SoilType,
        (Layer::Crop, None) => Mask::Crop,
        (Layer::Share, Some(species)) => Mask::Share { species },
        _ => refuse!("only a share belongs to a species: give --layer share, or leave --species out"),
    };
    edit(project, &Edit::ReplaceMask { mask, image: Some(image) })
}

fn image(project: &Path, id: &str, part: ImagePart, from: Option<&Path>) -> Result<(), Error> {
    let part = match part {
        ImagePart::Leaf => species::ImagePart::Leaf,
        ImagePart::Bark => species::ImagePart::Bark,
    };
    let mut document = open(project)?;
    let world = document.world();
    let mut record = world.species[usize::from(world.species_index(id)?)].clone();
    let warnings = part.replace(&mut record, from)?;
    document.edit(&Edit::PutSpecies { species: vec![record] })?;
    save(&mut document).map(|()| warn(warnings))
}

fn grow(project: &Path, years: u32, compute: &Compute) -> Result<(), Failure> {
    let mut simulation = Simulation::new(compute.start()?)?;
    let mut document = open_to_change(project)?;
    interrupt::save_on_first_interrupt();
    let grown = Fault::catch(|| document.grow(&mut simulation, years, &Bar::new("Growing")));
    warn(simulation.take_warnings());
    // The years that were finished are kept, whatever stopped the next or has happened to the file.
    if document.is_unsaved() {
        save(&mut document).map_err(|error| rescue(&mut document, project, error))?;
    }
    grown?;
    let Info { year, plants, modules, .. } = Info::of(document.world());
    say(format_args!("Year {year}: {plants} plants of {modules} modules ({})", simulation.backend_name()));
    Ok(())
}

/// Keeps a run that its project cannot take beside that, or else in the temporary folder, and says where.
fn rescue(document: &mut Document, project: &Path, refusal: Error) -> Error {
    let beside = project.with_extension(format!("year-{}.{}.ecotone", document.world().year, std::process::id()));
    let apart = std::env::temp_dir().join(beside.file_name().unwrap_or_default());
    for path in [beside, apart].iter().filter(|_| !refusal.is_cancellation()) {
        if document.save_as(path).map(warn).is_ok() {
            return Invalid(format!("{refusal}. The run is in {}", path.display())).into();
        }
    }
    refusal
}

fn populate(arguments: arguments::Populate) -> Result<(), Error> {
    let arguments::Populate { project, density, canopy, refine, into, force, tile, tile_m, compute } = arguments;
    let density = density.map(|density| match density {
        Density::Sparse => ecotone_world::Density::Sparse,
        Density::Dense => ecotone_world::Density::Dense,
    });
    let tile = tile.zip(tile_m).map(|(number, side_m)| Tile { side_m, number });
    let edit = Edit::Populate(Populate { density, canopy, refine, backend: compute.start()?, tile });
    let mut document = match &into {
        Some(into) => {
            check_vacant(apart_from(&project, into)?, force)?;
            Document::new(World::clone(open(&project)?.world()))
        }
        None => open_to_change(&project)?,
    };
    let warnings = document.edit_watched(&edit, &Bar::new("Populating"))?;
    match into {
        Some(into) => warn(document.save_as(&into)?),
        None => save(&mut document)?,
    }
    warn(warnings);
    say(format_args!("{} plants", Info::of(document.world()).plants));
    Ok(())
}

fn tiles(project: &Path, side_m: f32, json: bool) -> Result<(), Error> {
    let tiling = Tiling::new(Region::whole(open(project)?.world().terrain.size_m()), side_m)?;
    let lines = (0..).zip(tiling.places()).map(|(number, place)| {
        let Region { origin_m, size_m } = tiling.area_of(place);
        TileInfo { number, column: place.x, row: place.y, region: [origin_m.x, origin_m.y, size_m.x, size_m.y] }
    });
    say(lines.collect::<Vec<_>>().render(json));
    Ok(())
}

fn run_weather(project: &Path, sky: Option<String>, minutes: Option<f32>, compute: &Compute) -> Result<(), Error> {
    const USUAL_MINUTES: f32 = 30.0;
    let (backend, preset) = (compute.start()?, sky.as_deref().map(SkyPreset::named).transpose()?);
    let mut document = open_to_change(project)?;
    document.edit(&Edit::Set { settings: sky.into_iter().map(studio::Setting::Sky).collect() })?;
    interrupt::save_on_first_interrupt();
    let minutes = minutes.or(preset.map(|preset| preset.minutes)).unwrap_or(USUAL_MINUTES);
    warn(document.run_weather(minutes, backend, &Bar::new("Running the weather"))?);
    save(&mut document)?;
    Info::of(document.world()).clouds.iter().for_each(|clouds| say(clouds.render(false)));
    Ok(())
}

fn train(Train { out, pair, canopy, steps, resume, southern }: Train) -> Result<(), Error> {
    let pairs = pair
        .as_chunks()
        .0
        .iter()
        .map(|[terrain, canopy]| ScanFiles { terrain: Some(terrain.clone()), canopy: canopy.clone() });
    let files = pairs.chain(canopy.into_iter().map(|canopy| ScanFiles { terrain: None, canopy }));
    let scans: Vec<_> = files.map(|files| files.read(southern)).collect::<Result<_, _>>()?;
    interrupt::save_on_first_interrupt();
    let done = styles::train(&out, &scans, steps, resume, &Bar::new("Training"))?;
    say(format_args!("{}: {done} of {steps} steps", out.display()));
    Ok(())
}

fn snapshot(project: &Path, action: SnapshotAction) -> Result<(), Error> {
    let archive = || Archive::open(project, Arc::new(interrupt::Watch));
    match action {
        SnapshotAction::Save { name, note } => open(project)?.save_noted_snapshot(&name, &note.unwrap_or_default())?,
        SnapshotAction::Restore { name } => archive()?.restore(&name)?,
        SnapshotAction::Delete { name } => archive()?.delete(&name)?,
        SnapshotAction::List => archive()?.snapshots()?.iter().map(snapshot_line).for_each(say),
        SnapshotAction::Diff { a, b, json } => say(archive()?.diff(&a, &b)?.render(json)),
    }
    Ok(())
}

fn check(project: &Path) -> Result<(), Error> {
    let verdicts = studio::check_project(project, &Bar::new("Checking"))?;
    for verdict in &verdicts {
        say(format_args!("{}: {}", verdict.part, if verdict.fault.is_some() { "damaged" } else { "ok" }));
    }
    verdicts.into_iter().find_map(|verdict| verdict.fault).map_or(Ok(()), |fault| Err(fault.into()))
}

fn render(arguments: &Render) -> Result<(), Error> {
    let still = Still::new(arguments.width, arguments.height, arguments.samples)?;
    let still = still.with_bits(arguments.bits).with_passes(arguments.passes);
    still.check(apart_from(&arguments.project, &arguments.out)?)?;
    let document = open(&arguments.project)?;
    let (world, bar) = (document.world(), Bar::new("Rendering"));
    let view = match arguments.view {
        View::Overview => ecotone_render::View::Overview,
        View::Top => ecotone_render::View::Top,
        View::Ground => ecotone_render::View::Ground,
        View::Terrain => ecotone_render::View::Terrain,
        View::Sky => ecotone_render::View::Sky,
    };
    let camera = match arguments.eye.zip(arguments.target) {
        Some((eye, target)) if eye == target => refuse!("the eye and the target are the same point: move one of them"),
        Some((eye, target)) => ecotone_document::picture::camera_between(world, eye, target),
        None => view.camera(world, still.aspect()),
    };
    let renderer = &mut Renderer::new(Gpu::open()?)?;
    renderer.set_horizon(!arguments.no_horizon);
    if let Some(years) = arguments.years {
        let lapse = studio::TimeLapse { years, frames: arguments.frames.unwrap_or(years.saturating_add(1)) };
        return lapse.write(&arguments.out, world, still, renderer, camera, &bar).map(warn);
    }
    still.write(&arguments.out, renderer, &Scenery::fresh_scene(world), camera, &bar)
}
