//! What cannot be seen from outside: that no rule is dropped in silence, and that plans are faithful.

use std::{collections::BTreeSet, path::Path};

use super::{
    Case, Scope, Suite,
    plan::{self, Editor, Stage},
    scope::catalogue,
};
use crate::model::Format;

fn suite(count: u64) -> Suite {
    Suite { count, is_hostile: true, ..Suite::default() }
}

#[test]
fn every_rule_has_a_valid_case_of_its_own_feature() {
    let scope = Scope::default();
    for format in scope.formats() {
        let mut names = BTreeSet::new();
        for rule in plan::rules(format, &scope) {
            let case = Case::of_plan(String::new(), format, rule.plan, &scope);
            let is_right =
                |it: Case| it.features.contains(rule.name) && it.has_no_doubt_beyond(None);
            assert!(case.is_some_and(is_right), "{format}/{}", rule.name);
            assert!(names.insert(rule.name), "{format}/{} twice", rule.name);
        }
    }
}

#[test]
fn random_cases_need_no_second_draw_and_use_only_named_features() {
    let scope = Scope::default();
    for format in scope.formats() {
        let named: BTreeSet<_> = catalogue(format).into_iter().map(|it| it.0).collect();
        for number in 0..60 {
            let plan = plan::random(format, &scope, &mut plan::Dice::new(1, number)).unwrap();
            let case = Case::of_plan(String::new(), format, plan, &scope);
            let case = case.filter(|case| case.has_no_doubt_beyond(None));
            let features = case.unwrap_or_else(|| panic!("{format} {number} is invalid")).features;
            assert!(features.is_subset(&named), "{format}: {:?}", &features - &named);
        }
    }
}

#[test]
fn edits_run_out_and_some_give_a_smaller_file() {
    let (scope, suite) = (Scope::default(), suite(44));
    for case in (0..suite.random_count()).filter_map(|place| suite.random(place)) {
        let mut lens = Vec::new();
        for stage in [Stage::Only(0), Stage::Shape, Stage::Numbers] {
            for offer in (0..).step_by(7) {
                let mut plan = case.plan.as_ref().unwrap().duplicate();
                let mut editor = Editor::taking(stage, offer);
                plan.simplify(&mut editor);
                if !editor.has_edited() {
                    break;
                }
                lens.extend(scope.lay_out(case.format, &*plan).map(|it| it.bytes.len()));
            }
        }
        assert!(
            case.bytes.len() < 400 || lens.iter().any(|&len| len < case.bytes.len()),
            "{case:?}"
        );
    }
}

#[test]
fn a_real_file_keeps_its_digest_as_a_plan() {
    let (scope, corpus) = (Scope::default(), Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus"));
    let names = [
        "sff/robot.sff",
        "sff/robot_lz5.sff",
        "sff/robot_v1.sff",
        "sff/robot_codecs.sff",
        "msf/coin_v1.msf",
        "mpc/tree_words.mpc",
        "pkg/bundle.pkg",
        "mpbin/drops.mpbin",
        "asf/coin.asf",
        "mpc/tree.mpc",
        "mpc/tree.shd",
        "mif/flame.mif",
        "animate/sparkle.animate",
        "character/bolt.air",
    ];
    let real = names.iter().map(|name| Case::of_file(&corpus.join(name), &scope).unwrap().unwrap());
    let is_lifted_whole = |case: &Case| case.digest().is_some() && case.format != Format::H5animate;
    for case in real.chain(suite(0).fixed()).filter(is_lifted_whole) {
        let lifted =
            Case::of_plan(String::new(), case.format, case.liftings().next().unwrap(), &scope);
        let lifted = lifted.filter(|lifted| !lifted.features.contains("real-files"));
        assert_eq!(lifted.as_ref().and_then(Case::digest), case.digest(), "{}", case.name);
    }
}
