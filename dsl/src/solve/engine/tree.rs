//! A rooted spanning tree, threaded in preorder, with each subtree's size and last node
//! (Barr, Glover and Klingman, 1979).

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The arc to or from the parent.
    arc: u32,
    /// How many nodes its subtree has.
    size: u32,
    /// The last of them in preorder.
    last: u32,
}

pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The node after each in preorder. After the last comes the root.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// The first and last node of each stretch of the thread that a pivot moves.
    stretches: Vec<[u32; 2]>,
}

impl Tree {
    /// A star, whose root is the node after those that have these arcs.
    pub(super) fn star(arcs: &[u32]) -> Self {
        let root = arcs.len() as u32;
        let (next, previous) = ((1..=root).chain([0]), [root].into_iter().chain(0..root));
        let leaves = (0..).zip(arcs).map(|(last, &arc)| Node { parent: root, arc, size: 1, last });
        let hub = Node { parent: NONE, arc: NONE, size: root + 1, last: root.saturating_sub(1) };
        Self {
            nodes: leaves.chain([hub]).collect(),
            next: next.collect(),
            previous: previous.collect(),
            stretches: Vec::new(),
        }
    }

    pub(super) fn arc(&self, node: u32) -> u32 {
        self.nodes[node as usize].arc
    }

    /// How many nodes the subtree under a node has.
    pub(super) fn size(&self, top: u32) -> usize {
        self.nodes[top as usize].size as usize
    }

    /// Fills `paths` with the nodes from each end up to their common ancestor, which is left out.
    pub(super) fn paths(&self, mut ends: [u32; 2], paths: &mut [Vec<u32>; 2]) {
        paths.iter_mut().for_each(Vec::clear);
        while ends[0] != ends[1] {
            let lower = self.lower(ends);
            paths[lower].push(ends[lower]);
            ends[lower] = self.nodes[ends[lower] as usize].parent;
        }
    }

    /// Which of two nodes is surely no ancestor of the other.
    fn lower(&self, [first, second]: [u32; 2]) -> usize {
        usize::from(self.size(second) < self.size(first))
    }

    /// The nodes of the subtree under a node, parents before their children.
    pub(super) fn subtree(&self, top: u32) -> impl Iterator<Item = u32> {
        self.thread(top, self.size(top))
    }

    /// All the other nodes.
    pub(super) fn outside(&self, top: u32) -> impl Iterator<Item = u32> {
        let after = self.next[self.nodes[top as usize].last as usize];
        self.thread(after, self.nodes.len() - self.size(top))
    }

    fn thread(&self, mut node: u32, count: usize) -> impl Iterator<Item = u32> {
        (0..count).map(move |_| {
            let next = self.next[node as usize];
            std::mem::replace(&mut node, next)
        })
    }

    /// Cuts the subtree under `top`, and hangs it by its member `bottom` from `parent`.
    pub(super) fn rehang(&mut self, [top, bottom]: [u32; 2], parent: u32, arc: u32) {
        let old = self.nodes[top as usize];
        self.move_sizes([old.parent, parent], old.size);
        let (before, after) = (self.previous[top as usize], self.next[old.last as usize]);
        let last = self.reverse([top, bottom], parent, arc);
        self.link(before, after);
        self.replace_last(old.parent, old.last, before);
        self.link(last, self.next[parent as usize]);
        self.link(parent, bottom);
        self.replace_last(parent, parent, last);
    }

    /// Takes so many nodes from the first end and its ancestors, and gives them to the second and its.
    fn move_sizes(&mut self, mut ends: [u32; 2], count: u32) {
        while ends[0] != ends[1] {
            let lower = self.lower(ends);
            let node = &mut self.nodes[ends[lower] as usize];
            node.size = if lower == 0 { node.size - count } else { node.size + count };
            ends[lower] = node.parent;
        }
    }

    /// Turns the path from `bottom` up to `top` over, threads the subtree anew, and gives its last node.
    /// Each node of the path is followed by what was under it before and after the path's child.
    fn reverse(&mut self, [top, bottom]: [u32; 2], parent: u32, arc: u32) -> u32 {
        let (mut node, mut child) = (bottom, self.nodes[bottom as usize]);
        let size = self.nodes[top as usize].size;
        self.stretches.clear();
        self.stretches.push([bottom, child.last]);
        self.nodes[bottom as usize] = Node { parent, arc, size, ..child };
        while node != top {
            let (above, old) = (child.parent, self.nodes[child.parent as usize]);
            self.stretches.push([above, self.previous[node as usize]]);
            if old.last != child.last {
                self.stretches.push([self.next[child.last as usize], old.last]);
            }
            self.nodes[above as usize] =
                Node { parent: node, arc: child.arc, size: size - child.size, ..old };
            (node, child) = (above, old);
        }
        let mut last = self.stretches[0][1];
        for index in 1..self.stretches.len() {
            self.link(last, self.stretches[index][0]);
            last = self.stretches[index][1];
        }
        while node != parent {
            self.nodes[node as usize].last = last;
            node = self.nodes[node as usize].parent;
        }
        last
    }

    fn link(&mut self, node: u32, next: u32) {
        self.next[node as usize] = next;
        self.previous[next as usize] = node;
    }

    /// Changes the last node of each subtree from `node` up that ends in `old`.
    fn replace_last(&mut self, mut node: u32, old: u32, new: u32) {
        while let Some(slot) = self.nodes.get_mut(node as usize).filter(|slot| slot.last == old) {
            slot.last = new;
            node = slot.parent;
        }
    }
}
