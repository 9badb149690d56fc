//! Which features the lines of an AIR file use.

use super::{code, is_element, list_head};
use crate::tools::conform::plan::Layout;

const KEYWORDS: [&str; 4] = ["[Begin Action ", "Clsn", "Loopstart", "Interpolate "];

/// What an action has had so far.
#[derive(Default)]
struct Action {
    elements: usize,
    /// For attack and body boxes: whether there is a default, and a list for the next element.
    has_default: [bool; 2],
    has_list: [bool; 2],
    had_plain_list: bool,
}

pub(super) fn note(lines: &[String], out: &mut Layout) {
    let (mut action, mut numbers) = (Action::default(), Vec::new());
    for line in lines {
        let (bare, lower) = (code(line), code(line).to_ascii_lowercase());
        let is_respelt =
            |word: &&str| lower.starts_with(&word.to_ascii_lowercase()) && !bare.starts_with(word);
        out.uses_if(line.contains(';'), "comments");
        out.uses_if(!line.is_ascii(), "comments-beyond-ascii");
        out.uses_if(line.trim().is_empty(), "blank-lines");
        out.uses_if(line.contains('\t') || line.contains(" ,") || line.starts_with(' '), "blanks");
        out.uses_if(KEYWORDS.iter().any(is_respelt), "letter-case");
        out.uses_if(lower.starts_with("loopstart"), "loopstart");
        out.uses_if(lower.starts_with("interpolate"), "interpolate");
        if let Some(number) = lower.strip_prefix("[begin action ") {
            out.uses_if(action.has_default.contains(&true), "default-ends-with-action");
            numbers.push(number.trim_end_matches(']').trim().parse().unwrap_or(0_i64));
            action = Action::default();
        } else if let Some((head, count)) = list_head(&lower) {
            let (kind, is_default) =
                (usize::from(head.starts_with("clsn2")), head.contains("default"));
            out.uses(["attack-boxes", "body-boxes"][kind]);
            out.uses_if(count == 0, "no-boxes");
            out.uses_if(count > 1, "several-boxes");
            out.uses_if(is_default, "default-boxes");
            out.uses_if(
                action.has_default[kind],
                if is_default { "new-default" } else { "default-overridden" },
            );
            action.has_default[kind] |= is_default;
            action.has_list[kind] |= !is_default;
        } else if is_element(bare) {
            action.elements += 1;
            out.uses_if(action.elements > 1, "several-elements");
            out.uses_if(action.had_plain_list, "boxes-for-one-element");
            action.had_plain_list = std::mem::take(&mut action.has_list).contains(&true);
            note_element(&lower, out);
        } else if let Some((_, corners)) = bare.split_once('=') {
            let edges: Vec<i64> =
                corners.split(',').filter_map(|it| it.trim().parse().ok()).collect();
            let is_reversed =
                matches!(edges[..], [left, top, right, bottom] if left > right || top > bottom);
            out.uses_if(is_reversed, "reversed-corners");
        }
    }
    out.uses_if(numbers.len() > 1, "several-actions");
    out.uses_if(!numbers.is_sorted(), "unsorted-actions");
    out.uses_if(numbers.iter().any(|&number| number > 0x7FFF), "large-action-number");
}

fn note_element(lower: &str, out: &mut Layout) {
    let field = |at: usize| lower.split(',').nth(at).unwrap_or_default().trim();
    let number = |at: usize| field(at).parse().unwrap_or(0_i64);
    out.uses_if(number(0) < 0, "blank-element");
    out.uses_if(number(0).max(number(1)) > 0x7FFF, "large-name");
    out.uses_if(number(2) != 0 || number(3) != 0, "offset");
    out.uses_if(number(4) < 0, "endless-element");
    out.uses_if(number(4) == 0, "zero-ticks");
    out.uses_if(!field(5).is_empty(), "flip");
    out.uses_if(field(5).len() > 1, "both-flips");
    out.uses_if(!field(6).is_empty(), "blend");
    out.uses_if(field(6).starts_with("as"), "blend-weights");
    out.uses_if(["as256d256", "as256d128"].contains(&field(6)), "blend-short-form");
    out.uses_if(!field(7).is_empty(), "scale");
    out.uses_if(!field(9).is_empty(), "angle");
}
