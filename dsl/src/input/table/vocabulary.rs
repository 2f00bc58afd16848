//! Which concepts make the header of each of our columns.

use crate::base::{DiagnosticCode, Report, Span, slip, without_unit};
use crate::language::lexicon::concept::*;
use crate::language::lexicon::{Terms, may_be_keyword};
use crate::language::schema::{self, Holds, Known, Schema, optional, required};

/// A transport table in long form: a row for each route.
pub(super) const ROUTES: Schema = schema::table(
    "routes",
    true,
    &[
        required("from", Holds::Text, &[]),
        required("to", Holds::Text, &[]),
        required("cost", Holds::Limit, &[]),
        optional("capacity", Holds::Limit, &[]),
        optional("supply", Holds::Limit, &[]),
        optional("demand", Holds::Limit, &[]),
    ],
);

/// A column, the rank of such a header among its rivals, the concepts that it needs, and those that it may also have.
type Rule = (&'static str, usize, &'static [Concepts], Concepts);

/// The rank of a header that is read only with a warning.
pub(super) const GUESS: usize = 9;

pub(super) const SPAN: Concepts = DURATION | TIME;
const MONEY: Concepts = COST | PRICE;
const PLACE: Concepts = NODE | ORIGIN | DESTINATION | DEPOT;
const OF_TASK: Concepts = ACTIVITY | TOTAL;

const OF_ACTIVITIES: &[Rule] = &[
    ("name", 1, &[NAME], ACTIVITY),
    ("name", 2, &[ACTIVITY], 0),
    ("name", 3, &[ID], ACTIVITY),
    ("name", 4, &[OUTLINE], ID),
    ("name", 5, &[DESCRIPTION], ACTIVITY),
    ("after", 1, &[PREDECESSOR], ACTIVITY | ID | NAME),
    ("from", 1, &[FROM], NODE),
    ("from", 1, &[START | FROM, NODE], 0),
    ("to", 1, &[TO], NODE),
    ("to", 1, &[FINISH | TO, NODE], 0),
    ("duration", 1, &[DURATION], 0),
    ("duration", 2, &[SPAN], NORMAL | ACTIVITY),
    ("duration", 3, &[SPAN], NORMAL | OF_TASK | HOUR | DAY | WEEK | MONTH),
    ("cost", 1, &[COST], NORMAL | ACTIVITY),
    ("cost", 2, &[COST], NORMAL | OF_TASK),
    ("crash duration", 1, &[SPAN, CRASH | MIN], OF_TASK),
    ("crash duration", GUESS, &[CRASH], 0),
    ("crash duration", GUESS, &[SPAN, BOUND], 0),
    ("crash cost", 1, &[COST, CRASH], OF_TASK),
    ("crash cost", GUESS, &[COST, BOUND], 0),
    ("max reduction", 1, &[REDUCTION], MAX | SPAN),
    ("crash rate", 1, &[SLOPE], COST | CRASH),
    ("crash rate", 1, &[RATE, CRASH], COST),
    (
        "crash rate",
        1,
        &[COST, CRASH | EXTRA | REDUCTION, PER],
        PERIOD | PERIODIC | UNIT | TIME | TO,
    ),
    ("crash rate", 2, &[COST, CRASH, PERIODIC | UNIT], TIME),
    // `Earliest start` and `Latest finish` are left out: they are results, not limits.
    ("release", 1, &[RELEASE], TIME | DATE),
    ("deadline", 1, &[DEADLINE], 0),
    ("activity", 1, &[ACTIVITY | NAME | ID], 0),
];

const OF_FLOWS: &[Rule] = &[
    ("from", 1, &[FROM | ORIGIN], NODE | ID | NAME),
    ("from", 1, &[START, NODE], ID),
    ("from", 2, &[START], 0),
    ("to", 1, &[TO | DESTINATION], NODE | ID | NAME),
    ("to", 1, &[FINISH, NODE], ID),
    ("to", 2, &[FINISH], 0),
    ("cost", 1, &[MONEY], TRANSPORT | BRANCH),
    ("cost", 1, &[MONEY, UNIT], PER | TRANSPORT | BRANCH),
    ("capacity", 1, &[CAPACITY | MAX], BOUND | FLOW | BRANCH),
    ("capacity", 1, &[BOUND], 0),
    ("min", 1, &[MIN], BOUND | FLOW | CAPACITY),
    ("max", 1, &[CAPACITY | MAX | BOUND], 0),
    ("two way", 1, &[TWO_WAY], 0),
    ("supply", 1, &[SUPPLY], 0),
    ("supply", 2, &[SUPPLY | CAPACITY, PLACE], 0),
    ("demand", 1, &[DEMAND], 0),
    ("demand", 2, &[DEMAND], PLACE),
    ("node", 1, &[NODE | NAME], ID),
    ("node", 2, &[PLACE | ID | FROM | TO], NAME),
];

/// What a table has beyond [`OF_FLOWS`].
fn own_rules(table: &str) -> &'static [Rule] {
    match table {
        "activities" | "options" => OF_ACTIVITIES,
        "branches" => &[("name", 1, &[NAME | BRANCH], ID)],
        "routes" => &[("cost", 2, &[PROFIT], PER | UNIT), ("cost", GUESS, &[DISTANCE], 0)],
        "sources" => &[("supply", 2, &[CAPACITY | MAX | BOUND], 0)],
        _ => &[],
    }
}

