//! AIR files, as lines of text.

mod cases;
mod features;

pub(super) use self::cases::{random, rules};
use super::{Editor, Layout, Plan, layout::Spelling};

const BOM: &str = "\u{FEFF}";
/// The fields of an element, as plain as they can be.
const PLAIN_FIELDS: [&str; 10] = ["1", "0", "0", "0", "1", "", "", "1", "1", "0"];

#[derive(Clone, Default)]
pub(super) struct Air {
    lines: Vec<String>,
    has_bom: bool,
    has_crlf: bool,
    lacks_last_newline: bool,
}

impl Air {
    fn of(text: &str) -> Self {
        Self { lines: text.lines().map(str::to_owned).collect(), ..Self::default() }
    }
}

/// Text in another code page is only ever a comment or junk, so it need not stay exact.
pub(super) fn lift(bytes: &[u8]) -> Air {
    let text = String::from_utf8_lossy(bytes);
    Air {
        has_bom: text.starts_with(BOM),
        has_crlf: text.contains("\r\n"),
        lacks_last_newline: !text.ends_with('\n'),
        ..Air::of(text.trim_start_matches(BOM))
    }
}

/// A line without its comment and its outer blanks.
fn code(line: &str) -> &str {
    line.split(';').next().unwrap_or_default().trim()
}

fn is_element(code: &str) -> bool {
    code.starts_with(|first: char| first.is_ascii_digit() || first == '-')
}

/// What comes before the length, and the length, of a line that starts a list of boxes.
fn list_head(code: &str) -> Option<(&str, usize)> {
    let (head, count) = code.split_once(':')?;
    Some((head, count.trim().parse().ok()?))
        .filter(|_| head.to_ascii_lowercase().starts_with("clsn"))
}

fn simplify_line(editor: &mut Editor, line: &mut String) {
    let bare = code(line).to_owned();
    editor.set(line, bare.clone());
    let mut fields: Vec<_> = bare.split(',').collect();
    if is_element(&bare) {
        if fields.len() > 5 && editor.takes() {
            *line = fields[..fields.len() - 1].join(",");
        }
        for (at, plain) in PLAIN_FIELDS.into_iter().enumerate().take(fields.len()) {
            if fields[at].trim() != plain && editor.takes() {
                fields[at] = plain;
                *line = fields.join(",");
            }
        }
    } else if bare.starts_with('[') {
        editor.set(line, "[Begin Action 1]".into());
        editor.set(line, "[Begin Action 2]".into());
    } else if let Some((head, _)) = bare.split_once('=') {
        editor.set(line, format!("{head}= 1,2,3,4"));
    }
}

impl Plan for Air {
    fn write(&self, out: &mut Layout) {
        out.uses_if(self.has_bom, "byte-order-mark");
        out.uses_if(self.has_crlf, "crlf");
        out.uses_if(self.lacks_last_newline, "no-last-newline");
        features::note(&self.lines, out);
        out.raw(if self.has_bom { BOM.as_bytes() } else { b"" });
        for (index, line) in self.lines.iter().enumerate() {
            match list_head(line).filter(|(head, count)| *line == format!("{head}: {count}")) {
                Some((head, count)) => {
                    out.line(head.as_bytes(), format_args!("{head}")).raw(b": ");
                    out.spelt_size(
                        "box count",
                        count,
                        count.to_string().as_bytes(),
                        Spelling::Decimal,
                    );
                }
                None => _ = out.line(line.as_bytes(), format_args!("{line}")),
            }
            if !self.lacks_last_newline || index + 1 < self.lines.len() {
                out.raw(if self.has_crlf { b"\r\n" } else { b"\n" });
            }
        }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        // Cuts that keep actions and lists whole come first, as most others give a warning.
        let mut actions: Vec<_> =
            self.lines.chunk_by(|_, next| !code(next).starts_with('[')).collect();
        let was_edited = editor.has_edited();
        editor.cut(&mut actions);
        if editor.has_edited() && !was_edited {
            self.lines = actions.concat();
        }
        for at in (0..self.lines.len().min(200)).rev() {
            let Some((head, count)) = list_head(code(&self.lines[at])) else { continue };
            let end = at.saturating_add(count).min(self.lines.len() - 1);
            if editor.takes() {
                return drop(self.lines.drain(at..=end));
            }
            for dropped in at + 1..=end {
                if editor.takes() {
                    self.lines[at] = format!("{head}: {}", count - 1);
                    return drop(self.lines.remove(dropped));
                }
            }
        }
        editor.list(&mut self.lines, simplify_line);
        editor.set(&mut self.has_bom, false);
        editor.set(&mut self.has_crlf, false);
        editor.set(&mut self.lacks_last_newline, false);
    }
}
