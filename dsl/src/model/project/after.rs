//! Reads `after` cells, as people write them, into links.
//!
//! A cell is split at commas and semicolons. Each piece is then read in the first of these ways
//! that works: as one item; as items between spaces; as one item whose name is spaced otherwise
//! than in its row; as names run together. An item is a name, then perhaps a type and a lag.

use super::read::{Roll, is_blank, name_activities};
use super::{Link, Moment, Project, lag};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Excerpt, Names, Span, listed};
use crate::language::sheet::{Commas, Reported, RowId, Sheet};

/// The most pieces, words or letters that one item is looked for in, among others.
const REACH: usize = 24;

/// The link types, with whether each leaves the predecessor's start and reaches the follower's finish.
const TYPES: [(&str, [bool; 2]); 4] =
    [("FS", [false, false]), ("SS", [true, false]), ("FF", [false, true]), ("SF", [true, true])];

#[derive(Clone, Copy)]
struct Item<'a> {
    whole: Excerpt<'a>,
    /// The name, with any quotes.
    written: Excerpt<'a>,
    /// An index into the roll.
    name: u32,
    ends: Option<[bool; 2]>,
    /// With its sign.
    lag: Option<Excerpt<'a>>,
}

/// The parts of an item of an `after` cell, with spans that count the bytes of the cell's text.
pub(crate) struct WrittenLink<'a> {
    pub(crate) row: RowId,
    /// The predecessor's name as its own row spells it, and where this cell names it.
    pub(crate) name: (String, Span),
    /// `FS`, `SS`, `FF` or `SF`, or else empty.
    pub(crate) kind: Excerpt<'a>,
    /// With its sign, and without its unit.
    pub(crate) lag: Option<Excerpt<'a>>,
}

/// Every item of the `after` column that can be read.
pub(crate) fn written_links<'a>(sheet: &mut Sheet<'a>) -> Vec<WrittenLink<'a>> {
    let roll = name_activities(sheet, &mut Project::default());
    let (mut predecessors, mut links) = (Predecessors::new(&roll), Vec::new());
    for row in sheet.rows("activities") {
        for Item { whole, written, name, lag, .. } in predecessors.items(sheet, row) {
            let lag_start = whole.text.len() - lag.map_or(0, |lag| lag.text.len());
            links.push(WrittenLink {
                row,
                name: (predecessors.spelling(name).to_owned(), written.span),
                kind: whole.part(written.text.len()..lag_start).trim(),
                lag: lag.map(|lag| lag.part(0..lag::split_unit(lag.text).0.len())),
            });
        }
    }
    links
}

/// Whether `1 2` may be the activity `12`.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    AsInItsRow,
    Any,
}

pub(super) struct Predecessors<'r> {
    roll: &'r Roll,
    /// How many pieces a name may span: more than 1 where names hold commas.
    pieces_in_name: usize,
    /// What stands before the number in names such as `T-1`, with its sign.
    series: Names,
    noted_run_together: bool,
    noted_comma: bool,
}

impl<'r> Predecessors<'r> {
    pub(super) fn new(roll: &'r Roll) -> Self {
        let pieces = |name: &String| name.split([',', ';']).count();
        let most = roll.names.spellings().iter().map(pieces).max();
        let mut series = Names::default();
        for name in roll.names.spellings() {
            for (at, sign) in name.match_indices(lag::SIGNS).take(REACH) {
                let (stem, number) = name.split_at(at + sign.len());
                if number.trim_start().starts_with(char::is_numeric) {
                    series.enter(stem);
                }
            }
        }
        let pieces_in_name = most.unwrap_or(1).min(REACH);
        Self { roll, pieces_in_name, series, noted_run_together: false, noted_comma: false }
    }

    /// Adds the links of a row's cell, and reports what cannot be read.
    pub(super) fn read(&mut self, sheet: &mut Sheet<'_>, row: RowId, links: &mut Vec<Link>) {
        for item in self.items(sheet, row) {
            links.extend(self.link(sheet, row, item));
        }
    }

