//! How spreadsheets spell numbers, and what else turns up in a number's place.

use super::limits::NUMBER_DIGITS;
use super::{Exact, narrow};

/// What a workbook's formula stands as if its value was never saved.
pub(crate) const UNCALCULATED: &str = "#UNCALCULATED!";

/// Longer ones come before those that they contain.
const CURRENCIES: [&str; 41] = [
    "US$", "R$", "A$", "C$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫", "₱", "₦", "₴",
    "฿", "円", "元", "zł", "Kč", "kr.", "kr", "Rs.", "Rs", "Rp", "USD", "EUR", "GBP", "CHF", "JPY",
    "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN",
];

/// A number with its signs, marks and currency.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Spelt {
    /// Its value where the decimal mark is a point, and where it is a comma. One at least is there.
    pub(crate) by_point: Option<Exact>,
    pub(crate) by_comma: Option<Exact>,
    pub(crate) currency: Option<&'static str>,
    /// Whether it is in brackets, as accountants write a negative amount. The values are then negative.
    pub(crate) in_brackets: bool,
}

impl Spelt {
    /// `None` if the text is no number under either decimal mark.
    pub(crate) fn of(text: &str) -> Option<Self> {
        if text.len() > 2 * NUMBER_DIGITS {
            return None;
        }
        let text: String = text.chars().filter_map(plain).collect();
        let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let (sign, rest) = signed(inside.unwrap_or(&text));
        let (currency, rest) = CURRENCIES
            .iter()
            .find_map(|&sign| {
                Some((Some(sign), rest.strip_prefix(sign).or(rest.strip_suffix(sign))?))
            })
            .unwrap_or((None, rest));
        let (sign, rest) = if sign.is_none() { signed(rest) } else { (sign, rest.trim()) };
        if inside.is_some() && sign.is_some() {
            return None;
        }
        let (rest, exponent) = match (rest.strip_suffix('%'), rest.split_once(['e', 'E'])) {
            (Some(rest), _) => (rest.trim_end(), "-2"),
            (None, split) => split.unwrap_or((rest, "0")),
        };
        let sign = if inside.is_some() { '-' } else { sign.unwrap_or('+') };
        let value =
            |mark| format!("{sign}{}e{exponent}", ungrouped(rest, mark)?).parse::<Exact>().ok();
        let (by_point, mut by_comma) = (value('.'), value(','));
        // Prices in these currencies are not given to three places after a comma.
        if by_point.is_some()
            && rest.contains(',')
            && matches!(currency, Some("$" | "US$" | "£" | "¥" | "￥" | "₹" | "円" | "元"))
        {
            by_comma = None;
        }
        (by_point.is_some() || by_comma.is_some()).then_some(Self {
            by_point,
            by_comma,
            currency,
            in_brackets: inside.is_some(),
        })
    }

    /// The value, unless it depends on the decimal mark.
    pub(crate) fn certain(&self) -> Option<&Exact> {
        match (&self.by_point, &self.by_comma) {
            (Some(a), Some(b)) => (a == b).then_some(a),
            (a, b) => a.as_ref().or(b.as_ref()),
        }
    }
}

/// The ASCII character that this one stands for in a number; `None` if it is invisible.
fn plain(c: char) -> Option<char> {
    match c {
        '\u{200b}'..='\u{200f}' | '\u{feff}' => None,
        '−' | '–' | '‐' | '‑' => Some('-'),
        '’' => Some('\''),
        _ => Some(if c.is_whitespace() { ' ' } else { narrow(c) }),
    }
}

fn signed(text: &str) -> (Option<char>, &str) {
    let text = text.trim();
    match text.strip_prefix(['+', '-']) {
        Some(rest) => (text.chars().next(), rest.trim_start()),
        None => (None, text),
    }
}

/// The digits as a plain decimal, if they are well grouped and `mark` is their decimal mark.
fn ungrouped(text: &str, mark: char) -> Option<String> {
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let Some(divider) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        return is_digits(fraction).then(|| format!("{whole}.{fraction}"));
    };
    let groups: Vec<&str> = whole.split(divider).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return None;
    };
    let all_of = |length| middle.iter().all(|group| group.len() == length);
    let is_indian = divider == ',' && first.len() <= 2 && all_of(2);
    let well_grouped = matches!(divider, '.' | ',' | ' ' | '\'')
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || is_indian);
    (well_grouped && groups.iter().all(|group| is_digits(group)) && is_digits(fraction))
        .then(|| format!("{}.{fraction}", groups.concat()))
}

