//! A move cuts a stretch into up to three pieces, and puts them back in the opposite order.
//!
//! That is a swap, a shift of a block, or a reversal. Within a piece neighbours stay neighbours, so
//! most rules can price a move from its cuts alone. Positions count from the first slot not built.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    /// Where it lies before the move.
    pub from: usize,
    pub length: usize,
    pub is_reversed: bool,
}

impl Piece {
    #[inline]
    pub fn end(&self) -> usize {
        self.from + self.length
    }

    /// Where the units that will be its first and its last lie before the move.
    #[inline]
    pub fn ends(&self) -> (usize, usize) {
        if self.is_reversed { (self.end() - 1, self.from) } else { (self.from, self.end() - 1) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub begin: usize,
    pub end: usize,
    pieces: [Piece; 3],
    count: usize,
}

impl Move {
    #[inline]
    pub fn reversal(begin: usize, end: usize) -> Self {
        let piece = Piece { from: begin, length: end - begin, is_reversed: true };
        Move { begin, end, pieces: [piece; 3], count: 1 }
    }

    /// Makes two blocks trade places, each reversed if it says so. One of them may be empty.
    #[inline]
    pub fn exchange(early: Piece, late: Piece) -> Self {
        let between =
            Piece { from: early.end(), length: late.from - early.end(), is_reversed: false };
        let (mut pieces, mut count) = ([late; 3], usize::from(late.length > 0));
        pieces[count] = between;
        count += usize::from(between.length > 0);
        pieces[count] = early;
        count += usize::from(early.length > 0);
        Move { begin: early.from, end: late.end(), pieces, count }
    }

    /// The pieces in their new order.
    #[inline]
    pub fn after(&self) -> impl DoubleEndedIterator<Item = Piece> + Clone {
        self.pieces[..self.count].iter().copied()
    }

    /// The pieces as they lie now.
    #[inline]
    pub fn before(&self) -> impl Iterator<Item = Piece> + Clone {
        self.after().rev().map(|piece| Piece { is_reversed: false, ..piece })
    }

    /// The positions that get another unit. The second range is empty unless the middle stays put.
    #[inline]
    pub fn changed(&self) -> [Range<usize>; 2] {
        let [late, between, early] = self.pieces;
        if self.count == 3 && late.length == early.length {
            [self.begin..between.from, between.end()..self.end]
        } else {
            [self.begin..self.end, self.end..self.end]
        }
    }

    /// The two positions, if it swaps two units and nothing else.
    #[inline]
    pub fn swapped(&self) -> Option<(usize, usize)> {
        let [late, _, early] = self.pieces;
        (self.count == 3 && late.length + early.length == 2).then_some((early.from, late.from))
    }

    /// Where the unit that the move puts at a position lies before it.
    #[inline]
    pub fn source(&self, position: usize) -> usize {
        let Some(mut offset) = position.checked_sub(self.begin) else { return position };
        for piece in self.after() {
            if offset < piece.length {
                return if piece.is_reversed {
                    piece.end() - 1 - offset
                } else {
                    piece.from + offset
                };
            }
            offset -= piece.length;
        }
        position
    }

    /// Calls `visit` with each position of the stretch, in order, and the item that will be there.
    #[inline]
    pub fn each<T: Copy>(&self, items: &[T], mut visit: impl FnMut(usize, T)) {
        let mut begin = self.begin;
        for piece in self.after() {
            let (positions, items) = (begin.., items[piece.from..piece.end()].iter());
            match piece.is_reversed {
                true => positions.zip(items.rev()).for_each(|(at, &item)| visit(at, item)),
                false => positions.zip(items).for_each(|(at, &item)| visit(at, item)),
            }
            begin += piece.length;
        }
    }

    /// `spare` is as long as `items`.
    pub fn apply<T: Copy>(&self, items: &mut [T], spare: &mut [T]) {
        let changed = self.changed();
        changed
            .iter()
            .for_each(|range| spare[range.clone()].copy_from_slice(&items[range.clone()]));
        let mut begin = self.begin;
        for piece in self.after() {
            if piece.from != begin || piece.is_reversed {
                let place = &mut items[begin..begin + piece.length];
                place.copy_from_slice(&spare[piece.from..piece.end()]);
                if piece.is_reversed {
                    place.reverse();
                }
            }
            begin += piece.length;
        }
    }
}