    /// The items of a row's cell that can be read. The others are reported.
    fn items<'a>(&mut self, sheet: &mut Sheet<'a>, row: RowId) -> Vec<Item<'a>> {
        let mut all = Vec::new();
        let Some(cell) = sheet.text(sheet.field(row, "after")) else {
            return all;
        };
        let cell = Excerpt { text: &cell.text, span: cell.span };
        let (cuts, mut first) = (piece_cuts(cell.text), 0);
        let pieces = |first: usize, count| cell.part(cuts[first]..cuts[first + count] - 1).trim();
        while first + 1 < cuts.len() {
            let joined = (2..=self.pieces_in_name.min(cuts.len() - 1 - first))
                .rev()
                .find_map(|count| Some((count, self.item(pieces(first, count), Spacing::Any)?)))
                // `3,0` is two names, unless a row is called just so.
                .filter(|(_, item)| self.spelling(item.name).contains([',', ';']));
            let (count, items) = match joined {
                Some((count, item)) => (count, Ok(vec![item])),
                None => (1, self.piece(sheet, pieces(first, 1))),
            };
            let items = items.unwrap_or_default();
            first += count;
            if items.last().is_some_and(|item| item.lag.is_some())
                && let Some(number) = lag::around_comma(cell, cuts[first] - 1)
                && self.comma(sheet, row, number).is_err()
            {
                first += 1;
            }
            all.extend(items);
        }
        all
    }

    /// Reports a `1,5` that is a lag of 1.5, or a lag of 1 and the activity 5.
    fn comma(
        &mut self,
        sheet: &mut Sheet<'_>,
        row: RowId,
        number: Excerpt<'_>,
    ) -> Result<(), Reported> {
        let message = format!("`{}` may be one lag, or a lag and another predecessor", number.text);
        let [one, two] = [".", ", "].map(|mark| number.text.replace(',', mark));
        let doubt = DiagnosticCode::ProjectAmbiguousPredecessors
            .error(message)
            .hint(format!("write `{one}` for one lag, or `{two}` for a lag and a predecessor"));
        match sheet.commas(Some(row)) {
            Commas::Decimal(_) | Commas::Likely => {
                return Err(sheet.refuse(doubt.label(number.span, "which?")));
            }
            Commas::Unknown if !self.noted_comma => {
                self.noted_comma = true;
                sheet.report.push(
                    doubt
                        .label(
                            number.span,
                            "read as a lag and a predecessor, and others like it alike",
                        )
                        .into_warning(),
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn piece<'a>(
        &mut self,
        sheet: &mut Sheet<'_>,
        piece: Excerpt<'a>,
    ) -> Result<Vec<Item<'a>>, Reported> {
        if let Some(item) = self.item(piece, Spacing::AsInItsRow) {
            return Ok(vec![item]);
        }
        if piece.text.is_empty() || is_blank(piece.text) {
            return Ok(Vec::new());
        }
        let at_space = |before: char, after: char| before.is_whitespace() && !after.is_whitespace();
        let mut found = readings(piece, at_space, |part| {
            let item = |part| self.item(part, Spacing::AsInItsRow);
            let joined = ["and ", "& "].into_iter().find(|word| part.text.starts_with(word));
            item(part).or_else(|| item(part.after(joined?.len()).trim()))
        });
        if found.is_empty() {
            found.extend(self.item(piece, Spacing::Any).map(|item| vec![item]));
        }
        if found.is_empty() {
            // `12` is never 1 and 2: it is far more likely a row that was removed.
            let at_letter = |before: char, after: char| {
                !(after.is_whitespace() || before.is_numeric() && after.is_numeric())
            };
            found = readings(piece, at_letter, |part| self.plain(part, Spacing::AsInItsRow));
            if let ([only], false) = (&found[..], self.noted_run_together) {
                self.noted_run_together = true;
                let message = format!("`{}` is read as {}", piece.text, self.listed(only));
                let note = DiagnosticCode::ProjectRunTogether.note(message);
                sheet.report.push(
                    note.label(piece.span, "names run together")
                        .hint("other such cells are read alike; commas make it plain"),
                );
            }
        }
        match &found[..] {
            [] => Err(sheet.refuse(self.unknown(sheet, piece))),
            [_] => Ok(found.swap_remove(0)),
            [one, other, ..] => {
                let (one, other) = (self.listed(one), self.listed(other));
                let error = DiagnosticCode::ProjectAmbiguousPredecessors
                    .error(format!("`{}` can be read in more than one way", piece.text));
                Err(sheet.refuse(
                    error
                        .label(piece.span, format!("{one}, or {other}"))
                        .hint("put commas between the names"),
                ))
            }
        }
    }

    fn spelling(&self, name: u32) -> &str {
        &self.roll.names.spellings()[name as usize]
    }

    fn listed(&self, items: &[Item<'_>]) -> String {
        listed(items.iter().map(|item| self.spelling(item.name)))
    }

    /// A name alone, perhaps in quotes.
    fn plain<'a>(&self, whole: Excerpt<'a>, spacing: Spacing) -> Option<Item<'a>> {
        let names = &self.roll.names;
        let unquoted = || whole.text.strip_prefix('"')?.strip_suffix('"');
        let name = names.find(whole.text).or_else(|| names.find(unquoted()?))?;
        let words = |text: &str| text.split_whitespace().count();
        (spacing == Spacing::Any || words(whole.text) <= words(self.spelling(name)))
            .then_some(Item { whole, written: whole, name, ends: None, lag: None })
    }

    /// The longest name wins, so a name may end in `SS` or hold a `-`.
    fn item<'a>(&self, whole: Excerpt<'a>, spacing: Spacing) -> Option<Item<'a>> {
        let typed = |head: Excerpt<'a>| {
            self.plain(head, spacing).or_else(|| {
                let (name, ends) = split_type(head)?;
                let ends = Some(ends);
                self.plain(name, spacing).map(|item| Item { ends, ..item })
            })
        };
        let lagged = |sign: usize| {
            let item = typed(whole.part(0..sign).trim())?;
            let lag = Some(whole.after(sign));
            lag::is_shaped(&whole.text[sign..], self.roll).then_some(Item { lag, ..item })
        };
        let item = typed(whole).or_else(|| {
            let signs = whole.text.match_indices(lag::SIGNS).take(REACH);
            signs.filter_map(|(sign, _)| lagged(sign)).last()
        });
        item.map(|item| Item { whole, ..item })
    }

    /// Points at the name in a piece, or at the first unknown one among known ones.
    fn unknown(&self, sheet: &Sheet<'_>, piece: Excerpt<'_>) -> Diagnostic {
        let is_lag = |&(sign, _): &(usize, &str)| {
            let mut after = piece.text[sign..].chars().skip(1);
            let digit = after.find(|c| *c != ' ').is_some_and(char::is_numeric);
            let typed = split_type(piece.part(0..sign).trim()).is_some();
            sign > 0 && (typed || digit && piece.text[sign..].starts_with('+'))
        };
        let sign = piece.text.match_indices(lag::SIGNS).take(REACH).find(is_lag);
        let head = sign.map_or(piece, |(sign, _)| piece.part(0..sign).trim());
        let name = split_type(head)
            .filter(|_| sign.is_some() || head.text.ends_with(char::is_uppercase))
            .map_or(head, |(name, _)| name);
        if self.plain(name, Spacing::Any).is_some() {
            return lag::unreadable(piece.after(head.text.len()).trim());
        }
        let mut start = 0;
        let (known, unknown): (Vec<_>, Vec<_>) = (name.text.split(' '))
            .map(|word| {
                start += word.len() + 1;
                name.part(start - word.len() - 1..start - 1)
            })
            .partition(|&word| self.item(word, Spacing::Any).is_some());
        let is_slip = || !sheet.report.is_crowded() && self.roll.names.closest(name.text).is_some();
        let name = match unknown[..] {
            [word] if !known.is_empty() && !is_slip() => word,
            _ => name,
        };
        self.roll.unknown(sheet, name.text, name.span)
    }

    fn link(&self, sheet: &mut Sheet<'_>, row: RowId, item: Item<'_>) -> Result<Link, Reported> {
        let name = self.spelling(item.name);
        if let Some(lag) = item.lag.filter(|_| item.ends.is_none())
            && let Some(sign) = lag.text.chars().next()
            && self.series.find(&format!("{name}{sign}")).is_some()
        {
            let hint = format!(
                "add a row for it; for a lag or a lead on `{name}`, write `{name} FS{}`",
                lag.text
            );
            let error = self.roll.unknown(sheet, item.whole.text, item.whole.span);
            return Err(sheet.refuse(error.hint(hint)));
        }
        let is_range = |lag: &Excerpt<'_>| {
            item.ends.is_none() && name.ends_with(char::is_numeric) && !lag.text.starts_with('+')
        };
        if let Some(lag) = item.lag.filter(is_range) {
            let error = DiagnosticCode::ProjectAmbiguousPredecessors
                .error(format!("`{}` may be a lead or a range", item.whole.text));
            return Err(sheet.refuse(error.label(item.whole.span, "which?").hint(format!(
                "write `{name} FS{}` for a lead; for a range, list each activity",
                lag.text
            ))));
        }
        let lag = item.lag.map(|lag| lag::evaluate(sheet, row, lag)).transpose()?;
        let (before, after) = (self.roll.rows[item.name as usize].0, row.index as u32);
        let [from_start, to_finish] = item.ends.unwrap_or_default();
        Ok(Link {
            from: if from_start { Moment::Start(before) } else { Moment::Finish(before) },
            to: if to_finish { Moment::Finish(after) } else { Moment::Start(after) },
            span: item.whole.span,
            lag_span: lag.as_ref().map(|lag| lag.span),
            lag: lag.map_or(Exact::ZERO, |lag| lag.value),
        })
    }
}

