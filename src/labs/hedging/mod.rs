//! Sell an option, hedge it, and see what is left.

pub mod backtest;
pub mod delta_hedge;
mod pnl_figures;
