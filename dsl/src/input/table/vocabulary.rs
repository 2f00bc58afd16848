//! The headers that people give to our columns.

use crate::base::{slip, without_unit};
use crate::language::phrases::{Phrases, is_in, is_made_of, words};
use crate::language::schema::{self, Holds, Schema, optional, required};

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

const FROM: Phrases =
    "from,source,origin,tail,from node,source node,start node,supplier,plant,factory";
const TO: Phrases = "to,destination,dest,target,head,sink,to node,destination node,target node,end node,customer,market";
const UNIT_COST: Phrases = "cost,costs,unit cost,cost per unit,price,unit price,shipping cost,transport cost,transportation cost,freight";
const CAPACITY: Phrases = "capacity,cap,max,maximum,limit,upper,upper bound,max flow,max capacity";
const LOWER: Phrases = "min,minimum,lower,lower bound,min flow";
const SUPPLY: Phrases = "supply,supplies,output,available,availability,production,stock";
const DEMAND: Phrases = "demand,demands,need,needs,needed,requirement,requirements,required,orders";
const NODE: Phrases = "node,name,place,location,site,city,id";

/// What an activity is called in `after` cells, the likeliest first.
const ACTIVITY: Phrases = "name,task name,activity name,activity,task,id,task id,activity id,code,activity code,task code,\
    label,job,no,nr,number,task no,activity no,task number,activity number,wbs,unique id,activities,tasks,description";
const AFTER: Phrases = "after,predecessors,predecessor,immediate predecessors,immediate predecessor,pred,preds,depends on,\
    dependencies,dependency,preceded by,precedence,precedents,prerequisites,prerequisite,preceding activity,\
    preceding activities,predecessor activity,predecessor activities,predecessor id,predecessor ids";

const TIME: Phrases = "time,duration,dur,days,weeks,months,hours";
const PERIOD: Phrases = "day,week,wk,month,hour,period,unit,time";
const NORMAL: Phrases =
    "normal,norm,standard,regular,base,original,planned,estimated,expected,direct,activity,task";
const CRASH: Phrases = "crash,crashed,crashing,expedited,accelerated,rush,bound";
const SHORTEST: Phrases = "min,minimum,shortest";
const EXTRA: Phrases = "add,additional,extra,incremental,marginal";

/// The column of `activities` that holds a time or a cost. Its words come in any order.
fn measure(words: &str) -> Option<&'static str> {
    const COST: Phrases = "cost,costs";
    const REDUCTION: Phrases = "reduction,reduct,crashable,shortening";
    const MOST: Phrases = "max,maximum,allowed,allowable,possible,in";
    let rules: [(_, &[Phrases], &[Phrases]); 11] = [
        ("duration", &[TIME], &[NORMAL, "in"]),
        ("cost", &[COST], &[NORMAL]),
        ("crash duration", &[TIME, CRASH], &["in"]),
        ("crash duration", &[TIME, SHORTEST], &["in"]),
        ("crash cost", &[COST, CRASH], &["total"]),
        ("max reduction", &[REDUCTION], &[MOST, TIME]),
        ("crash rate", &["slope"], &[COST, CRASH]),
        ("crash rate", &["rate", CRASH], &[]),
        ("crash rate", &[COST, CRASH, "per"], &[PERIOD, EXTRA, "to"]),
        ("crash rate", &[COST, EXTRA, "per"], &[PERIOD]),
        ("crash rate", &[COST, "per", "saved,cut,reduced,reduction"], &[PERIOD, "of"]),
    ];
    rules
        .iter()
        .find(|(_, needed, allowed)| is_made_of(words, needed, allowed))
        .map(|&(name, ..)| name)
}

