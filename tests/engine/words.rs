//! Lists and counts in messages.

use foresee::engine::words::listed;

#[test]
fn a_list_never_counts_a_single_name() {
    let list = |length: usize| listed((0..length).map(|it| it.to_string()), 2, "or");
    assert_eq!(
        [1, 2, 3, 4].map(list),
        ["0", "0 or 1", "0, 1 or 2", "0, 1 or 2 more"]
    );
}
