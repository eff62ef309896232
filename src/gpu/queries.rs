//! Timestamp and occlusion queries.

use std::rc::Rc;

use ash::vk;

use super::During;
use super::device::{Device, Owned};
use crate::Result;

const POOL_SIZE: u32 = 256;

/// One query of the current frame.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub(super) pool: vk::QueryPool,
    pub(super) index: u32,
}

/// Hands out queries of one type, and grows as a frame needs more.
pub(super) struct Queries {
    kind: vk::QueryType,
    pools: Vec<Owned<vk::QueryPool>>,
    used: u32,
    device: Rc<Device>,
}

impl Queries {
    pub fn new(device: &Rc<Device>, kind: vk::QueryType) -> Self {
        Self { kind, pools: Vec::new(), used: 0, device: device.clone() }
    }

    /// Starts again from the first query. The work that used them must have ended.
    pub fn recycle(&mut self) {
        self.used = 0;
    }

    pub fn next(&mut self) -> Result<Query> {
        if self.used == POOL_SIZE * self.pools.len() as u32 {
            let info = vk::QueryPoolCreateInfo::default().query_type(self.kind).query_count(POOL_SIZE);
            // SAFETY: timestamp and occlusion queries need no feature.
            let pool =
                unsafe { self.device.raw.create_query_pool(&info, None) }.during("creating a query pool")?;
            self.pools.push(self.device.own(pool));
        }
        let query =
            Query { pool: *self.pools[(self.used / POOL_SIZE) as usize], index: self.used % POOL_SIZE };
        // SAFETY: no pending work uses the query, since it has not been handed out since `recycle`.
        unsafe { self.device.raw.reset_query_pool(query.pool, query.index, 1) };
        self.used += 1;
        Ok(query)
    }

    /// The result of a query whose work has ended.
    pub fn result(&self, query: Query) -> Result<u64> {
        let mut value = [0u64];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: the pool lives as long as `self`, and `value` holds the one result.
        unsafe { self.device.raw.get_query_pool_results(query.pool, query.index, &mut value, flags) }
            .during("reading a query")?;
        Ok(value[0])
    }
}

/// When one pass ran, in milliseconds from the start of the frame's first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PassSpan {
    pub name: &'static str,
    pub start_ms: f64,
    pub ms: f64,
}

/// Turns timestamps into time.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// `timestampPeriod`: the nanoseconds in a tick.
    pub period: f32,
    /// `timestampValidBits`: the counter wraps around at this width.
    pub valid_bits: u32,
}

impl Clock {
    /// Negative if `to` was written before `from`.
    pub fn milliseconds(self, from: u64, to: u64) -> f64 {
        let unused = 64 - self.valid_bits;
        let ticks = (to.wrapping_sub(from) << unused) as i64 >> unused;
        ticks as f64 * f64::from(self.period) / 1e6
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_scaled_and_wrap_at_their_width() {
        let clock = Clock { period: 80.0, valid_bits: 36 };
        assert_eq!(clock.milliseconds(1000, 26_000), 2.0);
        assert_eq!(clock.milliseconds((1 << 36) - 500, 12_000), 1.0);
        assert_eq!(clock.milliseconds(26_000, 1000), -2.0);
        assert_eq!(Clock { period: 1.0, valid_bits: 64 }.milliseconds(u64::MAX, 999_999), 1.0);
    }
}
