//! Reads each activity's durations and costs into convex time-cost points.

use super::read::{Roll, amount, heading, stated};
use super::{Activity, Crash, CrashLimit, CrashPrice, Origin, Stated, TimeCost};
use crate::base::{Diagnostic, DiagnosticCode, Exact, Report, Span};
use crate::language::sheet::{Reported, RowId, Sheet};

/// Digits of a number in a message.
const DIGITS: usize = 8;

/// Reports a `crash cost` column that has no normal cost to be measured from.
pub(super) fn check_columns(sheet: &mut Sheet<'_>) {
    let (Some(crash_cost), None) = (heading(sheet, "crash cost"), heading(sheet, "cost")) else {
        return;
    };
    let error = DiagnosticCode::ProjectCrashCostAlone
        .error("there is a crash cost but no normal cost: is it a total, or a rate?");
    sheet.refuse(error.label(crash_cost.span, "no `cost` column goes with this").hint(
        "if it is the extra cost per unit of time cut, call it `crash rate`; if it is the \
                 whole cost at the shortest duration, add a `cost` column (0 will do)",
    ));
}

/// Gives an activity its normal point and its crash point.
pub(super) fn read_row(
    sheet: &mut Sheet<'_>,
    row: RowId,
    activity: &mut Activity,
) -> Result<(), Reported> {
    let [duration, shortest, reduction, rate] =
        ["duration", "crash duration", "max reduction", "crash rate"]
            .map(|column| amount(sheet, row, column));
    let [cost, total] = ["cost", "crash cost"].map(|column| stated(sheet, row, column));
    let duration =
        duration?.ok_or_else(|| sheet.missing(sheet.field(row, "duration"), "duration"))?;
    let cost = cost?;
    let lacks_cost = cost.is_none() && heading(sheet, "cost").is_some();
    let cost = cost.unwrap_or(Stated { value: Exact::ZERO, span: activity.span });
    let normal = TimeCost {
        duration: duration.value,
        cost: cost.value,
        origin: Origin::Normal,
        span: duration.span,
    };
    let (total, rate) = (total?, rate?);
    let limit = limit(&normal, shortest?, reduction?).map_err(|error| sheet.refuse(error))?;
    let Some((limit, cut)) = limit else {
        let surcharge = total.filter(|total| total.value > normal.cost);
        let unused = surcharge.or(rate.filter(|rate| rate.value.is_positive()));
        if let Some(price) = unused {
            sheet.report.push(price_without_limit(activity, price.span));
        }
        activity.points = vec![normal];
        return Ok(());
    };
    let (CrashLimit::Duration(Stated { span, .. }) | CrashLimit::Reduction(Stated { span, .. })) =
        limit;
    let mut points = vec![normal];
    if cut.is_positive() {
        let normal = &points[0];
        let extra = match (&total, &rate) {
            (Some(total), _) if total.value < normal.cost => {
                return Err(sheet.refuse(below_normal(total.span, cost.span)));
            }
            (Some(total), _) => &total.value - &normal.cost,
            (None, Some(rate)) => &rate.value * &cut,
            (None, None) => return Err(sheet.refuse(limit_without_price(sheet, activity, span))),
        };
        match (&total, &rate) {
            (Some(total), Some(rate)) => compare_prices(total, rate, &extra, &cut, sheet.report),
            (Some(total), None) if lacks_cost && extra.is_positive() => {
                sheet.report.push(total_without_cost(activity, total.span));
            }
            _ => {}
        }
        points.push(TimeCost {
            duration: &normal.duration - &cut,
            cost: &normal.cost + &extra,
            origin: Origin::Crash,
            span,
        });
    }
    let price = total.map(CrashPrice::Total).or(rate.map(CrashPrice::Rate));
    activity.crash = Some(Crash { limit, price });
    activity.points = points;
    Ok(())
}

