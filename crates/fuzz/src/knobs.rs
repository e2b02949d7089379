//! The parameters that can be varied, and the values to try.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use cutbench_harness::internal::{VariantName, YamlFile};
use cutbench_harness::{Plan, RunLimits, Variant};
use cutbench_solver::Parameter;
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::dice::Dice;

#[derive(Clone, Debug)]
pub struct Knob {
    pub name: String,
    values: Values,
}

#[derive(Clone, Debug)]
enum Values {
    Range { default: f64, min: f64, max: f64, is_whole: bool },
    Among(Vec<String>),
}

impl Knob {
    pub fn of(&Parameter { name, default, min, max, is_whole, .. }: &Parameter) -> Self {
        Self { name: name.into(), values: Values::Range { default, min, max, is_whole } }
    }

    /// Those to which an outside solver's suite gives a range or values. The harness has checked
    /// that file already.
    pub fn of_outside(variant: &Variant) -> Option<Vec<Self>> {
        let plan = Plan::new("", Vec::new(), vec![variant.clone()], RunLimits::default());
        let path = plan.solver_file()?;
        let file: File =
            YamlFile::new(&path, &std::fs::read_to_string(&path).ok()?).parse().ok()?;
        let mut solvers: BTreeMap<_, _> = file.solvers.0.into_iter().flatten().collect();
        let name = VariantName::base_of(variant.name(), solvers.keys().map(String::as_str));
        let name = name.to_owned();
        let knob = |(name, Maps(mut keys)): (String, Maps<Keys>)| {
            Some(Self { name, values: keys.pop()?.values()? })
        };
        Some(solvers.remove(&name)?.params.into_iter().filter_map(knob).collect())
    }

    /// One of its words, an end of its range, or a value up to a few times the default's distance
    /// from the lower end.
    pub fn any_value(&self, dice: &mut Dice) -> String {
        let (default, min, max, is_whole) = match self.values {
            Values::Among(ref words) => return words[dice.index(words.len())].clone(),
            Values::Range { default, min, max, is_whole } => (default, min, max, is_whole),
        };
        let reach = (4.0 * (default - min)).max(4.0).min(max - min);
        let near = min + reach * dice.spread(1, 64) as f64 / 64.0;
        let value = dice.pick(&[min, min, min, near, near, near, near, max]);
        let value = if value.is_finite() { value } else { default };
        // Adding zero turns -0 into 0.
        (if is_whole { value.round() } else { value }.clamp(min, max) + 0.0).to_string()
    }
}

#[derive(Deserialize)]
struct File {
    solvers: Maps<BTreeMap<String, Solver>>,
}

#[derive(Deserialize)]
struct Solver {
    #[serde(default)]
    params: BTreeMap<String, Maps<Keys>>,
}

#[derive(Deserialize)]
struct Keys {
    default: String,
    min: Option<String>,
    max: Option<String>,
    values: Option<Vec<String>>,
}

impl Keys {
    fn values(self) -> Option<Values> {
        if let Some(words) = self.values {
            return (!words.is_empty()).then_some(Values::Among(words));
        }
        let texts = [self.default, self.min?, self.max?];
        let is_whole = texts.iter().all(|text| text.parse::<i64>().is_ok());
        let [default, min, max] = texts.map(|text| text.parse().ok());
        let (default, min, max) = (default?, min?, max?);
        (min < max).then_some(Values::Range { default, min, max, is_whole })
    }
}

/// The maps in a place that may also hold a list, or a bare value, which is passed over.
struct Maps<T>(Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Maps<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(MapsVisitor(PhantomData))
    }
}

struct MapsVisitor<T>(PhantomData<T>);

macro_rules! pass_over {
    ($($method:ident($kind:ty)),*) => {
        $(fn $method<E: Error>(self, _: $kind) -> Result<Maps<T>, E> { Ok(Maps(Vec::new())) })*
    };
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for MapsVisitor<T> {
    type Value = Maps<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a map, a list or a value")
    }

    pass_over!(visit_str(&str), visit_bool(bool), visit_f64(f64), visit_u64(u64));
    pass_over!(visit_i64(i64), visit_u128(u128), visit_i128(i128));

    fn visit_unit<E: Error>(self) -> Result<Maps<T>, E> {
        Ok(Maps(Vec::new()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Maps<T>, A::Error> {
        let mut all = Vec::new();
        while let Some(Maps(maps)) = list.next_element()? {
            all.extend(maps);
        }
        Ok(Maps(all))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Maps<T>, A::Error> {
        Ok(Maps(vec![T::deserialize(MapAccessDeserializer::new(map))?]))
    }
}
