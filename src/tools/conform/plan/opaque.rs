//! A real file whose parts are not known.

use super::{Editor, Layout, Plan};

/// How many pieces there are to blank, which helps where offsets forbid cutting.
const PIECES: usize = 32;

#[derive(Clone)]
pub(crate) struct Opaque(pub(crate) Vec<u8>);

impl Plan for Opaque {
    fn write(&self, out: &mut Layout) {
        out.line(&self.0, format_args!("a real file, whose fault was lost on taking it apart"))
            .uses("real-files");
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.cut(&mut self.0);
        let piece_len = self.0.len().div_ceil(PIECES).max(1);
        for piece in self.0.chunks_mut(piece_len) {
            if piece.iter().any(|&byte| byte != 0) && editor.takes() {
                piece.fill(0);
            }
        }
    }
}
