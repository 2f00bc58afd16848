//! A search tree, with its look-up.

use super::{Header, array, written};
use crate::export::device::Format;
use crate::export::device::lower::Tree;
use crate::export::device::names::joined;

pub(super) fn write(header: &mut Header, tree: &Tree, format: Format) {
    header.stand_alone(format);
    header.counts(&[
        ("PARAMETERS", tree.ranges.len()),
        ("COLUMNS", tree.columns.members.len()),
        ("TESTS", tree.tests.len()),
        ("REGIONS", tree.plans.len()),
    ]);
    header.indices("The parameters of a place.", [&tree.parameters]);
    header.indices("The columns of a plan.", [&tree.columns]);
    header.names("column", written(&tree.columns));

    let (rows, index) = (|| tree.rows.iter(), format!("uint{}_t", tree.index_bits()));
    let braced = |numbers: String| format!("{{{numbers}}}");
    // C has no empty arrays.
    let tests = tree.tests.iter().chain(tree.tests.is_empty().then_some(&[0; 3]));
    let row_arrays = [
        array("int64_t constants[]", rows().map(|row| row.constant)),
        array(
            "int32_t coefficients[][@P_PARAMETERS]",
            rows().map(|row| braced(joined(&row.coefficients))),
        ),
    ];
    let tree_arrays = [
        array("@p_number ranges[][2]", tree.ranges.iter().map(|range| braced(joined(range)))),
        array("uint8_t shifts[]", [joined(rows().map(|row| row.shift))]),
        array(&format!("{index} tests[][3]"), tests.map(|test| braced(joined(test)))),
        array(
            &format!("{index} plans[][{}]", tree.plans[0].len()),
            tree.plans.iter().map(|it| braced(joined(it))),
        ),
    ];
    let search = include_str!("search.txt").trim_end();
    header.template(
        &search.replace("ROWS\n", &row_arrays.concat()).replace("TREE\n", &tree_arrays.concat()),
    );
    if let Some(objective) = tree.objective {
        header.template(&format!(
            "// The {objective} at a place. False outside the ranges, or where there is no optimum.
static inline bool @p_objective(const @p_number at[@P_PARAMETERS], @p_number *result) {{
  return @p_look_up(at, @P_COLUMNS, result);
}}"
        ));
    }
}
