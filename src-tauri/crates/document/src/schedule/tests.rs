//! The contract that every process is held to. A new one inherits these tests.

use std::sync::Arc;

use ecotone_world::process::Data;
use ecotone_world::setting::{Declaration, ValueType};
use ecotone_world::{Raster, Setting, Unwatched};

use super::*;
use crate::{Edit, NewProject, Populate, Simulation};

fn set(world: &mut World, settings: &[&str]) {
    let settings = settings.iter().map(|setting| setting.parse().unwrap()).collect();
    Edit::Set { settings }.apply_in_place(world, &Unwatched).unwrap();
}

/// A small forest with plants inside the detail region and outside it, for which every process is on and has work.
fn busy_world() -> World {
    let mut project = NewProject::from_preset("valley");
    (project.scale.width_m, project.species) = (Some(64.0), Some(vec!["silver-birch".into()]));
    let mut world = project.build().unwrap().0;
    set(&mut world, &["region=8,8,12,12", "stand_model=true", "seed_rain_per_ha=300"]);
    Simulation::on(None).grow(&mut world, 2, &Unwatched).unwrap();
    Edit::Populate(Populate::default()).apply_in_place(&mut world, &Unwatched).unwrap();
    for (key, values) in SCHEDULE.iter().flat_map(|scheduled| scheduled.process.switch.unwrap_or_default()) {
        let setting: Setting = format!("{key}={}", values[values.len() - 1]).parse().unwrap();
        assert!(setting.store(&mut world));
    }
    world
}

/// Some other valid value of a stored setting.
fn other_value(declaration: &Declaration, world: &World) -> Option<String> {
    let value = declaration.value(world);
    match (declaration.value_type, declaration.range) {
        (ValueType::Boolean, _) => Some((value != true).to_string()),
        (ValueType::Choice, _) => {
            declaration.choices.iter().find(|choice| value != choice.name).map(|one| one.name.into())
        }
        (_, Some([low, high])) => Some(if value == high { low } else { high }.to_string()),
        (ValueType::Integer, None) => Some((value.as_u64()? + 1).to_string()),
        _ => None,
    }
}

/// The world with another value in every field and stored setting that a process has not declared.
fn scrambled(world: &World, process: &Process) -> World {
    let mut scrambled = world.clone();
    let declared: Vec<Data> = process.all_reads().chain(process.writes.iter().copied()).collect();
    for name in FieldName::ALL.into_iter().filter(|&name| !declared.contains(&Data::Field(name))) {
        scrambled.fields.insert(name, Arc::new(Raster::filled(world.terrain.elevation_m().grid, 0.63)));
    }
    let is_declared = |key: &str| process.settings.contains(&key) || process.is_switched_by(key);
    for declaration in Setting::DECLARATIONS.iter().filter(|declaration| !is_declared(declaration.name)) {
        if let Some(value) = other_value(declaration, world) {
            let _ = format!("{}={value}", declaration.name).parse::<Setting>().unwrap().store(&mut scrambled);
        }
    }
    if declared.contains(&Data::Climate) {
        scrambled.climate = world.climate.clone();
    }
    // Nothing that was kept may stand in for the work.
    scrambled.terrain = Arc::new(world.terrain.as_ref().clone().sharing(&Default::default()));
    scrambled.site_seal = None;
    scrambled
}

/// `base`, with what a process has declared that it writes taken from `source`.
fn with_outputs(base: &World, source: &World, process: &Process) -> World {
    let mut world = base.clone();
    for data in process.writes {
        match data {
            Data::Plants => world.plants = source.plants.clone(),
            // The ecoclimate's fields stand for its monthly maps too.
            Data::Field(FieldName::RainShare) => world.weather.ecoclimate = source.weather.ecoclimate.clone(),
            _ => {}
        }
    }
    world.fields.extend(process.written_fields().map(|name| (name, Arc::clone(&source.fields[&name]))));
    world
}

#[test]
fn each_process_reads_and_writes_only_what_it_declares() {
    let mut world = busy_world();
    for scheduled in in_order() {
        let Process { name, .. } = scheduled.process;
        assert!(scheduled.process.is_on(&world), "{name} is off");
        let run = |mut world: World| scheduled.run(&mut world, &mut Models::on(None)).map(|()| world).unwrap();
        let (after, after_scrambling) = (run(world.clone()), run(scrambled(&world, scheduled.process)));
        let hash_with = |source| with_outputs(&world, source, scheduled.process).state_hash();
        assert_eq!(hash_with(&after), after.state_hash(), "{name} writes more than it declares");
        assert_eq!(hash_with(&after_scrambling), after.state_hash(), "{name} reads more than it declares");
        world = after;
    }
}

#[test]
fn each_process_has_a_name_of_its_own_and_names_real_settings() {
    for (index, Scheduled { process, .. }) in SCHEDULE.iter().enumerate() {
        assert!(SCHEDULE[..index].iter().all(|other| other.process.name != process.name), "{}", process.name);
        process.settings.iter().for_each(|key| assert_eq!(Declaration::named(key).unwrap().name, *key));
        for (key, values) in process.switch.unwrap_or_default() {
            values.iter().for_each(|value| assert!(format!("{key}={value}").parse::<Setting>().is_ok(), "{key}"));
        }
    }
}

#[test]
fn the_weather_comes_before_the_site_and_the_site_before_the_plants() {
    let released = [
        "ecoclimate",
        "site_estimate",
        "daily_water",
        "root_zone_water",
        "drowning",
        "branch_regrowth",
        "growth",
        "stand_dynamics",
    ];
    assert!(in_order().map(|scheduled| scheduled.process.name).filter(|name| released.contains(name)).eq(released));
}

#[test]
fn switching_the_site_off_removes_its_fields_and_leaves_the_others() {
    let mut project = NewProject::from_preset("valley");
    project.scale.width_m = Some(48.0);
    let mut world = project.build().unwrap().0;
    Simulation::on(None).step(&mut world).unwrap();
    assert!(world.fields.contains_key(&FieldName::Sunlight) && world.fields.contains_key(&FieldName::RootWater));
    set(&mut world, &["environment=climate"]);
    let written = world.fields.keys().copied().filter(|&name| writer_of(name).is_some());
    assert!(written.clone().any(|name| name == FieldName::GroundLight));
    assert!(written.filter_map(writer_of).all(|process| process.is_on(&world)));
}
