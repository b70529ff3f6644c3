//! A counting sort into numbered bins, which keeps the order within a bin.

use bytemuck::Pod;

/// The first pass, which counts each bin's items. A bin's count is kept at its index + 2 and its next free slot at its
/// index + 1, so that the second pass leaves each bin's start at its index.
pub struct Counts(Vec<u32>);

/// The second pass, which places the same items.
pub struct Slots<'a, T> {
    next: Vec<u32>,
    items: &'a mut [T],
}

/// The sorted items, for bins from `first` on.
pub struct Bins<T> {
    pub first: usize,
    pub starts: Vec<u32>,
    pub items: Vec<T>,
}

impl Counts {
    pub fn new(bins: usize) -> Self {
        Self(vec![0; bins + 2])
    }

    #[inline(always)]
    pub fn add(&mut self, bin: usize) {
        self.0[bin + 2] += 1;
    }

    pub fn slots<T: Pod>(mut self, items: &mut Vec<T>) -> Slots<'_, T> {
        let mut total = 0;
        for count in &mut self.0 {
            total += *count;
            *count = total;
        }
        items.resize(total as usize, T::zeroed());
        Slots { next: self.0, items }
    }
}

impl<T> Slots<'_, T> {
    #[inline(always)]
    pub fn put(&mut self, bin: usize, item: T) {
        let slot = &mut self.next[bin + 1];
        self.items[*slot as usize] = item;
        *slot += 1;
    }

    /// Where each bin starts, and where the last ends.
    pub fn starts(mut self) -> Vec<u32> {
        self.next.pop();
        self.next
    }
}

impl<T: Pod> Bins<T> {
    /// `bins` holds the bin of each item.
    #[inline(always)]
    pub fn new(bins: &[u32], unsorted: impl Iterator<Item = T>) -> Self {
        let [first, last] =
            [bins.iter().copied().min(), bins.iter().copied().max()].map(|bin| bin.unwrap_or(0) as usize);
        let (mut counts, mut items) = (Counts::new(last + 1 - first), Vec::new());
        bins.iter().for_each(|&bin| counts.add(bin as usize - first));
        let mut slots = counts.slots(&mut items);
        bins.iter().zip(unsorted).for_each(|(&bin, item)| slots.put(bin as usize - first, item));
        Self { first, starts: slots.starts(), items }
    }

    /// Past the last bin that holds any.
    pub fn end(&self) -> usize {
        if self.items.is_empty() { 0 } else { self.first + self.starts.len() - 1 }
    }

    #[inline]
    pub fn get(&self, bin: usize) -> &[T] {
        match bin.checked_sub(self.first).and_then(|at| self.starts.get(at..at + 2)) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}
