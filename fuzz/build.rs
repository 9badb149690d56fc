//! Turns the tracing of comparisons off in the targets whose formats have no magic numbers.
//!
//! It helps a fuzzer guess such numbers, and takes half its time. cargo-fuzz can only turn it off
//! by a flag for a whole run, so here the linker sends those calls to empty functions.

use std::{env, fs, path::Path};

const TARGETS: [&str; 6] = ["sff_lz5", "sff_rle5", "sff_rle8", "sff_pcx", "asf_runs", "pixels"];
/// Safe code keeps no pointer to a finished call, or to memory that was freed long ago.
const SANITIZER: &str = "detect_stack_use_after_return=0:quarantine_size_mb=4";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Other linkers have no `--wrap`.
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return;
    }
    let hooks = ["cmp", "const_cmp"]
        .map(|kind| [1, 2, 4, 8].map(|bytes| format!("__sanitizer_cov_trace_{kind}{bytes}")));
    let hooks = hooks.as_flattened();
    let source = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("hooks.c");
    let empty: String =
        hooks.iter().map(|hook| format!("void __wrap_{hook}(void) {{}}\n")).collect();
    let options = format!("const char *__asan_default_options(void) {{ return {SANITIZER:?}; }}\n");
    fs::write(&source, empty + &options).expect("the build folder can be written");
    let objects = cc::Build::new().file(source).opt_level(2).compile_intermediates();
    for target in TARGETS {
        println!("cargo::rustc-link-arg-bin={target}={}", objects[0].display());
        for hook in hooks {
            println!("cargo::rustc-link-arg-bin={target}=-Wl,--wrap={hook}");
        }
    }
}
