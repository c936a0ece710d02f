//! Functions that are written in the formula language itself, with the parameters that R, SciPy, MATLAB or Excel gives them.

pub struct Definition {
    /// Its name, and then its other spellings.
    pub names: &'static str,
    /// As in `x, mean=0, +sd=1`, where a plus marks a parameter that must be positive.
    signature: &'static str,
    pub body: &'static str,
}

pub struct Parameter {
    pub name: &'static str,
    /// A formula in the parameters before it.
    pub default: Option<&'static str>,
    pub is_positive: bool,
}

impl Definition {
    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let parameter = |text: &'static str| {
            let (name, default) =
                text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
            Parameter { name: name.trim_start_matches('+'), default, is_positive: name.starts_with('+') }
        };
        self.signature.split(", ").map(parameter).collect()
    }

    /// The parameters, for a message.
    pub fn usage(&self) -> String {
        format!("({})", self.signature.replace('+', ""))
    }
}

const fn define(names: &'static str, signature: &'static str, body: &'static str) -> Definition {
    Definition { names, signature, body }
}

#[rustfmt::skip]
pub const DEFINITIONS: &[Definition] = &[
    define("ln", "x, +base", "if(base = 10, log10(x), if(base = 2, log2(x), ln(x)/ln(base)))"),
    define("round", "x, digits", "round(x * 10^digits)/10^digits"),
    define("mod bmod", "x, y", "x - y floor(x/y)"),
    define("trunc fix int", "x", "if(x < 0, ceil(x), floor(x))"),
    define("frac", "x", "x - floor(x)"),
    define("clip clamp", "x, min, max", "minimum(maximum(x, min), max)"),
    define("heaviside", "x, at_zero=1/2", "if(x < 0, 0, if(x > 0, 1, at_zero))"),
    define("float double as.numeric", "x", "x"),
    define("square", "x", "x^2"),
    define("cbrt", "x", "nthroot(x, 3)"),
    define("nthroot", "x, n", "if(mod(n, 2) = 1, sign(x) |x|^(1/n), x^(1/n))"),
    define("hypot", "x, y", "sqrt(x^2 + y^2)"),
    define("expm1", "x", "tanh(x/2) (exp(x) + 1)"),
    define("log1p", "x", "if(|x| < 1e-4, x (1 - x (1/2 - x (1/3 - x/4))), ln(1 + x))"),
    define("times_ln", "x, y", "if(x = 0, 0, x ln(y))"),
    define("coth", "x", "1/tanh(x)"),
    define("csch", "x", "1/sinh(x)"),
    define("arsinh asinh arcsinh", "x", "sign(x) log1p(|x| + x^2/(1 + hypot(x, 1)))"),
    define("arcosh acosh arccosh", "x", "ln(x + sqrt(x - 1) sqrt(x + 1))"),
    define("artanh atanh arctanh", "x", "(log1p(x) - log1p(-x))/2"),
    define("erfc", "x", "2 normcdf(-sqrt(2) x)"),
    define("erfinv", "x", "norminv((1 + x)/2)/sqrt(2)"),
    define("factorial fact", "n", "gamma(n + 1)"),
    // Stirling's series takes over long before the gamma function overflows.
    define("lgamma", "x", "if(x < 100, ln|gamma(x)|, (x - 1/2) ln(x) - x + ln(2pi)/2 + 1/(12x) - 1/(360x^3))"),
    define("beta", "+a, +b", "exp(lgamma(a) + lgamma(b) - lgamma(a + b))"),
    define("choose comb nchoosek combin", "n, k",
        "if(k <= -1 or k >= n + 1, 0, exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)))"),

    // R, and the MATLAB functions that take the same arguments.
    define("dnorm normpdf phi varphi φ ϕ N'", "x, mean=0, +sd=1", "exp(-((x - mean)/sd)^2/2)/(sd sqrt(2pi))"),
    define("pnorm normcdf", "x, mean=0, +sd=1, lower.tail=1", "normcdf(if(lower.tail, x - mean, mean - x)/sd)"),
    define("qnorm norminv norm.inv", "p, mean=0, +sd=1, lower.tail=1", "mean + if(lower.tail, sd, -sd) norminv(p)"),
    define("dlnorm lognpdf", "x, meanlog=0, +sdlog=1", "if(x > 0, dnorm(ln(x), meanlog, sdlog)/x, 0)"),
    define("plnorm logncdf", "x, meanlog=0, +sdlog=1", "if(x > 0, pnorm(ln(x), meanlog, sdlog), 0)"),
    define("dexp", "x, +rate=1", "if(x < 0, 0, rate exp(-rate x))"),
    define("pexp", "x, +rate=1", "if(x < 0, 0, -expm1(-rate x))"),
    define("qexp", "p, +rate=1", "if(p < 0, 0/0, -log1p(-p)/rate)"),
    define("dunif unifpdf", "x, min=0, max=1", "if(min < max, (min <= x <= max)/(max - min), 0/0)"),
    define("punif unifcdf", "x, min=0, max=1", "if(min < max, clip((x - min)/(max - min), 0, 1), 0/0)"),
    define("dgamma", "x, +shape, +rate=1, +scale=1/rate",
        "if(x < 0, 0, exp(times_ln(shape - 1, x/scale) - x/scale - lgamma(shape))/scale)"),
    define("dchisq chi2pdf chi2.pdf", "x, +df", "dgamma(x, df/2, 1/2)"),
    define("dbeta betapdf", "x, +shape1, +shape2",
        "if(0 <= x <= 1, exp(times_ln(shape1 - 1, x) + times_ln(shape2 - 1, 1 - x) \
         + (lgamma(shape1 + shape2) - lgamma(shape1) - lgamma(shape2))), 0)"),
    define("dt tpdf", "x, +df", "exp(lgamma((df + 1)/2) - lgamma(df/2))/sqrt(df pi) (1 + x^2/df)^(-(df + 1)/2)"),
    define("dcauchy", "x, location=0, +scale=1", "1/(pi scale (1 + ((x - location)/scale)^2))"),
    define("pcauchy", "x, location=0, +scale=1", "1/2 + atan((x - location)/scale)/pi"),
    define("dweibull", "x, +shape, +scale=1",
        "if(x < 0, 0, shape/scale exp(times_ln(shape - 1, x/scale) - (x/scale)^shape))"),
    define("pweibull", "x, +shape, +scale=1", "if(x < 0, 0, -expm1(-(x/scale)^shape))"),
    define("dlogis", "x, location=0, +scale=1", "sech((x - location)/(2scale))^2/(4scale)"),
    define("plogis expit sigmoid", "x, location=0, +scale=1", "1/(1 + exp((location - x)/scale))"),
    define("qlogis logit", "p, location=0, +scale=1", "location + scale ln(p/(1 - p))"),

    // MATLAB.
    define("exppdf", "x, +mean=1", "dexp(x, 1/mean)"),
    define("expcdf", "x, +mean=1", "pexp(x, 1/mean)"),
    define("gampdf", "x, +shape, +scale=1", "dgamma(x, shape, 1/scale)"),

    // SciPy.
    define("norm.pdf", "x, loc=0, +scale=1", "dnorm(x, loc, scale)"),
    define("norm.cdf", "x, loc=0, +scale=1", "pnorm(x, loc, scale)"),
    define("norm.sf", "x, loc=0, +scale=1", "pnorm(x, loc, scale, false)"),
    define("norm.ppf", "p, loc=0, +scale=1", "qnorm(p, loc, scale)"),
    define("lognorm.pdf", "x, +s, loc=0, +scale=1", "dlnorm(x - loc, ln(scale), s)"),
    define("lognorm.cdf", "x, +s, loc=0, +scale=1", "plnorm(x - loc, ln(scale), s)"),
    define("expon.pdf", "x, loc=0, +scale=1", "dexp(x - loc, 1/scale)"),
    define("expon.cdf", "x, loc=0, +scale=1", "pexp(x - loc, 1/scale)"),
    define("uniform.pdf", "x, loc=0, +scale=1", "dunif(x, loc, loc + scale)"),
    define("uniform.cdf", "x, loc=0, +scale=1", "punif(x, loc, loc + scale)"),
    define("gamma.pdf", "x, +a, loc=0, +scale=1", "dgamma(x - loc, a, 1/scale)"),
    define("beta.pdf", "x, +a, +b, loc=0, +scale=1", "dbeta((x - loc)/scale, a, b)/scale"),
    define("t.pdf", "x, +df, loc=0, +scale=1", "dt((x - loc)/scale, df)/scale"),
    define("cauchy.pdf", "x, loc=0, +scale=1", "dcauchy(x, loc, scale)"),

    // Excel.
    define("norm.s.dist", "x, cumulative", "if(cumulative, normcdf(x), dnorm(x))"),
    define("norm.dist normdist", "x, mean, +sd, cumulative", "if(cumulative, pnorm(x, mean, sd), dnorm(x, mean, sd))"),
    define("lognorm.dist", "x, mean, +sd, cumulative", "if(cumulative, plnorm(x, mean, sd), dlnorm(x, mean, sd))"),
    define("expon.dist expondist", "x, +rate, cumulative", "if(cumulative, pexp(x, rate), dexp(x, rate))"),
];
