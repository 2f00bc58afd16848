//! Finds the unused columns that were plainly meant to change the answer.

use crate::base::{Diagnostic, DiagnosticCode, Names, column_key, is_nothing, without_unit};
use crate::language::syntax::{Cell, Table};

/// What a table cannot say: the table, the usual headers between commas, and what to do.
const UNSUPPORTED: [(&str, &str, &str); 13] = [
    ("sources", LEAST, "a source has no least output; lead its flow through a branch with a `min`"),
    ("sinks", LEAST, "a sink has no least intake; lead its flow through a branch with a `min`"),
    (
        "sinks",
        "cost,price,revenue,profit,value",
        "a sink has no price; lead its flow through a branch with a `cost`, negative for income",
    ),
    (
        "branches",
        "loss,losses,gain,efficiency,yield,multiplier",
        "call it just `gain`, and give what arrives for each unit that enters, such as `90%`",
    ),
    (
        "nodes",
        "loss,losses,gain,efficiency,yield,decay,leak,leakage,standing loss,self discharge,self-discharge",
        "a node keeps its stock whole; give the branch into it a `gain`, or for a loss in each period store it on a branch to itself with a `gain` and a `delay` of 1",
    ),
    (
        "nodes",
        "min,minimum,at least,min stock,minimum stock,min storage,safety stock,reserve",
        "only the `final` stock has a least; take a reserve off `storage`, `initial` and `final`",
    ),
    ("branches", "delay", "a delay needs a `periods` table"),
    ("variables", "initial,once", "it needs a `periods` table, and `initial` needs `previous`"),
    (
        "branches",
        "fixed cost,fixed charge,setup cost",
        "every cost is per unit of flow: a fixed charge needs integer variables, and npl has none",
    ),
    (
        "activities",
        "lag,lags,lead,delay,wait,lag time",
        "write a lag in `after`, as in `A+4` or `A FS-1`",
    ),
    (
        "activities",
        "link,link type,relation,relationship,dependency type",
        "write a link's type in `after`, as in `A SS`",
    ),
    (
        "variables",
        "cost,profit,objective,obj,coefficient",
        "use it in the objective, as in `minimize total(cost)`",
    ),
    (
        "constraints",
        "min,max,lb,ub,lower,upper,limit,rhs,sense",
        "write the limit in the rule, as in `x + y <= 10`; a row with no rule takes `min` and `max`",
    ),
];

const LEAST: &str = "min,minimum,lower,lower bound,lb,at least,min supply,min output,min demand";

fn is_in(phrases: &str, phrase: &str) -> bool {
    phrases.split(',').any(|known| known.eq_ignore_ascii_case(phrase))
}

fn filled(table: &Table, column: usize) -> impl Iterator<Item = &Cell> {
    let cells = table.rows.iter().filter_map(move |row| row.filled(column));
    cells.filter(|cell| !is_nothing(&cell.text))
}

/// The warning for a column that nothing reads.
fn ignored(table: &Table, column: usize, why: &str) -> Diagnostic {
    let message = format!("the column `{}` is ignored", table.written_header(column));
    DiagnosticCode::TableIgnoredColumn.warning(message).label(table.header[column].name.span, why)
}

/// The finding for an unused column that asks for something which its table cannot say.
pub(super) fn unsupported(table: &Table, column: usize) -> Option<Diagnostic> {
    let key = column_key(without_unit(table.written_header(column)));
    let asking = || filled(table, column).filter(|cell| !is_in("0,no,n,false", &cell.text));
    if table.schema.name == "variables" {
        let is_flag = is_in(
            "integer,int,integral,is integer,binary,boolean,whole,discrete",
            key.trim_end_matches('?'),
        );
        let is_type = is_in("type,kind,category,cat,domain,vtype", &key);
        let is_integer = |cell: &&Cell| {
            is_flag
                || is_in("integer,binary,boolean", &cell.text)
                || is_type && is_in("int,bin,bool,whole,discrete,0/1", &cell.text)
        };
        if let Some(cell) = asking().find(is_integer) {
            let error = DiagnosticCode::TableUnknownColumn.error("npl has no integer variables");
            return Some(error.label(cell.span, "this asks for one").hint(
                "remove the column to allow fractions, or use a solver for integer programs",
            ));
        }
    }
    let (.., hint) = UNSUPPORTED
        .iter()
        .find(|(name, headers, _)| *name == table.schema.name && is_in(headers, &key))?;
    (asking().next().is_some() || table.header[column].formula.is_some())
        .then(|| ignored(table, column, "nothing uses it").hint(*hint))
}

/// The warning for an unused column of `activities` whose cells name other activities.
pub(super) fn links(table: &Table, column: usize, names: &Names) -> Option<Diagnostic> {
    let key = column_key(table.written_header(column));
    let is_headed = ["after", "pred"].iter().any(|word| key.starts_with(word));
    let has_order = table.column("after").or(table.column("from")).is_some();
    let names_one = |cell: &&Cell| {
        let first = cell.text.split([',', ';', '+']).next().unwrap_or("").trim();
        // Any column of small numbers seems to name numbered activities.
        let is_telling = is_headed || !has_order || first.starts_with(char::is_alphabetic);
        is_telling
            && [first]
                .into_iter()
                .chain(first.split(' ').next())
                .any(|name| names.find(name).is_some())
    };
    let count = filled(table, column).count();
    let is_other = has_order && ["successor", "parent"].iter().any(|word| key.contains(word));
    (!is_other
        && count < table.rows.len()
        && 2 * filled(table, column).filter(names_one).count() > count)
        .then(|| {
            ignored(table, column, "its cells name activities")
                .hint("list all of an activity's predecessors in one column, `after`")
        })
}
