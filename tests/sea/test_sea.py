import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mooring_core import Study, StudyError, load_study, sea
from mooring_core.charts.numbers import xlsx_bytes
from mooring_core.readers.sea_states import read_sea
from mooring_core.sea import climate
from mooring_core.sea.blocks import cells_of, year_blocks
from mooring_core.sea.spectrum import peak_over

RANDOM = np.random.default_rng(5)
HS = np.round(0.3 + 2.2 * RANDOM.weibull(1.4, 60_000), 2)
TP = np.round(np.exp(1.6 + 0.35 * HS**0.5 + 0.12 * RANDOM.standard_normal(len(HS))), 2)
TRUE_50 = stats.weibull_min.isf(3 / (50 * 8766), 1.4, 0.3, 2.2)
DATES = pd.date_range("1990-01-01", periods=len(HS), freq="3h")
COUNTS = np.histogram2d(HS, TP, [np.arange(18), np.arange(3, 25)])[0].astype(int)


def record(header, form, count=3000, factor=1):
    rows = (form.format(date=date, hs=factor * hs, tp=tp) for date, hs, tp in zip(DATES[:count], HS, TP, strict=False))
    return "\n".join([header, *rows]).encode()


def matrix(corner="Hs/Tp", counts=COUNTS, mark=",", sums=False):
    head = [corner, *(f"{low}-{low + 1}" for low in range(3, 24)), *["Sum"] * sums]
    rows = [
        [f"{low}-{low + 1}", *(str(n or "") for n in row), *[str(row.sum())] * sums] for low, row in enumerate(counts)
    ]
    total = [["Sum", *map(str, counts.sum(axis=0)), str(counts.sum())]] * sums
    return "\n".join(mark.join(row) for row in [head, *rows, *total]).encode()


def test_the_default_sea_is_the_published_one():
    own = Study().sea
    assert sea.analyse().hs_m["weibull"]["100"] == pytest.approx(14.5, abs=0.02)
    assert climate.height_at(own, 0.7) == pytest.approx(
        stats.lognorm.ppf(0.3, 0.376**0.5, scale=np.exp(0.836)), rel=0.005
    )
    assert climate.period_at(own, 6.0, 1) == pytest.approx(
        np.exp(1.59 + 0.42 * np.log(8) + (0.005 + 0.09 * np.exp(-0.13 * 6**1.34)) ** 0.5)
    )


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_contour_is_virocons():
    import virocon

    def mean(x, a=1.5, b=0.4, c=0.45):
        return a + b * x**c

    def spread(x, a=0.005, b=0.1, c=0.3):
        return np.sqrt(a + b * np.exp(-c * x))

    parameters = {"mu": virocon.DependenceFunction(mean), "sigma": virocon.DependenceFunction(spread)}
    model = virocon.GlobalHierarchicalModel(
        [
            {"distribution": virocon.ExponentiatedWeibullDistribution(1.1, 0.9, 3)},
            {"distribution": virocon.LogNormalDistribution(), "conditional_on": 0, "parameters": parameters},
        ]
    )
    laws = {"weibull_scale_m": 1.1, "weibull_shape": 0.9, "weibull_exponent": 3, "lognormal_below_m": 0}
    laws |= {"period_log_mean": [1.5, 0.4, 0.45, 0, 0], "period_log_variance": [0.005, 0.1, 0.3, 1]}
    ours = climate.contour(Study().with_values({"sea": laws}).sea, 50, np.arange(0, 360, 30))
    assert np.transpose(ours) == pytest.approx(
        virocon.IFORMContour(model, virocon.calculate_alpha(3, 50), 12).coordinates
    )


def test_the_buoy_gives_its_reference_values_and_the_safer_fit(samples, mooring, tmp_path):
    code, output, _ = mooring("sea", samples / "buoy_a_1996_2005.txt", "--json", "-o", tmp_path / "site.toml")
    found = json.loads(output)
    assert (code, found["states"], found["fit"]) == (0, 82805, "exponentiated_weibull")
    assert [found["hs_m"]["weibull"][years] for years in ("1", "50")] == pytest.approx([6.939, 10.278], rel=0.002)
    assert found["hs_m"]["exponentiated_weibull"]["50"] == pytest.approx(10.9, abs=0.1)
    assert found["hs_m"]["storm_peaks"]["50"] == pytest.approx(7.4, rel=0.1) and "fits disagree" in " ".join(
        found["warnings"]
    )
    assert sea.analyse(study=load_study(tmp_path / "site.toml")).hs_m[found["fit"]] == found["hs_m"][found["fit"]]


