//! What Algorithm 1 leaves open: Q(z) may be unbounded, its answer may have no gain or no risk, and
//! rounding may keep v(z) from reaching zero.

use super::candidate::Candidate;
use super::probe::Prober;
use super::riskless;
use crate::rounds::sequence::Answer;
use crate::rounds::vertex::Vertex;

/// How the search goes on after an exception.
pub enum Next {
    Round(f64),
    End(Candidate),
}

#[derive(Default)]
pub struct Exceptions {
    /// The best ratio so far, and the portfolio or ray that has it.
    best: Option<(f64, Vertex)>,
    prober: Prober,
}

impl Exceptions {
    /// Takes note of the answer to Q(z), and says whether it has the best ratio so far. In exact
    /// arithmetic, every step of Algorithm 1 has.
    pub fn note_step(&mut self, z: f64, vertex: &Vertex) -> bool {
        if !vertex.is_ray && vertex.value(z) <= vertex.noise {
            self.prober.note_too_high(z);
        }
        let Some(ratio) = vertex.ratio() else { return false };
        let is_best = self.best.as_ref().is_none_or(|(best, _)| ratio > *best);
        if is_best {
            self.best = Some((ratio, vertex.clone()));
        }
        is_best
    }

    /// Deals with an answer to Q(z) from which Algorithm 1 has no step.
    pub fn handle(&mut self, z: f64, answer: Answer) -> Next {
        let vertex = &answer.vertex;
        if self.note_step(z, vertex) {
            debug_assert!(vertex.is_ray, "a portfolio with a better ratio is no exception");
            return Next::Round(self.prober.after_ray(vertex.excess / vertex.cvar));
        }
        if vertex.is_riskless() {
            return Next::End(Candidate::Riskless(answer.vertex));
        }
        let Some((ratio, best)) = &self.best else {
            // Nothing has gained yet. If anything can, the largest mean does.
            let has_largest_mean = z == 0.0;
            return if has_largest_mean {
                Next::End(Candidate::NoExcessReturn(answer))
            } else {
                Next::Round(0.0)
            };
        };
        let is_hedge = vertex.cvar < -vertex.noise && vertex.value(*ratio) > vertex.noise;
        if is_hedge {
            return Next::End(Candidate::Riskless(riskless::mix(best, vertex)));
        }
        if z > *ratio {
            // That was a probe, and it went too far.
            return Next::Round(*ratio);
        }
        // Nothing beats the best ratio, though holding nothing, at 0/0, may tie with it.
        let optimum = if !best.is_ray {
            best.clone()
        } else if vertex.value(z) < -vertex.noise {
            return Next::End(Candidate::Unbounded(best.clone()));
        } else {
            vertex.towards(best, 1.0)
        };
        Next::End(Candidate::Optimum(Answer { vertex: optimum, ..answer }))
    }
}
