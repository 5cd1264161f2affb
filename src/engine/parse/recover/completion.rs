//! One shortest way to end a sentence, the same whichever rules the recognizer goes by.

use crate::engine::analysis::shortest::MISTAKE;
use crate::engine::grammar::{Lexicon, TermId};
use crate::engine::parse::Recognizer;

/// Each token that is tried costs a pass over the stack, so a longer ending is left as it comes.
const LONGEST_COMPARED: usize = 200;

/// Of the shortest endings, the one whose first `settled` terminals come first in the grammar.
pub fn first_shortest(
    recognizer: &mut impl Recognizer,
    lexicon: &Lexicon,
    settled: usize,
) -> Option<Vec<TermId>> {
    let weight = |&it: &TermId| lexicon[it].mistake().map_or(1, |_| MISTAKE);
    let length = |ending: &[TermId]| ending.iter().map(weight).sum::<u32>();
    let (read, mut ending) = (recognizer.tokens_read(), recognizer.completion()?);
    for at in 0..settled {
        let Some(&known) = ending.get(at).filter(|_| ending.len() <= LONGEST_COMPARED) else {
            break;
        };
        let expected = recognizer.expected();
        for earlier in expected
            .iter()
            .filter(|&it| it != TermId::END && it < known)
        {
            let rest = recognizer.push(earlier).then(|| recognizer.completion());
            recognizer.truncate(read + at);
            if let Some(rest) = rest.flatten()
                && weight(&earlier) + length(&rest) == length(&ending[at..])
            {
                ending = [&ending[..at], &[earlier], &rest].concat();
                break;
            }
        }
        if !recognizer.push(ending[at]) {
            break;
        }
    }
    recognizer.truncate(read);
    Some(ending)
}
