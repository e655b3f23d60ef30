"""The lift table with every output: from an empty cache, and again after one part has changed."""

from harness import ROOT, Result

DESIGN = ROOT / "assemblies" / "lift-table.yaml"
CHANGES = {
    # Its weight and stiffness change the loads on the cylinders' plates.
    "its rebuild after one part changes": "params.bars.tie=CHS 101.6x5",
    # The bars are drilled for it, so the kernel has to build them again.
    "the same, if the bars change with it": "params.pins.centre=55",
}


def run(bench):
    colds, rebuilds = [], {work: [] for work in CHANGES}
    for turn in range(2):
        colds.append(bench.loadpath("build", DESIGN, cache=f"build-{turn}", repeat=1))
        for number, (work, change) in enumerate(CHANGES.items()):
            cache = bench.copy_of_cache(f"build-{turn}", f"rebuild-{turn}-{number}")
            rebuilds[work].append(bench.loadpath("build", DESIGN, "--set", change, cache=cache, repeat=1))
    cold = min(colds)
    yield bench.in_imports("cold build of lift-table", cold, at_most=15)
    yield Result("its memory, workers included", max(each.megabytes for each in colds), "MB", at_most=2000)
    for work, runs in rebuilds.items():
        again = min(runs).seconds
        detail = f"{again:.2f} s against {cold.seconds:.2f} s"
        yield Result(work, again / cold.seconds, "of the cold build", at_most=0.333, detail=detail)
