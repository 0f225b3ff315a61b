//! The order in which nodes are eliminated, chosen to keep the factorisation cheap.
//!
//! Minimum degree is best for trusses and frames. On a large net, nested dissection beats it.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

/// With fewer nodes, a second order costs more than it can save.
const WORTH_DISSECTING: usize = 500;
/// Neither side of a cut gets more than this share, which bounds the depth of the recursion.
const BALANCE: f64 = 0.7;

/// The neighbours of each node, in ascending order.
pub struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<usize>,
}

impl Graph {
    pub fn new(nodes: usize, edges: impl Iterator<Item = [usize; 2]>) -> Self {
        let mut pairs: Vec<_> = edges.flat_map(|[a, b]| [(a, b), (b, a)]).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let mut starts = vec![0; nodes + 1];
        pairs.iter().for_each(|&(node, _)| starts[node + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Self { starts, neighbours: pairs.into_iter().map(|(_, other)| other).collect() }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn around(&self, node: usize) -> &[usize] {
        &self.neighbours[self.starts[node]..self.starts[node + 1]]
    }

    /// Every node once, the first to be eliminated first. `None` without the memory.
    pub fn order(&self) -> Option<Vec<usize>> {
        let (greedy, work) = self.minimum_degree()?;
        if self.len() < WORTH_DISSECTING {
            return Some(greedy);
        }
        let dissected = self.dissection();
        Some(if self.is_cheaper(&dissected, work) { dissected } else { greedy })
    }

    /// For each node, the place in an order at which its branch begins: the earliest that nodes before it lead to.
    pub fn branches(&self, order: &[usize]) -> Vec<usize> {
        // Each place points to an earlier one of its branch, or to itself.
        let (mut earlier, mut places) = ((0..order.len()).collect::<Vec<_>>(), vec![None; order.len()]);
        let mut begins = vec![0; order.len()];
        for (place, &node) in order.iter().enumerate() {
            for mut other in self.around(node).iter().filter_map(|&other| places[other]) {
                while earlier[other] != other {
                    earlier[other] = earlier[earlier[other]];
                    other = earlier[other];
                }
                let own = earlier[place];
                (earlier[own.max(other)], earlier[place]) = (own.min(other), own.min(other));
            }
            (places[node], begins[node]) = (Some(place), earlier[place]);
        }
        begins
    }

    /// The order, and the multiplications that it needs with one unknown to a node.
    fn minimum_degree(&self) -> Option<(Vec<usize>, f64)> {
        let size = self.len();
        let (mut order, mut places) = (vec![0; size], vec![0; size]);
        let pattern = SymbolicSparseColMatRef::new_checked(size, size, &self.starts, None, &self.neighbours);
        let mut scratch =
            MemBuffer::try_new(amd::order_scratch::<usize>(size, self.neighbours.len())).ok()?;
        let work =
            amd::order(&mut order, &mut places, pattern, Default::default(), MemStack::new(&mut scratch))
                .ok()?;
        Some((order, work.n_mult_subs_ldl))
    }

    /// Counts the multiplications of an order along its elimination tree, until they reach `limit`.
    fn is_cheaper(&self, order: &[usize], limit: f64) -> bool {
        let size = self.len();
        let (mut parent, mut visited, mut entries) = (vec![None; size], vec![None; size], vec![0.0; size]);
        let mut work = 0.0;
        for &node in order {
            visited[node] = Some(node);
            for mut column in self.around(node).iter().copied() {
                while visited[column].is_some_and(|by| by != node) {
                    visited[column] = Some(node);
                    entries[column] += 1.0;
                    work += entries[column];
                    column = *parent[column].get_or_insert(node);
                }
            }
            if work >= limit {
                return false;
            }
        }
        true
    }

    fn dissection(&self) -> Vec<usize> {
        let size = self.len();
        let mut dissection = Dissection {
            graph: self,
            placed: vec![false; size],
            seen: vec![0; size],
            clock: 0,
            order: Vec::new(),
        };
        dissection.place(&(0..size).collect::<Vec<_>>());
        dissection.order.reverse();
        dissection.order
    }
}

/// Cuts each connected part along a ring of nodes at equal distance from its rim (George and Liu).
struct Dissection<'a> {
    graph: &'a Graph,
    placed: Vec<bool>,
    /// When a search last reached each node. The clock ticks with every ring.
    seen: Vec<usize>,
    clock: usize,
    /// The last to be eliminated comes first.
    order: Vec<usize>,
}

/// A connected part, and the nodes that split it.
struct Cut {
    part: Vec<usize>,
    separator: Vec<usize>,
    cost: f64,
}

impl Dissection<'_> {
    fn place(&mut self, nodes: &[usize]) {
        for &node in nodes {
            if self.placed[node] {
                continue;
            }
            // Each search starts where the one before ended, and so at the rim.
            let mut best = self.cut(node);
            let mut root = best.part[best.part.len() - 1];
            for _ in 0..3 {
                let next = self.cut(root);
                root = next.part[next.part.len() - 1];
                best = if next.cost < best.cost { next } else { best };
            }
            best.separator.iter().for_each(|&node| self.placed[node] = true);
            self.order.extend(best.separator);
            self.place(&best.part);
        }
    }

    /// Of the rings round `root` that keep the balance, the one that is smallest for what it splits.
    fn cut(&mut self, root: usize) -> Cut {
        let (graph, began) = (self.graph, self.clock);
        let (mut part, mut rings) = (vec![root], Vec::new());
        self.clock += 1;
        self.seen[root] = self.clock;
        let mut ring = 0..1;
        while !ring.is_empty() {
            self.clock += 1;
            for index in ring.clone() {
                for &other in graph.around(part[index]) {
                    if !self.placed[other] && self.seen[other] <= began {
                        self.seen[other] = self.clock;
                        part.push(other);
                    }
                }
            }
            let next = ring.end..part.len();
            rings.push(std::mem::replace(&mut ring, next));
        }
        let (size, most) = (part.len(), BALANCE * part.len() as f64);
        let balanced = rings.into_iter().filter(|ring| ring.start.max(size - ring.end) as f64 <= most);
        let costed = balanced
            .map(|ring| (ring.len() as f64 / ((ring.start + 1) * (size - ring.end + 1)) as f64, ring));
        // The ring that holds the middle node always keeps the balance.
        let (cost, ring) = costed.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, 0..size));
        Cut { separator: part[ring].to_vec(), part, cost }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verification::seeded;
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    /// The multiplications of an order, by removing each node and joining its neighbours.
    fn work(graph: &Graph, order: &[usize]) -> f64 {
        let mut sets: Vec<BTreeSet<_>> =
            (0..graph.len()).map(|node| graph.around(node).iter().copied().collect()).collect();
        let mut total = 0;
        for &node in order {
            let around = std::mem::take(&mut sets[node]);
            total += around.len() * (around.len() + 1) / 2;
            for &other in &around {
                sets[other].extend(around.iter().filter(|&&third| third != other));
                sets[other].remove(&node);
            }
        }
        total as f64
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn any_graph_is_ordered_whole_and_its_work_counted(edges in prop::collection::vec([0..40usize, 0..40usize], 0..120)) {
            let graph = Graph::new(40, edges.into_iter().filter(|[a, b]| a != b));
            for mut order in [graph.dissection(), graph.order().unwrap()] {
                let exact = work(&graph, &order);
                prop_assert!(graph.is_cheaper(&order, exact + 0.5) && !graph.is_cheaper(&order, exact));
                order.sort_unstable();
                prop_assert!(order.into_iter().eq(0..40));
            }
        }
    }

    #[test]
    fn a_cut_joins_the_branches_on_its_sides() {
        let chain = Graph::new(7, (1..7).map(|node| [node - 1, node]));
        assert_eq!(chain.branches(&[0, 2, 1, 4, 6, 5, 3]), [0, 0, 1, 0, 3, 3, 4]);
    }

    #[test]
    fn a_chain_is_eliminated_without_fill_and_a_net_by_dissection() {
        let chain = Graph::new(1000, (1..1000).map(|node| [node - 1, node]));
        assert_eq!(work(&chain, &chain.order().unwrap()), 999.0);
        let (ribs, rings) = (150, 50);
        let edges = (0..ribs * rings).flat_map(|node| {
            let beside = node - node % ribs + (node + 1) % ribs;
            [beside, node + ribs, beside + ribs].map(|other| [node, other])
        });
        let net = Graph::new(ribs * rings, edges.filter(|edge| edge[1] < ribs * rings));
        assert_eq!(net.order().unwrap(), net.dissection());
    }
}
