//! Values in a suite file, parsed from their text so that errors carry their line.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use cutbench_instances::Length;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::{parse_count, parse_memory, parse_time};

macro_rules! quantity {
    ($name:ident, $inner:ty, $parse:expr) => {
        #[derive(Clone, Copy, Debug)]
        pub(super) struct $name(pub $inner);

        impl FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                $parse(text).map(Self)
            }
        }
    };
}

/// Reads the separator of a cut list's fields.
pub fn parse_delimiter(text: &str) -> Result<u8, String> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] => Ok(byte),
        _ => Err("delimiter takes one ASCII character, or `tab`".into()),
    }
}

quantity!(Count, u64, parse_count);
quantity!(SeedCount, u64, crate::seeds::parse_seed_count);
quantity!(Delimiter, u8, parse_delimiter);
quantity!(Time, f64, parse_time);
quantity!(Memory, u64, parse_memory);
quantity!(Percent, f64, parse_percent);
quantity!(StockLength, Length, Length::parse_capacity);

/// Text, which may have been written as a number.
#[derive(Clone, Debug)]
pub(super) struct Word(pub String);

impl FromStr for Word {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(text.to_owned()))
    }
}

/// A bare `2` could mean 2% or 200%, so the sign is required.
fn parse_percent(text: &str) -> Result<f64, String> {
    (text.strip_suffix('%').and_then(|number| number.trim().parse::<f64>().ok()))
        .filter(|percent| (0.0..1e9).contains(percent))
        .map(|percent| percent / 100.0)
        .ok_or_else(|| format!("`{text}` is not a percentage such as 2%"))
}

/// One value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parsed<T>(pub T);

/// One value, or a list to sweep. Empty if the key is absent.
#[derive(Clone, Debug)]
pub(super) struct OneOrMany<T>(pub Vec<T>);

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

struct Values<T>(PhantomData<T>);

impl<'de, T: FromStr<Err = String>> Visitor<'de> for Values<T> {
    type Value = Vec<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<T>, E> {
        match text.trim() {
            "" => Err(E::custom("the value is missing")),
            text => text.parse().map(|value| vec![value]).map_err(E::custom),
        }
    }

    fn visit_bool<E: Error>(self, truth: bool) -> Result<Vec<T>, E> {
        self.visit_str(&truth.to_string())
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Vec<T>, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Vec<T>, E> {
        self.visit_str(&number.to_string())
    }

    /// The shortest text for a float is the decimal that was written, up to 15 digits.
    fn visit_f64<E: Error>(self, number: f64) -> Result<Vec<T>, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        let mut values = Vec::new();
        while let Some(Parsed(value)) = list.next_element()? {
            values.push(value);
        }
        if values.is_empty() { Err(A::Error::custom("the list is empty")) } else { Ok(values) }
    }
}

impl<'de, T: FromStr<Err = String>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let value = input.deserialize_str(Values(PhantomData))?.pop();
        value.map(Self).ok_or_else(|| D::Error::custom("the value is missing"))
    }
}

impl<'de, T: FromStr<Err = String>> Deserialize<'de> for OneOrMany<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Values(PhantomData)).map(Self)
    }
}

/// A key with no value is an error, not the same as no key.
pub(super) fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(input).map(Some)
}

/// A map in which a second entry of a name does not silently replace the first.
pub(super) fn unique_keys<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> Result<BTreeMap<String, T>, D::Error> {
    struct Unique<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Unique<T> {
        type Value = BTreeMap<String, T>;

        fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
            out.write_str("names, each with its keys")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut map = BTreeMap::new();
            while let Some((name, value)) = entries.next_entry::<String, T>()? {
                if map.insert(name.clone(), value).is_some() {
                    return Err(A::Error::custom(format!("`{name}` is defined twice")));
                }
            }
            Ok(map)
        }
    }

    input.deserialize_map(Unique(PhantomData))
}
