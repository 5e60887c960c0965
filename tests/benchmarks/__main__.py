import argparse
import sys
import warnings

from benchmarks import catalogue, optimisers, reading, released, scaling, side_by_side
from benchmarks.report import Target, table

SECTIONS = {
    section.__name__: section
    for section in (
        side_by_side.speed,
        side_by_side.against_heyoka,
        side_by_side.forces,
        side_by_side.short_grazes,
        released.against_the_release,
        catalogue.whole_catalogue,
        scaling.long_spans,
        scaling.real_sunlight,
        scaling.threads,
        scaling.start_up,
        reading.large_file,
        optimisers.papers_case,
        optimisers.many_basins,
    )
}

parser = argparse.ArgumentParser("scripts/benchmark", description="Exits 1 if a target is missed.")
parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
parser.add_argument("--days", type=int, default=30, help="scales every workload (default: 30)")
arguments = parser.parse_args()
warnings.filterwarnings("ignore", "the span is outside the table of leap seconds")
warnings.filterwarnings("ignore", "drag is left out|the flight outruns")
side_by_side.tools()

targets = []
for name in arguments.only:
    print(f"## {SECTIONS[name].__doc__}\n")
    for item in SECTIONS[name](arguments.days):
        if isinstance(item, Target):
            targets.append(item)
        else:
            print(item, flush=True)
    print()
print("## Targets\n", table("target", "wanted", "measured", ""), *targets, sep="\n")
sys.exit(any(target.is_missed for target in targets))
