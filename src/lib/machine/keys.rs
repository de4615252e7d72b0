//! Dotted keys, such as `axes.x.travel`, in the TOML tables of a profile.

use std::ops::Range;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

/// Every dotted key of a table.
pub fn all(table: &DeTable) -> Vec<String> {
    let within = |(key, value): (&Spanned<DeString>, &Spanned<DeValue>)| {
        let inner = value.get_ref().as_table().map(all).unwrap_or_default();
        let key = key.get_ref().to_string();
        inner.iter().map(|inner| format!("{key}.{inner}")).chain([key.clone()]).collect::<Vec<_>>()
    };
    table.iter().flat_map(within).collect()
}

/// Where a dotted key is written, and its value.
pub fn look_up<'t, 'a>(table: &'t DeTable<'a>, key: &str) -> Option<(Range<usize>, &'t DeValue<'a>)> {
    match key.split_once('.') {
        Some((first, rest)) => look_up(table.get(first)?.get_ref().as_table()?, rest),
        None => table.get_key_value(key).map(|(key, value)| (key.span(), value.get_ref())),
    }
}

/// Says whether the key was there.
pub fn remove(table: &mut DeTable, key: &str) -> bool {
    let Some((first, rest)) = key.split_once('.') else { return table.remove(key).is_some() };
    if let Some(DeValue::Table(inner)) = table.get_mut(first).map(Spanned::get_mut) {
        remove(inner, rest)
    } else {
        false
    }
}

/// Tables are merged key by key; any other value is replaced.
pub fn merge<'a>(sum: &mut DeTable<'a>, own: DeTable<'a>) {
    for (key, mut value) in own {
        if let (Some(DeValue::Table(mut below)), DeValue::Table(above)) =
            (sum.remove(&**key.get_ref()).map(Spanned::into_inner), value.get_mut())
        {
            merge(&mut below, std::mem::take(above));
            *above = below;
        }
        sum.insert(key, value);
    }
}
