//! The text of seeded projects.

use std::fmt::Write;

use fastrand::Rng;

/// A few activities with many ties: free cuts, fractions, every link type, options and dates.
pub(super) fn small(rng: &mut Rng) -> String {
    let (count, has_arrows) = (rng.usize(1..10), rng.u8(..4) == 0);
    let ties = if has_arrows { "from | to" } else { "after" };
    let mut text = format!(
        "project\noverhead {}\ndue {} penalty {}\nactivities\n\
         name | {ties} | duration | cost | max reduction | crash cost | release | deadline\n",
        rng.i32(-4..8).max(0),
        rng.i32(0..25),
        rng.i32(-8..9).max(0),
    );
    let mut options = "options\nactivity | duration | cost\n".to_owned();
    for index in 0..count {
        let link = |rng: &mut Rng| {
            let kind = ["FS", "FS", "FS", "SS", "FF", "SF"][rng.usize(..6)];
            format!("a{} {kind}{:+}/2", rng.usize(..index), rng.i32(-4..7) * rng.i32(0..2))
        };
        let ties = if has_arrows {
            let from = rng.u8(..4);
            format!("{from} | {}", rng.u8(from + 1..6))
        } else {
            (0..rng.usize(..=index.min(3))).map(|_| link(rng)).collect::<Vec<_>>().join(", ")
        };
        let (duration, cost) = (rng.i32(0..10), rng.i32(0..20));
        let (cut, crash_cost) = (rng.i32(0..=duration), cost + rng.i32(-2..12).max(0));
        let release = rng.i32(-40..9).max(0);
        let deadline = if rng.u8(..8) == 0 { rng.i32(2..18).to_string() } else { String::new() };
        let _ = writeln!(
            text,
            "a{index} | {ties} | {duration} | {cost} | {cut} | {crash_cost} | {release} | {deadline}"
        );
        for _ in 0..rng.i32(-3..3) {
            let _ = writeln!(
                options,
                "a{index} | {} | {}",
                rng.i32(0..=duration),
                cost + rng.i32(0..15)
            );
        }
    }
    text + &options
}

/// A wide project whose rates are so varied that each duration has one cheapest schedule.
pub(super) fn without_ties(rng: &mut Rng, count: usize) -> String {
    let mut text =
        "project\nactivities\nname | after | duration | max reduction | crash rate | deadline\n"
            .to_owned();
    for index in 0..count {
        let links = (0..2 * usize::from(index >= count / 4)).map(|_| {
            let kind = ["FS", "FS", "FS", "SS", "FF"][rng.usize(..5)];
            format!("a{} {kind}", rng.usize(..index / (count / 4) * (count / 4)))
        });
        let after = links.collect::<Vec<_>>().join(", ");
        let (duration, rate) = (rng.i32(8..12), rng.i32(1..1_000_000));
        let deadline = if index < 5 { "7" } else { "" };
        let _ = writeln!(text, "a{index} | {after} | {duration} | 6 | {rate} | {deadline}");
    }
    text
}
