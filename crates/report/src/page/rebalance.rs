//! The trades to a portfolio, as part of its page.

use maud::{Markup, html};
use starr_io::record::{Figures, Rebalance};

use super::frame;
use crate::style::Style;
use crate::{tables, trades};

pub fn section(style: &Style, rebalance: Option<&Rebalance>, target: &Figures) -> Markup {
    let Some(rebalance) = rebalance else { return html! {} };
    let (header, rows) = trades::trades(rebalance);
    let (columns, figures) = trades::comparison(style, rebalance, target);
    let breaches = rebalance.after.as_ref().map_or(&[][..], |rounded| &rounded.breaches);
    html! {
        @if !rows.is_empty() { (frame::table("Trades", &header, rows)) }
        (frame::table("Before and after", &columns, figures))
        @if !breaches.is_empty() {
            (frame::table("What whole shares break", &["constraint", "actual"], breaches.iter().map(tables::breach)))
        }
    }
}