/// The crash limit, and how much it cuts.
fn limit(
    normal: &TimeCost,
    shortest: Option<Stated>,
    reduction: Option<Stated>,
) -> Result<Option<(CrashLimit, Exact)>, Diagnostic> {
    match (shortest, reduction) {
        (Some(shortest), _) if shortest.value > normal.duration => {
            Err(above_normal(shortest.span, normal))
        }
        (Some(shortest), reduction) => {
            let cut = &normal.duration - &shortest.value;
            match reduction.filter(|reduction| reduction.value != cut) {
                None => Ok(Some((CrashLimit::Duration(shortest), cut))),
                Some(reduction) => Err(DiagnosticCode::ProjectTwoLimits
                    .error("the crash duration and the max reduction disagree")
                    .label(shortest.span, format!("cuts {}", cut.abridged(DIGITS)))
                    .label(reduction.span, "cuts this much")
                    .hint("fill only one of the two")),
            }
        }
        (None, Some(reduction)) if reduction.value > normal.duration => {
            Err(DiagnosticCode::ProjectReductionAboveDuration
                .error("this would cut more than the whole activity")
                .label(reduction.span, "the most that can be cut")
                .label(normal.span, "the normal duration")
                .hint("lower the max reduction"))
        }
        (None, reduction) => {
            Ok(reduction.map(|cut| (CrashLimit::Reduction(cut.clone()), cut.value)))
        }
    }
}

/// Reports a rate that is not the one that the total implies. Sheets often hold a rounded copy.
fn compare_prices(total: &Stated, rate: &Stated, extra: &Exact, cut: &Exact, report: &mut Report) {
    let implied = extra.checked_div(cut).unwrap_or_default();
    let gap = (&implied - &rate.value).abs();
    if gap.is_zero() {
        return;
    }
    let error = DiagnosticCode::ProjectTwoPrices
        .error("the crash cost and the crash rate disagree")
        .label(rate.span, "this rate")
        .label(total.span, format!("makes a rate of {}", implied.abridged(DIGITS)));
    report.push(if gap < Exact::ONE && &gap * &Exact::from(50) < implied {
        error.into_warning().hint("the rate looks rounded, so the crash cost is used")
    } else {
        error.hint("fill only one of the two")
    });
}

fn above_normal(shortest: Span, normal: &TimeCost) -> Diagnostic {
    DiagnosticCode::ProjectCrashAboveNormal
        .error("the shortest duration is above the normal one")
        .label(shortest, "shortened")
        .label(normal.span, "normal")
        .hint("swap them, or make them equal if the activity cannot be shortened")
}

fn below_normal(total: Span, normal: Span) -> Diagnostic {
    DiagnosticCode::ProjectCrashCostBelowNormal
        .error("this crash cost cannot be a total: it is below the normal cost")
        .label(total, "shortened")
        .label(normal, "normal")
        .hint("is it the extra cost per unit of time cut? Then call the column `crash rate`")
}

/// Where the table has no price column at all, every row gives the same error, at the header.
fn limit_without_price(sheet: &Sheet<'_>, activity: &Activity, limit: Span) -> Diagnostic {
    let either = |[one, other]: [&str; 2]| heading(sheet, one).or(heading(sheet, other));
    let (what, span) = match either(["crash duration", "max reduction"]) {
        Some(header) if either(["crash cost", "crash rate"]).is_none() => {
            ("activities".to_owned(), header.span)
        }
        _ => (format!("`{}`", activity.name), limit),
    };
    DiagnosticCode::ProjectNoCrashPrice
        .error(format!("{what} can be shortened, but at what price?"))
        .label(span, "no price goes with this")
        .hint("give a `crash cost` or a `crash rate`; a rate of 0 makes it free")
}

fn total_without_cost(activity: &Activity, total: Span) -> Diagnostic {
    DiagnosticCode::ProjectCrashCostAlone
        .warning(format!("`{}` has a crash cost but no normal cost", activity.name))
        .label(total, "all of this is taken as the price of shortening it")
        .hint("fill in its `cost` (0 will do)")
}

