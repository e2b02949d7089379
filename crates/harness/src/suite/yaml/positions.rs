//! Where the parts of a YAML document stand, by the parser's own word.
//!
//! The parser tells a position only with an error. So one walk lists the nodes, and a second fails
//! at the one that is wanted.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess};
use serde::de::{VariantAccess, Visitor};

/// A scalar, or the start of a list or a mapping.
pub(super) struct Node {
    /// How many lists and mappings hold it.
    pub depth: usize,
    pub is_key: bool,
    /// Empty for a list or a mapping.
    pub text: String,
}

/// The line of the node whose place `choose` gives, among all nodes in the order of the text.
pub(super) fn line_of(text: &str, choose: impl FnOnce(&[Node]) -> Option<usize>) -> Option<usize> {
    let walk = |stop: Option<usize>| {
        let mut nodes = Vec::new();
        let walker = Walker { nodes: &mut nodes, stop, depth: 0, is_key: false };
        let error = walker.deserialize(serde_yaml::Deserializer::from_str(text)).err();
        (nodes, error)
    };
    let place = choose(&walk(None).0)?;
    Some(walk(Some(place)).1?.location()?.line())
}

struct Walker<'a> {
    nodes: &'a mut Vec<Node>,
    stop: Option<usize>,
    depth: usize,
    is_key: bool,
}

impl Walker<'_> {
    fn note<E: Error>(&mut self, text: impl ToString) -> Result<(), E> {
        if self.stop == Some(self.nodes.len()) {
            return Err(E::custom("here"));
        }
        self.nodes.push(Node { depth: self.depth, is_key: self.is_key, text: text.to_string() });
        Ok(())
    }

    fn below(&mut self, is_key: bool) -> Walker<'_> {
        Walker { nodes: self.nodes, stop: self.stop, depth: self.depth + 1, is_key }
    }
}

impl<'de> DeserializeSeed<'de> for Walker<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident: $kind:ty),*) => {
        $(fn $method<E: Error>(mut self, value: $kind) -> Result<(), E> {
            self.note(value)
        })*
    };
}

impl<'de> Visitor<'de> for Walker<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("any YAML")
    }

    scalars!(visit_str: &str, visit_bool: bool, visit_f64: f64);
    scalars!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_unit<E: Error>(mut self) -> Result<(), E> {
        self.note("")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<(), A::Error> {
        self.note("")?;
        while list.next_element_seed(self.below(false))?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<(), A::Error> {
        self.note("")?;
        while fields.next_key_seed(self.below(true))?.is_some() {
            fields.next_value_seed(self.below(false))?;
        }
        Ok(())
    }

    /// A value with a tag.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<(), A::Error> {
        tagged.variant::<String>()?.1.newtype_variant_seed(self)
    }
}
