//! The project file, through its public interface.

use std::path::Path;
use std::sync::Arc;

use bytemuck::Zeroable;
use ecotone_store::{FORMAT_VERSION, Project};
use ecotone_world::{FieldName, Grid, Module, Plant, Progress, Purpose, Random, Raster, Species, Terrain, World};

/// Its terrain spans several tiles, has a hole, and does not compress.
fn world(seed: u64) -> World {
    let mut random = Random::new(seed, 0, 0, Purpose::Terrain);
    let grid = Grid::stretched(600, 300, [600.0, 300.0].into());
    let mut elevation_m = Raster { grid, values: (0..grid.cells()).map(|_| 100.0 * random.unit()).collect() };
    elevation_m.values[7] = f32::NAN;
    let mut world = World::new(Terrain::new(elevation_m, None).unwrap(), Species::built_in(), seed);
    for _ in 0..2_000 {
        let plant = Plant { position_m: [600.0 * random.unit(), 300.0 * random.unit(), 0.0].into(), ..Plant::zeroed() };
        world.plants.insert(plant, &[Module { base_m: random.in_cube(), ..Module::zeroed() }; 3], grid.size_m());
    }
    world.fields.insert(FieldName::Blocked, Arc::new(Raster::filled(grid, 0.0)));
    world
}

fn size(path: &Path) -> u64 {
    std::fs::metadata(path).unwrap().len()
}

fn tree(project: &mut Project) -> Vec<String> {
    project
        .snapshots()
        .unwrap()
        .iter()
        .map(|one| format!("{}<{}", one.name, one.parent.as_deref().unwrap_or("")))
        .collect()
}

#[test]
fn a_world_comes_back_whole_and_opening_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file:a b?mode=memory.ecotone");
    drop(Project::create(&path, &world(1)).unwrap());
    let bytes = std::fs::read(&path).unwrap();
    let mut project = Project::open(&path).unwrap();
    assert_eq!(project.load().unwrap().state_hash(), world(1).state_hash());
    assert_ne!(world(1).state_hash(), world(2).state_hash());
    project.check_database().unwrap();
    drop(project);
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn snapshots_form_a_tree_that_survives_deletion_and_copying() {
    let folder = tempfile::tempdir().unwrap();
    let mut project = Project::create(&folder.path().join("a"), &world(1)).unwrap();
    let hostile = "'); DROP TABLE states; --";
    project.save_snapshot("root", &world(1)).unwrap();
    project.save_snapshot(hostile, &world(2)).unwrap();
    project.save_snapshot("leaf", &world(3)).unwrap();
    assert_eq!(project.restore_snapshot("root").unwrap().state_hash(), world(1).state_hash());
    project.save_snapshot("branch", &world(4)).unwrap();
    assert_eq!(
        tree(&mut project),
        ["root<".into(), format!("{hostile}<root"), format!("leaf<{hostile}"), "branch<root".into()]
    );
    assert!(project.save_snapshot("root", &world(5)).unwrap_err().to_string().contains("already"));

    project.delete_snapshot(hostile).unwrap();
    let mut copy = project.copy_to(&folder.path().join("b")).unwrap();
    assert_eq!(tree(&mut copy), ["root<", "leaf<root", "branch<root"]);
    assert_eq!(copy.load_snapshot("leaf").unwrap().state_hash(), world(3).state_hash());
    assert_eq!(copy.load().unwrap().state_hash(), world(4).state_hash());
}

#[test]
fn what_did_not_change_is_stored_once_and_deleting_gives_space_back() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut world_now = world(1);
    let mut project = Project::create(file.path(), &world_now).unwrap();
    let one_state = size(file.path());
    for stroke in 0..3 {
        Arc::make_mut(world_now.fields.get_mut(&FieldName::Blocked).unwrap()).values[stroke] = 1.0;
        project.save_snapshot(&stroke.to_string(), &world_now).unwrap();
    }
    let with_strokes = size(file.path());
    assert!(with_strokes < one_state * 5 / 4, "{with_strokes} against {one_state}");
    project.save_snapshot("other", &world(2)).unwrap();
    project.save(&world_now).unwrap();
    assert!(size(file.path()) > one_state * 17 / 10);
    project.delete_snapshot("other").unwrap();
    assert!(size(file.path()) < with_strokes * 11 / 10);
}

