"""What a call from Python adds to the time of a point, as a ratio in one run.

The baseline is one thread of Rust that computes the same spectra in a loop, with no Python between the points.
Install a release build first (`pip install .`), and run this from the repository's root.
"""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

from nmssm_decay import Options, Spectrum, _native, decays

ROUNDS = 40


def main() -> None:
    spectra = [Spectrum.from_file(path) for path in sorted(Path("tests/data/nmssm").glob("*/spectrum.slha"))]
    options = Options()

    def python(work: Callable[[Spectrum], object]) -> Callable[[], object]:
        def loop() -> None:
            for spectrum in spectra:
                work(spectrum)

        return loop

    cases = {
        "Rust alone": lambda: _native.compute_and_discard(spectra, options._checked),
        "decays(spectrum)": python(lambda spectrum: decays(spectrum, options)),
        "... and one ratio": python(lambda spectrum: decays(spectrum, options)["stop1"].ratio("neutralino1", "t")),
    }
    # The cases take turns, so that a drift of the machine's speed cancels in each round's ratio.
    seconds: dict[str, list[float]] = {name: [] for name in cases}
    for _ in range(ROUNDS):
        for name, case in cases.items():
            start = time.thread_time()
            case()
            seconds[name].append((time.thread_time() - start) / len(spectra))
    print(f"Mean over {len(spectra)} points, median of {ROUNDS} rounds")
    for name, times in seconds.items():
        ratio = statistics.median(own / rust for own, rust in zip(times, seconds["Rust alone"], strict=True))
        print(f"{name:20} {1e6 * statistics.median(times):8.1f} µs {ratio - 1:+7.1%}")


if __name__ == "__main__":
    main()
