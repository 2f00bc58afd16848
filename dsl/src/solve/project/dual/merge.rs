//! Makes one node of two, where a branch that is free and unlimited is the only way
//! into the second or the only way out of the first. Its flow follows from the others.

use crate::base::Entry;
use crate::model::network::{Edges, Graph};

/// How a graph's nodes and branches are numbered once it is merged.
pub(super) struct Merge {
    /// Each node's new number. One with no branches has none of its own.
    nodes: Vec<u32>,
    ends: Vec<[u32; 2]>,
    /// The branches that remain, in order.
    kept: Vec<u32>,
    /// Each node that is merged away and the branch that it goes by, before any that it is merged into.
    merged: Vec<(u32, u32)>,
}

impl Merge {
    /// Merges a graph with one source and one sink. Branches before `first` keep their numbers.
    pub(super) fn of(graph: &mut Graph, first: u32) -> Self {
        let old = std::mem::take(&mut graph.branches);
        let mut degrees = vec![[0; 2]; graph.nodes as usize];
        for ends in &old.ends {
            (0..2).for_each(|end| degrees[ends[end] as usize][end] += 1);
        }
        let [source, sink] = [&graph.sources, &graph.sinks].map(|it| it.ends[0][0] as usize);
        (degrees[source][1], degrees[sink][0]) = (degrees[source][1] + 1, degrees[sink][0] + 1);
        // A node goes by one branch at most: going by two would join what lies before it to what lies after.
        let (mut ways, mut kept) = (vec![None; degrees.len()], Vec::new());
        for (branch, ends) in (0..).zip(&old.ends) {
            let is_free = || {
                matches!(
                    (old.limit.entry(branch as usize), old.cost.entry(branch as usize)),
                    (Entry::Unlimited, Entry::Whole(0))
                )
            };
            let can_go = |&end: &usize| {
                degrees[ends[end] as usize][end] == 1 && ways[ends[end] as usize].is_none()
            };
            match [1, 0].into_iter().find(can_go).filter(|_| branch >= first && is_free()) {
                Some(end) => ways[ends[end] as usize] = Some(branch),
                None => kept.push(branch),
            }
        }
        let mut merge = Self {
            nodes: vec![0; degrees.len()],
            ends: old.ends.clone(),
            kept,
            merged: Vec::new(),
        };
        merge.order(&ways);
        graph.nodes = 0;
        for node in
            (0..degrees.len()).filter(|&node| ways[node].is_none() && degrees[node] != [0; 2])
        {
            (merge.nodes[node], graph.nodes) = (graph.nodes, graph.nodes + 1);
        }
        for &(node, branch) in merge.merged.iter().rev() {
            merge.nodes[node as usize] = merge.nodes[merge.other_end(branch, node)];
        }
        graph.branches = merge.renumbered(&old);
        graph.sources.ends[0] = [merge.nodes[source]; 2];
        graph.sinks.ends[0] = [merge.nodes[sink]; 2];
        merge
    }

    fn other_end(&self, branch: u32, node: u32) -> usize {
        let [from, to] = self.ends[branch as usize];
        (from ^ to ^ node) as usize
    }

    fn order(&mut self, ways: &[Option<u32>]) {
        let going = || (0..).zip(ways).filter_map(|(node, way)| Some((node, (*way)?)));
        let mut waiting = vec![0; ways.len()];
        going().for_each(|(node, branch)| waiting[self.other_end(branch, node)] += 1);
        let mut ready: Vec<_> = going().filter(|&(node, _)| waiting[node as usize] == 0).collect();
        while let Some((node, branch)) = ready.pop() {
            self.merged.push((node, branch));
            let into = self.other_end(branch, node);
            waiting[into] -= 1;
            ready.extend(ways[into].filter(|_| waiting[into] == 0).map(|way| (into as u32, way)));
        }
    }

    fn renumbered(&self, old: &Edges) -> Edges {
        let mut new = Edges::with_capacity(self.kept.len());
        for branch in self.kept.iter().map(|&branch| branch as usize) {
            let ends = old.ends[branch].map(|node| self.nodes[node as usize]);
            new.push(
                ends,
                Entry::Whole(0),
                old.limit.entry(branch),
                old.cost.entry(branch),
                old.spans[branch],
            );
        }
        new
    }

    /// The flow on every old branch, from that on the new ones and the total between two old nodes.
    pub(super) fn flows(
        &self,
        flow: impl Fn(u32) -> i128,
        total: i128,
        [source, sink]: [usize; 2],
    ) -> Vec<i128> {
        let (mut flows, mut surplus) = (vec![0; self.ends.len()], vec![0; self.nodes.len()]);
        (surplus[source], surplus[sink]) = (total, -total);
        let mut send = |surplus: &mut [i128], branch: u32, amount| {
            let [from, to] = self.ends[branch as usize];
            surplus[from as usize] -= amount;
            surplus[to as usize] += amount;
            flows[branch as usize] = amount;
        };
        (0..).zip(&self.kept).for_each(|(new, &old)| send(&mut surplus, old, flow(new)));
        for &(node, branch) in &self.merged {
            let sign = if self.ends[branch as usize][0] == node { 1 } else { -1 };
            let amount = sign * surplus[node as usize];
            send(&mut surplus, branch, amount);
        }
        flows
    }
}
