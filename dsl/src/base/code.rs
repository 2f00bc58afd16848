//! The stable code of each kind of diagnostic. docs/diagnostics.md explains them.

macro_rules! codes {
    ($(#[$about:meta] $family:ident $prefix:literal { $($code:ident $name:literal,)* })*) => {
        /// What a [`DiagnosticCode`] is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Family {
            $(#[$about] $family,)*
        }

        /// A kind of [`Diagnostic`](crate::Diagnostic).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum DiagnosticCode {
            $($(#[doc = concat!("`npl::", $prefix, "::", $name, "`")] $code,)*)*
        }

        impl DiagnosticCode {
            /// Every code.
            pub const ALL: &[Self] = &[$($(Self::$code,)*)*];

            /// Its stable name, such as `npl::formula::division_by_zero`.
            #[must_use]
            pub fn as_str(self) -> &'static str {
                match self {
                    $($(Self::$code => concat!("npl::", $prefix, "::", $name),)*)*
                }
            }

            /// What it is about.
            #[must_use]
            pub fn family(self) -> Family {
                match self {
                    $($(Self::$code)|* => Family::$family,)*
                }
            }
        }
    };
}

codes! {
    /// A DIMACS file.
    Dimacs "dimacs" {
        DimacsUnlimited "unlimited",
        DimacsCount "count", DimacsNode "node", DimacsNumber "number",
        DimacsSpareSupply "spare_supply", DimacsSyntax "syntax",
    }
    /// What an export loses.
    Export "export" {
        ExportNotPortable "not_portable",
        ExportEndless "endless", ExportParameter "parameter", ExportRenamed "renamed", ExportProfits "profits",
        ExportRounded "rounded", ExportHorizon "horizon", ExportTree "tree",
    }
    /// Reading or writing a file.
    File "file" {
        FileEncoding "encoding", FileForeign "foreign",
        FileNotAModel "not_a_model", FileNotRegular "not_regular",
        FileNotText "not_text", FileUnreadable "unreadable", FileUnwritable "unwritable",
        FileWorkbook "workbook",
    }
    /// A formula.
    Formula "formula" {
        FormulaNoSuchText "no_such_text",
        FormulaAmbiguousName "ambiguous_name", FormulaArguments "arguments", FormulaCycle "cycle",
        FormulaDivisionByZero "division_by_zero", FormulaEmptyCell "empty_cell",
        FormulaNotLinear "not_linear", FormulaNotWhole "not_whole", FormulaPowerOrder "power_order",
        FormulaRepeatedName "repeated_name", FormulaSyntax "syntax",
        FormulaUnknownFunction "unknown_function", FormulaUnknownName "unknown_name",
        FormulaUnlimited "unlimited",
    }
    /// Why no plan does what was asked.
    Infeasible "infeasible" {
        InfeasibleBudget "budget", InfeasibleDeadline "deadline", InfeasibleDemand "demand",
        InfeasibleDuration "duration", InfeasibleFlow "flow", InfeasibleMin "min",
        InfeasibleRules "rules", InfeasibleSupply "supply",
    }
    /// A size limit.
    Limit "limit" {
        LimitPeriods "periods",
        LimitCellSize "cell_size", LimitCells "cells", LimitDiagnostics "diagnostics",
        LimitFileSize "file_size", LimitFormula "formula", LimitMemory "memory",
        LimitNetworkSize "network_size", LimitNumber "number", LimitProjectSize "project_size",
        LimitStatements "statements", LimitTrace "trace", LimitWorkbook "workbook",
    }
    /// A CPLEX LP file.
    Lp "lp" {
        LpNotLinear "not_linear", LpSyntax "syntax",
    }
    /// An MPS file.
    Mps "mps" {
        MpsAfterEnd "after_end", MpsHugeLimit "huge_limit",
        MpsNegativeUpper "negative_upper", MpsNotLinear "not_linear", MpsNumber "number",
        MpsRepeated "repeated", MpsSecondSet "second_set", MpsSyntax "syntax",
        MpsUnknownName "unknown_name",
    }
    /// A network's tables.
    Network "network" {
        NetworkRepeatedNode "repeated_node",
        NetworkLikelyTypo "likely_typo", NetworkMinAboveCapacity "min_above_capacity",
        NetworkNoTerminals "no_terminals", NetworkTwoWay "two_way",
        NetworkUnconnected "unconnected",
    }
    /// The spelling of a number.
    Number "number" {
        NumberAmbiguous "ambiguous", NumberBrackets "brackets", NumberCurrencies "currencies",
        NumberDate "date", NumberDecimalMark "decimal_mark", NumberErrorValue "error_value",
    }
    /// A model's periods.
    Periods "periods" {
        PeriodsBeforeFirst "before_first", PeriodsMissing "missing", PeriodsNotOnce "not_once",
        PeriodsRepeated "repeated", PeriodsSummedTwice "summed_twice",
    }
    /// A program's statements and tables.
    Program "program" {
        ProgramEmptyRange "empty_range", ProgramHeld "held", ProgramMinAboveMax "min_above_max",
        ProgramNoObjective "no_objective", ProgramNotARule "not_a_rule",
        ProgramNoVariable "no_variable",
        ProgramOutsideRange "outside_range", ProgramPricesAndLimits "prices_and_limits",
        ProgramRepeatedName "repeated_name", ProgramStrictRule "strict_rule",
        ProgramUnreachableBound "unreachable_bound", ProgramVariableInBound "variable_in_bound",
        ProgramVaryingCoefficient "varying_coefficient", ProgramColumnSum "column_sum",
    }
    /// A project's tables.
    Project "project" {
        ProjectAmbiguousPredecessors "ambiguous_predecessors",
        ProjectBestAtDueDate "best_at_due_date", ProjectCrashAboveNormal "crash_above_normal",
        ProjectCrashCostAlone "crash_cost_alone",
        ProjectCrashCostBelowNormal "crash_cost_below_normal", ProjectCycle "cycle",
        ProjectLag "lag", ProjectNoCrashLimit "no_crash_limit",
        ProjectNoCrashPrice "no_crash_price", ProjectNotConvex "not_convex",
        ProjectReductionAboveDuration "reduction_above_duration",
        ProjectRepeatedName "repeated_name", ProjectRunTogether "run_together",
        ProjectTimeToSpare "time_to_spare", ProjectTwoLimits "two_limits",
        ProjectTwoPrices "two_prices", ProjectUnknownActivity "unknown_activity",
    }
    /// A PSPLIB file.
    Psplib "psplib" {
        PsplibResources "resources", PsplibSyntax "syntax",
    }
    /// How far a result can be trusted.
    Result "result" {
        ResultRounded "rounded",
    }
    /// Why solving ended early.
    Stopped "stopped" {
        StoppedOverflow "overflow", StoppedPrecision "precision", StoppedTable "table",
        StoppedTimeLimit "time_limit", StoppedUncertified "uncertified",
    }
    /// The lines of a model.
    Syntax "syntax" {
        SyntaxBinding "binding", SyntaxCommentInName "comment_in_name", SyntaxKind "kind",
        SyntaxRepeated "repeated", SyntaxRowOrStatement "row_or_statement",
        SyntaxStatement "statement", SyntaxUnalignable "unalignable",
        SyntaxUnknownStatement "unknown_statement", SyntaxWrongKind "wrong_kind",
    }
    /// The layout of a table.
    Table "table" {
        TableAmbiguousColumn "ambiguous_column", TableConflict "conflict",
        TableDerived "derived", TableNoAmounts "no_amounts", TableGuess "guess", TableLeftOut "left_out",
        TableEmptyCell "empty_cell", TableIgnoredColumn "ignored_column", TableLongForm "long_form",
        TableMergedCells "merged_cells", TableMissing "missing",
        TableMissingColumn "missing_column", TableNoHeader "no_header",
        TableNoPredecessors "no_predecessors", TableNoRows "no_rows",
        TableOutlineLevel "outline_level", TableRaggedRow "ragged_row",
        TableRecognised "recognised", TableRepeatedColumn "repeated_column",
        TableSelection "selection", TableSeveralTables "several_tables",
        TableSummaryLink "summary_link", TableSummaryRows "summary_rows",
        TableTerminals "terminals", TableTitle "title", TableTotalRow "total_row",
        TableUnclosedQuote "unclosed_quote", TableUnknownColumn "unknown_column",
        TableUnreadSheet "unread_sheet", TableUnrecognised "unrecognised", TableYesOrNo "yes_or_no",
    }
    /// Units of time.
    Time "time" {
        TimeCalendar "calendar", TimeNoUnit "no_unit", TimeRateUnit "rate_unit", TimeUnits "units",
    }
    /// A transport matrix.
    Transport "transport" {
        TransportEmpty "empty", TransportNoMargin "no_margin", TransportRepeatedRow "repeated_row",
        TransportTotal "total", TransportUnknownPlace "unknown_place", TransportUnnamed "unnamed",
        TransportUnusedCapacity "unused_capacity",
    }
    /// Why no plan is the best.
    Unbounded "unbounded" {
        UnboundedCycle "cycle", UnboundedParameter "parameter", UnboundedPath "path",
        UnboundedVariables "variables",
    }
    /// A query or an option that does not suit the model.
    Usage "usage" {
        UsageOption "option", UsageTableFile "table_file", UsageUnknownLet "unknown_let",
        UsageValue "value",
    }
    /// A value that its place does not allow.
    Value "value" {
        ValueNegative "negative", ValueNotFinite "not_finite", ValueNotFixed "not_fixed",
        ValueVariedTooFar "varied_too_far",
    }
    /// A proof or a refutation.
    Verify "verify" {
        VerifyCertified "certified", VerifyMalformed "malformed", VerifyRefuted "refuted",
    }
}
