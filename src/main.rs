//! The `littoral` command: flags, progress, printing and exit status.

mod cli;

littoral_messages::catalogue!("cli");

fn main() -> std::process::ExitCode {
    cli::main()
}
