//! Every lab, in teaching order.

use super::{estimating, hedging, pricing, processes, sampling};
use crate::engine::{lab::Entry, link::Link, param_id::ParamId, report::Refusal, run::Run};

pub struct Chapter {
    pub id: &'static str,
    pub title: &'static str,
    pub blurb: &'static str,
    pub labs: &'static [Entry],
}

pub static CHAPTERS: [Chapter; 5] = [
    Chapter {
        id: "estimating",
        title: "Estimating",
        blurb: "A mean of random draws estimates an integral, and says how far off it may be.",
        labs: &[estimating::integration::LAB, estimating::dimensions::LAB, estimating::generators::LAB],
    },
    Chapter {
        id: "sampling",
        title: "Sampling",
        blurb: "From uniform draws to any law you can write down.",
        labs: &[
            sampling::inverse_transform::LAB,
            sampling::order_statistics::LAB,
            sampling::composition::LAB,
            sampling::acceptance_rejection::LAB,
            sampling::transformations::LAB,
            sampling::box_muller::LAB,
            sampling::normal_methods::LAB,
            sampling::multivariate_normal::LAB,
        ],
    },
    Chapter {
        id: "processes",
        title: "Processes",
        blurb: "Randomness in time: arrivals, walks, and the paths of prices.",
        labs: &[
            processes::poisson::LAB,
            processes::thinning::LAB,
            processes::random_walk::LAB,
            processes::brownian::LAB,
            processes::gbm::LAB,
            processes::jumps::LAB,
            processes::heston::LAB,
            processes::portfolio::LAB,
        ],
    },
    Chapter {
        id: "pricing",
        title: "Pricing",
        blurb: "An option is worth the mean of its discounted payoffs, if you can estimate it.",
        labs: &[
            pricing::risk_neutral::LAB,
            pricing::european::LAB,
            pricing::asian::LAB,
            pricing::barrier::LAB,
            pricing::variance_reduction::LAB,
            pricing::quasi_random::LAB,
            pricing::longstaff_schwartz::LAB,
            pricing::random_tree::LAB,
            pricing::payoff_builder::LAB,
        ],
    },
    Chapter {
        id: "hedging",
        title: "Hedging",
        blurb: "Sell an option, hedge it, and see what is left.",
        labs: &[hedging::delta_hedge::LAB, hedging::backtest::LAB],
    },
];

pub fn all() -> impl Iterator<Item = &'static Entry> {
    CHAPTERS.iter().flat_map(|chapter| chapter.labs)
}

pub fn find(id: &str) -> Option<&'static Entry> {
    all().find(|entry| entry.spec.id == id)
}

/// A run of the lab that `link` names.
pub fn open(link: &Link, clock: fn() -> f64) -> Result<Run, Vec<Refusal>> {
    let unknown = || vec![ParamId::<()>::new("lab").refuse("There is no such lab.")];
    Run::open(find(&link.lab).ok_or_else(unknown)?, link, clock)
}
