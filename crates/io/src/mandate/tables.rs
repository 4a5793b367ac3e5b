//! Lists of named tables, such as the `[[limit]]`s.

use super::entry::Entry;
use super::error::{ErrorKind, Result};
use super::spelling::{misplaced, standard, unknown};
use super::value::Shape;

/// One table of a list.
pub struct Named<'a, const N: usize> {
    /// Its own `name`, or else its number in the list: `limit 2`.
    pub name: String,
    pub table: Entry<'a>,
    /// Its entry for each key, if it has one.
    pub fields: [Option<Entry<'a>>; N],
}

/// The tables in `list`. They may have no keys but `keys`, of which the first is `name`.
pub fn named<'a, const N: usize>(list: &Entry<'a>, keys: [&str; N]) -> Result<Vec<Named<'a, N>>> {
    let key = &list.name;
    let values = match &list.value.shape {
        Shape::List(values) => &values[..],
        // `[limit]` for `[[limit]]` can only mean one thing.
        Shape::Table(_) => std::slice::from_ref(list.value),
        _ => return Err(list.expected(&format!("a list of tables, one for each [[{key}]]"))),
    };
    let mut tables = Vec::new();
    for (value, number) in values.iter().zip(1..) {
        let mut name = format!("{key} {number}");
        let mut table = Entry::new(&name, value);
        if let Some(given) = &fields(&table, keys)?[0]
            && let given = given.word()?.trim()
            && !given.is_empty()
        {
            name = given.to_owned();
            table.name = format!("{key}.{name}");
        }
        tables.push(Named { name, fields: fields(&table, keys)?, table });
    }
    Ok(tables)
}

/// The entry that a table has for each of `keys`, if any. It may have no others.
fn fields<'a, const N: usize>(
    table: &Entry<'a>,
    keys: [&str; N],
) -> Result<[Option<Entry<'a>>; N]> {
    let mut fields = [const { None }; N];
    for (key, value) in table.value.pairs().ok_or_else(|| table.expected("a table"))? {
        let entry = table.child(&key.text, value);
        let spelling = standard(&key.text);
        let Some(place) = keys.iter().position(|&key| key == spelling) else {
            let hint = value.line.and(misplaced(&spelling));
            let hint = hint.unwrap_or_else(|| unknown(&spelling, keys.into_iter()));
            return Err(entry.error(ErrorKind::UnknownKey, hint));
        };
        if fields[place].is_some() {
            let complaint = format_args!("`{spelling}` is given twice; keep one");
            return Err(entry.error(ErrorKind::Repeated, complaint));
        }
        fields[place] = Some(entry).filter(|entry| !entry.is_nothing());
    }
    Ok(fields)
}
