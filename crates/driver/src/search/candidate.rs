//! What a search found, with the evidence by which it is to be checked.

use crate::rounds::sequence::Answer;
use crate::rounds::vertex::Vertex;

pub enum Candidate {
    /// The best portfolio, and multipliers that should prove it.
    Optimum(Answer),
    /// The portfolio of largest mean, which does not beat `rf`.
    NoExcessReturn(Answer),
    /// Something that gains with no tail risk.
    Riskless(Vertex),
    /// A ray along which the objective improves for ever.
    Unbounded(Vertex),
    /// The portfolio of least CVaR, which breaks the cap.
    CapOutOfReach(Answer),
}
