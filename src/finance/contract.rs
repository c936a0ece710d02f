//! What is traded, and in what market.

use crate::math::lanes::Lanes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Call,
    Put,
}

impl Kind {
    /// +1 for a call and -1 for a put.
    pub fn sign(self) -> f64 {
        match self {
            Self::Call => 1.0,
            Self::Put => -1.0,
        }
    }
}

/// A call or put and its market. Rates are continuously compounded and time is in years.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contract {
    pub kind: Kind,
    pub spot: f64,
    pub strike: f64,
    pub rate: f64,
    pub dividend: f64,
    pub maturity: f64,
}

impl Contract {
    #[inline]
    pub fn payoff(&self, price: f64) -> f64 {
        (self.kind.sign() * (price - self.strike)).max(0.0)
    }

    #[inline]
    pub fn payoffs(&self, prices: &Lanes) -> Lanes {
        prices.map(|price| self.payoff(price))
    }

    pub fn discounted_payoffs(&self, prices: &Lanes) -> Lanes {
        let discount = self.discount();
        prices.map(|price| discount * self.payoff(price))
    }

    pub fn discount(&self) -> f64 {
        (-self.rate * self.maturity).exp()
    }

    /// The price's expected growth rate under the risk-neutral law.
    pub fn carry(&self) -> f64 {
        self.rate - self.dividend
    }

    pub fn forward(&self) -> f64 {
        self.spot * (self.carry() * self.maturity).exp()
    }
}