/// The headers of a column, beyond those that [`measure`] knows.
fn phrases(table: &str, column: &str) -> &'static [Phrases] {
    match (table, column) {
        ("activities", "name") | ("options", "activity") => &[ACTIVITY],
        ("activities", "after") => &[AFTER],
        ("activities", "from") => {
            &["from,i,tail,from node,start node,from event,start event,tail event"]
        }
        ("activities", "to") => &["to,j,head,to node,end node,to event,end event,head event"],
        // `Earliest start` and `Latest finish` are left out: they are results, not limits.
        ("activities", "release") => &["release,release time,release date,not before"],
        ("activities", "deadline") => &["deadline"],
        ("activities" | "options", _) => &[],
        ("branches", "name") => &["name,branch,link,arc,edge,route"],
        ("branches", "two way") => &["two way,both ways,bidirectional,undirected"],
        ("sources", "node") => &[NODE, FROM],
        ("sinks", "node") => &[NODE, TO],
        ("sources", "supply") => &[SUPPLY, CAPACITY],
        ("variables", "name") => &["name,variable"],
        ("constraints", "name") => &["name"],
        (_, "rule") => &["rule,constraint,formula"],
        (_, "from") => &[FROM],
        (_, "to") => &[TO],
        (_, "cost") => &[UNIT_COST],
        (_, "capacity" | "max") => &[CAPACITY],
        (_, "min") => &[LOWER],
        (_, "supply") => &[SUPPLY],
        (_, "demand") => &[DEMAND],
        _ => &[],
    }
}

fn all_phrases(schema: &Schema, column: &str) -> impl Iterator<Item = &'static str> {
    phrases(schema.name, column).iter().flat_map(|phrases| phrases.split(','))
}

/// The column of the schema that a header with these [`words`] stands for, and its rank: 0 for our own name.
pub(super) fn meaning(schema: &Schema, words: &str) -> Option<(&'static str, usize)> {
    if !words.starts_with(char::is_alphabetic) || words.contains(char::is_numeric) {
        return None;
    }
    let is_spelt = |phrase: &str| {
        phrase.bytes().filter(|&byte| byte != b' ').eq(words.bytes().filter(|&byte| byte != b' '))
    };
    let own = schema.columns.iter().find(|known| is_spelt(known.name)).map(|known| (known.name, 0));
    let listed = || {
        schema.columns.iter().find_map(|known| {
            Some((known.name, 1 + all_phrases(schema, known.name).position(is_spelt)?))
        })
    };
    let measured = || {
        Some((
            schema.known(measure(words).filter(|_| schema.known("duration").is_some())?)?.name,
            1,
        ))
    };
    own.or_else(listed).or_else(measured)
}

/// Whether a header that means nothing looks like a slip for this column, or like that column with more words.
pub(super) fn resembles(schema: &Schema, column: &'static str, words: &str) -> bool {
    // Among short words, one letter makes another word: `date`, `rate`.
    const SHORTEST_SLIP: usize = 6;
    let is_swap = || {
        words.len() == column.len() && words.len() > 3 && words.chars().all(|c| column.contains(c))
    };
    let mut meant = all_phrases(schema, column).chain([column]);
    meant
        .any(|phrase| slip(words, phrase).is_some() && (phrase.len() >= SHORTEST_SLIP || is_swap()))
}

/// Whether a header or a label names the `supply` or the `demand` of a matrix.
pub(super) fn is_margin(margin: &str, text: &str) -> bool {
    const QUALIFIERS: Phrases = "total,max,maximum,units,daily,weekly,monthly,annual,plant,factory,warehouse,source,destination,customer,market";
    // Every cell of a sheet may be asked about, so most must fail at once.
    if text.len() < "need".len() || without_unit(text).contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let words = words(text);
    match margin {
        "supply" => {
            is_made_of(&words, &[SUPPLY], &[QUALIFIERS])
                || is_made_of(&words, &["capacity,capacities"], &[QUALIFIERS, SUPPLY])
        }
        _ => is_made_of(&words, &[DEMAND], &[QUALIFIERS]),
    }
}

/// Whether a sheet's name suggests this table of a model.
pub(super) fn suggests_table(table: &str, sheet: &str) -> bool {
    let related: &[Phrases] = match table {
        "sources" => &[SUPPLY, FROM, "factories,nodes"],
        "sinks" => &[DEMAND, TO, "nodes"],
        "capacities" => &[CAPACITY, "bounds"],
        "options" => &["option,mode,alternative"],
        _ => &[],
    };
    words(sheet).split(' ').any(|word| {
        let singular = word.strip_suffix('s').unwrap_or(word);
        slip(word, table).is_some()
            || word.len() > "to".len()
                && related.iter().any(|phrases| is_in(phrases, word) || is_in(phrases, singular))
    })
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
            ("Cost per day", None),
            ("Max crash time", None),
            ("Latest finish", None),
        ];
        for (header, meant) in cases {
            assert_eq!(
                meaning(&schema::ACTIVITIES, &words(header)).map(|(name, _)| name),
                meant,
                "{header}"
            );
        }
    }
}
