//! Structures in words, for the comments of kernels.
//!
//! `<0| p2 e3 P_L |1>` is the bilinear of the spinors of legs 0 and 1, with the slashed momentum of leg 2
//! and the slashed polarisation of leg 3. `(p1.e3)` is a scalar product, `mu` a summed index,
//! and `e3'` the second index of a leg of spin 2.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::expression::{Expression, Factors, Gammas};
use super::ids::{Momentum, Symbol, Vector};

impl Display for Momentum {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Momentum::Leg(leg) => write!(f, "p{leg}"),
            Momentum::Loop => write!(f, "k"),
            Momentum::Polarisation(leg) => write!(f, "e{leg}"),
        }
    }
}

impl Display for Vector {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Vector::Momentum(momentum) => momentum.fmt(f),
            Vector::Index(port) if port.as_leg().is_some() => write!(f, "e{port}"),
            Vector::Index(port) => port.fmt(f),
        }
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Symbol::Mass(leg) => write!(f, "m{leg}"),
            Symbol::LineMass(line) => write!(f, "M{line}"),
            Symbol::Parameter(parameter) => write!(f, "{parameter:?}"),
            Symbol::Mediator => write!(f, "mx"),
            Symbol::Dot(a, b) => write!(f, "({a}.{b})"),
        }
    }
}

impl Display for Gammas {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.vectors.iter().try_for_each(|vector| write!(f, "{vector} "))?;
        f.write_str(if self.is_left { "P_L" } else { "P_R" })
    }
}

fn words(factors: &Factors) -> impl Iterator<Item = String> {
    let chains = factors.chains.iter().map(|chain| format!("<{}| {} |{}>", chain.left, chain.gammas, chain.right));
    let traces = factors.traces.iter().map(|gammas| format!("tr({gammas})"));
    let dots = factors.dots.iter().map(|[a, b]| format!("({a}.{b})"));
    let epsilons = factors.epsilons.iter().map(|vectors| format!("i eps({})", vectors.iter().join(",")));
    chains.chain(traces).chain(dots).chain(epsilons)
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let terms = self.terms().flat_map(|(factors, scalar)| scalar.terms().map(move |term| (factors, term)));
        let mut terms = terms.map(|(factors, (monomial, number))| {
            let powers =
                monomial.iter().map(|(symbol, n)| if *n == 1 { symbol.to_string() } else { format!("{symbol}^{n}") });
            let rest = powers.chain(words(factors)).collect_vec();
            let number = (number != 1.into() || rest.is_empty()).then(|| number.to_string());
            number.into_iter().chain(rest).join(" ")
        });
        f.write_str(&terms.join(" + "))
    }
}
