//! What the host lends: its clock, and a way to take bytes out with one copy.

use std::cell::Cell;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;

    /// Is lent views of our memory, which it must copy before it returns.
    #[wasm_bindgen(typescript_type = "Sink")]
    pub type Sink;

    #[wasm_bindgen(method)]
    pub fn bytes(this: &Sink, bytes: &[u8]);

    #[cfg(not(feature = "convert"))]
    #[wasm_bindgen(method)]
    pub fn numbers(this: &Sink, numbers: &[f64]);
}

thread_local! {
    static DEADLINE: Cell<f64> = const { Cell::new(f64::INFINITY) };
}

/// For the next call, on the clock of `performance.now`.
#[wasm_bindgen(js_name = setDeadline)]
pub fn set_deadline(deadline: f64) {
    DEADLINE.set(deadline);
}

pub fn is_late() -> bool {
    now() >= DEADLINE.get()
}
