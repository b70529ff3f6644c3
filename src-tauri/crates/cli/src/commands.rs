//! What each command asks of the studio.

use std::path::{Path, PathBuf};

use ecotone_formats::{TerrainEdits, TerrainScale, read_species};
use ecotone_gpu::Gpu;
use ecotone_render::{Camera, Renderer};
use ecotone_studio::styles::{self, ScanFiles};
use ecotone_studio::weather::SkyPreset;
use ecotone_studio::{
    self as studio, Diff, Document, Edit, Error, Info, NewProject, Populate, Scenery, Simulation, Still, bench,
};
use ecotone_world::{Invalid, Mask, in_range, refuse};

use crate::arguments::{
    Backend, Benchmark, Command, Compute, Density, Disturbance, Layer, New, ObstacleAction, Render, SnapshotAction,
    Train, View,
};
use crate::progress::Bar;
use crate::report::{Benchmarks, ProjectInfo, Report, snapshot_line};
use crate::{say, warn};

/// Returns whether all that the command checked has passed.
pub fn run(command: Command) -> Result<bool, Error> {
    let done = match command {
        Command::Validate { name, json, plots, quick } => {
            let checks =
                studio::validate::validate(name.as_deref(), quick, plots.as_deref(), &Bar::new("Experimenting"))?;
            say(checks.render(json));
            return Ok(checks.iter().all(|check| check.passed));
        }
        Command::New(arguments) => new(arguments),
        Command::Info { project, json } => info(&project, json),
        Command::Set { project, settings } => edit(
            &project,
            &Edit::Set { settings: settings.iter().map(|setting| setting.parse()).collect::<Result<_, _>>()? },
        ),
        Command::Paint { project, layer, species, from } => paint(&project, layer, species, from),
        Command::Species { project, from } => edit(&project, &Edit::PutSpecies { species: read_species(&from)? }),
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
        Command::Gallery { folder, names, samples } => studio::gallery::make(
            &mut Renderer::new(Gpu::open()?)?,
            &folder,
            &names,
            samples,
            &Bar::new("Growing and rendering"),
        ),
        Command::Grow { project, years, compute } => grow(&project, years, &compute),
        Command::Populate { project, density, canopy, refine, compute } => {
            let density = density.map(|density| match density {
                Density::Sparse => ecotone_world::Density::Sparse,
                Density::Dense => ecotone_world::Density::Dense,
            });
            populate(&project, Populate { density, canopy, refine, backend: start(&compute)? })
        }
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
        Command::Bench { name, json, scale, terrain, compute } => {
            benchmark(name, json, scale, terrain.as_deref(), &compute)
        }
    };
    done.map(|()| true)
}

fn open(project: &Path) -> Result<Document, Error> {
    let _bar = Bar::new("Opening");
    Document::open(project)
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
    if project.exists() && !force {
        refuse!("{} exists already: choose another name, or add --force to replace it", project.display());
    }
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
    say(ProjectInfo { info: Info::of(document.world()), state_hash: document.world().state_hash(), snapshots }
        .render(json));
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

/// Starts the threads, and returns the back end.
fn start(compute: &Compute) -> Result<studio::Backend, Error> {
    if let Some(threads) = compute.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(in_range("the number of threads", threads, 1..=1_024)?);
        pool.build_global()
            .map_err(|error| Invalid(format!("{threads} threads cannot be started ({error}): ask for fewer")))?;
    }
    Ok(match compute.backend {
        Backend::Auto => studio::Backend::Auto,
        Backend::Cpu => studio::Backend::Cpu,
        Backend::Gpu => studio::Backend::Gpu,
    })
}

fn grow(project: &Path, years: u32, compute: &Compute) -> Result<(), Error> {
    let mut simulation = Simulation::new(start(compute)?)?;
    let mut document = open(project)?;
    Bar::catch_interrupt();
    let grown = document.grow(&mut simulation, years, &Bar::new("Growing"));
    // The years that were finished are kept, whatever stopped the next or has happened to the file.
    match document.is_unsaved().then(|| save(&mut document)) {
        Some(Err(Error::Store(error))) if error.is_conflict() => {
            let beside =
                project.with_extension(format!("year-{}.{}.ecotone", document.world().year, std::process::id()));
            warn(document.save_as(&beside)?);
            refuse!(
                "another program saved {} during this run, and was not overwritten: the run is in {}",
                project.display(),
                beside.display()
            );
        }
        saved => saved.unwrap_or(Ok(())).and(grown)?,
    }
    warn(simulation.take_warnings());
    let Info { year, plants, modules, .. } = Info::of(document.world());
    say(format_args!("Year {year}: {plants} plants of {modules} modules ({})", simulation.backend_name()));
    Ok(())
}

