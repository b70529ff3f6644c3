//! All of a species' pictures in one texture, with its mip levels.

use ecotone_world::{Purpose, Random};
use glam::Vec2;

use super::texel::Texel;
use super::{Impostor, SIDE, VIEWS};

/// The pictures of the spray and of the bough fill the cells of a grid, row by row. Four of the clump's share a cell.
const COLUMNS: usize = 6;
const ROWS: usize = 5;
/// As many as leave each picture a whole number of texels.
const MIP_LEVELS: usize = 6;
/// In texels. The coarser mip levels stand in a column to the right of the first, since the shader filters nothing.
pub const ATLAS_SIZE: [usize; 2] = [COLUMNS * SIDE * 3 / 2, ROWS * SIDE];

/// The first texel and the side of a picture, by its index among the spray's, the bough's and the clump's.
pub fn atlas_cell(index: usize) -> ([usize; 2], usize) {
    let small = index.checked_sub(2 * VIEWS);
    let (cell, quarter, side) = small.map_or((index, 0, SIDE), |small| (2 * VIEWS + small / 4, small % 4, SIDE / 2));
    ([cell % COLUMNS * SIDE + quarter % 2 * side, cell / COLUMNS * SIDE + quarter / 2 * side], side)
}

/// The pictures of a spray, a bough and a clump, row by row.
pub fn atlas(impostors: &[Impostor; 3]) -> Vec<Texel> {
    let [width, height] = ATLAS_SIZE;
    let mut atlas = vec![Texel::default(); width * height];
    let mut random = Random::new(0, 0, 0, Purpose::Drawing);
    for (index, picture) in impostors.iter().flat_map(|impostor| &impostor.pictures).enumerate() {
        let ([left, bottom], side) = atlas_cell(index);
        let mut texels: Vec<(Texel, Vec2)> = picture.iter().map(|&texel| (texel, texel.covers())).collect();
        for level in 0..MIP_LEVELS {
            let origin = if level == 0 { 0 } else { (height - ((2 * height) >> level)) * width + COLUMNS * SIDE };
            for (y, row) in texels.chunks(side >> level).enumerate() {
                let first = origin + ((bottom >> level) + y) * width + (left >> level);
                atlas[first..].iter_mut().zip(row).for_each(|(to, (texel, _))| *to = *texel);
            }
            texels = halved(&texels, side >> level, &mut random);
        }
    }
    atlas
}

/// Covers are averaged, and kept exactly beside each texel. Its body is that of one of the four, chosen by its cover.
fn halved(texels: &[(Texel, Vec2)], side: usize, random: &mut Random) -> Vec<(Texel, Vec2)> {
    let half = side / 2;
    let merge = |index: usize| {
        let first = 2 * (index / half * side + index % half);
        let four = [0, 1, side, side + 1].map(|step| texels[first + step]);
        let sum: Vec2 = four.iter().map(|(_, covers)| *covers).sum();
        let mut left = sum.x * random.unit();
        let chosen = four.iter().find(|(_, covers)| {
            left -= covers.x;
            left < 0.0
        });
        (chosen.unwrap_or(&four[0]).0.with_covers(sum / 4.0, random.unit()), sum / 4.0)
    };
    (0..half * half).map(merge).collect()
}
