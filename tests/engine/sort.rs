//! The shared sort, held to the standard library's.

use foresee::engine::sort::StableSort;

#[test]
fn it_orders_as_the_standard_sort_and_keeps_equals_in_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in (0..300).map(|it| it % 60) {
        let items = Vec::from_iter((0..length).map(|index| (rng.u8(..8), index)));
        let [mut expected, mut plain, mut cached] = [items.clone(), items.clone(), items];
        expected.sort_by_key(|it| it.0);
        plain.stable_sort_by_key(|it| it.0);
        cached.stable_sort_by_cached_key(|it| it.0);
        assert_eq!([&plain, &cached], [&expected; 2]);
    }
}
