/// Hears how far long work has come. Pass `&()` to ignore it.
pub trait Progress: Sync {
    /// A stage of `steps` steps begins, and any earlier one is over.
    fn begin(&self, _stage: &str, _steps: usize) {}

    /// One more step is done. Called from any thread.
    fn step(&self) {}
}

impl Progress for () {}
