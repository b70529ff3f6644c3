//! A sky's cloud and rain as OpenVDB, in the terrain's metres with z up.
//!
//! A grid is a tree of three levels, with 32, 16 and 8 children along a side. Its shape is written first, and then the
//! leaves' values in the same order. A sky fits in one node of the top level.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use bytemuck::cast_slice;
use ecotone_world::Sky;

use crate::{FormatError, write_file};

const MAGIC: u64 = 0x5644_4220;
/// Of the file, and of the library that knows it.
const VERSIONS: [u32; 3] = [224, 8, 1];
/// Says that all of a node's values follow, uncompressed.
const ALL_VALUES: u8 = 6;
/// The base-2 logarithm of the children along a side, for each level.
const TOP_BITS: usize = 5;
const MIDDLE_BITS: usize = 4;
const LEAF_BITS: usize = 3;
const LEAF_VOXELS: usize = 1 << (3 * LEAF_BITS);

/// The leaves that hold anything, by their places in the top node and in the middle one.
type Tree = BTreeMap<usize, BTreeMap<usize, [f32; LEAF_VOXELS]>>;

/// The grids `density` and `rain` hold the extinction for each metre, as a renderer wants it.
pub fn write_volume(path: &Path, sky: &Sky) -> Result<(), FormatError> {
    let _span = tracing::debug_span!("write OpenVDB").entered();
    let mut bytes = MAGIC.to_le_bytes().to_vec();
    bytes.extend(cast_slice(&VERSIONS));
    // It has the grids' offsets, an id, no metadata and two grids.
    bytes.push(1);
    bytes.extend(b"00000000-0000-4000-8000-000000000000");
    bytes.extend(cast_slice(&[0_u32, 2]));
    for (name, volume, per_m) in
        [("density", &sky.cloud, sky.cloud_extinction_per_m()), ("rain", &sky.rain, sky.rain_extinction_per_m())]
    {
        [name, "Tree_float_5_4_3", ""].into_iter().for_each(|text| put_text(&mut bytes, text));
        let tree = tree(sky, volume, per_m);
        let (head, values) = (head(sky, name, &tree), values(&tree));
        let start = bytes.len() + 3 * size_of::<u64>();
        bytes.extend(cast_slice(
            &[start, start + head.len(), start + head.len() + values.len()].map(|offset| offset as u64),
        ));
        bytes.extend(head.into_iter().chain(values));
    }
    write_file(path, |out| out.write_all(&bytes))
}

fn tree(sky: &Sky, volume: &[f32], per_m: f32) -> Tree {
    /// Thinner cloud is left out, which keeps the tree sparse.
    const MIN_VALUE: f32 = 1e-6;
    let (mut tree, [columns, rows, _]) = (Tree::new(), sky.cells);
    for (cell, &value) in volume.iter().enumerate().filter(|(_, value)| **value > MIN_VALUE) {
        let at = [cell % columns, cell / columns % rows, cell / (columns * rows)];
        let place = |shift: usize, bits: usize| {
            at.iter().fold(0, |place, index| (place << bits) | ((index >> shift) % (1 << bits)))
        };
        tree.entry(place(MIDDLE_BITS + LEAF_BITS, TOP_BITS))
            .or_default()
            .entry(place(LEAF_BITS, MIDDLE_BITS))
            .or_insert([0.0; LEAF_VOXELS])[place(0, LEAF_BITS)] = per_m * value;
    }
    tree
}

/// The metadata, the transform and the tree's shape.
fn head(sky: &Sky, name: &str, tree: &Tree) -> Vec<u8> {
    // No compression, and two entries.
    let mut bytes = cast_slice(&[0_u32, 2]).to_vec();
    ["class", "string", "fog volume", "name", "string", name, "AffineMap"]
        .into_iter()
        .for_each(|text| put_text(&mut bytes, text));
    let matrix = glam::Mat4::from_translation(sky.origin_m + sky.cell_m / 2.0) * glam::Mat4::from_scale(sky.cell_m);
    bytes.extend(cast_slice(&matrix.as_dmat4().to_cols_array()));
    // One buffer, a background of 0, no tiles, and one child at the origin.
    bytes.extend(cast_slice(&[1_u32, 0, 0, 1, 0, 0, 0]));
    put_node(&mut bytes, 1 << (3 * TOP_BITS), tree.keys().copied());
    for leaves in tree.values() {
        put_node(&mut bytes, 1 << (3 * MIDDLE_BITS), leaves.keys().copied());
        bytes.extend(leaves.values().flat_map(active));
    }
    bytes
}

fn values(tree: &Tree) -> Vec<u8> {
    tree.values()
        .flat_map(BTreeMap::values)
        .flat_map(|leaf| [&active(leaf)[..], &[ALL_VALUES], cast_slice(leaf)].concat())
        .collect()
}

/// A node's children, and no tile values.
fn put_node(bytes: &mut Vec<u8>, places: usize, children: impl Iterator<Item = usize>) {
    bytes.extend(
        [mask(places, children), vec![0; places / 8], vec![ALL_VALUES], vec![0; places * size_of::<f32>()]].concat(),
    );
}

fn active(leaf: &[f32; LEAF_VOXELS]) -> Vec<u8> {
    mask(leaf.len(), (0..leaf.len()).filter(|&place| leaf[place] > 0.0))
}

fn mask(places: usize, set: impl Iterator<Item = usize>) -> Vec<u8> {
    let mut bits = vec![0; places / 8];
    set.for_each(|place| bits[place / 8] |= 1 << (place % 8));
    bits
}

fn put_text(bytes: &mut Vec<u8>, text: &str) {
    bytes.extend((text.len() as u32).to_le_bytes().into_iter().chain(text.bytes()));
}
