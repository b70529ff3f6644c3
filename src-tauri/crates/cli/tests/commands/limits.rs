//! Input past each stated limit is refused, by a program that may not take more than 400 MB.

use serde_json::Value;

use crate::Desk;

/// A header of the size given, with no pixels after it.
fn bitmap(side: u32) -> Vec<u8> {
    let fields = [54, 0, 54, 40, side, side, 0x18_0001, 0, 0, 0, 0, 0, 0];
    b"BM".iter().copied().chain(fields.into_iter().flat_map(u32::to_le_bytes)).collect()
}

#[test]
fn each_limit_holds_under_a_memory_cap() {
    let desk = Desk::new();
    for line in [
        "new p --size-m 64",
        "export p species.json",
        "new wide --preset bare --size-m 100000 --cell-m 2000 --region 0,0,100,100",
    ] {
        desk.run(line);
    }
    desk.write("past.asc", "ncols 16386\nnrows 16386\ncellsize 1\n1 2 3");
    desk.write("past.bmp", bitmap(16_386));
    desk.write("heavy.bmp", bitmap(16_000));
    let mut library: Value = serde_json::from_slice(&std::fs::read(desk.path("species.json")).unwrap()).unwrap();
    let first = library[0].clone();
    let numbered = |number: u32| {
        let mut copy = first.clone();
        copy["id"] = format!("tree-{number}").into();
        copy
    };
    library = (0..1_001).map(numbered).collect();
    desk.write("species.json", library.to_string());

    let capped = |line: &str| {
        let mut command = desk.under(&["prlimit", "--data=400000000"], line);
        // Each thread's stack counts against the cap.
        command.env("RAYON_NUM_THREADS", "2");
        command
    };
    desk.assert_refused_by(
        capped,
        &[
            ("new q --terrain past.asc", "past the limit of 16385"),
            ("new q --size-m 16386 --cell-m 1", "past the limit of 16385"),
            ("new q --size-m 1000001 --cell-m 1000", "out of range"),
            ("paint p --layer blocked --from past.bmp", "past the limit of 16385"),
            ("species p --from species.json", "1000"),
            ("populate wide --backend cpu", "past the limit of 50 million"),
            ("set wide region=0,0,4001,4001", "out of range"),
            ("obstacle p add --at 5,5 --size 301,1,1", "out of range"),
            ("grow p --years 1000001 --backend cpu", "out of range"),
            ("render p a.png --width 65536", "out of range"),
            ("export wide a.csv --tile-m 500", "past the limit of 10000"),
            // Within the limits, but not within the cap.
            ("new q --size-m 16000 --cell-m 1", "GB of memory"),
            ("paint p --layer blocked --from heavy.bmp", "GB of memory"),
            ("render p a.png --width 30000 --height 30000", "GB of memory"),
            ("populate wide --backend cpu --tile-m 5000 --tile 0 --into q", "GB of memory"),
        ],
    );
}
