//! Where the boxes and rails of a diagram lie.
//!
//! A track is entered on the left and left on the right. Branches lie below its main line, and the
//! way back of a loop above. A sequence that is too wide goes on in a new row, so a track may be
//! left lower than it was entered.

use unicode_width::UnicodeWidthStr;

use crate::engine::analysis::railroad::{Label, Station, Track};

/// From the left and from the top.
pub type Point = (usize, usize);

/// Lengths, in the units of the picture.
pub struct Metrics {
    pub character: usize,
    /// What a box takes besides its caption.
    pub padding: usize,
    pub half_height: usize,
    /// The rail between two parts, and between a vertical rail and a part.
    pub gap: usize,
    /// Between two branches.
    pub leading: usize,
    /// Of a bend.
    pub radius: usize,
}

pub struct PlacedStation {
    pub station: Station,
    pub caption: String,
    /// The middle of its left side.
    pub at: Point,
    pub width: usize,
    /// It is on the way back of a loop.
    pub is_reversed: bool,
}

#[derive(Default)]
pub struct Layout {
    /// In the order of reading.
    pub stations: Vec<PlacedStation>,
    /// Each is the corners of a line that runs level or upright.
    pub rails: Vec<Vec<Point>>,
    /// On the rails that run from right to left.
    pub arrows: Vec<Point>,
    pub start: Point,
    pub end: Point,
    /// The farthest that anything lies to the right and down.
    pub extent: Point,
}

/// A track that has been measured.
struct Block<'t> {
    width: usize,
    /// These three count from the line on which it is entered.
    above: usize,
    below: usize,
    exit: usize,
    shape: Shape<'t>,
}

