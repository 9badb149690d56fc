//! Bolt, a whole MUGEN character: as a folder, and as the ZIP that someone would upload.

use spritenom::{
    SpriteKey,
    sff::{
        Version,
        write::{Sprite, Writer},
    },
};

use crate::{
    Corpus, Digest, Result,
    art::{self, AXIS, Fighter},
    picture::Picture,
    zip,
};

/// With the habits of real ones: another letter case, a backslash, and a default that is not 1.
const DEF: &str = r#"; Bolt, drawn for spritenom's tests
[Info]
name = "Bolt"
displayname = "Bolt the Boxer"
author = "spritenom"
pal.defaults = 2,1

[Files]
sprite = Bolt.sff
anim = bolt.air
pal1 = colours\blue.act
pal2 = colours\gold.act
pal3 = colours\red.act
"#;

const BODY: &[[i32; 4]] = &[[-9, -39, 11, -24], [-11, -24, 13, 0]];
const GLOVE: &[[i32; 4]] = &[[14, -25, 31, -17]];

/// An element, with the lines before it.
#[derive(Clone, Copy)]
struct Element {
    before: &'static str,
    /// Group, number, x, y and ticks.
    numbers: [i32; 5],
    flip: &'static str,
    blend: &'static str,
    scale: f32,
    angle: f32,
    attack: &'static [[i32; 4]],
}

fn shown(group: i32, number: i32, ticks: i32) -> Element {
    let numbers = [group, number, 0, 0, ticks];
    Element { before: "", numbers, flip: "", blend: "", scale: 1.0, angle: 0.0, attack: &[] }
}

/// An AIR file and its digest, written side by side.
#[derive(Default)]
struct Actions {
    air: String,
    digest: String,
}

fn list(head: &str, boxes: &[[i32; 4]]) -> String {
    let lines = boxes.iter().enumerate().map(|(index, [left, top, right, bottom])| {
        format!("  {}[{index}] = {left}, {top}, {right}, {bottom}\n", &head[..5])
    });
    match boxes.len() {
        0 => String::new(),
        len => format!("{head}: {len}\n{}", lines.collect::<String>()),
    }
}

impl Actions {
    fn add(&mut self, number: i32, title: &str, body: &[[i32; 4]], elements: &[Element]) {
        self.air += &format!("; {title}\n[Begin Action {number}]\n{}", list("Clsn2Default", body));
        let (mut fields, mut boxes) = (Vec::new(), Vec::new());
        for &Element { before, numbers, flip, blend, scale, angle, attack } in elements {
            let numbers = numbers.map(|number| number.to_string()).join(",");
            let line = match (scale, angle) {
                (1.0, 0.0) => format!("{numbers},{flip},{blend}").trim_end_matches(',').to_owned(),
                _ => format!("{numbers},{flip},{blend},{scale},{scale},{angle}"),
            };
            self.air += &format!("{before}{}{}\n", list("Clsn1", attack), line.replace(',', ", "));
            fields.push(format!("[{numbers},{flip:?},{blend:?},{scale},{scale},{angle}]"));
            boxes.push(format!("[{attack:?},{body:?}]").replace(' ', ""));
        }
        self.air += "\n";
        let start = elements.iter().position(|element| element.before.contains("Loopstart"));
        let (start, fields, boxes) = (start.unwrap_or(0), fields.join(","), boxes.join(","));
        self.digest += &format!("action\t{number}\t{start}\t[{fields}]\t[{boxes}]\n");
    }
}

