//! What the words of a header can mean, whatever their language.

/// A set of concepts, one bit for each. Sets are joined with `|`.
pub(crate) type Concepts = u128;

macro_rules! concepts {
    ($($(#[$about:meta])* $name:ident)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Bit { $($name,)* }

        $($(#[$about])* pub(crate) const $name: Concepts = 1 << Bit::$name as u32;)*

        /// The concept that words.txt calls so.
        pub(super) fn named(name: &str) -> Option<Concepts> {
            let all = [$((stringify!($name), $name),)*];
            all.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, bit)| bit)
        }
    };
}

concepts! {
    ACTIVITY NAME DESCRIPTION ID OUTLINE LEVEL ACTIVE PARENT PREDECESSOR SUCCESSOR
    DURATION TIME MINUTE HOUR DAY WEEK MONTH PERIODIC START FINISH DATE RELEASE DEADLINE LAG
    NORMAL CRASH REDUCTION EXTRA SLOPE RATE MODE OPTIMISTIC LIKELY PESSIMISTIC
    MIN MAX BOUND COST PRICE PROFIT PER UNIT
    FROM TO NODE ORIGIN DESTINATION
    /// A place that may be an origin or a destination.
    DEPOT
    CAPACITY FLOW SUPPLY DEMAND BALANCE TRANSPORT DISTANCE BRANCH TWO_WAY TOTAL GRAND
    /// Figures that cannot change an answer: results such as slack, progress, and resources.
    ASIDE
    /// A word that adds nothing, such as `of`.
    FILLER
    /// A run of digits.
    NUMBER
    YES NO NONE
}

/// Any unit of time.
pub(crate) const PERIOD: Concepts = MINUTE | HOUR | DAY | WEEK | MONTH;