enum Shape<'t> {
    Station(&'t Station, String),
    Row(Vec<Block<'t>>),
    /// Each row or branch with how far down it is entered.
    Rows(Vec<(usize, Block<'t>)>),
    Choice(Vec<(usize, Block<'t>)>),
    /// The body and the way back, and how far up that is.
    Loop(Box<[Block<'t>; 2]>, usize),
}

impl Layout {
    /// It is wider than `room` only where nothing is left to wrap.
    pub fn new(
        track: &Track,
        room: usize,
        metrics: &Metrics,
        caption: &dyn Fn(&Label) -> String,
    ) -> Self {
        let lead = metrics.gap;
        let block = Ruler { metrics, caption }.block(track, room.saturating_sub(2 * lead));
        let width = block.width + 2 * lead;
        let (start, end) = ((0, block.above), (width, block.above + block.exit));
        let mut pen = Pen {
            metrics,
            is_reversed: false,
            layout: Layout {
                start,
                end,
                extent: (width, block.above + block.below),
                ..Layout::default()
            },
        };
        pen.between(block, start, lead, width);
        pen.layout
    }
}

struct Ruler<'a> {
    metrics: &'a Metrics,
    caption: &'a dyn Fn(&Label) -> String,
}

impl Metrics {
    /// From the edge of a choice to its branches.
    fn fork(&self) -> usize {
        self.radius + self.gap
    }

    /// From one line to the next, with so much drawn between them.
    fn pitch(&self, taken: usize) -> usize {
        (taken + self.leading).max(2 * self.radius)
    }
}

impl Ruler<'_> {
    fn block<'t>(&self, track: &'t Track, room: usize) -> Block<'t> {
        let metrics = self.metrics;
        match track {
            Track::Station(station) => {
                let caption = (self.caption)(&station.label);
                Block {
                    width: caption.width() * metrics.character + metrics.padding,
                    above: metrics.half_height,
                    below: metrics.half_height,
                    exit: 0,
                    shape: Shape::Station(station, caption),
                }
            }
            Track::Sequence(parts) => self.sequence(parts, room),
            Track::Choice(branches) => {
                let room = room.saturating_sub(2 * metrics.fork());
                self.choice(branches.iter().map(|it| self.block(it, room)))
            }
            Track::Loop { body, back } => {
                let room = room.saturating_sub(2 * metrics.gap);
                let (body, back) = (self.block(body, room), self.block(back, room));
                let rise = metrics.pitch(body.above + back.below);
                Block {
                    width: body.width.max(back.width) + 2 * metrics.gap,
                    above: rise + back.above,
                    below: body.below,
                    exit: body.exit,
                    shape: Shape::Loop(Box::new([body, back]), rise),
                }
            }
        }
    }

    /// With nothing wrapped.
    fn width(&self, track: &Track) -> usize {
        let metrics = self.metrics;
        match track {
            Track::Station(_) => self.block(track, 0).width,
            Track::Sequence(parts) => self.row_width(parts),
            Track::Choice(branches) => {
                branches.iter().map(|it| self.width(it)).max().unwrap_or(0) + 2 * metrics.fork()
            }
            Track::Loop { body, back } => self.width(body).max(self.width(back)) + 2 * metrics.gap,
        }
    }

    fn row_width(&self, parts: &[Track]) -> usize {
        let spaced = parts.iter().map(|it| self.width(it) + self.metrics.gap);
        spaced.sum::<usize>().saturating_sub(self.metrics.gap)
    }

    fn sequence<'t>(&self, parts: &'t [Track], room: usize) -> Block<'t> {
        let gap = self.metrics.gap;
        if parts.len() < 2 || self.row_width(parts) <= room {
            return self.row(parts.iter().map(|it| self.block(it, room)).collect());
        }

        let room = room.saturating_sub(2 * gap);
        let (mut rows, mut used) = (Vec::<Vec<_>>::new(), 0);
        for block in parts.iter().map(|it| self.block(it, room)) {
            used += gap + block.width;
            match rows.last_mut().filter(|_| used <= room) {
                Some(row) => row.push(block),
                None => {
                    used = block.width;
                    rows.push(vec![block]);
                }
            }
        }
        if rows.len() == 1 {
            return self.row(rows.remove(0));
        }
        self.rows(rows.into_iter().map(|it| self.row(it)))
    }

    fn row<'t>(&self, parts: Vec<Block<'t>>) -> Block<'t> {
        let (mut width, mut above, mut below, mut exit) = (0, 0, 0, 0);
        for part in &parts {
            width += part.width + self.metrics.gap;
            above = part.above.saturating_sub(exit).max(above);
            below = (exit + part.below).max(below);
            exit += part.exit;
        }
        Block {
            width: width.saturating_sub(self.metrics.gap),
            above,
            below,
            exit,
            shape: Shape::Row(parts),
        }
    }

    fn rows<'t>(&self, rows: impl Iterator<Item = Block<'t>>) -> Block<'t> {
        let metrics = self.metrics;
        // A rail runs back between each two.
        let rows = stacked(rows, |upper, lower| {
            upper.exit + metrics.pitch(upper.below - upper.exit) + metrics.pitch(lower.above)
        });
        let (drop, last) = &rows[rows.len() - 1];
        Block {
            width: widest(&rows) + 2 * metrics.gap,
            above: rows[0].1.above,
            below: drop + last.below,
            exit: drop + last.exit,
            shape: Shape::Rows(rows),
        }
    }

    fn choice<'t>(&self, branches: impl Iterator<Item = Block<'t>>) -> Block<'t> {
        let metrics = self.metrics;
        let branches = stacked(branches, |upper, lower| {
            upper.exit + metrics.pitch(upper.below - upper.exit + lower.above)
        });
        let (first, (drop, last)) = (&branches[0].1, &branches[branches.len() - 1]);
        Block {
            width: widest(&branches) + 2 * metrics.fork(),
            above: first.above,
            below: drop + last.below,
            exit: first.exit,
            shape: Shape::Choice(branches),
        }
    }
}

/// `distance` is between the lines on which two neighbours are entered.
fn stacked<'t>(
    blocks: impl Iterator<Item = Block<'t>>,
    distance: impl Fn(&Block, &Block) -> usize,
) -> Vec<(usize, Block<'t>)> {
    let mut stack: Vec<(usize, Block)> = Vec::new();
    for block in blocks {
        let drop = stack.last().map_or(0, |it| it.0 + distance(&it.1, &block));
        stack.push((drop, block));
    }
    stack
}

fn widest(stack: &[(usize, Block)]) -> usize {
    stack.iter().map(|it| it.1.width).max().unwrap_or(0)
}

