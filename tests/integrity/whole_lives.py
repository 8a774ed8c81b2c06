"""Whole lives of moorings, with every hidden variable drawn. It shares no table or formula with the product."""

from functools import cache

import numpy as np
from scipy import special

from tests import independent
from tests.independent import frozen, mbs

RELAXATION = {6.9: 0.862, 9.8: 0.880, 12.0: 0.889, 14.4: 0.896, 16.6: 0.901, 19.0: 0.905}
PIT_MEANS = np.array([0.3, 0.7, 1.1, 1.4, 2.0, 3.0])


def mean_pit(age, temperature):
    onset, depth = 6.61 * np.exp(-0.088 * temperature), 0.99 * np.exp(-0.052 * temperature)
    origin = onset * np.interp(temperature, list(RELAXATION), list(RELAXATION.values()))
    power = 0.596 * np.exp(0.0526 * temperature) * (onset - origin) / depth
    return depth * np.where(age < onset, age / onset, (np.maximum(age - origin, 0) / (onset - origin)) ** power)


def level_densities(depth):
    yield 20 * np.exp(-20 * depth)
    for mean in PIT_MEANS:
        yield np.exp(-12.5 * (depth / mean - 1) ** 2) / (0.2 * mean * np.sqrt(2 * np.pi))


def level_chances(depth):
    density = np.stack(list(level_densities(depth)), axis=-1)
    return density / density.sum(axis=-1, keepdims=True)


@cache
def quantile(written):
    """From normal scores, with the common laws in closed form, since whole lives draw millions of them."""
    law = frozen(written)
    if law is not None and law.dist.name == "norm":
        return lambda u: law.mean() + law.std() * u
    if law is not None and law.dist.name == "gumbel_r":
        scale = law.std() * 6**0.5 / np.pi
        return lambda u: law.mean() - scale * (np.euler_gamma + np.log(-special.log_ndtr(u)))
    if law is not None and law.dist.name == "lognorm":
        return lambda u: law.median() * (law.ppf(special.ndtr(1)) / law.median()) ** u
    return independent.quantile(written)


def crack_path(study, initial_mm):
    """Shares of the life, and the deepest crack at each."""
    cracks, diameter = study.cracks, study.chain.diameter_mm
    first = initial_mm * sum(1 / link for link in range(1, cracks.links + 1))
    depth = np.geomspace(first, cracks.critical_depth_ratio * diameter, 4000)
    angle = np.pi * depth / diameter / 2
    rest = 1 - np.sin(angle)
    shape = cracks.membrane_factor * (0.752 + 2.02 * depth / diameter + 0.37 * rest**3)
    shape += cracks.bending_factor * (0.923 + 0.199 * rest**4)
    used = np.cumsum(depth / (np.sqrt(np.tan(angle) / angle) / np.cos(angle) * shape * depth**0.5) ** cracks.paris_m)
    return used / used[-1], depth


def shares(study, kind):
    given = getattr(study.shares, kind)
    parts = ((name[0], *name.split("-"), name) for name in study.segments)
    return np.array([np.prod([given.get(part, 1) for part in places]) for places in parts])