/// Where each piece of a cell starts, then one past the cell's end. Brackets that close hold a piece together.
fn piece_cuts(text: &str) -> Vec<usize> {
    let (mut cuts, mut open) = (vec![0], Vec::new());
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' => open.push(cuts.len()),
            b')' | b']' => cuts.truncate(open.pop().unwrap_or(cuts.len())),
            b',' | b';' | b'\n' => cuts.push(at + 1),
            _ => {}
        }
    }
    cuts.push(text.len() + 1);
    cuts
}

/// What stands before a final link type, and that type.
fn split_type(head: Excerpt<'_>) -> Option<(Excerpt<'_>, [bool; 2])> {
    let at = head.text.len().checked_sub(2).filter(|&at| at > 0)?;
    let suffix = head.text.get(at..)?;
    let (_, ends) = TYPES.iter().find(|(name, _)| name.eq_ignore_ascii_case(suffix))?;
    Some((head.part(0..at).trim(), *ends))
}

/// Up to two ways to cut a piece into items, cutting only between characters that `may_cut`.
fn readings<'a>(
    piece: Excerpt<'a>,
    may_cut: impl Fn(char, char) -> bool,
    item: impl Fn(Excerpt<'a>) -> Option<Item<'a>>,
) -> Vec<Vec<Item<'a>>> {
    let pairs = piece.text.chars().zip(piece.text.char_indices().skip(1));
    let inner = pairs.filter_map(|(before, (at, after))| may_cut(before, after).then_some(at));
    let cuts: Vec<usize> = [0].into_iter().chain(inner).chain([piece.text.len()]).collect();
    // For each cut, the ways to reach it: the last item, and the cut and the way before that.
    let mut ways: Vec<Vec<(Item<'a>, usize, usize)>> = vec![Vec::new(); cuts.len()];
    for from in 0..cuts.len() {
        let count = if from == 0 { 1 } else { ways[from].len() };
        for to in (from + 1..cuts.len()).take(if count > 0 { REACH } else { 0 }) {
            if let Some(item) = item(piece.part(cuts[from]..cuts[to]).trim()) {
                ways[to].extend((0..count).map(|way| (item, from, way)));
                ways[to].truncate(2);
            }
        }
    }
    let unwind = |last: &(Item<'a>, usize, usize)| {
        let steps = std::iter::successors(Some(last), |&&(_, from, way)| ways[from].get(way));
        let mut items: Vec<Item<'a>> = steps.map(|step| step.0).collect();
        items.reverse();
        items
    };
    ways[cuts.len() - 1].iter().map(unwind).collect()
}