/// Whether a plain decimal such as `1.500` is a whole number to those who write decimal commas.
pub(crate) fn may_be_thousands(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-']).as_bytes();
    (5..=7).contains(&digits.len())
        && digits[digits.len() - 4] == b'.'
        && digits[0] != b'0'
        && digits[digits.len() - 3..].iter().all(u8::is_ascii_digit)
}

/// Whether this is one of the ways to write that a cell is empty.
pub(crate) fn is_nothing(text: &str) -> bool {
    ["-", "--", "–", "—", "−", "none", "na", "n/a"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether this is a spreadsheet's error value, such as `#REF!`, or the `####` of a narrow column.
pub(crate) fn is_error_value(text: &str) -> bool {
    let is_code = |code: &str| {
        (code.ends_with(['!', '?']) && !code.contains(char::is_lowercase))
            || matches!(code, "N/A" | "NV")
            || code.starts_with("##")
    };
    text.strip_prefix('#').is_some_and(is_code)
        || text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// The number of the month that an English word names, in three letters or more.
pub(crate) fn month_of(word: &str) -> Option<u8> {
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    let word = word.to_ascii_lowercase();
    MONTHS
        .iter()
        .zip(1..)
        .find(|(month, _)| word.len() >= 3 && month.starts_with(&word))
        .map(|it| it.1)
}

/// Whether this is a date or a time of day. Arithmetic would make 2018 of `2024-01-05`.
pub(crate) fn is_date(text: &str) -> bool {
    const LONGEST: usize = 40;
    if text.len() > LONGEST || text.contains(['*', '+', '(', '=', '^']) {
        return false;
    }
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_day =
        |part: &str| part.len() <= 2 && part.parse().is_ok_and(|day: u8| (1..=31).contains(&day));
    let is_month = |word: &str| month_of(word).is_some();
    let in_figures = |word: &str| {
        ['-', '/', '.'].into_iter().any(|mark| match word.split(mark).collect::<Vec<_>>()[..] {
            [a, b, c] if is_number(a) && is_day(b) && is_number(c) => {
                (a.len() == 4 && is_day(c)) || (is_day(a) && matches!(c.len(), 2 | 4))
            }
            _ => false,
        })
    };
    let is_time = |word: &str| word.contains(':') && word.split(':').all(is_number);
    let words = || text.split([' ', '-', '/', ',', '.']);
    text.split([' ', 'T']).any(|word| in_figures(word) || is_time(word))
        || (words().any(is_month) && words().any(is_number))
}

/// Whether this is two whole numbers around `-` or `/`: to a spreadsheet a date or a range, and no arithmetic.
pub(crate) fn is_pair(text: &str) -> bool {
    let is_whole = |part: &str| {
        !part.trim().is_empty() && part.trim().bytes().all(|byte| byte.is_ascii_digit())
    };
    text.split_once(['-', '–', '/']).is_some_and(|(a, b)| is_whole(a) && is_whole(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_with_one_reading() {
        let cases = [
            ("12,5", "12.5"),
            ("0,125", "0.125"),
            ("1.234,5 €", "1234.5"),
            ("1\u{a0}234\u{202f}567", "1234567"),
            ("-$1,500", "-1500"),
            ("$ −2.50", "-2.5"),
            ("CHF 1’000.25", "1000.25"),
            ("12,34,567", "1234567"),
            ("(1,200.00)", "-1200"),
            ("7,5 %", "0.075"),
            ("1,5E+03", "1500"),
            ("１２", "12"),
        ];
        for (text, value) in cases {
            assert_eq!(Spelt::of(text).unwrap().certain().unwrap().to_string(), value, "{text}");
        }
    }

    #[test]
    fn spellings_with_two_readings_or_none() {
        for text in ["1,500", "1.500", "12.345 €", "$1.500"] {
            assert_eq!(Spelt::of(text).unwrap().certain(), None, "{text}");
        }
        for text in
            ["1,2,3", "12 34", "1.234.5", "1,234 567.8", "$", "--5", "(-5)", "2*3", "e", "1,5,"]
        {
            assert_eq!(Spelt::of(text), None, "{text}");
        }
    }

    #[test]
    fn dates_are_told_from_arithmetic() {
        for text in [
            "2024-01-05",
            "1/5/24",
            "31.01.2024",
            "3-Jan",
            "1 May 2023 8:00 AM",
            "10:30",
            "Mon 5/1/23",
        ] {
            assert!(is_date(text), "{text}");
        }
        for text in ["100/4/5", "10 - 4 - 3", "=1/5/24", "1/3", "may * 2"] {
            assert!(!is_date(text), "{text}");
        }
    }
}
