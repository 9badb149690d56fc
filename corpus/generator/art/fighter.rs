//! Bolt: the robot with a headband and boxing gloves, facing right.

use super::{
    robot::{body, head},
    *,
};
use crate::picture::Picture;

/// The point between the feet, in every pose.
pub const AXIS: [i32; 2] = [27, 47];

/// Where the limbs are. Gloves are measured from the top-left corner, before the dip.
#[derive(Clone, Copy)]
pub struct Fighter {
    /// How far the knees lower the body.
    pub dip: i32,
    /// How far the body leans forwards.
    pub lean: i32,
    pub near_glove: [i32; 2],
    pub far_glove: [i32; 2],
    /// Where the headband's tails are in their wave, in turns.
    pub flutter: f32,
    pub blinking: bool,
}

impl Fighter {
    /// One of six frames of bouncing on the spot.
    pub fn guarding(frame: usize) -> Self {
        let sway = [0, 0, 1, 1, 1, 0][frame];
        Self {
            dip: [0, 1, 2, 3, 2, 1][frame],
            lean: 0,
            near_glove: [27 + sway, 27],
            far_glove: [39 + sway, 21 - sway],
            flutter: frame as f32 / 6.0,
            blinking: false,
        }
    }

    /// One of three frames: drawing back, the blow, and the way home.
    pub fn punching(frame: usize) -> Self {
        let (lean, near_glove) = [(-2, [17, 26]), (3, [50, 21]), (1, [38, 24])][frame];
        Self { lean, near_glove, far_glove: [35 + lean, 25], ..Self::guarding(frame + 1) }
    }

    pub fn draw(self) -> Picture {
        let Self { dip, lean, .. } = self;
        let mut upper = Picture::clear(36, 46);
        body(&mut upper, 21);
        head(&mut upper, 7, self.blinking);
        upper.rect([8, 8, 19, 2], RED);
        upper.rect([11, 8, 13, 1], ORANGE);

        let mut fighter = Picture::clear(62, 48);
        let lowered = |[x, y]: [i32; 2]| [x, y + dip];
        for (droop, delay) in [(0, 0.0), (1, 0.3)] {
            tail(&mut fighter, [17 + lean, 10 + dip], droop, self.flutter + delay);
        }
        arm(&mut fighter, [32 + lean, 26 + dip], lowered(self.far_glove), STEEL_DARK);
        leg(&mut fighter, [29 + lean / 2, 34 + dip], 34, dip, [STEEL_DARK, SHELL_DARK]);
        leg(&mut fighter, [23 + lean / 2, 34 + dip], 17, dip, [STEEL, SHELL]);
        fighter.paint(|x, y| Some(upper.get(x - 10 - lean, y - 2 - dip)));
        arm(&mut fighter, [20 + lean, 26 + dip], lowered(self.near_glove), STEEL);
        fighter
    }
}

fn tail(fighter: &mut Picture, knot: [i32; 2], droop: i32, flutter: f32) {
    fighter.outlined(INK, |part| {
        for along in 0..9 {
            let swing = wave(flutter - along as f32 / 9.0) * along as f32 / 5.0;
            let y = knot[1] + droop * along * 2 / 3 + swing.round() as i32;
            part.rect([knot[0] - along, y, 1, 2], RED);
        }
    });
}

fn leg(fighter: &mut Picture, hip: [i32; 2], heel: i32, bend: i32, [metal, boot]: [u8; 2]) {
    let knee = [(hip[0] + heel) / 2 + 1 + bend / 2, (hip[1] + 42) / 2];
    fighter.outlined(INK, |part| {
        part.line(hip, knee, 3, metal);
        part.line(knee, [heel, 42], 3, metal);
        part.rect([heel - 1, 43, 5, 1], boot);
        part.rect([heel - 1, 44, 7, 2], boot);
    });
}

fn arm(fighter: &mut Picture, shoulder: [i32; 2], glove: [i32; 2], metal: u8) {
    let slack = (5 - (glove[0] - shoulder[0]).abs() / 4).max(0);
    let elbow = [(shoulder[0] + glove[0]) / 2 - 1, shoulder[1] + slack];
    fighter.outlined(INK, |part| {
        part.line(shoulder, elbow, 2, metal);
        part.line(elbow, [glove[0], glove[1] + 3], 2, metal);
        part.rounded([shoulder[0] - 1, shoulder[1] - 1, 4, 4], SHELL_LIGHT);
    });
    fighter.outlined(INK, |part| {
        part.rounded([glove[0], glove[1], 7, 6], RED);
        part.rect([glove[0], glove[1] + 1, 1, 4], WHITE);
        part.rect([glove[0] + 3, glove[1] + 1, 2, 1], ORANGE);
    });
}

/// The palette that Bolt starts in.
pub fn gold_palette() -> Palette {
    recolored(&[(SHELL_DARK, 0xB9741A), (SHELL, 0xF2B632), (SHELL_LIGHT, 0xFFE9A0)])
}
