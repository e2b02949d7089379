//! What is left of an exact cover after some columns are taken or banned, with propagation.

use std::cmp::Reverse;

use super::Pool;

/// A pool, indexed for propagation.
pub struct Graph {
    pub pool: Pool,
    /// The items and copies of all columns, and where each column starts.
    entries: Vec<(u32, u32)>,
    starts: Vec<u32>,
    /// For each item, its columns and its copies in them, the most copies first.
    holders: Vec<Vec<(u32, u32)>>,
    /// The columns by falling waste, and by falling cost.
    by_waste: Vec<u32>,
    by_cost: Vec<u32>,
}

impl Graph {
    /// The demands must be below 2^32.
    pub fn new(pool: Pool) -> Self {
        let (mut entries, mut starts) = (Vec::new(), vec![0]);
        let mut holders = vec![Vec::new(); pool.demands.len()];
        for (index, column) in pool.columns.iter().enumerate() {
            for &(item, copies) in &column.pattern {
                entries.push((item as u32, copies as u32));
                holders[item].push((index as u32, copies as u32));
            }
            starts.push(entries.len() as u32);
        }
        holders.iter_mut().for_each(|list| list.sort_by_key(|entry| Reverse(entry.1)));
        let mut by_waste: Vec<u32> = (0..pool.columns.len() as u32).collect();
        let mut by_cost = by_waste.clone();
        by_waste.sort_by_key(|&column| Reverse(pool.columns[column as usize].waste));
        by_cost.sort_by_key(|&column| Reverse(pool.columns[column as usize].cost));
        Self { pool, entries, starts, holders, by_waste, by_cost }
    }

