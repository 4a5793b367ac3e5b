//! Q(z) within caps on CVaRs: `max_cvar`, and any number of risk limits.
//!
//! As a row, a cap would put every scenario's shortfall in two rows and spoil the small core. So
//! each CVaR gets a price instead, and only costs change between rounds. Every round then gives two
//! things: a vertex, and an upper bound on the capped optimum. The best *mix* of the vertices that
//! meets the caps is a lower bound, since CVaR is convex, and the duals of that small LP say which
//! prices to try next. This is Dantzig and Wolfe's decomposition. With one cap it is a search along
//! the efficient frontier for the edge that the cap cuts.

pub mod capped;
mod mix;
mod prices;
