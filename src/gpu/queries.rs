//! Timestamp, occlusion and pipeline statistics queries.

use std::cell::RefCell;
use std::rc::Rc;

use ash::vk::{self, QueryPipelineStatisticFlags as Statistic};

use super::During;
use super::device::{Device, Owned};
use crate::Result;

/// Metal has about 32 buffers for timestamps, and each holds this many.
const POOL_SIZE: u32 = 4096;

/// The pipeline statistics that are counted, in the order that Vulkan returns them in.
pub const STATISTICS: [(Statistic, &str); 6] = [
    (Statistic::INPUT_ASSEMBLY_VERTICES, "input_vertices"),
    (Statistic::INPUT_ASSEMBLY_PRIMITIVES, "input_primitives"),
    (Statistic::VERTEX_SHADER_INVOCATIONS, "vertex_invocations"),
    (Statistic::CLIPPING_PRIMITIVES, "clipped_primitives"),
    (Statistic::FRAGMENT_SHADER_INVOCATIONS, "fragment_invocations"),
    (Statistic::COMPUTE_SHADER_INVOCATIONS, "compute_invocations"),
];

/// One query of the current frame.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub(super) pool: vk::QueryPool,
    pub(super) index: u32,
}

/// A device's queries of one type. All its frames share them, so that few pools are needed.
pub(super) struct QueryPools {
    kind: vk::QueryType,
    pools: RefCell<Vec<Owned<vk::QueryPool>>>,
    free: RefCell<Vec<Query>>,
    device: Rc<Device>,
}

impl QueryPools {
    pub fn new(device: &Rc<Device>, kind: vk::QueryType) -> Rc<Self> {
        Rc::new(Self { kind, pools: RefCell::default(), free: RefCell::default(), device: device.clone() })
    }

    #[cfg(test)]
    pub fn pool_count(&self) -> usize {
        self.pools.borrow().len()
    }

    fn take(&self) -> Result<Query> {
        let mut free = self.free.borrow_mut();
        if let Some(query) = free.pop() {
            return Ok(query);
        }
        let mut info = vk::QueryPoolCreateInfo::default().query_type(self.kind).query_count(POOL_SIZE);
        if self.kind == vk::QueryType::PIPELINE_STATISTICS {
            info.pipeline_statistics = STATISTICS.iter().fold(Statistic::empty(), |all, (one, _)| all | *one);
        }
        // SAFETY: statistics are only asked of a device that has them, and the other types need no feature.
        let pool =
            unsafe { self.device.raw.create_query_pool(&info, None) }.during("creating a query pool")?;
        self.pools.borrow_mut().push(self.device.own(pool));
        free.extend((1..POOL_SIZE).rev().map(|index| Query { pool, index }));
        Ok(Query { pool, index: 0 })
    }
}

/// The queries of one type that a frame has taken.
pub(super) struct Queries {
    pools: Rc<QueryPools>,
    taken: Vec<Query>,
}

impl Queries {
    pub fn new(pools: &Rc<QueryPools>) -> Self {
        Self { pools: pools.clone(), taken: Vec::new() }
    }

    /// Gives all back. The work that used them must have ended.
    pub fn recycle(&mut self) {
        self.pools.free.borrow_mut().extend(self.taken.drain(..).rev());
    }

    pub fn next(&mut self) -> Result<Query> {
        let query = self.pools.take()?;
        // SAFETY: no pending work uses the query, since it was free.
        unsafe { self.pools.device.raw.reset_query_pool(query.pool, query.index, 1) };
        self.taken.push(query);
        Ok(query)
    }

    /// The result of a query whose work has ended.
    pub fn result(&self, query: Query) -> Result<u64> {
        self.results(query).map(|[value]| value)
    }

    /// The same for a query of `N` values.
    pub fn results<const N: usize>(&self, query: Query) -> Result<[u64; N]> {
        let mut values = [[0u64; N]];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: the pool lives as long as `self`, and `values` has room for the query's results.
        unsafe { self.pools.device.raw.get_query_pool_results(query.pool, query.index, &mut values, flags) }
            .during("reading a query")?;
        Ok(values[0])
    }
}

impl Drop for Queries {
    fn drop(&mut self) {
        self.recycle();
    }
}
