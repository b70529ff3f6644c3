//! Removing branches from a graph.

use ecotone_world::Module;

/// Removes each module that `keep` refuses, with all that it carries. The root always stays.
///
/// The rest are compacted to the front in their order, and their number is returned. `new_indices` is scratch.
#[inline]
pub fn prune(modules: &mut [Module], new_indices: &mut Vec<u16>, keep: impl Fn(&Module) -> bool) -> u16 {
    const REMOVED: u16 = u16::MAX;
    let Some(first_removed) = modules.iter().skip(1).position(|module| !keep(module)).map(|index| index + 1) else {
        return modules.len() as u16;
    };
    let mut kept = first_removed as u16;
    new_indices.clear();
    new_indices.extend(0..kept);
    for index in first_removed..modules.len() {
        let parent = new_indices[usize::from(modules[index].parent)];
        if parent != REMOVED && keep(&modules[index]) {
            new_indices.push(kept);
            modules[usize::from(kept)] = modules[index];
            modules[usize::from(kept)].parent = parent;
            kept += 1;
        } else {
            new_indices.push(REMOVED);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;

    use super::*;

    #[test]
    fn a_branch_goes_with_all_that_it_carries_and_the_rest_keep_their_parents() {
        let graph = (0..).zip([0, 0, 0, 1, 2, 3, 4]).map(|(key, parent)| Module { key, parent, ..Module::zeroed() });
        let mut modules: Vec<Module> = graph.collect();
        let kept = prune(&mut modules, &mut Vec::new(), |module| module.key > 1);
        let links: Vec<_> = modules[..kept.into()].iter().map(|module| (module.key, module.parent)).collect();
        assert_eq!(links, [(0, 0), (2, 0), (4, 1), (6, 2)]);
    }
}
