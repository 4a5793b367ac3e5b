//! The record of an efficient frontier.

use serde::Serialize;
use starr_driver::{FrontierPoint, Status};

use super::portfolio::{Attribution, Certificate, Figures};
use super::source::{Context, Seconds, Source, status_name};

/// The efficient portfolios, from least CVaR to largest mean.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Frontier<'a> {
    /// Optimal if every point was found and certified.
    #[serde(serialize_with = "status_name")]
    pub status: Status,
    /// Why not, otherwise.
    pub message: Option<&'a str>,
    /// What was solved.
    #[serde(flatten)]
    pub source: &'a Source,
    /// In rising order of mean.
    pub points: Vec<Point<'a>>,
    /// The portfolio with the best ratio, if there is one.
    pub best: Option<Point<'a>>,
    /// Pivots in all.
    pub pivots: u64,
    /// Where the time went.
    pub seconds: Seconds,
}

impl<'a> Frontier<'a> {
    /// The record of the driver's result.
    pub fn new(context: Context<'a>, frontier: &'a starr_driver::Frontier) -> Self {
        let point = |point: &'a FrontierPoint| Point {
            figures: Figures::new(context.labels, &point.portfolio),
            risk: Attribution::new(context, &point.portfolio),
            pivots: point.pivots,
            certificate: point.certificate.into(),
        };
        Self {
            status: frontier.status,
            message: frontier.message.as_deref(),
            source: context.source,
            points: frontier.points.iter().map(point).collect(),
            best: frontier.best.as_ref().map(point),
            pivots: frontier.pivots,
            seconds: context.source.seconds(frontier.seconds),
        }
    }
}

/// One efficient portfolio.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Point<'a> {
    /// Its weights and their measures.
    #[serde(flatten)]
    pub figures: Figures<'a>,
    /// Where its risk comes from. It is not serialised: the tails would dwarf all the rest.
    #[serde(skip)]
    pub risk: Attribution<'a>,
    /// Pivots since the point found before it.
    pub pivots: u64,
    /// Its certificate.
    pub certificate: Certificate,
}
