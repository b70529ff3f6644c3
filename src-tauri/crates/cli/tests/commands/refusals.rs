//! Bad input gets one error that names its cause, exit code 2, and no change to any file.

use crate::Desk;

fn desk_with_project() -> Desk {
    let desk = Desk::new();
    for line in ["new p --size-m 80", "grow p --years 8", "snapshot p save one"] {
        desk.run(line);
    }
    desk
}

#[test]
fn a_missing_truncated_foreign_or_newer_project() {
    let desk = desk_with_project();
    let bytes = std::fs::read(desk.path("p")).unwrap();
    desk.write("half", &bytes[..bytes.len() / 2]);
    desk.write("stub", &bytes[..40]);
    desk.write("empty", "");
    desk.write("letter", "Dear diary");
    desk.write("other-sqlite", [&bytes[..68], b"GPKG", &bytes[72..]].concat());
    desk.write("newer", [&bytes[..60], &[0, 0, 0, 99], &bytes[64..]].concat());
    let faults = [
        ("nothing", "no such project"),
        ("half", "cut short"),
        ("stub", "cut short"),
        ("empty", "cut short"),
        ("letter", "not an Ecotone"),
        ("other-sqlite", "not an Ecotone"),
        (".", "not an Ecotone"),
        ("newer", "newer Ecotone"),
    ];
    for (file, cause) in faults {
        for command in [
            "info _",
            "grow _ --years 1",
            "set _ hour=9",
            "check _",
            "snapshot _ restore one",
            "export _ a.csv",
            "render _ a.png",
        ] {
            desk.assert_refused(&[(&command.replace('_', file), cause)]);
        }
    }
}

#[test]
fn a_missing_truncated_or_foreign_input() {
    let desk = desk_with_project();
    desk.run("export p ground.tif --field elevation_m");
    image::GrayImage::from_fn(64, 64, |x, y| [(x * y) as u8].into()).save(desk.path("mask.png")).unwrap();
    for name in ["ground.tif", "mask.png"] {
        let bytes = std::fs::read(desk.path(name)).unwrap();
        desk.write(name, &bytes[..bytes.len() / 2]);
    }
    desk.write("huge.asc", "ncols 9\nnrows 1000000000\ncellsize 1\n1 2 3");
    desk.write("letter", "Dear diary");
    desk.write("astray.csv", "species,x_m,y_m\nscots-pine,5,5\nscots-pine,5,500\n");
    desk.assert_refused(&[
        ("new q --terrain nothing.tif", "no such file"),
        ("new q --terrain ground.tif", "cut short"),
        ("new q --terrain mask.png", "cut short"),
        ("new q --terrain huge.asc", "past the limit"),
        ("new p --force --terrain letter", "not a GeoTIFF"),
        ("new q --climate letter", "no header"),
        ("new p", "exists already"),
        ("new nowhere/q --size-m 50", "folder does not exist"),
        ("paint p --layer blocked --from letter", "not a PNG"),
        ("paint p --layer density --from mask.png", "cut short"),
        ("plant p --from nothing.csv", "no such file"),
        ("plant p --from p", "no header"),
        ("plant p --from astray.csv", "line 3: 5, 500 is off the terrain"),
        ("export p p", "the project itself"),
        ("export p plants.xyz", "names no format"),
        ("render p picture.gif", "names no picture format"),
    ]);
}

#[test]
fn a_number_out_of_range_or_an_unknown_name() {
    desk_with_project().assert_refused(&[
        ("new q --size-m -5", "out of range"),
        ("new q --size-m NaN", "out of range"),
        ("new q --size-m 90000 --cell-m 1", "past the limit"),
        ("new q --size-m 50 --latitude 91", "latitude_deg is 91"),
        ("new q --size-m 50 --region 40,0,20,20", "leaves the terrain"),
        ("new q --preset moon", "use one of valley"),
        ("new q --species triffid", "no species \"triffid\""),
        ("new q --size-m 50 --species scots-pine,scots-pine", "listed twice"),
        ("set p hour=9 temperature_c=900", "temperature_c is 900"),
        ("set p precipitation_mm=-1", "out of range"),
        ("set p precipitation_mm=1e99", "out of range"),
        ("set p climate_change=50,1,1,20,0,1", "do not rise"),
        ("set p environment=moon", "environment cannot be"),
        ("set p colour=red", "no setting"),
        ("grow p --years -1", "--years"),
        ("grow p --years 4000000000", "out of range"),
        ("grow p --years 1 --threads 0", "out of range"),
        ("obstacle p add --at 5,5 --size 1,1,0", "out of range"),
        ("disturb p kill --share 2", "out of range"),
        ("snapshot p save one", "already"),
        ("snapshot p restore two", "use one of \"one\""),
        ("export p a.tif --field temperature_c --month 13", "out of range"),
        ("export p a.tif --field happiness", "no field"),
        ("render p a.png --width 0", "out of range"),
        ("validate astrology", "no experiment"),
        ("gallery pictures triffid", "nothing named"),
    ]);
}
