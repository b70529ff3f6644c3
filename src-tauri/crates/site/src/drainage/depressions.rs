//! The hierarchy of depressions: two that fill to their common saddle go on as one.

use ecotone_world::Grid;

use super::neighbours::{NONE, neighbours};

const MM_PER_M: f64 = 1_000.0;
/// Every depression holds something, so that one with no water in it is never full.
const MIN_CAPACITY_MM: f64 = 1e-6;

pub struct Depressions {
    /// Children come before their parents.
    pub nodes: Vec<Depression>,
    /// The depression in which each cell of a basin goes under.
    pub of_cell: Vec<u32>,
    /// The pit that each such cell drains to.
    pits: Vec<u32>,
}

/// The layer of a depression between the saddle that made it, or its pit, and the saddle over which it spills.
pub struct Depression {
    pub parent: u32,
    pub children: Option<[u32; 2]>,
    /// The pit of its sibling that gets what it spills.
    pub spills_to: u32,
    floor_m: f32,
    /// The cells of the layers below, and its own with their heights, from the lowest.
    cells_below: usize,
    pub cells: Vec<(u32, f32)>,
    pub capacity_mm: f64,
    /// An ancestor, which leads quickly to the root while the hierarchy is built.
    shortcut: u32,
}

impl Depressions {
    pub fn new(cells: usize) -> Self {
        Self { nodes: Vec::new(), of_cell: vec![NONE; cells], pits: vec![NONE; cells] }
    }

    /// Adds the next higher cell of the basin whose depressions start at `first`. Returns its lowest neighbour so far.
    pub fn add(&mut self, grid: &Grid, heights_m: &[f32], cell: u32, first: usize) -> Option<u32> {
        let height_m = heights_m[cell as usize];
        let is_added = |other: &u32| (first..NONE as usize).contains(&(self.of_cell[*other as usize] as usize));
        let added: Vec<u32> = neighbours(grid, cell).map(|(_, other)| other).filter(is_added).collect();
        let lowest = added.iter().copied().min_by(|&a, &b| heights_m[a as usize].total_cmp(&heights_m[b as usize]));
        let pit = match lowest {
            Some(lowest) => self.pits[lowest as usize],
            None => self.push(height_m, None),
        };
        let mut current = self.root(pit);
        for other_pit in added.into_iter().map(|other| self.pits[other as usize]).collect::<Vec<_>>() {
            let other = self.root(other_pit);
            if other != current {
                let merged = self.push(height_m, Some([current, other]));
                for (child, spills_to) in [(current, other_pit), (other, pit)] {
                    let node = &mut self.nodes[child as usize];
                    (node.parent, node.shortcut, node.spills_to) = (merged, merged, spills_to);
                    node.set_capacity(height_m);
                }
                current = merged;
            }
        }
        self.nodes[current as usize].cells.push((cell, height_m));
        (self.of_cell[cell as usize], self.pits[cell as usize]) = (current, pit);
        lowest
    }

    /// Ends a basin at its rim.
    pub fn close(&mut self, rim_m: f32, first: usize) {
        self.nodes[first..].iter_mut().filter(|node| node.parent == NONE).for_each(|root| root.set_capacity(rim_m));
    }

    fn push(&mut self, floor_m: f32, children: Option<[u32; 2]>) -> u32 {
        let area = |child: &u32| self.nodes[*child as usize].cells_below + self.nodes[*child as usize].cells.len();
        let cells_below = children.iter().flatten().map(area).sum();
        let node = Depression {
            parent: NONE,
            children,
            spills_to: NONE,
            floor_m,
            cells_below,
            cells: Vec::new(),
            capacity_mm: 0.0,
            shortcut: NONE,
        };
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn root(&mut self, from: u32) -> u32 {
        let above = |node: &u32| Some(self.nodes[*node as usize].shortcut).filter(|&above| above != NONE);
        let root = std::iter::successors(Some(from), above).last().unwrap_or(from);
        let mut node = from;
        while node != root {
            node = std::mem::replace(&mut self.nodes[node as usize].shortcut, root);
        }
        root
    }
}

impl Depression {
    fn set_capacity(&mut self, saddle_m: f32) {
        let depths_m = self.cells.iter().map(|&(_, height_m)| f64::from(saddle_m - height_m));
        let volume = self.cells_below as f64 * f64::from(saddle_m - self.floor_m) + depths_m.sum::<f64>();
        self.capacity_mm = (MM_PER_M * volume).max(MIN_CAPACITY_MM);
    }

    /// The level at which this layer holds an amount.
    pub fn level_m(&self, water_mm: f64) -> f32 {
        let (mut level_m, mut area, mut left) = (f64::from(self.floor_m), self.cells_below as f64, water_mm / MM_PER_M);
        for &(_, height_m) in &self.cells {
            let step = area * (f64::from(height_m) - level_m);
            if step > left {
                break;
            }
            (level_m, area, left) = (height_m.into(), area + 1.0, left - step);
        }
        (level_m + left / area) as f32
    }
}
