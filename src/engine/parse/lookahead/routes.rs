//! Lists of the choices made at conflicts. They share their parts, so joining two takes one step.

use super::GrammarSlot;

/// Empty, one choice, one [`Junction`], or two routes joined. A joint is greater than its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Route(u32);

/// Comparing two routes within one call takes about as long as so many moves of a thread.
const WORK_OF_A_LEVEL: usize = 32;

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
    /// One for each joint, if routes are to be ranked.
    ancestry: Option<Vec<Ancestry>>,
}

/// Seen as a list, a joint is its first part with one piece more. With Myers's skew-binary jumps, any
/// beginning of such a list is found in logarithmic time.
#[derive(Clone, Copy, Default)]
struct Ancestry {
    length: u32,
    jump: Route,
}

impl Routes {
    pub fn for_ranking() -> Self {
        Self {
            joints: Vec::new(),
            ancestry: Some(Vec::new()),
        }
    }

    pub fn len(&self) -> usize {
        self.joints.len()
    }

    #[inline(always)]
    pub fn join(&mut self, first: Route, second: Route) -> Route {
        if first == Route::EMPTY || second == Route::EMPTY {
            return Route(first.0 | second.0);
        }
        if self.ancestry.is_some() {
            self.add_ancestry(first);
        }
        self.joints.push([first, second]);
        Route(JOINED + self.joints.len() as u32 - 1)
    }

    fn ancestry(&self, route: Route) -> Ancestry {
        match route.joint().zip(self.ancestry.as_ref()) {
            Some((index, all)) => all[index],
            None => Ancestry {
                length: (route != Route::EMPTY).into(),
                jump: Route::EMPTY,
            },
        }
    }

    fn add_ancestry(&mut self, before: Route) {
        let near = self.ancestry(before);
        let middle = self.ancestry(near.jump);
        let is_doubled =
            near.length - middle.length == middle.length - self.ancestry(middle.jump).length;
        let jump = if is_doubled { middle.jump } else { before };
        self.ancestry.get_or_insert_default().push(Ancestry {
            length: near.length + 1,
            jump,
        });
    }

    /// The list without its last piece, and that piece.
    fn split(&self, route: Route) -> [Route; 2] {
        route
            .joint()
            .map_or([Route::EMPTY, route], |index| self.joints[index])
    }

    fn shortened(&self, mut route: Route, length: u32) -> Route {
        while self.ancestry(route).length > length {
            let jump = self.ancestry(route).jump;
            route = if self.ancestry(jump).length >= length {
                jump
            } else {
                self.split(route)[0]
            };
        }
        route
    }

    /// Whether the first of two routes from one start takes the earlier production where they part.
    pub fn precedes(&self, mut routes: [Route; 2], work: &mut usize) -> bool {
        loop {
            *work += WORK_OF_A_LEVEL;
            let [own, other] = routes.map(|it| self.ancestry(it).length);
            let [mut own, mut other] = routes.map(|it| self.shortened(it, own.min(other)));
            if own == other || own.joint().is_none() {
                return own < other;
            }
            while self.split(own)[0] != self.split(other)[0] {
                let jumps = [self.ancestry(own).jump, self.ancestry(other).jump];
                [own, other] = if jumps[0] == jumps[1] {
                    [self.split(own)[0], self.split(other)[0]]
                } else {
                    jumps
                };
            }
            // Each piece is a choice, or the route of a call that both made.
            routes = [self.split(own)[1], self.split(other)[1]];
        }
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
                if let Some(all) = &mut self.ancestry {
                    all[count] = Ancestry {
                        jump: moved(all[index].jump, &numbers),
                        ..all[index]
                    };
                }
                numbers[index] = count as u32;
                count += 1;
            }
        }
        self.joints.truncate(count);
        if let Some(all) = &mut self.ancestry {
            all.truncate(count);
        }
        for route in &mut kept {
            **route = moved(**route, &numbers);
        }
    }
}
