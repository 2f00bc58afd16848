//! A curve's table, with its look-up.

use super::{Header, array};
use crate::export::device::Format;
use crate::export::device::lower::Rows;
use crate::export::device::names::{comment, joined};

pub(super) fn write(header: &mut Header, table: &Rows, format: Format) {
    let (bits, points, columns, jumps) =
        (format.width(), table.rows.len(), table.width(), table.jumps);
    header.stand_alone(format);
    header.template(&format!(
        "#define @P_POINTS {points}\n#define @P_COLUMNS {columns}
// Whether a plan holds up to the next breakpoint, or else changes steadily.\n#define @P_JUMPS {jumps}"
    ));
    header.indices("The columns of a plan.", &table.columns);
    header.names("column", table.column_names());
    let rows = table.rows.iter().map(|row| format!("{{{}}}", joined(row)));
    header.template(&format!(
        "// A breakpoint below @P_POINTS, in ascending order: its {}, its {}, and then its plan.
static inline const @p_number *@p_row(size_t point) {{\n{}  return rows[point];\n}}",
        comment(&table.axes.parameter),
        table.axes.objective,
        array("@p_number rows[@P_POINTS][2 + @P_COLUMNS]", rows)
    ));
    header.template(
        &include_str!("look_up.txt").trim_end().replace("UNSIGNED", &format!("uint{bits}_t")),
    );
}
