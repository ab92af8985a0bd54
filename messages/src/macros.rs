//! Speaking from the calling crate's catalogue.

/// A [`Message`](crate::Message): `say!(rows_skipped, file, rows = skipped.len())`.
///
/// An argument is anything that converts to a message: text, which is shown as it is, a number,
/// or another message.
#[macro_export]
#[allow(clippy::crate_in_macro_def)]
macro_rules! say {
    ($key:ident $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        let _ = crate::catalogue::$key { $($name: ()),* };
        $crate::Message::keyed(
            &crate::catalogue::CATALOGUE,
            stringify!($key),
            vec![$((stringify!($name), $crate::say!(@argument $name $($value)?))),*],
        )
    }};
    (@argument $name:ident) => { $crate::Message::from(&$name) };
    (@argument $name:ident $value:expr) => { $crate::Message::from($value) };
}

/// An [`Error`](crate::Error), written as [`say!`] is. Its remedy is the key's `.remedy`, or else
/// "correct it".
#[macro_export]
macro_rules! error {
    ($($message:tt)*) => { $crate::Error::of($crate::say!($($message)*)) };
}

/// `Ok(())` if a condition holds, and otherwise an [`error!`].
#[macro_export]
macro_rules! ensure {
    ($holds:expr, $($message:tt)*) => {
        match $holds {
            true => $crate::Result::Ok(()),
            false => Err($crate::error!($($message)*)),
        }
    };
}

/// Records something assumed or left out: `note!(notes, key, …)`.
#[macro_export]
macro_rules! note {
    ($notes:expr, $($message:tt)*) => {
        $notes.tell($crate::Level::Note, $crate::say!($($message)*))
    };
}

/// Records something that the user should check: `warn!(notes, key, …)`.
#[macro_export]
macro_rules! warn {
    ($notes:expr, $($message:tt)*) => {
        $notes.tell($crate::Level::Warning, $crate::say!($($message)*))
    };
}

/// An array of messages from values of mixed types, such as a row of a report's table.
#[macro_export]
macro_rules! texts {
    ($($value:expr),* $(,)?) => { [$($crate::Message::from($value)),*] };
}

/// An array of messages that take no arguments, such as the headings of a report's table.
#[macro_export]
macro_rules! say_each {
    ($($key:ident),* $(,)?) => { [$($crate::say!($key)),*] };
}
