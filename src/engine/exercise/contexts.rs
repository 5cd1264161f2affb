//! Commands in which only what came before tells how to reduce. Chance would hardly ever give the
//! grammars that part SLR(1) from LALR(1), and that from LR(1), so they are built around these.

use super::kind::Kind;
use super::rng::SeededRng;
use super::themes::Twins;
use crate::engine::lr::LrMethod;

/// The phrases of the commands, and the rules that they need.
type Commands = (Vec<String>, Vec<(&'static str, Vec<String>)>);

pub fn commands(kind: Kind, twins: &Twins, rng: &mut SeededRng) -> Commands {
    let ([one, other], [verb, second_verb]) = (twins.names, twins.verbs);
    let verb = rng.pick(&[verb, verb, ""]);
    let tails = ["", "", "id", "num", "V", "C", "( C )", "id id", "( num )"];
    let mut ending = |joint: usize| format!("{} {}", twins.joints[joint], rng.pick(&tails));
    let endings = [ending(0), ending(1), ending(1), ending(0)];
    let alike = rng.pick(&["id", "id", "num", "id . id", "@ id", "( id )", "id num"]);
    let mut own = vec![alike.to_owned()];

    match kind.method() {
        // FOLLOW holds both joints, but after the first verb only one can come.
        Some(LrMethod::Lalr) => {
            let further = [format!("the {one}"), format!("{one} . num"), "self".into()];
            own.extend(further.into_iter().nth(rng.below(5)));
            let phrases = vec![
                format!("{verb} {one} {}", endings[0]),
                format!("{verb} {alike} {}", endings[1]),
                format!("{second_verb} {one} {}", endings[2]),
            ];
            (phrases, vec![(one, own)])
        }
        // The states after each verb have one core, and merged they cannot tell the twins apart.
        Some(LrMethod::Lr1) => {
            let phrases = vec![
                format!("{verb} {one} {}", endings[0]),
                format!("{verb} {other} {}", endings[1]),
                format!("{second_verb} {one} {}", endings[2]),
                format!("{second_verb} {other} {}", endings[3]),
            ];
            let mut its = own.clone();
            its.extend(rng.one_in(3).then(|| "self".to_owned()));
            (phrases, vec![(one, own), (other, its)])
        }
        _ => Commands::default(),
    }
}
