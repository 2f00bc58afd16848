//! Cells and ranges by their spreadsheet names: `B3`, `A3:H40`.

use std::fmt;

/// A cell of a sheet. Both numbers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address {
    pub(crate) row: u32,
    pub(crate) column: u32,
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        write!(f, "{}{}", String::from_iter(letters.iter().rev()), u64::from(self.row) + 1)
    }
}

/// A rectangle of cells, with both corners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) first: Address,
    pub(crate) last: Address,
}

impl Area {
    pub(crate) const ALL: Self = Self {
        first: Address { row: 0, column: 0 },
        last: Address { row: u32::MAX, column: u32::MAX },
    };

    /// Reads `A3:H40`, with or without `$`; `A3:H` and `A:H` run to the last row.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.replace(['$', ' '], "").to_ascii_uppercase();
        let (first, last) = text.split_once(':')?;
        let (a, b) = (corner(first, 0)?, corner(last, u32::MAX)?);
        Some(Self {
            first: Address { row: a.row.min(b.row), column: a.column.min(b.column) },
            last: Address { row: a.row.max(b.row), column: a.column.max(b.column) },
        })
    }

    pub(crate) fn contains(self, cell: Address) -> bool {
        (self.first.row..=self.last.row).contains(&cell.row)
            && (self.first.column..=self.last.column).contains(&cell.column)
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.first, self.last)
    }
}

fn corner(text: &str, open_row: u32) -> Option<Address> {
    let (letters, digits) = text.split_at(text.bytes().take_while(u8::is_ascii_uppercase).count());
    let column = (letters.len() <= 3)
        .then(|| letters.bytes().fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A') + 1))?;
    let row = match digits {
        "" => open_row,
        _ => digits.parse::<u32>().ok()?.checked_sub(1)?,
    };
    Some(Address { row, column: column.checked_sub(1)? })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_read_and_write() {
        for (text, shown) in
            [("a3:$H$40", "A3:H40"), ("AA9:Z1", "Z1:AA9"), ("ZZ1:XFD1048576", "ZZ1:XFD1048576")]
        {
            assert_eq!(Area::parse(text).unwrap().to_string(), shown);
        }
        for text in ["A3", "A0:B2", "3:4", "AAAAAAAA1:B2", "A1:B99999999999"] {
            assert_eq!(Area::parse(text), None, "{text}");
        }
    }
}
