mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::SmallBlocks = allocator::SmallBlocks;

// Loading the unwinder as a shared library adds 0.2 ms to every run.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    steiner::run_command_line()
}
