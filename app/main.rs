//! The rest is a library only because Cargo can then compile it while `lca-core` is still being optimised.

fn main() -> std::process::ExitCode {
    lca::main()
}
