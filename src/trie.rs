//! A small trie over characters, for the tables that are compiled in and the names of drugs.

pub type Place = u32;
pub const ROOT: Place = 0;

pub struct Trie<Value> {
    /// The sorted children of each place, and its value.
    nodes: Vec<(Vec<(char, Place)>, Value)>,
}

impl<Value: Default> Default for Trie<Value> {
    fn default() -> Self {
        Self {
            nodes: vec![Default::default()],
        }
    }
}

impl<Value: Default> Trie<Value> {
    pub fn children(&self, place: Place) -> &[(char, Place)] {
        &self.nodes[place as usize].0
    }

    pub fn value(&self, place: Place) -> &Value {
        &self.nodes[place as usize].1
    }

    pub fn step(&self, place: Place, character: char) -> Option<Place> {
        let children = self.children(place);
        Some(children[children.binary_search_by_key(&character, |it| it.0).ok()?].1)
    }

    /// The length and the value of each beginning of a text that leads anywhere, the shortest first.
    pub fn prefixes<'a>(&'a self, text: &'a [char]) -> impl Iterator<Item = (usize, &'a Value)> {
        let places = text.iter().scan(ROOT, |place, &character| {
            *place = self.step(*place, character)?;
            Some(self.value(*place))
        });
        (1..).zip(places)
    }

    /// The value of a text, which is added if it is new.
    pub fn entry(&mut self, text: impl Iterator<Item = char>) -> &mut Value {
        let place = text.fold(ROOT, |place, character| {
            self.step(place, character).unwrap_or_else(|| {
                let new = self.nodes.len() as Place;
                let children = &mut self.nodes[place as usize].0;
                children.insert(
                    children.partition_point(|it| it.0 < character),
                    (character, new),
                );
                self.nodes.push(Default::default());
                new
            })
        });
        &mut self.nodes[place as usize].1
    }
}