fn populate(project: &Path, populate: Populate) -> Result<(), Error> {
    let (mut document, bar) = (open(project)?, Bar::new("Populating"));
    let warnings = document.edit(&Edit::Populate(populate))?;
    drop(bar);
    save(&mut document)?;
    warn(warnings);
    say(format_args!("{} plants", Info::of(document.world()).plants));
    Ok(())
}

fn run_weather(project: &Path, sky: Option<String>, minutes: Option<f32>, compute: &Compute) -> Result<(), Error> {
    const USUAL_MINUTES: f32 = 30.0;
    let (backend, preset) = (start(compute)?, sky.as_deref().map(SkyPreset::named).transpose()?);
    let mut document = open(project)?;
    document.edit(&Edit::Set { settings: sky.into_iter().map(studio::Setting::Sky).collect() })?;
    Bar::catch_interrupt();
    let minutes = minutes.or(preset.map(|preset| preset.minutes)).unwrap_or(USUAL_MINUTES);
    document.run_weather(minutes, backend, &Bar::new("Running the weather"))?;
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
    Bar::catch_interrupt();
    let done = styles::train(&out, &scans, steps, resume, &Bar::new("Training"))?;
    say(format_args!("{}: {done} of {steps} steps", out.display()));
    Ok(())
}

fn snapshot(project: &Path, action: SnapshotAction) -> Result<(), Error> {
    match action {
        SnapshotAction::Save { name, note } => open(project)?.save_noted_snapshot(&name, &note.unwrap_or_default())?,
        SnapshotAction::Restore { name } => drop(Document::open_restoring(project, &name)?),
        SnapshotAction::Delete { name } => open(project)?.delete_snapshot(&name)?,
        SnapshotAction::List => open(project)?.snapshot_infos()?.iter().map(snapshot_line).for_each(say),
        SnapshotAction::Diff { a, b, json } => {
            let mut document = open(project)?;
            say(Diff::between(&document.snapshot_world(&a)?, &document.snapshot_world(&b)?).render(json));
        }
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
    const FIELD_OF_VIEW_RAD: f32 = 0.8;
    let still = Still::new(arguments.width, arguments.height, arguments.samples)?;
    Still::format(apart_from(&arguments.project, &arguments.out)?)?;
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
        Some((eye, target)) => {
            let [eye_m, target_m] =
                [eye, target].map(|[x, y, height]| [x, y, world.terrain.surface_m([x, y].into()) + height].into());
            Camera::looking(eye_m, target_m, FIELD_OF_VIEW_RAD)
        }
        None => view.camera(world, still.aspect()),
    };
    let renderer = &mut Renderer::new(Gpu::open()?)?;
    if let Some(years) = arguments.years {
        let lapse = studio::TimeLapse { years, frames: arguments.frames.unwrap_or(years.saturating_add(1)) };
        return lapse.write(&arguments.out, world, still, renderer, camera, &bar);
    }
    let picture = still.take(renderer, &Scenery::fresh_scene(world), camera, &bar)?;
    Still::save(&picture, &arguments.out)
}

fn benchmark(
    name: Option<Benchmark>,
    json: bool,
    scale: f32,
    terrain: Option<&Path>,
    compute: &Compute,
) -> Result<(), Error> {
    let mut simulation = Simulation::new(start(compute)?)?;
    let mut growth = || bench::growth(&mut simulation, scale, &Bar::new("Growing the landscape"));
    let render = || bench::render(&mut Renderer::new(Gpu::open()?)?, scale, &Bar::new("Growing the landscape"));
    let populate = || bench::populate(scale, &Bar::new("Populating"));
    let site = || bench::site(terrain, scale);
    let stroke = || bench::stroke(scale, &Bar::new("Growing the landscape"));
    let weather = || bench::weather(scale, &Bar::new("Growing a century"));
    let export = || bench::export(scale, &Bar::new("Exporting"));
    say(match name {
        Some(Benchmark::Export) => export()?.render(json),
        Some(Benchmark::Weather) => weather()?.render(json),
        Some(Benchmark::Populate) => populate()?.render(json),
        Some(Benchmark::Site) => site()?.render(json),
        Some(Benchmark::Stroke) => stroke()?.render(json),
        Some(Benchmark::Growth) => growth()?.render(json),
        Some(Benchmark::Render) => render()?.render(json),
        None => Benchmarks {
            growth: growth()?,
            render: render()?,
            stroke: stroke()?,
            site: site()?,
            populate: populate()?,
            weather: weather()?,
            export: export()?,
        }
        .render(json),
    });
    warn(simulation.take_warnings());
    Ok(())
}