struct Pen<'a> {
    metrics: &'a Metrics,
    is_reversed: bool,
    layout: Layout,
}

impl Pen<'_> {
    fn rail(&mut self, corners: &[Point]) {
        if corners.iter().any(|&it| it != corners[0]) {
            self.layout.rails.push(corners.to_vec());
        }
    }

    /// Draws a block at `left`, with rails from `from` and on to `right`.
    fn between(&mut self, block: Block, from: Point, left: usize, right: usize) {
        self.rail(&[from, (left, from.1)]);
        let exit = self.draw(block, (left, from.1));
        self.rail(&[exit, (right, exit.1)]);
    }

    /// Gives the point at which it is left.
    fn draw(&mut self, block: Block, (x, y): Point) -> Point {
        let Metrics { gap, radius, .. } = *self.metrics;
        let (right, exit) = (x + block.width, y + block.exit);
        match block.shape {
            Shape::Station(station, caption) => self.layout.stations.push(PlacedStation {
                station: station.clone(),
                caption,
                at: (x, y),
                width: block.width,
                is_reversed: self.is_reversed,
            }),
            Shape::Row(parts) => {
                let mut at = (x, y);
                for (index, part) in parts.into_iter().enumerate() {
                    let entry = (at.0 + if index == 0 { 0 } else { gap }, at.1);
                    self.rail(&[at, entry]);
                    at = self.draw(part, entry);
                }
            }
            Shape::Rows(rows) => self.rows(rows, (x, y), right),
            Shape::Choice(branches) => self.choice(branches, (x, y), (right, exit)),
            Shape::Loop(parts, rise) => {
                let ([body, back], top) = (*parts, y - rise);
                let centred = |part: &Block| x + (block.width - part.width) / 2;
                let (body_left, back_left) = (centred(&body), centred(&back));
                self.between(body, (x, y), body_left, right);

                let (near, far) = (x + radius, right - radius);
                self.rail(&[(far, exit), (right, exit), (right, top), (far, top)]);
                self.rail(&[(near, top), (x, top), (x, y), (near, y)]);
                let arrow = match back.width {
                    0 => back_left,
                    _ => right - radius.max(1),
                };
                if back.width == 0 || radius == 0 {
                    self.layout.arrows.push((arrow, top));
                }
                self.is_reversed = true;
                self.between(back, (near, top), back_left, far);
                self.is_reversed = false;
            }
        }
        (right, exit)
    }

    fn rows(&mut self, rows: Vec<(usize, Block)>, (x, y): Point, right: usize) {
        let (metrics, left) = (self.metrics, x + self.metrics.gap);
        let mut at = (x, y);
        for (drop, row) in rows {
            let entry = (left, y + drop);
            if drop == 0 {
                self.rail(&[at, entry]);
            } else {
                let (turn, back) = (at.0 + metrics.gap, entry.1 - metrics.pitch(row.above));
                let corners = [(turn, at.1), (turn, back), (x, back), (x, entry.1)];
                self.rail(&[&[at], &corners[..], &[entry]].concat());
                self.layout.arrows.push(((x + turn) / 2, back));
            }
            at = self.draw(row, entry);
        }
        self.rail(&[at, (right, at.1)]);
    }

    fn choice(&mut self, branches: Vec<(usize, Block)>, entry: Point, exit: Point) {
        let (radius, inner) = (self.metrics.radius, entry.0 + self.metrics.fork());
        let (left, right) = (entry.0 + radius, exit.0 - radius);
        let last = branches.len() - 1;
        for (index, (drop, branch)) in branches.into_iter().enumerate() {
            if index == 0 {
                self.between(branch, entry, inner, exit.0);
                continue;
            }
            let top = entry.1 + drop;
            let end = self.draw(branch, (inner, top));
            // The rails to the last branch pass all others, which only need their bends.
            let (mut down, mut up) = (vec![(left, top - radius)], vec![(right, end.1 - radius)]);
            if index == last {
                (down, up) = (vec![entry, (left, entry.1)], vec![(right, exit.1), exit]);
            }
            self.rail(&[&down[..], &[(left, top), (inner, top)]].concat());
            self.rail(&[&[end, (right, end.1)], &up[..]].concat());
        }
    }
}
