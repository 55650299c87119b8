"""How many parts a stop band takes, with and without finite transmission zeros.

python benchmarks/notches.py
"""

from timing import DATA, run_sections

import srft


def part_counts():
    for stop_band in ("3.6-4.4GHz:30dB", "3.6-4.4GHz:60dB", "2.5-2.7GHz:30dB"):
        for notch in (None, "auto"):
            designs = srft.match(DATA / "pa_gate.s1p", "1.8-2.2GHz", 8, stop_band=stop_band, notch=notch).by_part_count
            least = next(design for design in designs.values() if design.worst_gain_db >= -0.3)
            yield f"{stop_band}, notch={notch}: {least.ladder.part_count} parts give {least.worst_gain_db:.3f} dB"


if __name__ == "__main__":
    run_sections(part_counts)
