//! Keeps a value from frame to frame, until something that it depends on changes.

use crate::Result;
use crate::gpu::Frame;

/// One value, with a key that holds everything it was made from.
pub struct Cache<Key, Value>(Option<(Key, Value)>);

impl<Key, Value> Default for Cache<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Cache<Key, Value> {
    /// The value for `key`. Unless that was the last key too, `make` makes it.
    pub fn get(&mut self, key: Key, make: impl FnOnce() -> Result<Value>) -> Result<&mut Value> {
        // The old value goes first, so that the two never take up memory together.
        let kept = self.0.take().filter(|(known, _)| *known == key);
        let entry = kept.map_or_else(|| make().map(|value| (key, value)), Ok)?;
        Ok(&mut self.0.insert(entry).1)
    }

    /// The same for what passes draw. A warm-up draws one pixel, so what it makes is not kept.
    pub fn get_drawn(
        &mut self,
        frame: &mut Frame,
        key: Key,
        draw: impl FnOnce(&mut Frame) -> Result<Value>,
    ) -> Result<Value>
    where
        Value: Clone,
    {
        if frame.is_warm_up() && self.0.as_ref().is_none_or(|(known, _)| *known != key) {
            self.clear();
            return draw(frame);
        }
        self.get(key, || draw(frame)).cloned()
    }

    /// Drops the value.
    pub fn clear(&mut self) {
        self.0 = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn a_value_is_made_again_only_for_a_new_key_or_after_a_failure() {
        let mut cache = Cache::default();
        let values =
            [(1, 'a'), (1, 'b'), (2, 'c'), (1, 'd')].map(|(key, new)| *cache.get(key, || Ok(new)).unwrap());
        assert_eq!(values, ['a', 'a', 'c', 'd']);
        assert!(cache.get(2, || Err(Error::Scene("failed".into()))).is_err());
        assert_eq!(*cache.get(2, || Ok('e')).unwrap(), 'e');
    }
}
