use std::f32::consts::{FRAC_PI_4, TAU};

use image::Rgb;

use super::*;
use crate::ExrPicture;

const GREEN: [u8; 3] = [60, 110, 40];

/// Whether a pixel lies in an upright ellipse of 60 x 120, in a picture of 200 x 200.
fn is_leaf(x: u32, y: u32) -> bool {
    ((x as f32 - 99.5) / 30.0).hypot((y as f32 - 99.5) / 60.0) < 1.0
}

fn assert_is_the_leaf(leaf: &RgbaImage) {
    assert_eq!(leaf.dimensions(), (30, 60));
    let cover = leaf.pixels().map(|pixel| f32::from(pixel[3]) / 255.0).sum::<f32>() / (30.0 * 60.0);
    assert!((cover - FRAC_PI_4).abs() < 0.02, "{cover}");
    assert!(leaf.pixels().all(|pixel| pixel.0[..3] == GREEN), "the background has left a fringe");
}

#[test]
fn a_leaf_is_cut_from_paper_of_any_colour_without_its_shadow_or_the_dust() {
    for paper in [[245, 243, 238], [0, 0, 0], [40, 70, 200]] {
        let photograph = RgbImage::from_fn(200, 200, |x, y| match (x, y) {
            _ if is_leaf(x, y) => Rgb(GREEN),
            (10..13, 20..23) => Rgb([120, 60, 20]),
            _ if is_leaf(x.saturating_sub(9), y.saturating_sub(9)) => Rgb(paper.map(|channel| channel / 4 * 3)),
            _ => Rgb(paper),
        });
        let Surface { picture, warning } = leaf(photograph.into(), 60).unwrap();
        assert_is_the_leaf(&picture);
        assert!(warning.unwrap().contains("cut from its background"));
    }
}

#[test]
fn a_leaf_keeps_its_own_outline_also_from_an_exr() {
    let folder = tempfile::tempdir().unwrap();
    let mut linear = ExrPicture::new([200, 200]);
    for (name, value) in [("R", 0.045_2), ("G", 0.155_9), ("B", 0.021_2), ("A", 1.0)] {
        linear.add_floats(name, (0..200 * 200).map(|at| if is_leaf(at % 200, at / 200) { value } else { 0.0 }));
    }
    linear.write(&folder.path().join("leaf.exr")).unwrap();
    let Surface { picture, warning } = read_leaf(&folder.path().join("leaf.exr"), 60).unwrap();
    assert_is_the_leaf(&picture);
    assert_eq!(warning, None);
}

#[test]
fn a_picture_with_no_leaf_to_find_is_refused() {
    let refusal = |picture: DynamicImage| leaf(picture, 60).err().unwrap().0;
    let busy = RgbImage::from_fn(64, 64, |x, y| Rgb([(x * 97) as u8, (y * 53) as u8, (x * y) as u8]));
    assert!(refusal(busy.into()).contains("plain background"));
    assert!(refusal(RgbImage::new(64, 64).into()).contains("no leaf"));
    assert!(refusal(RgbaImage::new(64, 64).into()).contains("no leaf"));
}

#[test]
fn bark_that_repeats_is_kept_and_other_bark_is_made_to() {
    let waves = |count: f32| {
        let wave = |at: u32| (127.0 + 100.0 * (TAU * count * at as f32 / 128.0).cos()) as u8;
        RgbImage::from_fn(128, 128, |x, y| Rgb([wave(x), wave(y), 0]))
    };
    let kept = bark(waves(3.0).into(), 128).unwrap();
    assert!(kept.picture == waves(3.0) && kept.warning.is_none());

    let Surface { picture, warning } = bark(waves(2.5).into(), 128).unwrap();
    assert!(warning.is_some());
    for picture in [image::imageops::rotate90(&picture), picture] {
        let seam = seams::difference(&picture, picture.width() - 1, 0) / picture.height() as f32;
        assert!(seam < 15.0, "{seam}");
    }
}
