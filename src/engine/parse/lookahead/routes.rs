//! Lists of the choices made at conflicts. They share their parts, so joining two takes one step.

use super::GrammarSlot;

/// Empty, one choice, one [`Junction`], or two routes joined. A joint is greater than its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route(u32);

const JOINED: u32 = 1 << 31;
const JUNCTION: u32 = 1 << 30;

/// Numbers a point of a route at which other threads may turn out to meet it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Junction(u32);

impl Junction {
    /// No route has this one.
    pub const NONE: Self = Self(0);

    /// `None` once the numbers have run out.
    pub fn next(self) -> Option<Self> {
        (self.0 + 1 < JUNCTION).then_some(Self(self.0 + 1))
    }
}

pub enum Waypoint {
    Choice(GrammarSlot),
    Junction(Junction),
}

impl Route {
    pub const EMPTY: Route = Route(0);

    /// No production begins at slot 0, so this is never empty.
    pub fn choosing(first: GrammarSlot) -> Self {
        Self(first)
    }

    pub fn passing(junction: Junction) -> Self {
        Self(JUNCTION + junction.0)
    }

    /// `None` for the empty route and for a joint.
    fn waypoint(self) -> Option<Waypoint> {
        match self.0 {
            0 | JOINED.. => None,
            JUNCTION.. => Some(Waypoint::Junction(Junction(self.0 - JUNCTION))),
            slot => Some(Waypoint::Choice(slot)),
        }
    }

    fn choice(self) -> Option<GrammarSlot> {
        (1..JUNCTION).contains(&self.0).then_some(self.0)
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

    /// Of routes that are laid end to end, the first one last.
    pub fn waypoints(&self, mut pending: Vec<Route>) -> impl Iterator<Item = Waypoint> + '_ {
        std::iter::from_fn(move || {
            loop {
                let route = pending.pop()?;
                match route.joint() {
                    Some(index) => pending.extend(self.joints[index].into_iter().rev()),
                    None if route == Route::EMPTY => {}
                    None => return route.waypoint(),
                }
            }
        })
    }

    /// `None` if there are more than `most`, as there can be where empty rules double each other.
    pub fn choices(&self, pending: Vec<Route>, most: usize) -> Option<Vec<GrammarSlot>> {
        let choices = self.waypoints(pending).filter_map(|it| match it {
            Waypoint::Choice(slot) => Some(slot),
            Waypoint::Junction(_) => None,
        });
        Some(Vec::from_iter(choices.take(most + 1))).filter(|it| it.len() <= most)
    }

    /// Drops what two lists of routes, each with its first route last, begin with alike. Gives the
    /// choice that each then begins with, and the work done. Opening the newer joint first lays bare
    /// a shared beginning without walking it.
    pub fn part(&self, [own, other]: &mut [Vec<Route>; 2]) -> ([Option<GrammarSlot>; 2], usize) {
        let mut work = 0;
        loop {
            work += 1;
            let tops = [own.last().copied(), other.last().copied()];
            let choices = tops.map(|it| it?.choice());
            let is_open = [0, 1].map(|side| tops[side].is_some() && choices[side].is_none());
            let side = match is_open {
                _ if tops[0] == tops[1] && tops[0].is_some() => {
                    own.pop();
                    other.pop();
                    continue;
                }
                [false, false] => return (choices, work),
                [true, true] if tops[0] > tops[1] => &mut *own,
                [true, false] => &mut *own,
                [_, true] => &mut *other,
            };
            if let Some(index) = side.pop().and_then(Route::joint) {
                side.extend(self.joints[index].into_iter().rev());
            }
        }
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
