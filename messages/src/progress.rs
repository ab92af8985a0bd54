use rayon::prelude::*;

use crate::message::Message;

/// Hears how far long work has come. Pass `&()` to ignore it.
pub trait Progress: Sync {
    /// A stage of `steps` steps begins, and any earlier one is over.
    fn begin(&self, _stage: &str, _steps: usize) {}

    /// One more step is done. Called from any thread.
    fn step(&self) {}
}

impl Progress for () {}

impl dyn Progress + '_ {
    /// Does long pieces of work side by side, as one stage, and gives their results in order.
    pub fn each<T: Send>(
        &self,
        stage: Message,
        count: usize,
        work: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        self.begin(&stage.to_string(), count);
        let one = |index| {
            let result = work(index);
            self.step();
            result
        };
        (0..count).into_par_iter().with_max_len(1).map(one).collect()
    }
}