fn price_without_limit(activity: &Activity, price: Span) -> Diagnostic {
    DiagnosticCode::ProjectNoCrashLimit
        .warning(format!("`{}` has a crash price but is never shortened", activity.name))
        .label(price, "no limit goes with this")
        .hint("give a `crash duration` or a `max reduction`")
}

/// Adds the points of the `options` table.
pub(super) fn read_options(sheet: &mut Sheet<'_>, roll: &Roll, activities: &mut [Activity]) {
    let mut extended: Vec<usize> =
        sheet.rows("options").filter_map(|row| option(sheet, row, roll, activities).ok()).collect();
    extended.sort_unstable();
    extended.dedup();
    let mut warnings: Vec<Diagnostic> =
        extended.into_iter().flat_map(|index| keep_convex(&mut activities[index])).collect();
    // A file of modes may have hundreds.
    if warnings.len() > 1 && sheet.table("options").is_some_and(|table| table.origin.is_file) {
        let count = warnings.len();
        warnings.truncate(1);
        warnings[0].message = format!("{count} points break convexity, and are left out");
    }
    warnings.into_iter().for_each(|warning| sheet.report.push(warning));
}

/// Adds one point, and returns its activity.
fn option(
    sheet: &mut Sheet<'_>,
    row: RowId,
    roll: &Roll,
    activities: &mut [Activity],
) -> Result<usize, Reported> {
    let (duration, cost) = (amount(sheet, row, "duration"), stated(sheet, row, "cost"));
    let name = sheet.required_text(row, "activity")?;
    let Some(found) = roll.names.find(&name.text) else {
        return Err(sheet.refuse(roll.unknown(sheet, &name.text, name.span)));
    };
    let [duration, cost] = [(duration, "duration"), (cost, "cost")].map(|(number, column)| {
        number?.ok_or_else(|| sheet.missing(sheet.field(row, column), column))
    });
    let (duration, cost) = (duration?, cost?);
    let index = roll.rows[found as usize].0 as usize;
    let normal = activities[index].points.first().ok_or(Reported)?;
    if duration.value > normal.duration {
        let hint = "write the longest way to do the activity in `activities`, and the others here";
        return Err(sheet.refuse(above_normal(duration.span, normal).hint(hint)));
    }
    if cost.value < normal.cost {
        let hint = "an option's cost is the activity's whole cost at that duration, not the extra";
        return Err(sheet.refuse(below_normal(cost.span, activities[index].span).hint(hint)));
    }
    activities[index].points.push(TimeCost {
        duration: duration.value,
        cost: cost.value,
        origin: Origin::Option(row.index),
        span: duration.span,
    });
    Ok(index)
}

/// Keeps the lower hull of an activity's points, and gives a warning for each point above it.
fn keep_convex(activity: &mut Activity) -> Vec<Diagnostic> {
    let mut points = std::mem::take(&mut activity.points);
    points.sort_by(|a, b| (&b.duration, &a.cost).cmp(&(&a.duration, &b.cost)));
    let (hull, mut left_out) = (&mut activity.points, Vec::new());
    for point in points {
        if hull.last().is_some_and(|last| last.duration == point.duration) {
            left_out.push(point);
            continue;
        }
        while matches!(&hull[..], [.., a, b] if a.rate_to(b) > b.rate_to(&point)) {
            left_out.extend(hull.pop());
        }
        hull.push(point);
    }
    let mut warnings = Vec::new();
    for point in left_out {
        let cost = activity.cost_at(&point.duration);
        if cost == point.cost {
            continue;
        }
        let [duration, written, cost] =
            [&point.duration, &point.cost, &cost].map(|number| number.abridged(DIGITS));
        let message = format!("a point of `{}` breaks convexity, and is left out", activity.name);
        warnings.push(
            DiagnosticCode::ProjectNotConvex
                .warning(message)
                .label(
                    point.span,
                    format!("a duration of {duration} is taken to cost {cost}, not {written}"),
                )
                .hint("each further unit of time cut must cost at least as much as the one before"),
        );
    }
    warnings
}
