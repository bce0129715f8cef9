//! Sets the sizes of the module's stack and memory.

/// The passes recurse as deep as a program nests, which can take more than the usual 1 MiB.
const STACK_BYTES: u32 = 8 << 20;

/// Without a limit, a browser would end the whole tab before it refused a greedy program more memory.
/// `src/engine/instance.js` and `docs/playground.md` state this size.
const MEMORY_BYTES: u32 = 512 << 20;

fn main() {
    println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
    println!("cargo::rustc-link-arg=--max-memory={MEMORY_BYTES}");
    println!("cargo::rerun-if-changed=build.rs");
}
