//! Layered graph drawing (Sugiyama's scheme, with longest-path layers and the barycentre heuristic):
//! places a small network's nodes in columns, so that flow runs from left to right with few crossings.

use std::collections::VecDeque;

/// Passes that reorder each column by its neighbours; the order rarely changes after a few.
const SWEEPS: usize = 8;

/// A place in the grid: the column, and the row counted from the middle.
pub(super) type Spot = (usize, f64);

pub(super) struct Layers {
    pub(super) nodes: Vec<Spot>,
    /// For each branch, the spots that it passes between its ends.
    pub(super) bends: Vec<Vec<Spot>>,
    pub(super) columns: usize,
    pub(super) rows: usize,
}

pub(super) fn layers(nodes: usize, branches: &[[usize; 2]], sources: &[usize]) -> Layers {
    let mut column = columns(nodes, branches, sources);
    // A branch gets a place of its own in each column that it passes, so that it runs through no node.
    let mut links = Vec::new();
    let mut route = |&[from, to]: &[usize; 2]| {
        let (start, end) = (column[from], column[to]);
        let mut passed: Vec<usize> = (start.min(end) + 1..start.max(end)).collect();
        if start > end {
            passed.reverse();
        }
        let places = column.len()..column.len() + passed.len();
        column.extend(passed);
        let chain: Vec<usize> = [from].into_iter().chain(places.clone()).chain([to]).collect();
        links.extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
        places
    };
    let routes: Vec<_> = branches.iter().map(&mut route).collect();
    let row = rows(&column, &links);
    let spot = |place: usize| (column[place], row[place]);
    let columns = column.iter().max().map_or(0, |last| last + 1);
    Layers {
        nodes: (0..nodes).map(spot).collect(),
        bends: routes.into_iter().map(|places| places.map(spot).collect()).collect(),
        rows: (0..columns)
            .map(|index| column.iter().filter(|&&other| other == index).count())
            .max()
            .unwrap_or(0),
        columns,
    }
}

/// Each node's column: after all its predecessors, leaving out the branches that close cycles.
fn columns(nodes: usize, branches: &[[usize; 2]], sources: &[usize]) -> Vec<usize> {
    let nearness = search_order(nodes, branches, sources);
    let mut column: Vec<Option<usize>> = vec![None; nodes];
    let predecessors = |node: usize| {
        branches
            .iter()
            .filter(move |&&[from, to]| to == node && from != node)
            .map(|&[from, _]| from)
    };
    for _ in 0..nodes {
        let waiting = || nearness.iter().copied().filter(|&node| column[node].is_none());
        let ready = waiting().find(|&node| predecessors(node).all(|from| column[from].is_some()));
        let Some(node) = ready.or_else(|| waiting().next()) else {
            break;
        };
        column[node] = Some(
            predecessors(node).filter_map(|from| column[from]).max().map_or(0, |last| last + 1),
        );
    }
    column.into_iter().flatten().collect()
}

/// The nodes by their distance from the sources, then those that no source reaches.
fn search_order(nodes: usize, branches: &[[usize; 2]], sources: &[usize]) -> Vec<usize> {
    let (mut order, mut open) = (Vec::new(), VecDeque::from(sources.to_vec()));
    while let Some(node) =
        open.pop_front().or_else(|| (0..nodes).find(|node| !order.contains(node)))
    {
        if !order.contains(&node) {
            order.push(node);
            open.extend(branches.iter().filter(|[from, _]| *from == node).map(|[_, to]| to));
        }
    }
    order
}

/// Each place's row: columns are sorted again and again by the mean row of their neighbours.
fn rows(column: &[usize], links: &[[usize; 2]]) -> Vec<f64> {
    let count = column.iter().max().map_or(0, |last| last + 1);
    let mut neighbours = vec![Vec::new(); column.len()];
    for &[a, b] in links.iter().filter(|&&[a, b]| column[a] != column[b]) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut row = vec![0.0; column.len()];
    for sweep in 0..=SWEEPS {
        let rightward = sweep % 2 == 0;
        for index in (0..count).map(|index| if rightward { index } else { count - 1 - index }) {
            let pull = |place: usize| {
                let behind: Vec<f64> = neighbours[place]
                    .iter()
                    .filter(|&&other| (column[other] < index) == rightward)
                    .map(|&other| row[other])
                    .collect();
                if behind.is_empty() {
                    row[place]
                } else {
                    behind.iter().sum::<f64>() / behind.len() as f64
                }
            };
            let mut places: Vec<(f64, usize)> = (0..column.len())
                .filter(|&place| column[place] == index)
                .map(|place| (pull(place), place))
                .collect();
            places.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (position, &(_, place)) in places.iter().enumerate() {
                row[place] = position as f64 - (places.len() - 1) as f64 / 2.0;
            }
        }
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_branch_goes_round_the_nodes_it_passes() {
        let layers = layers(3, &[[0, 1], [1, 2], [0, 2], [2, 0], [1, 1]], &[0]);
        assert_eq!(layers.nodes.iter().map(|spot| spot.0).collect::<Vec<_>>(), [0, 1, 2]);
        let mut rows = [layers.nodes[1], layers.bends[2][0], layers.bends[3][0]].map(|spot| spot.1);
        rows.sort_by(f64::total_cmp);
        assert_eq!(rows, [-1.0, 0.0, 1.0]);
    }
}