@pytest.mark.parametrize(
    "raw", [record("Date,Hs (m),Tp (s)", "{date},{hs},{tp}", len(HS)), matrix()], ids=["record", "table"]
)
def test_a_drawn_sea_is_found_again(raw, tmp_path):
    (tmp_path / "sea.csv").write_bytes(raw)
    result = sea.analyse(tmp_path / "sea.csv", fit="weibull")
    assert result.states == pytest.approx(len(HS), abs=5)
    assert [fit["50"] for fit in result.hs_m.values()] == pytest.approx([TRUE_50] * len(result.hs_m), rel=0.08)
    top = result.storm_states[0]
    assert top.tp_s == pytest.approx(np.exp(1.6 + 0.35 * top.hs_m**0.5), rel=0.05)
    assert result.cells[:, 2] @ result.cells[:, 0] ** 4 == pytest.approx(np.mean(HS**4), rel=0.06)


@pytest.mark.parametrize(
    ("raw", "kind"),
    [
        (
            record(
                "time (YYYY-MM-DD-HH); significant wave height (m); zero-up-crossing period (s)",
                "{date:%Y-%m-%d-%H}; {hs}; {tp}",
            ),
            "zero crossing",
        ),
        (
            record(
                "#YY  MM DD hh mm WSPD WVHT DPD APD\n#yr  mo dy hr mn m/s m sec sec",
                "{date:%Y %m %d %H %M} 5.0 {hs} {tp} 99.00",
            ),
            "peak",
        ),
        (record("valid_time,latitude,swh,mwp", "{date:%Y-%m-%dT%H:%M},60.5,{hs},{tp}"), "energy"),
        (record("Year Month Day Hour Hs_swell Hs Tp_swell Tp", "{date:%Y %m %d %H} 0.1 {hs} 15 {tp}"), "peak"),
        (record("Date\tHm0 [cm]\tTm02 [s]", "{date:%d.%m.%Y %H:%M}\t{hs:.0f}\t{tp}", factor=100), "zero crossing"),
    ],
    ids=range(5),
)
def test_records_as_they_come(raw, kind):
    found = read_sea(raw, "f")
    assert (found.period, found.step_hours, found.warnings) == (kind, 3, ())
    assert found.hs_m == pytest.approx(HS[:3000]) and found.period_s == pytest.approx(TP[:3000])


def test_missing_values_are_left_out_and_said():
    found = read_sea(
        record("Date,Hs,Tp", "{date},{hs},{tp}", 3000) + b"\n2001-01-01 00:00,99.00,8\n2001-01-01 03:00,,8", "f"
    )
    assert len(found.hs_m) == 3000 and "rows 3002 to 3003" in found.warnings[0]


def test_a_record_without_winters_and_a_hindcast_that_repeats_its_names_get_warnings():
    rows = record("Date,Hs,Tp", "{date},{hs},{tp}", 20_000).split(b"\n")
    summers = b"\n".join([rows[0], *(row for row in rows if row[5:7] in (b"05", b"06", b"07", b"08"))])
    assert "never covers 24" in read_sea(summers, "f").warnings[0]
    found = read_sea(record("YEAR M D H HS TP HS TP", "{date:%Y %m %d %H} {hs} {tp} 0.1 4"), "f")
    assert found.hs_m == pytest.approx(HS[:3000]) and "2 columns are called 'HS'" in found.warnings[0]


def turned():
    rows = [[f"{low + 3.5}", *map(str, column)] for low, column in enumerate(COUNTS.T)]
    return "\n".join(";".join(row) for row in [["Tp \\ Hs", *(f"{low + 0.5}" for low in range(17))], *rows]).encode()


def listed():
    rows = (f"{hs + 0.5},{tp + 3.5},{count / len(HS):.9f}" for (hs, tp), count in np.ndenumerate(COUNTS))
    return "\n".join(["Hs (m),Tp (s),Probability", *rows]).encode()


def gridded(corner, label, top=lambda low: f"{low}-{low + 1}", cell=str, mark=";"):
    rows = [[label(low), *map(cell, row)] for low, row in enumerate(COUNTS)]
    return "\n".join(mark.join(row) for row in [[corner, *map(top, range(3, 24))], *rows]).encode()


