//! Version 1's palette slots, which only the order of the sprites and their flags can express.
//!
//! A sprite that brings a palette opens a slot, a shared one joins the last that was opened, and
//! a link is in its target's. A match recolours the slots of sprites 0,0 and 9000,0.

use std::collections::{HashMap, HashSet};

use super::{
    node::{Node, Stored},
    palettes::Palettes,
};
use crate::format::sff::player::{PLAYER_PALETTE, SMALL_PORTRAIT, STANDING};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Brings this palette or, in a file that has none, a black one.
    Own(Option<u16>),
    Shared,
    /// A link to this position in the file.
    Link(u16),
}

pub(super) struct Place {
    pub(super) node: usize,
    pub(super) role: Role,
    /// The position of the sprite that opened the slot. True colour has none.
    slot: Option<usize>,
}

pub(super) struct Plan {
    pub(super) places: Vec<Place>,
    /// The slot that stores a portrait's colours, and is to be shown in those of 9000,0.
    pub(super) borrowing: Option<usize>,
}

/// The slot that a shared sprite would join.
#[derive(Clone, Copy)]
struct Open {
    slot: usize,
    palette: Option<u16>,
    /// No other sprite may join.
    is_closed: bool,
    /// Only its first sprite is in it, which is the player's but neither 0,0 nor 9000,0.
    is_lone_portrait: bool,
}

struct Planner<'a> {
    nodes: &'a [Node],
    palettes: &'a Palettes,
    /// Sprites 0,0 and 9000,0, if the player's sprites are to be kept in their slots.
    anchors: [Option<usize>; 2],
    /// An anchor that is a link is in its target's slot, which may not be the one that needs it.
    links_anchors: bool,
}

/// Sprites share a slot only if they name one palette. With `keeps_player`, those on palette 1,1
/// and no others go in the slots that a match recolours, moved together if they have to be.
pub(super) fn plan(nodes: &[Node], palettes: &Palettes, keeps_player: bool) -> Plan {
    let mut planner = Planner { nodes, palettes, anchors: [None; 2], links_anchors: true };
    let anchors = [STANDING, SMALL_PORTRAIT].map(|key| nodes.iter().position(|it| it.key == key));
    let has_player = anchors.iter().flatten().any(|&anchor| planner.is_player(anchor));
    if !(keeps_player && anchors[0].is_some() && has_player) {
        return planner.place(0..nodes.len());
    }
    planner.anchors = anchors;
    for links_anchors in [true, false] {
        planner.links_anchors = links_anchors;
        let plan = planner.place(0..nodes.len());
        if planner.is_sound(&plan) {
            return plan;
        }
    }
    planner.place(planner.gathered())
}

impl Planner<'_> {
    fn is_player(&self, node: usize) -> bool {
        let entry = self.nodes[node].palette.map(|index| self.palettes.entry(index));
        entry.is_some_and(|entry| entry.key == PLAYER_PALETTE)
    }

    fn anchor_palettes(&self) -> [Option<u16>; 2] {
        self.anchors.map(|anchor| self.nodes[anchor.filter(|&it| self.is_player(it))?].palette)
    }

    fn place(&self, order: impl IntoIterator<Item = usize>) -> Plan {
        let mut plan = Plan { places: Vec::with_capacity(self.nodes.len()), borrowing: None };
        let first_used = self.nodes.iter().find_map(|node| node.palette);
        let [standing, small] = self.anchor_palettes();
        let colors = |palette: Option<u16>| palette.map(|index| &self.palettes.entry(index).stored);
        let mut may_borrow = standing.is_some() && colors(standing) == colors(small);
        let (mut stored, mut open) = (Stored::new(), None::<Open>);
        for (position, index) in order.into_iter().enumerate() {
            let node = &self.nodes[index];
            let is_anchor = self.anchors.contains(&Some(index));
            // A match recolours it whatever we do, so it takes no other sprite along.
            let is_alone = is_anchor && !self.is_player(index);
            let link = (!is_alone).then(|| stored.link(node, node.palette, position)).flatten();
            let link = link.filter(|_| self.links_anchors || !is_anchor);
            // An empty sprite has no colours, but at the head of the file it must bring a palette.
            let palette = node.palette.or(open.and_then(|open| open.palette)).or(first_used);
            let (role, slot) = match (link, open.filter(|open| !open.is_closed && !is_alone)) {
                (Some(link), _) => (Role::Link(link), plan.places[usize::from(link)].slot),
                _ if node.data.depth != 8 => (Role::Shared, None),
                (_, Some(Open { slot, palette: last, is_lone_portrait, .. }))
                    if last == palette || is_lone_portrait && may_borrow && palette == standing =>
                {
                    plan.borrowing = plan.borrowing.or((last != palette).then_some(slot));
                    open = Some(Open { slot, palette, is_closed: false, is_lone_portrait: false });
                    (Role::Shared, Some(slot))
                }
                _ => {
                    let (slot, is_lone_portrait) = (position, self.is_player(index) && !is_anchor);
                    open = Some(Open { slot, palette, is_closed: is_alone, is_lone_portrait });
                    (Role::Own(palette), Some(slot))
                }
            };
            may_borrow &= self.anchors[0] != Some(index);
            plan.places.push(Place { node: index, role, slot });
        }
        plan
    }

    /// Whether the player's sprites are all in an anchor's slot, and a reader finds any borrowed colours.
    fn is_sound(&self, plan: &Plan) -> bool {
        let anchors = self.anchors.map(|node| plan.places.iter().find(|it| Some(it.node) == node));
        let slots = anchors.map(|place| place?.slot);
        let is_stored = |place: &&Place| !matches!(place.role, Role::Link(_));
        let can_borrow = anchors.iter().flatten().all(is_stored)
            && slots[0] == plan.borrowing
            && slots[0] != slots[1];
        (plan.borrowing.is_none() || can_borrow)
            && plan.places.iter().all(|it| !self.is_player(it.node) || slots.contains(&it.slot))
    }

    /// An order with the player's sprites together, from the place of the first. Sprites of one
    /// name stay in their order, as only the first is ever drawn.
    fn gathered(&self) -> Vec<usize> {
        const BEFORE: u8 = 0;
        const AFTER: u8 = 5;
        let [standing, small] = self.anchor_palettes();
        let players = || (0..self.nodes.len()).filter(|&index| self.is_player(index));
        let first = players().next().unwrap_or(0);
        let names: HashSet<_> = players().map(|index| self.nodes[index].key).collect();
        let has_portrait = players().any(|it| ![standing, small].contains(&self.nodes[it].palette));
        let mut least = HashMap::new();
        let mut ranked = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let least = least.entry(node.key).or_insert(BEFORE);
            *least = (*least).max(match self.is_player(index) {
                false if index < first || names.contains(&node.key) && *least == BEFORE => BEFORE,
                false => AFTER,
                true if has_portrait && self.anchors[1] == Some(index) => 1,
                true if node.palette == standing => 4,
                true if node.palette == small => 2,
                true => 3,
            });
            ranked.push((*least, index));
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, index)| index).collect()
    }
}
