import numpy as np
import pytest

from mooring_core import StudyError
from mooring_core.readers.motions import read_driving
from mooring_core.simulation.waves import recorded
from tests.simulation.made import csv_of

TIME = np.arange(0, 100, 0.25)
WAVE = np.sin(0.6 * TIME)


@pytest.mark.parametrize(
    ("titles", "factors"),
    [
        ("Time (s),Surge (m),Pitch (deg)", (1, 1, 1)),
        ("time_ms,surge_mm,pitch_rad", (1000, 1000, np.pi / 180)),
        ("Time,PtfmSurge,PtfmPitch\n(s),(m),(deg)", (1, 1, 1)),
        ("Time (s),Vessel1 X (m),Vessel1 Rotation 2 (deg)", (1, 1, 1)),
        ("Time [s],XGtranslationTotalmotion [m],YLrotationTotalmotion [deg]", (1, 1, 1)),
        ("t [min],Vessel X [ft],Ry [°]", (1 / 60, 1 / 0.3048, 1)),
    ],
)
def test_names_and_units_as_they_are_written(titles, factors):
    record = read_driving(csv_of(titles, *(np.array([TIME + 30, WAVE, 2 * WAVE]).T * factors).T), "f", waves=False)
    assert record.time_s == pytest.approx(TIME, abs=1e-4) and not record.warnings
    assert record.values == pytest.approx(np.outer(WAVE, [1, 0, 0, 0, np.radians(2), 0]), abs=1e-6)


def test_openfast_output_gives_both_records(samples):
    raw = (samples / "fast_test24_map.outb").read_bytes()
    assert read_driving(raw, "f", waves=False).values.std(axis=0).all()
    assert 0.5 < read_driving(raw, "f", waves=True).values.std() < 3


def test_what_is_guessed_or_left_out_is_said():
    record = read_driving(csv_of("Time (s),Surge,Heave velocity (m/s)", TIME, WAVE, WAVE), "f", waves=False)
    assert "taken to be in metres" in record.warnings[0] and "Not used: 'Heave velocity'" in record.warnings[1]


def test_yaw_that_wraps_round_is_no_jump():
    record = read_driving(csv_of("Time (s),Yaw (deg)", TIME, 3 * WAVE % 360), "f", waves=False)
    assert np.degrees(record.values[:, 5]) == pytest.approx(3 * WAVE, abs=1e-4)


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (csv_of("Time (s),Surge (deg)", TIME, WAVE), "wrong unit"),
        (csv_of("Time (s),Tension (kN)", TIME, WAVE), "no column for the surge"),
        (csv_of("Surge (m),Heave (m)", WAVE, WAVE), "no column for the time"),
        (csv_of("Time (s),Surge (m),X (m)", TIME, WAVE, WAVE), "could each be the surge"),
        (csv_of("Time (s),Surge (m)", TIME + 20 * (TIME > 50), WAVE), "row 203.*a gap of 20.2 s"),
        (csv_of("Time (s),Surge (m)", 1e4 * TIME, WAVE), "Is the time's unit right"),
        (csv_of("Time (s),Surge (m)", TIME, np.where(TIME == 5, np.nan, WAVE)), "row 22"),
    ],
    ids=range(7),
)
def test_a_bad_record_gets_one_message(raw, message):
    with pytest.raises(StudyError, match=message):
        read_driving(raw, "f", waves=False)


@pytest.mark.parametrize(("time", "size"), [(TIME, 100), (TIME / 60, 1)])
def test_waves_in_the_wrong_unit_are_refused(time, size):
    with pytest.raises(StudyError, match="Check the units"):
        recorded(read_driving(csv_of("Time (s),Wave elevation (m)", time, size * WAVE), "f", waves=True), 200, 9.81)