def workbook(*names):
    table = [line.split(",") for line in matrix().decode().split("\n")]
    return xlsx_bytes({name: table if "year" in name else table[:4] for name in names})


SCATTERS = {
    "totals": matrix(mark="\t", sums=True),
    "totals without titles": matrix(sums=True).replace(b"Sum", b""),
    "period in the title": b"Peak period\n" + matrix("Hs"),
    "other words in the title": b"Depth 650 ft; Tz = Tp / 1.3\n" + matrix(),
    "turned": turned(),
    "listed": listed(),
    "listed by edges": "\n".join(
        [
            "Hs_min,Hs_max,Tp_min,Tp_max,count",
            *(f"{h},{h + 1},{t + 3},{t + 4},{n}" for (h, t), n in np.ndenumerate(COUNTS)),
        ]
    ).encode(),
    "from and to": gridded("Hs from;Hs to / Tp", lambda low: f"{low};{low + 1}"),
    "edges": gridded("Hs lower / Tp upper", str, lambda low: str(low + 1)),
    "intervals": gridded("Hs/Tp", lambda low: f"[{low},{low + 1})"),
    "feet": gridded("Hs (feet) / Tp", lambda low: str((low + 0.5) / 0.3048)),
    "thousands": gridded("Hs/Tp", lambda low: f"{low}-{low + 1}", cell=lambda n: f"{n:,}".replace(",", ".")),
    "sheets": workbook("July", "All year"),
}


@pytest.mark.parametrize("name", SCATTERS)
def test_scatter_tables_as_they_come(name):
    plain, found = (read_sea(one, "f") for one in (matrix(), SCATTERS[name]))
    assert found.period == "peak"
    means = [np.average([one.hs_m, one.period_s], axis=1, weights=one.shares) for one in (plain, found)]
    assert means[1] == pytest.approx(means[0]) and means[0] == pytest.approx([HS.mean(), TP.mean()], rel=0.02)


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (workbook("July", "January"), "'July' and 'January' each hold a scatter table"),
        (matrix() + b"\n" + matrix().replace(b"Hs/Tp", b"Summer"), "Give one scatter table to a sheet"),
        (b"Hs and Tz or Tp\n" + matrix("Hs"), "does not say what its periods are"),
        (record("Date,Hs,Tp", "{date},{hs},{tp}\n{date},1,7"), "several rows share each time"),
        (matrix("Hs/T"), "does not say what its periods are"),
        (matrix().replace(b"\n3-4,", b"\n3-4,x"), "row 5: 'x"),
        (record("Date,Hs (m),Tp (s)", "{date},{hs},{tp}", factor=100), "no sea state. Check the units"),
        (record("Date,Hs,Tp", "{date},{tp},{hs}"), "which column is which"),
        (record("Date,Hs,Period", "{date},{hs},{tp}"), "no column for a period that is known as Tp"),
        (record("Date,Hs,Tp", "{date},{hs},{tp}", 100), "needs 500 sea states"),
        (record("Date,Hs,Tp", "{date},2,{tp}"), "vary too little"),
    ],
    ids=range(11),
)
def test_a_bad_file_gets_one_message(raw, message, tmp_path):
    (tmp_path / "sea.csv").write_bytes(raw)
    with pytest.raises(StudyError, match=message):
        sea.analyse(tmp_path / "sea.csv")


def test_periods_convert_as_the_spectrum_says():
    assert [peak_over(kind, 1) for kind in ("peak", "zero crossing", "mean", "energy")] == pytest.approx(
        [1, 1.408, 1.296, 1.167], rel=2e-3
    )


@given(st.floats(0.5, 3.5), st.floats(1.4, 2.5), st.integers(1, 80))
def test_blocks_hold_every_cell_once(scale, shape, most):
    study = Study().with_values(
        {"sea.weibull_scale_m": scale, "sea.weibull_shape": shape, "simulation.year_states": most}
    )
    blocks = year_blocks(study)
    assert len(blocks) == most and sum(block.share for block in blocks) == pytest.approx(1)
    assert sorted(row for block in blocks for row in block.cells.tolist()) == sorted(cells_of(study.sea).tolist())
    assert (np.diff(climate.height_at(study.sea, np.geomspace(0.999, 1e-7, 50))) > 0).all()
