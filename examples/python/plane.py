"""From parameters to a plane: how often the heavier chargino goes to the lighter one and a Z, against mu and M2.

Run it from the repository's root, after `pip install ".[pandas]" matplotlib`. It writes plane.pdf, or the file named.
"""

import sys

import matplotlib.pyplot as plt

import nmssm_decay

COLUMNS = ["br(C2 -> C1 Z)", "wino(C1)"]


def main(output: str = "plane.pdf") -> None:
    points = nmssm_decay.grid(mu=(150, 850, 15), M2=(200, 900, 15))
    table = nmssm_decay.tabulate(points, COLUMNS, base="examples/input.slha")
    print(f"{table.failure.notna().sum()} of {len(table)} points are refused, and stay white")

    ratio, wino = (table.pivot(index="M2", columns="mu", values=name) for name in COLUMNS)
    figure, axes = plt.subplots(layout="constrained")
    colours = axes.pcolormesh(ratio.columns, ratio.index, ratio)
    figure.colorbar(colours, label=r"BR($\tilde\chi^+_2 \to \tilde\chi^+_1\,Z$)")
    axes.clabel(axes.contour(wino.columns, wino.index, wino, levels=[0.1, 0.5, 0.9], colors="white"))
    axes.set(xlabel=r"$\mu$ [GeV]", ylabel="$M_2$ [GeV]", title=r"Contours: wino fraction of $\tilde\chi^+_1$")
    figure.savefig(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