#[test]
fn another_program_s_save_is_not_overwritten() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut first = Project::create(file.path(), &world(1)).unwrap();
    Project::open(file.path()).unwrap().save(&world(2)).unwrap();
    assert!(first.save(&world(3)).unwrap_err().to_string().contains("another program has saved it"));
    assert_eq!(first.load().unwrap().state_hash(), world(2).state_hash());
}

#[test]
fn a_damaged_chunk_is_found_and_spares_the_other_snapshots() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut project = Project::create(file.path(), &world(1)).unwrap();
    project.save_snapshot("first", &world(1)).unwrap();
    let first_bytes = size(file.path()) as usize;
    project.save_snapshot("second", &world(2)).unwrap();
    drop(project);
    let mut bytes = std::fs::read(file.path()).unwrap();
    bytes[first_bytes + 100_000] ^= 1;
    std::fs::write(file.path(), bytes).unwrap();

    let mut project = Project::open(file.path()).unwrap();
    assert!(project.load_snapshot("second").unwrap_err().to_string().contains("damaged"));
    assert_eq!(project.restore_snapshot("first").unwrap().state_hash(), world(1).state_hash());
}

struct AlwaysCancelled;

impl Progress for AlwaysCancelled {
    fn report(&self, _done: u64, _total: u64) {}

    fn cancelled(&self) -> bool {
        true
    }
}

#[test]
fn a_cancelled_save_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    let mut project = Project::create(&path, &world(1)).unwrap().watched_by(Arc::new(AlwaysCancelled));
    assert!(project.save_snapshot("never", &world(2)).unwrap_err().is_cancellation());
    assert!(project.load().unwrap_err().is_cancellation() && tree(&mut project).is_empty());
    assert_eq!(Project::open(&path).unwrap().load().unwrap().state_hash(), world(1).state_hash());
}

#[test]
fn format_1_is_read_untouched_and_migrated_by_the_first_change() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a");
    let original = include_bytes!("../../../../tests/projects/format-1.ecotone");
    std::fs::write(&path, original).unwrap();
    let hashes =
        |project: &mut Project| ["young", "stormed"].map(|name| project.load_snapshot(name).unwrap().state_hash());
    let mut project = Project::open(&path).unwrap();
    let (before, world) = (hashes(&mut project), project.load().unwrap());
    // As the release that wrote it gave it.
    assert_eq!(world.state_hash(), "e46f28edab65120315fd6b0e35f14463");
    assert!(project.listings().unwrap()[0].own_bytes > 0 && project.thumbnail("young").unwrap().is_empty());
    project.copy_to(&folder.path().join("b")).unwrap().save(&world).unwrap();
    assert!(project.delete_snapshot("absent").is_err());
    assert!(std::fs::read(&path).unwrap() == original);

    project.relabel_snapshot("young", "young", "a note").unwrap();
    assert_eq!(u32::from(std::fs::read(&path).unwrap()[63]), FORMAT_VERSION);
    let mut project = Project::open(&path).unwrap();
    assert_eq!((hashes(&mut project), project.load().unwrap().state_hash()), (before, world.state_hash()));
    assert_eq!(project.listings().unwrap()[0].note, "a note");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_program_that_holds_the_file_locked_is_waited_for_and_then_named() {
    struct Holding(std::sync::mpsc::SyncSender<()>);
    impl Progress for Holding {
        fn report(&self, _done: u64, _total: u64) {
            [(); 2].into_iter().for_each(|()| self.0.send(()).unwrap_or(()));
        }
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    let (sender, reports) = std::sync::mpsc::sync_channel(0);
    let mut first = Project::create(file.path(), &world(1)).unwrap().watched_by(Arc::new(Holding(sender)));
    let mut second = Project::open(file.path()).unwrap();
    let saving = std::thread::spawn(move || first.save(&world(2)));
    reports.recv().unwrap();
    assert!(second.save(&world(3)).unwrap_err().to_string().contains("another program is writing to it"));
    drop(reports);
    saving.join().unwrap().unwrap();
    assert_eq!(second.load().unwrap().state_hash(), world(2).state_hash());
}
