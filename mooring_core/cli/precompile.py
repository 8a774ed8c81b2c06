"""`python -m mooring_core.cli.precompile` compiles the solvers now, so that no visitor has to wait for that."""

from mooring_core import inspection, load_study, policy
from mooring_core.progress import Progress, unreported


def analyses(progress: Progress = unreported) -> None:
    policy.analyse(load_study("north-sea-semi"), fleet=False)
    for actions in ("per_segment", "published"):
        inspection.analyse(load_study(values={"inspection.actions": actions, "inspection.largest_campaign": 2}))


def simulation() -> None:
    """For a floater, and for given motions."""
    from mooring_core.readers.motions import read_driving
    from mooring_core.simulation.analysis import simulate

    study = load_study("floating-wind", {"simulation.duration_s": 5})
    simulate(study)
    simulate(
        study, read_driving(b"time [s],surge [m]\n" + b"".join(b"%d,0\n" % time for time in range(20)), "still", False)
    )


if __name__ == "__main__":
    analyses()
    simulation()
