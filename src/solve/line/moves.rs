//! A move cuts a stretch into up to three pieces, and puts them back in the opposite order.
//!
//! That is a swap, a shift of a block, or a reversal. Within a piece neighbours stay neighbours, so
//! most rules can evaluate a move from its cuts alone. Positions count from the first slot not built.

use std::hint::select_unpredictable as select;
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
        let (first, last) = (self.from, self.end() - 1);
        (select(self.is_reversed, last, first), select(self.is_reversed, first, last))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub begin: usize,
    pub end: usize,
    /// The lengths of the first piece and the last. In a reversal the first is all there is.
    early: usize,
    late: usize,
    is_early_reversed: bool,
    is_late_reversed: bool,
}

impl Move {
    #[inline]
    pub fn reversal(begin: usize, end: usize) -> Self {
        Move {
            begin,
            end,
            early: end.saturating_sub(begin),
            late: 0,
            is_early_reversed: true,
            is_late_reversed: false,
        }
    }

    /// Makes two blocks trade places, each reversed if it says so, unless they overlap or nothing
    /// would move. The second may be empty.
    #[inline]
    pub fn exchange(one: Piece, mut other: Piece) -> (Self, bool) {
        let is_first = one.from < other.from;
        if other.length == 0 {
            // To shift a block is to trade it with all that it passes.
            let (from, end) = select(is_first, (one.end(), other.from), (other.from, one.from));
            other = Piece { from, length: end.saturating_sub(from), is_reversed: false };
        }
        let (begin, end) = (one.from.min(other.from), one.end().max(other.end()));
        let pick = |first: bool| {
            (
                select(first, one.length, other.length),
                select(first, one.is_reversed, other.is_reversed),
            )
        };
        let ((early, is_early_reversed), (late, is_late_reversed)) =
            (pick(is_first), pick(!is_first));
        let is_move = (early.min(late) > 0) & (early + late <= end - begin);
        (Move { begin, end, early, late, is_early_reversed, is_late_reversed }, is_move)
    }

    /// The pieces as they lie now, each with whether it will be reversed. Some may be empty.
    #[inline(always)]
    fn pieces(&self) -> [Piece; 3] {
        let (first_cut, last_cut) = (self.begin + self.early, self.end - self.late);
        [
            Piece { from: self.begin, length: self.early, is_reversed: self.is_early_reversed },
            Piece { from: first_cut, length: last_cut - first_cut, is_reversed: false },
            Piece { from: last_cut, length: self.late, is_reversed: self.is_late_reversed },
        ]
    }

    /// Calls `visit` with the pieces in their new order.
    #[inline(always)]
    pub fn after(&self, visit: impl FnMut(Piece)) {
        self.walk::<true>(visit);
    }

    /// Calls `visit` with the pieces, in their new order or else as they lie now.
    #[inline(always)]
    pub fn walk<const MOVED: bool>(&self, mut visit: impl FnMut(Piece)) {
        let pieces = self.pieces();
        for at in if MOVED { [2, 1, 0] } else { [0, 1, 2] } {
            if pieces[at].length > 0 {
                visit(Piece { is_reversed: MOVED && pieces[at].is_reversed, ..pieces[at] });
            }
        }
    }

    /// The positions that get another unit. The second range is empty unless the middle stays put.
    #[inline]
    pub fn changed(&self) -> [Range<usize>; 2] {
        if self.early == self.late {
            [self.begin..self.begin + self.early, self.end - self.late..self.end]
        } else {
            [self.begin..self.end, self.end..self.end]
        }
    }

    /// The two positions, if it swaps two units and nothing else.
    #[inline]
    pub fn swapped(&self) -> Option<(usize, usize)> {
        (self.early == 1 && self.late == 1).then_some((self.begin, self.end - 1))
    }

    /// Where the unit that the move puts at a position lies before it.
    #[inline]
    pub fn source(&self, position: usize) -> usize {
        let Some(mut offset) = position.checked_sub(self.begin) else { return position };
        for piece in self.pieces().into_iter().rev() {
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
        self.after(|piece| {
            let (positions, items) = (begin.., items[piece.from..piece.end()].iter());
            match piece.is_reversed {
                true => positions.zip(items.rev()).for_each(|(at, &item)| visit(at, item)),
                false => positions.zip(items).for_each(|(at, &item)| visit(at, item)),
            }
            begin += piece.length;
        });
    }

    /// `spare` is as long as `items`.
    pub fn apply<T: Copy>(&self, items: &mut [T], spare: &mut [T]) {
        let changed = self.changed();
        changed
            .iter()
            .for_each(|range| spare[range.clone()].copy_from_slice(&items[range.clone()]));
        let mut begin = self.begin;
        self.after(|piece| {
            if piece.from != begin || piece.is_reversed {
                let place = &mut items[begin..begin + piece.length];
                place.copy_from_slice(&spare[piece.from..piece.end()]);
                if piece.is_reversed {
                    place.reverse();
                }
            }
            begin += piece.length;
        });
    }
}
