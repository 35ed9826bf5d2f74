//! What the tables say of the buyer, which purchase orders need and solvers do not.

use super::items::Items;
use crate::table::Table;
use crate::words::field::Field;

/// The one text that all the cells of a field hold, as far as they have been seen.
#[derive(Clone, Copy, Default)]
enum Sole<'a> {
    #[default]
    Unseen,
    One(&'a str),
    Several,
}

impl<'a> Sole<'a> {
    fn and(self, text: &'a str) -> Self {
        match self {
            _ if text.is_empty() => self,
            Self::Unseen => Self::One(text),
            Self::One(known) if known == text => self,
            _ => Self::Several,
        }
    }

    fn text(self) -> Option<&'a str> {
        if let Self::One(text) = self { Some(text) } else { None }
    }
}

/// The table, the record and the text of every line's cell.
fn cells<'a>(tables: &'a [Table<'a>], field: Field) -> impl Iterator<Item = (&'a Table<'a>, usize, &'a str)> {
    let with_field = tables.iter().filter_map(move |table| Some((table, table.column(field)?)));
    with_field.flat_map(|(table, column)| {
        let firsts = table.records.iter().filter(|&&record| table.starts_line(record));
        firsts.map(move |&record| (table, record, table.text(record, column).unwrap_or_default()))
    })
}

fn sole<'a>(tables: &'a [Table<'a>], field: Field) -> Sole<'a> {
    cells(tables, field).fold(Sole::Unseen, |sole, (.., text)| sole.and(text))
}

pub(super) fn company(tables: &[Table]) -> Option<String> {
    sole(tables, Field::Company).text().map(Into::into)
}

pub(super) fn give_sites(items: &mut Items, tables: &[Table]) {
    let mut sites = vec![sole(tables, Field::Site); items.drafts.len()];
    if let Some(Sole::Several) = sites.first() {
        sites.fill(Sole::Unseen);
        for (table, record, site) in cells(tables, Field::Site) {
            if let Some((item, _)) = items.names.find_loosely(table.text_of(record, Field::Item).unwrap_or_default()) {
                sites[item] = sites[item].and(site);
            }
        }
    }
    items
        .drafts
        .iter_mut()
        .zip(sites)
        .for_each(|(item, site)| item.caption.site = site.text().unwrap_or_default().into());
}
