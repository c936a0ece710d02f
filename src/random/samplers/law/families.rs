//! What each family of distributions is called, and what its parameters are called, in textbooks and programs.

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Normal,
    Uniform,
    Exponential,
    Lognormal,
    Gamma,
    Beta,
    ChiSquare,
    Student,
    Cauchy,
}

use Family::*;

/// One way to write a family.
pub struct Spelling {
    /// In lower case, without spaces or marks. NumPy's start with `np.`, and SciPy's with `sp.`.
    names: &'static str,
    pub family: Family,
    /// The parameters that unnamed arguments fill, in order. `size` is a number of draws, which is passed over.
    pub order: &'static str,
}

const fn spelling(names: &'static str, family: Family, order: &'static str) -> Spelling {
    Spelling { names, family, order }
}

/// The first of these are the app's own, one for each family in its order.
const SPELLINGS: [Spelling; 39] = [
    spelling("normal n norm gaussian gauss 𝒩 normalvariate", Normal, "mean sd"),
    spelling("uniform u unif 𝒰", Uniform, "low high"),
    spelling("exponential exp expo expovariate", Exponential, "rate"),
    spelling("lognormal logn ln lnorm lognormvariate", Lognormal, "mu sigma"),
    spelling("gamma γ ga gam gammavariate", Gamma, "shape scale"),
    spelling("beta be betavariate", Beta, "a b"),
    spelling("chisquare chisquared chisq chi2 χ² χ2", ChiSquare, "df"),
    spelling("t student studentt studentst", Student, "df"),
    spelling("cauchy", Cauchy, "centre scale"),
    spelling("standardnormal stdnormal randn np.standardnormal np.randn", Normal, "size"),
    spelling("rand np.rand np.random", Uniform, "size"),
    // R
    spelling("rnorm dnorm", Normal, "size mean sd"),
    spelling("runif dunif", Uniform, "size low high"),
    spelling("rexp dexp", Exponential, "size rate"),
    spelling("rlnorm dlnorm", Lognormal, "size mu sigma"),
    spelling("rgamma dgamma", Gamma, "size shape rate"),
    spelling("rbeta dbeta", Beta, "size a b"),
    spelling("rchisq dchisq", ChiSquare, "size df"),
    spelling("rt dt", Student, "size df"),
    spelling("rcauchy dcauchy", Cauchy, "size centre scale"),
    // NumPy and MATLAB
    spelling("np.normal normrnd", Normal, "mean sd size"),
    spelling("np.uniform unifrnd", Uniform, "low high size"),
    spelling("np.exponential exprnd", Exponential, "mean size"),
    spelling("np.standardexponential", Exponential, "size"),
    spelling("np.lognormal lognrnd", Lognormal, "mu sigma size"),
    spelling("np.gamma gamrnd", Gamma, "shape scale size"),
    spelling("np.standardgamma", Gamma, "shape size"),
    spelling("np.beta betarnd", Beta, "a b size"),
    spelling("np.chisquare chi2rnd", ChiSquare, "df size"),
    spelling("np.standardt standardt trnd", Student, "df size"),
    spelling("np.standardcauchy standardcauchy", Cauchy, "size"),
    // SciPy
    spelling("sp.norm", Normal, "mean sd size"),
    spelling("sp.uniform", Uniform, "low width size"),
    spelling("sp.expon expon", Exponential, "loc mean size"),
    spelling("sp.lognorm lognorm", Lognormal, "sigma loc median size"),
    spelling("sp.gamma", Gamma, "shape loc scale size"),
    spelling("sp.beta", Beta, "a b loc"),
    spelling("sp.chi2", ChiSquare, "df loc"),
    spelling("sp.t", Student, "df loc"),
];

impl Spelling {
    pub fn find(name: &str) -> Option<&'static Self> {
        let lower = name
            .to_lowercase()
            .replace("\\mathcal", "")
            .replace([' ', '-', '_', '^', '\'', '’', '\\', '{', '}'], "");
        let path = lower.trim_end_matches(".rvs").trim_end_matches("distribution");
        let (module, function) = path.rsplit_once('.').unwrap_or(("", path));
        let library = match module.rsplit('.').next().unwrap_or("") {
            "" => "",
            "stats" | "st" | "ss" | "scipy" if function == "cauchy" => "",
            "stats" | "st" | "ss" | "scipy" => "sp.",
            // Python's own `random` has names that NumPy's lacks, and agrees with it on the one they share.
            "random" if function == "gauss" || function.ends_with("variate") => "",
            "random" | "rng" | "np" => "np.",
            _ => return None,
        };
        let wanted = format!("{library}{function}");
        SPELLINGS.iter().find(|spelling| spelling.names.split(' ').any(|name| name == wanted))
    }

    pub fn is_own(&self) -> bool {
        self.names == self.family.own().names
    }

    pub fn own_names() -> String {
        SPELLINGS
            .iter()
            .filter(|spelling| spelling.is_own())
            .map(|own| own.family.name())
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Family {
    pub fn own(self) -> &'static Spelling {
        &SPELLINGS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.own().names.split(' ').next().unwrap_or_default()
    }

    /// Each parameter: the name that it has here, then its other names.
    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Normal => &[
                "mean mu μ m loc location",
                "sd sigma σ s std stdev stddev scale",
                "var variance sigma2 σ2 σ²",
            ],
            Uniform => &["low a min lower from loc", "high b max upper to", "width scale"],
            Exponential => &["rate lambda lambd lam λ", "mean scale mu μ theta θ beta β"],
            Lognormal => &[
                "mu μ meanlog",
                "sigma σ s sdlog",
                "sigma2 σ2 σ²",
                "median scale",
                "mean",
                "sd std",
                "var variance",
            ],
            Gamma => {
                &["shape k a alpha α", "scale theta θ", "rate lambda λ", "mean", "sd std", "var variance"]
            }
            Beta => &["a alpha α shape1", "b beta β shape2"],
            ChiSquare | Student => &["df dof k n v nu ν degrees"],
            Cauchy => &["centre center location loc median x0", "scale gamma γ"],
        }
    }

    /// The parameter that a name stands for. Any family takes `size`, and SciPy's `loc` if it is 0.
    pub fn parameter(self, name: &str) -> Option<&'static str> {
        let name = name.to_lowercase().replace([' ', '_', '^', '\\'], "");
        let mut all = self.parameters().iter().chain(&["size n", "loc"]);
        all.find(|names| names.split(' ').any(|known| known == name))?.split(' ').next()
    }
}
