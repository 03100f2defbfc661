mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::SmallBlocks = allocator::SmallBlocks;

fn main() -> std::process::ExitCode {
    steiner::run_command_line()
}