    /// The items of a column, with their copies.
    #[inline]
    pub fn entries(&self, column: u32) -> &[(u32, u32)] {
        let column = column as usize;
        &self.entries[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    /// The share of a whole cover's allowance that a bin of the column uses.
    pub fn burden(&self, column: u32) -> f32 {
        let column = &self.pool.columns[column as usize];
        self.share(column.waste, column.cost.into())
    }

    /// Waste and cost both count the bins, so either will do. Cost varies less among good columns.
    fn share(&self, waste: u64, cost: i128) -> f32 {
        let Pool { spare, gap, .. } = self.pool;
        if gap > 0 && spare > 0 {
            cost as f32 / gap as f32
        } else {
            waste as f32 / spare.max(1) as f32
        }
    }

    /// The number of entries of all columns.
    pub fn size(&self) -> u64 {
        self.entries.len() as u64
    }
}

/// A partial cover. Every live column fits in what is left of the demands, the spare room and the
/// gap, and every item that is left has two live columns or more.
#[derive(Clone)]
pub struct Residual {
    pub left: Vec<u32>,
    /// For each item, the number of its live columns.
    pub degrees: Vec<u32>,
    /// A bit for each column.
    pub live: Vec<u64>,
    pub taken: Vec<u32>,
    spare: u64,
    gap: i128,
    /// How far the columns by waste and by cost are known to be dead.
    too_wasteful: usize,
    too_costly: usize,
    /// The items whose degree has fallen below two.
    scarce: Vec<u32>,
}

impl Residual {
    /// The whole pool, unless propagation refutes it. All methods add their work to `ticks`.
    pub fn root(graph: &Graph, ticks: &mut u64) -> Option<Self> {
        let count = graph.pool.columns.len();
        let mut live = vec![0; count.div_ceil(64)];
        (0..count).for_each(|column| live[column / 64] |= 1 << (column % 64));
        let mut root = Self {
            left: graph.pool.demands.iter().map(|&demand| demand as u32).collect(),
            degrees: graph.holders.iter().map(|list| list.len() as u32).collect(),
            live,
            taken: Vec::new(),
            spare: graph.pool.spare,
            gap: graph.pool.gap,
            too_wasteful: 0,
            too_costly: 0,
            scarce: (0..graph.holders.len() as u32).collect(),
        };
        root.drop_unaffordable(graph, ticks);
        root.propagate(graph, ticks).then_some(root)
    }

    /// The ticks that it takes to copy or scan it.
    pub fn size(&self) -> u64 {
        100 + (self.left.len() / 4 + self.live.len() / 2) as u64
    }

    /// The sum of the burdens that it can still bear.
    pub fn allowance(&self, graph: &Graph) -> f32 {
        graph.share(self.spare, self.gap)
    }

    pub fn is_cover(&self) -> bool {
        self.left.iter().all(|&left| left == 0)
    }

    #[inline]
    pub fn is_live(&self, column: u32) -> bool {
        self.live[column as usize / 64] >> (column % 64) & 1 == 1
    }

    /// The live columns that hold an item.
    pub fn columns_of(&self, graph: &Graph, item: usize) -> impl Iterator<Item = u32> {
        graph.holders[item].iter().map(|entry| entry.0).filter(|&column| self.is_live(column))
    }

    /// Takes one bin of a live column and all that follows. Says whether a cover may remain.
    pub fn take(&mut self, graph: &Graph, column: u32, ticks: &mut u64) -> bool {
        self.fix(graph, column, ticks);
        self.propagate(graph, ticks)
    }

    /// Rules out any more bins of a column. Says whether a cover may remain.
    pub fn ban(&mut self, graph: &Graph, column: u32, ticks: &mut u64) -> bool {
        self.kill(graph, column, ticks);
        self.propagate(graph, ticks)
    }

    fn fix(&mut self, graph: &Graph, column: u32, ticks: &mut u64) {
        debug_assert!(self.is_live(column));
        self.taken.push(column);
        self.spare -= graph.pool.columns[column as usize].waste;
        self.gap -= i128::from(graph.pool.columns[column as usize].cost);
        for &(item, copies) in graph.entries(column) {
            self.left[item as usize] -= copies;
            let left = self.left[item as usize];
            let holders = graph.holders[item as usize].iter();
            holders.take_while(|entry| entry.1 > left).for_each(|&(other, _)| {
                self.kill(graph, other, ticks);
            });
            self.scarce.push(item);
        }
        self.drop_unaffordable(graph, ticks);
    }

    fn drop_unaffordable(&mut self, graph: &Graph, ticks: &mut u64) {
        let column = |index: u32| &graph.pool.columns[index as usize];
        while let Some(&next) = graph.by_waste.get(self.too_wasteful)
            && column(next).waste > self.spare
        {
            self.kill(graph, next, ticks);
            self.too_wasteful += 1;
        }
        while let Some(&next) = graph.by_cost.get(self.too_costly)
            && i128::from(column(next).cost) > self.gap
        {
            self.kill(graph, next, ticks);
            self.too_costly += 1;
        }
    }

    #[inline]
    fn kill(&mut self, graph: &Graph, column: u32, ticks: &mut u64) {
        *ticks += 2;
        if self.is_live(column) {
            self.live[column as usize / 64] ^= 1 << (column % 64);
            for &(item, _) in graph.entries(column) {
                *ticks += 4;
                self.degrees[item as usize] -= 1;
                if self.degrees[item as usize] < 2 {
                    self.scarce.push(item);
                }
            }
        }
    }

    /// Takes each column that is some item's last, until an item has none or all have two.
    fn propagate(&mut self, graph: &Graph, ticks: &mut u64) -> bool {
        while let Some(item) = self.scarce.pop().map(|item| item as usize) {
            if self.left[item] > 0 && self.degrees[item] < 2 {
                *ticks += graph.holders[item].len() as u64;
                let Some(last) = self.columns_of(graph, item).next() else { return false };
                self.fix(graph, last, ticks);
            }
        }
        true
    }
}

/// The places of the bits that are set, in rising order.
pub fn ones(words: &[u64]) -> impl Iterator<Item = u32> {
    let (mut next, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            word = *words.get(next)?;
            next += 1;
        }
        let bit = word.trailing_zeros();
        word &= word - 1;
        Some(64 * (next as u32 - 1) + bit)
    })
}