/// The column of the schema that a header stands for, and its rank: 0 for our own name.
pub(super) fn meaning(schema: &Schema, header: &str) -> Option<(&'static Known, usize)> {
    let letters = |text| str::chars(text).filter(|c| c.is_alphanumeric());
    let is_spelt =
        |name| letters(without_unit(header)).map(|c| c.to_ascii_lowercase()).eq(letters(name));
    if !header.contains(char::is_alphabetic) && !matches!(header, "#" | "№") {
        return None;
    } else if let Some(own) = schema.columns.iter().find(|known| is_spelt(known.name)) {
        return Some((own, 0));
    } else if matches!(schema.name, "variables" | "constraints")
        && let Some(own) =
            schema.columns.iter().find(|own| own.synonyms.iter().any(|it| is_spelt(it)))
    {
        return Some((own, 1));
    }
    let terms = Terms::of(header);
    let shared = if schema.known("duration").is_some() { &[] } else { OF_FLOWS };
    let rules = shared.iter().chain(own_rules(schema.name));
    let mut fitting = rules.filter(|(_, _, needed, allowed)| terms.are(needed, *allowed));
    fitting.find_map(|&(name, rank, ..)| Some((schema.known(name)?, rank)))
}

/// Whether a header that means nothing looks like a slip for this column.
pub(super) fn resembles(known: &Known, header: &str) -> bool {
    // Among short words, one letter makes another word: `date`, `rate`.
    const SHORTEST_SLIP: usize = 6;
    let (written, column) = (without_unit(header).to_lowercase(), known.name);
    let is_swap = written.len() == column.len()
        && written.len() > 3
        && written.chars().all(|c| column.contains(c));
    let synonyms = known.synonyms.iter().filter(|_| !matches!(column, "release" | "deadline"));
    synonyms.chain([&column]).any(|meant| {
        slip(&written, meant).is_some_and(|edits| edits > 0)
            && (meant.len() >= SHORTEST_SLIP || is_swap)
    })
}

/// The concepts in a header that suggest this column, though other words may stand beside them.
pub(super) fn suggesting(column: &str) -> Concepts {
    match column {
        "duration" => SPAN,
        "cost" => MONEY | DISTANCE | PROFIT,
        "crash duration" | "max reduction" => CRASH | MIN | REDUCTION | BOUND,
        "crash cost" | "crash rate" => CRASH | SLOPE | EXTRA | COST,
        "capacity" | "max" => CAPACITY | MAX,
        "min" => MIN,
        "supply" => SUPPLY | CAPACITY,
        "demand" => DEMAND,
        "release" => RELEASE,
        "deadline" => DEADLINE,
        _ => 0,
    }
}

/// What a header says that its amounts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Amount {
    Supply,
    Demand,
    /// Supplies and demands, told apart by their signs.
    Balance,
}

impl Amount {
    pub(super) fn of(text: &str) -> Option<Self> {
        const QUALIFIERS: Concepts = TOTAL | MAX | UNIT | PERIODIC | PLACE;
        let terms = may_be_keyword(text).then(|| Terms::of(text))?;
        if terms.are(&[SUPPLY | CAPACITY], QUALIFIERS) {
            Some(Self::Supply)
        } else if terms.are(&[DEMAND], QUALIFIERS) {
            Some(Self::Demand)
        } else {
            let is_both = terms.are(&[SUPPLY, DEMAND], PER | BALANCE | NODE);
            (is_both || terms.are(&[BALANCE], SUPPLY | DEMAND | NODE)).then_some(Self::Balance)
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Supply => "supply",
            Self::Demand => "demand",
            Self::Balance => "balance",
        }
    }
}

/// Whether a title or a header says just that its figures are profits.
pub(super) fn is_profit(text: &str) -> bool {
    Terms::of(text).are(&[PROFIT], PER | UNIT | TRANSPORT | MAX | BALANCE)
}

/// Whether the titles of a matrix make it one of profits. Warns if they speak of profits without settling it.
pub(super) fn says_profit<'t>(
    mut titles: impl Iterator<Item = &'t str> + Clone,
    span: Span,
    report: &mut Report,
) -> bool {
    let is_said = titles.clone().any(is_profit);
    if let Some(title) = titles.find(|title| !is_said && Terms::of_all(title).mention(PROFIT)) {
        let warning = DiagnosticCode::TableGuess
            .warning(format!("the figures are taken as costs, though the table has `{title}`"));
        report.push(
            warning
                .label(span, "as low as can be")
                .hint("for the greatest profit, write `Profit` in the table's corner"),
        );
    }
    is_said
}

/// Whether a sheet's name suggests this table of a model.
pub(super) fn suggests_table(table: &str, sheet: &str) -> bool {
    let related = match table {
        "sources" => SUPPLY | ORIGIN | NODE | BALANCE,
        "sinks" => DEMAND | DESTINATION | NODE | BALANCE,
        "capacities" => CAPACITY | BOUND | MAX,
        "options" => MODE,
        _ => 0,
    };
    Terms::of_all(sheet).mention(related)
        || sheet.to_lowercase().split([' ', '_']).any(|word| slip(word, table).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_headers_of_activities() {
        let cases = [
            ("Normal Time (weeks)", Some("duration")),
            ("Predecessor(s)", Some("after")),
            ("CrashCost", Some("crash cost")),
            ("Crash cost/day", Some("crash rate")),
            ("Cost slope", Some("crash rate")),
            ("MIN_DURATION", Some("crash duration")),
            ("Maximum time reduction", Some("max reduction")),
            ("Duracion minima", Some("crash duration")),
            ("Normaldauer", Some("duration")),
            ("Стоимость ускорения за день", Some("crash rate")),
            ("Công việc trước", Some("after")),
            ("赶工成本", Some("crash cost")),
            ("Cost per day", None),
            ("Max crash time", None),
            ("Latest finish", None),
            ("D", None),
        ];
        for (header, meant) in cases {
            let found = meaning(&schema::ACTIVITIES, header).map(|(known, _)| known.name);
            assert_eq!(found, meant, "{header}");
        }
    }
}
