//! Warnings that name all that they are about.

use littoral_messages::{Level, Message, Notes, list};

/// Gives one warning, made from the list of `items`, if there are any.
pub fn warn_of(
    items: impl IntoIterator<Item = impl Into<Message>>,
    notes: &mut Notes,
    warning: impl FnOnce(Message) -> Message,
) {
    let mut items = items.into_iter().peekable();
    if items.peek().is_some() {
        notes.tell(Level::Warning, warning(list(items)));
    }
}
