//! wasm-bindgen's generator, without the hundreds of crates of its command line.
//!
//! Its ES modules hold one instance for good. So its plain script is wrapped in a function, which
//! makes the bindings of one more instance each time that it is called.

use std::{env, error::Error, fs, path::Path};

use wasm_bindgen_cli_support::Bindgen;

const TYPES_BEFORE: &str = r#"import type { Sink } from "../package/sink.js";"#;
const TYPES_AFTER: &str = "export type { wasm_bindgen };
export default function bind(tables?: object): typeof wasm_bindgen;";

fn main() -> Result<(), Box<dyn Error>> {
    let [module, name, folder] = &env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: spritenom-bindgen MODULE NAME FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name(name)
        .no_modules(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;

    let file = |ending: &str| Path::new(folder).join(format!("{name}{ending}"));
    let wrap = |ending, before, after| {
        fs::write(file(ending), format!("{before}\n{}{after}\n", fs::read_to_string(file(ending))?))
    };
    wrap(".js", "export default function bind(tables) {", "return wasm_bindgen;\n}")?;
    wrap(".d.ts", TYPES_BEFORE, TYPES_AFTER)?;
    fs::rename(file("_bg.wasm"), file(".wasm"))?;
    Ok(fs::remove_file(file("_bg.wasm.d.ts"))?)
}
