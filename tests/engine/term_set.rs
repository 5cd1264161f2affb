//! Sets of terminals against plain sets.

use std::collections::BTreeSet;

use foresee::engine::grammar::{TermId, TermSet};

#[test]
fn it_behaves_as_a_plain_set() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let range = [40, 700, 9000][rng.usize(..3)];
        let [(mut a, plain_a), (b, plain_b)] = [(); 2].map(|()| {
            let members = (0..rng.usize(..40)).map(|_| TermId::new(rng.usize(1..range)));
            let (mut set, plain) = (TermSet::default(), BTreeSet::from_iter(members));
            set.extend(plain.iter().copied());
            (set, plain)
        });
        assert_eq!(a.overlaps(&b), !plain_a.is_disjoint(&plain_b));

        let mut union = a.clone();
        union.add_all(&b);
        assert!(union.iter().eq(&plain_a | &plain_b));
        assert!(plain_b.iter().all(|&id| union.contains(id)));
        union.keep_only(&b);
        assert_eq!(union, b);

        a.keep_only(&b);
        assert!(a.iter().eq(&plain_a & &plain_b));
        assert_eq!(
            (a.is_empty(), a.len()),
            (plain_a.is_disjoint(&plain_b), a.iter().count())
        );
    }
}