fn actions() -> Actions {
    let mut actions = Actions::default();
    // The second bounce has the blink, sprite 0,6, in it.
    let stance = [0, 1, 2, 3, 4, 5, 0, 1, 2, 6, 4, 5].map(|number| shown(0, number, 6));
    actions.add(0, "Stance", BODY, &stance);
    actions.add(5, "Turning", BODY, &[Element { flip: "H", ..shown(0, 2, 4) }, shown(0, 2, 4)]);
    let cheer = Element { before: "Loopstart\n", ..shown(180, 0, 10) };
    actions.add(180, "Winning", &[], &[shown(0, 3, 20), cheer, shown(180, 1, 10)]);
    let blow = Element { attack: GLOVE, ..shown(200, 1, 9) };
    actions.add(200, "Punch", BODY, &[shown(200, 0, 6), blow, shown(200, 2, 6), shown(0, 0, 15)]);
    let lying = Element {
        before: "Interpolate Offset\nInterpolate Angle\n",
        numbers: [0, 6, -12, -10, -1],
        angle: 90.0,
        ..shown(0, 6, -1)
    };
    actions.add(5110, "Falling, and staying down", &[], &[shown(0, 6, 12), lying]);
    let spark = Element { blend: "A", scale: 0.5, ..shown(7000, 0, 12) };
    let before = "Interpolate Blend\nInterpolate Scale\n";
    let faded = Element { before, blend: "AS0D256", scale: 2.0, ..shown(7000, 0, 0) };
    let rest = [shown(-1, 0, 6), shown(7000, 1, 6)];
    actions.add(
        7000,
        "A spark, a blank, and a sprite that is missing",
        &[],
        &[spark, faded, rest[0], rest[1]],
    );
    actions
}

fn pictures() -> Vec<((u16, u16), Picture, [i32; 2])> {
    let blink = Fighter { blinking: true, ..Fighter::guarding(3) };
    let guarding = (0..6).map(Fighter::guarding).chain([blink]).collect();
    let cheer = |(frame, height)| Fighter { far_glove: [39, height], ..Fighter::guarding(frame) };
    let groups: [(u16, Vec<_>); 3] = [
        (0, guarding),
        (180, [(0, 6), (3, 9)].map(cheer).into()),
        (200, (0..3).map(Fighter::punching).collect()),
    ];
    let still = Fighter::guarding(0).draw();
    let mut pictures = vec![((9000, 0), still.cropped([14, 2], [25, 25]), [0, 0])];
    for (group, poses) in groups {
        pictures
            .extend((0..).zip(poses).map(|(number, pose)| ((group, number), pose.draw(), AXIS)));
    }
    let mut large = Picture::clear(96, 96);
    large.paint(|x, y| Some(still.get(4 + x / 2, y / 2)));
    pictures.extend([((7000, 0), art::star().solid(), [16, 16]), ((9000, 1), large, [0, 0])]);
    pictures
}

fn sprites() -> Result<(Vec<u8>, Digest)> {
    let (mut writer, mut digest, palette) =
        (Writer::new(Version::V101), Digest::default(), art::palette());
    writer.push_palette(SpriteKey::new(1, 1), &palette)?;
    for ((group, number), picture, anchor) in pictures() {
        let (key, (part, corner)) = (SpriteKey::new(group, number), picture.trimmed());
        let (part, corner) = if group == 9000 { (picture, [0, 0]) } else { (part, corner) };
        let [x, y] = [0, 1].map(|axis| i64::from(anchor[axis] - corner[axis]));
        writer.push(Sprite::indexed(key, part.width, part.height, &part.indices, 0).axis(x, y))?;
        digest.image(Some(key), part.size(), [-x, -y], 0, &part.rgba(&palette));
    }
    Ok((writer.finish()?, digest))
}

pub fn build(corpus: &mut Corpus) -> Result {
    let ((sff, digest), actions) = (sprites()?, actions());
    let files = [
        ("bolt.def", DEF.replace('\n', "\r\n").into_bytes()),
        ("bolt.air", actions.air.into_bytes()),
        ("bolt.sff", sff.clone()),
        ("colours/blue.act", art::palette().to_act()),
        ("colours/gold.act", art::gold_palette().to_act()),
        ("colours/red.act", art::red_palette().to_act()),
    ];
    let entries = files.iter().map(|(name, bytes)| match name.ends_with(".def") {
        true => zip::stored(format!("bolt/{name}"), bytes),
        false => zip::deflated(format!("bolt/{name}"), bytes),
    });
    corpus.add_plain("character/bolt.zip", zip::archive(&entries.collect::<Vec<_>>()));
    for (name, bytes) in files {
        corpus.add_plain(&format!("character/{name}"), bytes);
    }
    corpus.add_plain("character/bolt.air.digest", actions.digest.into());
    corpus.add("character/bolt.sff", sff, digest);
    Ok(())
}
