use std::process::ExitCode;

fn main() -> ExitCode {
    foresee::cli::run()
}
