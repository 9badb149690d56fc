//! A robot, facing right.

use super::*;
use crate::picture::Picture;

/// The point between the feet, in every pose.
pub const FEET: [i32; 2] = [17, 45];

pub fn standing(blinking: bool) -> Picture {
    pose(0.0, 0.0, i32::from(blinking), blinking)
}

/// One of eight frames.
pub fn walking(frame: usize) -> Picture {
    let turns = frame as f32 / 8.0;
    pose(wave(turns), wave(turns + 0.25), i32::from(frame % 4 == 2), false)
}

pub fn portrait() -> Picture {
    standing(false).cropped([5, 0], [25, 25])
}

/// `stride` puts the near foot forward, `lift` raises it, and `dip` lowers the body.
fn pose(stride: f32, lift: f32, dip: i32, blinking: bool) -> Picture {
    let mut robot = Picture::clear(36, 46);
    let pixels = |amount: f32| amount.round() as i32;
    let (reach, rise) = (pixels(stride * 5.0), pixels(lift * 3.0));
    arm(&mut robot, [22, 23 + dip], reach, [STEEL_DARK, SHELL_DARK]);
    leg(&mut robot, [18, 32 + dip], -reach, (-rise).max(0), [STEEL_DARK, SHELL_DARK]);
    leg(&mut robot, [13, 32 + dip], reach, rise.max(0), [STEEL, SHELL]);
    body(&mut robot, 21 + dip);
    head(&mut robot, 7 + dip, blinking);
    arm(&mut robot, [10, 23 + dip], -reach, [STEEL, SHELL_LIGHT]);
    robot
}

fn leg(robot: &mut Picture, hip: [i32; 2], reach: i32, rise: i32, [metal, boot]: [u8; 2]) {
    let ankle = [hip[0] + reach, 40 - rise];
    let knee = [hip[0] + reach / 2 + rise, (hip[1] + ankle[1]) / 2];
    robot.outlined(INK, |part| {
        part.line(hip, knee, 3, metal);
        part.line(knee, ankle, 3, metal);
        part.rect([ankle[0] - 1, ankle[1] + 1, 5, 1], boot);
        part.rect([ankle[0] - 1, ankle[1] + 2, 7, 2], boot);
    });
}

fn arm(robot: &mut Picture, shoulder: [i32; 2], reach: i32, [metal, glove]: [u8; 2]) {
    let wrist = [shoulder[0] + reach, shoulder[1] + 7 - reach.abs() / 3];
    robot.outlined(INK, |part| {
        part.line(shoulder, wrist, 2, metal);
        part.rounded([shoulder[0] - 1, shoulder[1] - 1, 4, 4], glove);
        part.rounded([wrist[0] - 1, wrist[1], 4, 4], glove);
    });
}

pub(super) fn body(robot: &mut Picture, top: i32) {
    robot.outlined(INK, |part| {
        part.rounded([11, top, 13, 12], SHELL_DARK);
        part.rounded([11, top, 13, 10], SHELL);
        part.rounded([16, top + 2, 7, 6], SCREEN);
        part.rect([17, top + 4, 1, 2], RED);
        part.rect([19, top + 3, 1, 3], YELLOW);
        part.rect([21, top + 5, 1, 1], CYAN);
    });
}

pub(super) fn head(robot: &mut Picture, top: i32, blinking: bool) {
    robot.outlined(INK, |part| {
        part.rect([16, top - 3, 1, 3], STEEL);
        part.rect([15, top - 6, 3, 3], if blinking { YELLOW } else { RED });
        part.rect([15, top - 6, 1, 1], CREAM);
        part.rounded([8, top, 19, 13], SHELL_DARK);
        part.rounded([8, top, 19, 12], SHELL);
        part.rect([10, top + 1, 14, 1], SHELL_LIGHT);
        part.rounded([7, top + 4, 4, 5], STEEL);
        part.rect([8, top + 6, 2, 1], STEEL_DARK);
        part.rounded([13, top + 3, 13, 8], SCREEN);
        for x in [16, 22] {
            part.rect(if blinking { [x, top + 6, 2, 1] } else { [x, top + 4, 2, 3] }, CYAN);
        }
        part.rect([18, top + 8, 4, 1], CYAN);
        part.rect([19, top + 9, 2, 1], CYAN);
    });
}
