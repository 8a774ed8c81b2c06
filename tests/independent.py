"""The design model written a second time on scipy.stats, sharing no table or formula with the product."""

import numpy as np
from scipy import optimize, special, stats

STRENGTH = {"R3": 0.0223, "R3S": 0.0249, "R4": 0.0274, "R4S": 0.0304, "R5": 0.032}


def mbs(diameter, grade):
    diameter = np.maximum(diameter, 0)
    return STRENGTH[grade] * diameter**2 * (44 - 0.08 * diameter)


def frozen(written):
    """A scipy distribution, or None for a fixed value."""
    p = written.parameters
    if written.dist == "fixed":
        return None
    if "hundred_year" in p:
        unit = frozen(type(written)(dist=written.dist, mean=1, cov=p["cov"]))
        return frozen(type(written)(dist=written.dist, mean=p["hundred_year"] / unit.ppf(0.99), cov=p["cov"]))
    if "median" in p:
        return stats.lognorm(p["log_sd"], scale=p["median"])
    if "shape" in p:
        return stats.weibull_min(p["shape"], scale=p["scale"])
    if "low" in p:
        return stats.uniform(p["low"], p["high"] - p["low"])
    if "mode" in p:
        return stats.gumbel_r(p["mode"], p["cov"] * p["mode"] / (np.pi / 6**0.5 - p["cov"] * np.euler_gamma))
    mean = p["mean"]
    sd = p["sd"] if "sd" in p else p["cov"] * mean
    if written.dist == "normal":
        return stats.norm(mean, sd)
    if written.dist == "lognormal":
        return stats.lognorm(np.log(1 + (sd / mean) ** 2) ** 0.5, scale=mean**2 / np.hypot(mean, sd))
    if written.dist == "gumbel":
        scale = sd * 6**0.5 / np.pi
        return stats.gumbel_r(mean - np.euler_gamma * scale, scale)
    if written.dist == "uniform":
        return stats.uniform(mean - 3**0.5 * sd, 12**0.5 * sd)
    shape = optimize.brentq(lambda k: stats.weibull_min(k).std() / stats.weibull_min(k).mean() - sd / mean, 0.5, 500)
    return stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))


def quantile(written):
    """A function from normal scores to values."""
    law = frozen(written)
    if law is None:
        return lambda u: np.full(np.shape(u), next(iter(written.parameters.values())))
    return lambda u: np.piecewise(
        np.asarray(u, float),
        [np.asarray(u) > 0],
        [lambda u: law.isf(special.ndtr(-u)), lambda u: law.ppf(special.ndtr(u))],
    )


def resistance_function(study, grade, diameter):
    """From four normal scores: diameter as made, life, rate, strength ratio."""
    life, rate = quantile(study.service.life_years), quantile(study.service.corrosion_mm_per_year)
    ratio = quantile(study.chain.strength_ratio)

    def resistance(u):
        loss = np.maximum(life(u[1]), 0) * np.maximum(rate(u[2]), 0)
        return mbs(diameter * (1 + study.chain.diameter_cov * u[0]) - loss, grade) * ratio(u[3])

    return resistance


def uls_pf(study, grade, diameter, power=17):
    """Quasi-random importance sampling, centred by the cross-entropy method."""
    resistance, load = resistance_function(study, grade, diameter), quantile(study.loads.intact_kn)
    base = special.ndtri(stats.qmc.Sobol(5, seed=1).random_base2(power)).T
    centre = np.zeros((5, 1))
    for _ in range(12):
        u = base[:, :4096] + centre
        margin = resistance(u) - load(u[4])
        worst = u[:, margin <= max(np.quantile(margin, 0.1), 0)]
        weight = np.exp(-centre.T @ worst)[0]
        centre = (worst @ weight / weight.sum())[:, None]
    spread = 1.15
    u = spread * base + centre
    weight = spread**5 * np.exp(((base**2).sum(0) - (u**2).sum(0)) / 2)
    return np.mean(weight * (load(u[4]) > resistance(u)))


def progressive_losses(study, grade, diameter, count=400_000):
    """The number of lines lost in each simulated storm."""
    random = np.random.default_rng(7)
    resistance = resistance_function(study, grade, diameter)(random.standard_normal((4, 3, count)))
    loads = [quantile(law) for law in (study.loads.intact_kn, study.loads.one_lost_kn, study.loads.two_lost_kn)]
    failed = np.zeros((3, count), bool)
    for _ in range(3):
        level, u = failed.sum(0), random.standard_normal((3, count))
        for lost, load in enumerate(loads):
            failed[:, level == lost] |= load(u[:, level == lost]) > resistance[:, level == lost]
    return failed.sum(0)


def simulate_lives(study, grade, diameter, ladder, policy, count, overload_cost=None, ratio=None, fatigue=None):
    """Discounted costs of whole lives of one line, with every load, strength and reading drawn.

    Only the policy's tables come from the product. `ratio(random, count)` draws a year's strength ratios, and
    `fatigue` has `renew(which)`, `breaks(age)` and `cost`.
    """
    random, settings, interest = np.random.default_rng(11), study.policy, 1 + study.service.discount_rate
    overload_cost = overload_cost or study.consequence.line_failure + study.consequence.shutdown
    ratio = ratio or (lambda random, count: quantile(study.chain.strength_ratio)(random.standard_normal(count)))
    rate, squares, products, cost = np.zeros((4, count))
    age = np.zeros(count, int)

    def renew(which):
        rate[which] = np.maximum(quantile(study.service.corrosion_mm_per_year)(random.standard_normal(which.sum())), 0)
        age[which] = squares[which] = products[which] = 0
        if fatigue:
            fatigue.renew(which)

    def decide(table):
        rung, cell = ladder.locate(products / np.maximum(squares, 1), squares / settings.measurement_sd_mm**2)
        return table[rung, age, cell]

    renew(np.ones(count, bool))
    for year in range(settings.years):
        inspected = decide(policy.inspect[year])
        products += inspected * age * (rate * age + settings.measurement_sd_mm * random.standard_normal(count))
        squares += inspected * age**2
        replaced = decide(policy.replace[year])
        renew(replaced)
        cost += (settings.inspection_cost * inspected + settings.replacement_cost * replaced) / interest**year
        age += 1
        load = quantile(study.loads.annual_kn)(random.standard_normal(count))
        broken = load > mbs(diameter - rate * age, grade) * ratio(random, count)
        cost += overload_cost * broken / interest ** (year + 1)
        if fatigue:
            worn = fatigue.breaks(age) & ~broken
            cost += fatigue.cost * worn / interest ** (year + 1)
            broken |= worn
        renew(broken)
    return cost
