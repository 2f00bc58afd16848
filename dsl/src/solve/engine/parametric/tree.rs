//! A rooted spanning tree, in parent, child and sibling links.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The arc to or from the parent.
    arc: u32,
    depth: u32,
    child: u32,
    /// The siblings after and before.
    next: u32,
    previous: u32,
}

pub(super) struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// A star, whose root is the node after those that have these arcs.
    pub(super) fn star(arcs: &[u32]) -> Self {
        let lone =
            Node { parent: NONE, arc: NONE, depth: 0, child: NONE, next: NONE, previous: NONE };
        let mut tree = Self { nodes: vec![lone; arcs.len() + 1] };
        for (node, &arc) in (0..).zip(arcs) {
            tree.attach(node, arcs.len() as u32, arc);
            tree.nodes[node as usize].depth = 1;
        }
        tree
    }

    pub(super) fn arc(&self, node: u32) -> u32 {
        self.nodes[node as usize].arc
    }

    /// Fills `paths` with the nodes from each end up to their common ancestor, which is left out.
    pub(super) fn paths(&self, mut ends: [u32; 2], paths: &mut [Vec<u32>; 2]) {
        paths.iter_mut().for_each(Vec::clear);
        while ends[0] != ends[1] {
            let [first, second] = ends.map(|end| self.nodes[end as usize].depth);
            let deeper = usize::from(second > first);
            paths[deeper].push(ends[deeper]);
            ends[deeper] = self.nodes[ends[deeper] as usize].parent;
        }
    }

    /// Fills `members` with the subtree under a node, parents before their children.
    pub(super) fn subtree(&self, top: u32, members: &mut Vec<u32>) {
        members.clear();
        members.push(top);
        let mut visited = 0;
        while let Some(&node) = members.get(visited) {
            let mut child = self.nodes[node as usize].child;
            while child != NONE {
                members.push(child);
                child = self.nodes[child as usize].next;
            }
            visited += 1;
        }
    }

    /// Cuts the subtree under `top`, and hangs it by its member `bottom` from `parent`.
    /// Fills `members` with its nodes.
    pub(super) fn rehang(
        &mut self,
        [top, bottom]: [u32; 2],
        mut parent: u32,
        mut arc: u32,
        members: &mut Vec<u32>,
    ) {
        let mut node = bottom;
        loop {
            let old = self.detach(node);
            self.attach(node, parent, arc);
            if node == top {
                break;
            }
            parent = node;
            arc = old.arc;
            node = old.parent;
        }
        self.subtree(bottom, members);
        for &member in members.iter() {
            let parent = self.nodes[member as usize].parent;
            self.nodes[member as usize].depth = self.nodes[parent as usize].depth + 1;
        }
    }

    fn detach(&mut self, node: u32) -> Node {
        let old = self.nodes[node as usize];
        match old.previous {
            NONE => self.nodes[old.parent as usize].child = old.next,
            previous => self.nodes[previous as usize].next = old.next,
        }
        if old.next != NONE {
            self.nodes[old.next as usize].previous = old.previous;
        }
        old
    }

    fn attach(&mut self, node: u32, parent: u32, arc: u32) {
        let next = std::mem::replace(&mut self.nodes[parent as usize].child, node);
        if next != NONE {
            self.nodes[next as usize].previous = node;
        }
        let slot = &mut self.nodes[node as usize];
        *slot = Node { parent, arc, next, previous: NONE, ..*slot };
    }
}
