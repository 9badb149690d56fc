//! Gathers the statements of a file into tables of actions, elements and boxes.

use std::{collections::HashMap, mem::take, ops::Range};

use super::{
    CollisionBox, Element, Interpolation,
    borrowing::{Content, Draft, Entry, settle},
    grammar::{ListHead, Statement, statement},
};
use crate::{
    model::{Lease, Limit, Options, Result, Warning, WarningCode, Warnings, growing},
    source::text::{Line, Text},
};

/// What a box counts as against the inflated limit, for each element that has it: the most that
/// it takes to print. One `Default` list can serve a million elements.
const BOX_WEIGHT: u64 = 64;
/// The work of looking up the sprite of an element, which may be a copy that took no text.
const ELEMENT_STEPS: u64 = 300;

/// An element, and where its attack and body boxes are in their table.
pub(super) struct Row {
    pub(super) element: Element<'static>,
    pub(super) boxes: [Range<usize>; 2],
}

#[derive(Default)]
pub(super) struct Tables {
    pub(super) actions: Vec<Entry>,
    /// The positions of the actions, by their numbers.
    pub(super) by_number: HashMap<i32, usize>,
    pub(super) rows: Vec<Row>,
    pub(super) boxes: Vec<CollisionBox>,
    pub(super) warnings: Warnings,
    /// What the rows and the boxes take.
    memory: [Lease; 2],
}

/// The action being read, and what waits for its next element.
#[derive(Default)]
struct Open {
    loops_here: bool,
    interpolation: Interpolation,
    /// Attack, then body.
    lists: [Option<Range<usize>>; 2],
    defaults: [Range<usize>; 2],
    /// A list that is not full yet, with its line.
    filling: Option<(ListHead, u32)>,
}

struct Reader<'o> {
    options: &'o Options,
    tables: Tables,
    drafts: Vec<Draft>,
    /// `None` outside actions, in a repeated one, and after `Copy Action`.
    open: Option<Open>,
    headers: u64,
    memory: Lease,
}

pub(super) fn read(text: &Text<'_>, options: &Options) -> Result<Tables> {
    let tables = Tables { memory: [options.share(), options.share()], ..Tables::default() };
    let mut reader = Reader {
        options,
        tables,
        drafts: Vec::new(),
        open: None,
        headers: 0,
        memory: options.share(),
    };
    let mut has_text = false;
    text.for_each_line(options, |line| {
        has_text = true;
        reader.read(line).map_err(|error| error.at(line.start as u64))
    })?;
    reader.end_list();
    reader.end_action(text.bytes().len());
    if has_text && reader.headers == 0 {
        reader.tables.warnings.add(WarningCode::NoActions, None);
    }
    reader.finish()
}

