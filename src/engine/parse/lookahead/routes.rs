//! Lists of the choices made at conflicts. They share their parts, so joining two takes one step.

use super::GrammarSlot;

/// Empty, one choice, or two routes joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route(u32);

const JOINED: u32 = 1 << 31;

impl Route {
    pub const EMPTY: Route = Route(0);

    /// No production begins at slot 0, so this is never empty.
    pub fn choosing(first: GrammarSlot) -> Self {
        Self(first)
    }

    fn joint(self) -> Option<usize> {
        self.0.checked_sub(JOINED).map(|index| index as usize)
    }
}

#[derive(Default)]
pub struct Routes {
    /// Each after both of its parts.
    joints: Vec<[Route; 2]>,
}

impl Routes {
    pub fn len(&self) -> usize {
        self.joints.len()
    }

    #[inline(always)]
    pub fn join(&mut self, first: Route, second: Route) -> Route {
        if first == Route::EMPTY || second == Route::EMPTY {
            return Route(first.0 | second.0);
        }
        self.joints.push([first, second]);
        Route(JOINED + self.joints.len() as u32 - 1)
    }

    /// `None` if there are more than `most`, as there can be where empty rules double each other.
    pub fn choices(&self, route: Route, most: usize) -> Option<Vec<GrammarSlot>> {
        let (mut choices, mut pending) = (Vec::new(), vec![route]);
        while let Some(route) = pending.pop() {
            match route.joint() {
                Some(index) => pending.extend(self.joints[index]),
                None if choices.len() == most => return None,
                None => choices.extend((route != Route::EMPTY).then_some(route.0)),
            }
        }
        choices.reverse();
        Some(choices)
    }

    /// Frees all but these routes, which are renumbered.
    pub fn keep_only(&mut self, mut kept: Vec<&mut Route>) {
        const DEAD: u32 = u32::MAX;
        let mut numbers = vec![DEAD; self.joints.len()];
        for index in kept.iter().filter_map(|route| route.joint()) {
            numbers[index] = 0;
        }
        for (index, parts) in self.joints.iter().enumerate().rev() {
            if numbers[index] != DEAD {
                for part in parts.iter().filter_map(|part| part.joint()) {
                    numbers[part] = 0;
                }
            }
        }

        let moved = |route: Route, numbers: &[u32]| {
            route
                .joint()
                .map_or(route, |index| Route(JOINED + numbers[index]))
        };
        let mut count = 0;
        for index in 0..numbers.len() {
            if numbers[index] != DEAD {
                self.joints[count] = self.joints[index].map(|part| moved(part, &numbers));
                numbers[index] = count as u32;
                count += 1;
            }
        }
        self.joints.truncate(count);
        for route in &mut kept {
            **route = moved(**route, &numbers);
        }
    }
}