class Moorings:
    """Arrays have the shape (mooring, segment)."""

    def __init__(self, study, count, seed, initial_mm=None):
        self.study, self.random, self.year = study, np.random.default_rng(seed), 0
        self.shape, self.zones = (count, len(study.segments)), len(study.inspection.zones)
        self.path = crack_path(study, initial_mm or study.cracks.initial_depth_mm)
        normal, rho = self.random.standard_normal, study.inspection.temperature_correlation
        self.stress = quantile(study.fatigue.stress_scale_mpa)(normal((count, 1)))
        ranks = special.ndtr(rho**0.5 * normal((count, 1)) + (1 - rho) ** 0.5 * normal((count, self.zones)))
        states = (ranks[..., None] > np.cumsum(list(study.inspection.zones.values()), axis=1)[:, :-1]).sum(axis=-1)
        self.water = np.tile(states, study.system.lines)
        self.zone_factor = np.tile(normal((count, self.zones)), study.system.lines)
        self.made, self.rate, self.error, self.life, self.factor, self.age, self.damage = np.zeros((7, *self.shape))
        self.by_level = np.zeros((7, *self.shape))  # damage over that of uncorroded chain
        self.renew(np.ones(self.shape, bool))

    def renew(self, which):
        which = np.nonzero(which)
        study, fatigue, rho = self.study, self.study.fatigue, self.study.integrity.rate_correlation
        u = self.random.standard_normal((9, len(which[0])))

        def own(values):
            return np.broadcast_to(values, self.shape)[which]

        self.made[which] = study.chain.diameter_mm * (1 + study.chain.diameter_cov * u[0])
        rate = quantile(study.service.corrosion_mm_per_year)(rho**0.5 * own(self.zone_factor) + (1 - rho) ** 0.5 * u[1])
        self.rate[which] = np.maximum(rate, 0) * own(shares(study, "corrosion"))
        spread = np.log1p(study.inspection.pit_model_sd**2)
        self.error[which] = np.exp(spread**0.5 * u[2] - spread / 2)
        self.by_level[:, which[0], which[1]] = np.arange(1, 8)[:, None] ** -quantile(fatigue.corrosion_exponent)(u[3])
        curve = 10 ** (
            quantile(fatigue.sn_log10_k)(u[4]) + np.maximum(quantile(fatigue.sn_log10_scatter)(u[5]), 0) * u[6]
        )
        stress = (
            own(self.stress)
            * own(shares(study, "stress"))
            * (fatigue.stress_diameter_mm / study.chain.diameter_mm) ** 2
        )
        yearly = (
            fatigue.cycles_per_year
            * stress**fatigue.sn_slope
            * special.gamma(1 + fatigue.sn_slope / fatigue.stress_shape)
        )
        self.life[which] = quantile(fatigue.miner_sum)(u[7]) * curve / yearly
        self.factor[which] = np.exp(study.integrity.crack_log_sd * u[8])
        self.age[which] = self.damage[which] = 0

    def diameter(self):
        return self.made - self.rate * self.age

    def pit(self, later=0.0):
        means = mean_pit(np.arange(self.year + 1)[:, None] + later, np.array(self.study.inspection.temperatures_c))
        return np.minimum(self.error * means[self.age.astype(int), self.water], 6)

    def crack(self):
        """Its depth, and the chance that it is found."""
        depth, curve = self.factor * np.interp(self.damage / self.life, *self.path), self.study.cracks.detection
        return depth, (depth >= curve.floor_mm) * (1 - 1 / (1 + (depth / curve.median_mm) ** curve.exponent))

    def read(self, kind):
        noise, chance = self.random.standard_normal(self.shape), self.random.random(self.shape)
        if kind == "diameter_mm":
            return self.diameter() + self.study.policy.measurement_sd_mm * noise
        if kind == "pit_mm":
            return np.maximum(self.pit() + self.study.integrity.pit_reading_sd_mm * noise, 0)
        if kind == "level":
            return 1 + (chance[..., None] > level_chances(self.pit()).cumsum(axis=-1)[..., :-1]).sum(axis=-1)
        depth, found = self.crack()
        return (chance < found) * depth * np.exp(self.study.integrity.crack_sizing_log_sd * noise)

    def by_line(self, values):
        return values.reshape(len(values), -1, self.zones)

    def go_on(self):
        """One year. Gives the segments that broke by fatigue, and the lines that were overloaded."""
        densities = list(level_densities(self.pit(0.5)))
        self.damage += sum(map(np.multiply, densities, self.by_level)) / sum(densities)
        self.age += 1
        self.year += 1
        weakest = self.by_line(mbs(self.diameter(), self.study.chain.grade) / shares(self.study, "load")).min(axis=2)
        load, ratio = self.random.standard_normal((2, *weakest.shape))
        overloaded = quantile(self.study.loads.annual_kn)(load) > weakest * quantile(self.study.chain.strength_ratio)(
            ratio
        )
        return self.damage >= self.life, overloaded

    def renew_lines(self, broke, overloaded):
        self.renew(np.repeat(self.by_line(broke).any(axis=2) | overloaded, self.zones, axis=1))


def logs(moorings, years, surveys):
    """Each mooring's log. `surveys` maps a year to the kinds of finding, each with the segments that it covers."""
    study, rows = moorings.study, [[] for _ in range(moorings.shape[0])]
    deepest = 0.99 * study.cracks.critical_depth_ratio * study.chain.diameter_mm
    for year in range(1, years + 1):
        broke, overloaded = moorings.go_on()
        for cause, names, failed in (("fatigue", study.segments, broke), ("overload", study.line_names, overloaded)):
            for one, place in np.argwhere(failed):
                rows[one].append({"year": year, "place": names[place], "event": "failed", "cause": cause})
        for kind, names in surveys.get(year, {}).items():
            values = moorings.read(kind).round(1 if kind == "diameter_mm" else 2)
            values = np.minimum(values, deepest) if kind == "crack_mm" else values
            for one, log in enumerate(rows):
                log += [
                    {"year": year, "place": name, kind: values[one, study.segments.index(name)].item()}
                    for name in names
                ]
        moorings.renew_lines(broke, overloaded)
    return rows


def example_log(study, initial_mm):
    """What the preset north-sea-platform holds."""
    tops = [name for name in study.segments if name.endswith("top")]
    deeper = [name for name in study.segments if name[1] == "2" and name not in tops]
    surveys = {
        4: {"diameter_mm": tops[1::3], "level": tops[1::3]},
        8: {"diameter_mm": tops + deeper, "pit_mm": tops[1::3] + deeper[:2]},
        12: {"diameter_mm": tops + deeper, "crack_mm": [*study.segments[:9], *tops[3:6], *tops[9:]]},
    }
    return [row | {"remark": "synthetic"} for row in logs(Moorings(study, 1, 7, initial_mm), 12, surveys)[0]]
