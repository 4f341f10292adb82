//! A character trie over sorted keys, laid out level by level.

use std::ops::Range;

/// A character as the pack knows it; see [`unit`].
pub type Unit = u16;
pub type Node = u32;

pub const ROOT: Node = 0;
/// Stands for all ten digits.
pub const DIGIT: Unit = b'0' as Unit;

/// All digits are one unit, so that no word and no count can prefer one digit to another.
#[inline]
pub fn unit(character: char) -> Unit {
    match character {
        '0'..='9' => DIGIT,
        'Ⅰ'..='Ⅻ' => Unit::from(b'I'),
        _ => Unit::try_from(character).unwrap_or(0xFFFD),
    }
}

#[inline]
pub fn character(unit: Unit) -> char {
    char::from_u32(unit.into()).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub struct Trie {
    /// The unit that leads to each node.
    labels: Vec<Unit>,
    /// For each node and one more. Children come after their parent.
    first_children: Vec<Node>,
    /// The keys that end at each node.
    keys: Vec<Range<u32>>,
}

impl Trie {
    /// The keys must be sorted, and may repeat.
    pub fn new(keys: &[&[Unit]]) -> Self {
        let shared = |pair: &[&[Unit]]| {
            pair[0]
                .iter()
                .zip(pair[1])
                .take_while(|(a, b)| a == b)
                .count()
        };
        let nodes = 1 + keys.iter().map(|key| key.len()).sum::<usize>()
            - keys.windows(2).map(shared).sum::<usize>();
        let mut trie = Self {
            labels: Vec::with_capacity(nodes),
            first_children: Vec::with_capacity(nodes + 1),
            keys: Vec::with_capacity(nodes),
        };
        trie.labels.push(0);
        trie.keys.push(0..keys.len() as u32);
        let (mut depth, mut level_end) = (0, 1);
        // Until its turn comes, a node holds all the keys under it.
        while let Some(under) = trie.keys.get(trie.first_children.len()).cloned() {
            let node = trie.first_children.len();
            if node == level_end {
                (depth, level_end) = (depth + 1, trie.keys.len());
            }
            let below = &keys[under.start as usize..under.end as usize];
            let ended = below.partition_point(|key| key.len() == depth);
            let mut at = under.start + ended as u32;
            trie.keys[node].end = at;
            trie.first_children.push(trie.keys.len() as Node);
            for run in below[ended..].chunk_by(|a, b| a[depth] == b[depth]) {
                trie.labels.push(run[0][depth]);
                trie.keys.push(at..at + run.len() as u32);
                at += run.len() as u32;
            }
        }
        trie.first_children.push(trie.keys.len() as Node);
        trie
    }

    pub fn nodes(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    pub fn children(&self, node: Node) -> Range<Node> {
        self.first_children[node as usize]..self.first_children[node as usize + 1]
    }

    #[inline]
    pub fn label(&self, node: Node) -> Unit {
        self.labels[node as usize]
    }

    #[inline]
    pub fn labels(&self, node: Node) -> &[Unit] {
        let children = self.children(node);
        &self.labels[children.start as usize..children.end as usize]
    }

    #[inline]
    pub fn child(&self, node: Node, unit: Unit) -> Option<Node> {
        let at = self.labels(node).binary_search(&unit).ok()?;
        Some(self.children(node).start + at as Node)
    }

    #[inline]
    pub fn keys(&self, node: Node) -> Range<u32> {
        self.keys[node as usize].clone()
    }
}