impl Reader<'_> {
    fn warn(&mut self, code: WarningCode, line: u32) {
        self.tables.warnings.push(Warning::on_line(code, line));
    }

    fn read(&mut self, line: Line<'_>) -> Result<()> {
        if self.open.is_none() && !line.content.starts_with(b"[") {
            return Ok(());
        }
        let statement = statement(line.content);
        if let Statement::Box { corners, .. } = statement
            && self.add_box(corners)?
        {
            return Ok(());
        }
        self.end_list();
        match (statement, &mut self.open, self.drafts.last_mut()) {
            (Statement::Header(number), ..) => self.begin_action(number, line)?,
            (Statement::Bracket, ..) => {
                self.end_action(line.start);
                // Stages and screenpacks keep actions among other sections.
                if line.content.get(1..).is_some_and(is_meant_as_header) {
                    self.warn(WarningCode::IgnoredLine, line.number);
                }
            }
            (Statement::Element(element, has_junk), ..) => {
                self.add_element(element)?;
                if has_junk {
                    self.warn(WarningCode::IgnoredField, line.number);
                }
            }
            (Statement::List(head) | Statement::Box { or_else: Some(head), .. }, Some(open), _) => {
                open.set_list(head, self.tables.boxes.len()..self.tables.boxes.len());
                open.filling = (head.len > 0).then_some((head, line.number));
            }
            (Statement::LoopStart, Some(open), _) => open.loops_here = true,
            (Statement::Interpolate(set), Some(open), _) => set(&mut open.interpolation),
            (Statement::Copy(number), _, Some(draft)) => {
                draft.content = Content::Copy(number);
                self.open = None;
            }
            _ => self.warn(WarningCode::IgnoredLine, line.number),
        }
        Ok(())
    }

    fn begin_action(&mut self, number: i32, line: Line<'_>) -> Result<()> {
        self.end_action(line.start);
        self.headers += 1;
        self.options.limits.check(Limit::Frames, self.headers)?;
        if let Some(Draft { content: Content::Empty(next @ None), .. }) = self.drafts.last_mut() {
            *next = Some(number);
        }
        if self.tables.by_number.contains_key(&number) {
            self.warn(WarningCode::RepeatedAction, line.number);
            return Ok(());
        }
        // Its place in the map and in the final table, and what settling it takes.
        let size = size_of::<(i32, usize)>() + size_of::<Entry>() + size_of::<[usize; 2]>();
        self.options.keep("the actions", growing(1, size))?;
        self.memory.reserve("the actions", &mut self.drafts, 1)?;
        self.tables.by_number.insert(number, self.drafts.len());
        let (text, content) = (line.start..line.start, Content::Empty(None));
        self.drafts.push(Draft { number, line: line.number, text, content });
        self.open = Some(Open::default());
        Ok(())
    }

    fn end_action(&mut self, at: usize) {
        self.open = None;
        if let Some(draft) = self.drafts.last_mut().filter(|draft| draft.text.is_empty()) {
            draft.text.end = at;
        }
    }

    /// Whether there was a list with room for it.
    fn add_box(&mut self, corners: CollisionBox) -> Result<bool> {
        let Some(open) = &mut self.open else { return Ok(false) };
        let Some((head, _)) = open.filling else { return Ok(false) };
        let Tables { boxes, memory: [_, memory], .. } = &mut self.tables;
        let start = open.lists[usize::from(!head.is_attack)].as_ref().map_or(0, |list| list.start);
        memory.reserve("the boxes", boxes, 1)?;
        boxes.push(corners);
        open.set_list(head, start..boxes.len());
        if boxes.len() - start == head.len as usize {
            open.filling = None;
        }
        Ok(true)
    }

    fn end_list(&mut self) {
        if let Some((_, line)) = self.open.as_mut().and_then(|open| open.filling.take()) {
            self.warn(WarningCode::MissingBoxes, line);
        }
    }

    fn add_element(&mut self, element: Element<'static>) -> Result<()> {
        let (Some(open), Some(draft)) = (&mut self.open, self.drafts.last_mut()) else {
            return Ok(());
        };
        let Tables { rows, memory: [memory, _], .. } = &mut self.tables;
        self.options.limits.check(Limit::Frames, rows.len() as u64 + 1)?;
        memory.reserve("the elements", rows, 1)?;
        let (first, mut loop_start) = match &draft.content {
            Content::Own { rows, loop_start } => (rows.start, *loop_start),
            _ => (rows.len(), 0),
        };
        if take(&mut open.loops_here) {
            loop_start = rows.len() - first;
        }
        rows.push(Row {
            element: Element { interpolation: take(&mut open.interpolation), ..element },
            boxes: [0, 1]
                .map(|kind| open.lists[kind].take().unwrap_or(open.defaults[kind].clone())),
        });
        draft.content = Content::Own { rows: first..rows.len(), loop_start };
        Ok(())
    }

    fn finish(self) -> Result<Tables> {
        let Self { options, mut tables, drafts, .. } = self;
        tables.actions = settle(&drafts, &tables.by_number, &mut tables.warnings);
        tables.by_number.clear();
        tables.by_number.extend(tables.actions.iter().map(|action| action.number).zip(0..));
        // Copies and defaults count each time that they are used.
        let (mut elements, mut boxes) = (0, 0);
        for action in &tables.actions {
            let rows = &tables.rows[action.rows.clone()];
            options.spend("the elements", rows.len() as u64 * ELEMENT_STEPS)?;
            elements += rows.len() as u64;
            boxes +=
                rows.iter().flat_map(|row| &row.boxes).map(|list| list.len() as u64).sum::<u64>();
            let fits = options.limits.check(Limit::Frames, elements);
            fits.and_then(|()| options.limits.check_held("boxes", boxes * BOX_WEIGHT))
                .map_err(|error| error.at(action.text.start as u64))?;
        }
        Ok(tables)
    }
}

impl Open {
    fn set_list(&mut self, head: ListHead, boxes: Range<usize>) {
        let kind = usize::from(!head.is_attack);
        if head.is_default {
            self.defaults[kind] = boxes.clone();
        }
        self.lists[kind] = Some(boxes);
    }
}

fn is_meant_as_header(name: &[u8]) -> bool {
    name.trim_ascii_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"begin"))
}
