"""From parameters to a plane: how often the second neutralino goes to a Higgs boson, against M1 and lambda.

Run it from the repository's root, after `pip install ".[pandas]" matplotlib`. It writes plane.pdf, or the file named.
"""

import sys

import matplotlib.pyplot as plt

import nmssm_decay

RATIO = "br(N2 -> N1 h)"


def main(output: str = "plane.pdf") -> None:
    points = nmssm_decay.grid(M1=(380, 700, 12), lambda_=(0.06, 0.3, 10))
    table = nmssm_decay.tabulate(points, [RATIO, "singlino(N1)"], base="examples/input.slha")
    print(f"{table.failure.notna().sum()} of {len(table)} points are refused, and stay white")

    ratio, singlino = (table.pivot(index="lambda", columns="M1", values=name) for name in (RATIO, "singlino(N1)"))
    figure, axes = plt.subplots(layout="constrained")
    colours = axes.pcolormesh(ratio.columns, ratio.index, ratio)
    figure.colorbar(colours, label=r"BR($\tilde\chi^0_2 \to \tilde\chi^0_1\,h$)")
    axes.clabel(axes.contour(singlino.columns, singlino.index, singlino, levels=3, colors="white"))
    axes.set(xlabel="$M_1$ [GeV]", ylabel=r"$\lambda$", title=r"Contours: singlino fraction of $\tilde\chi^0_1$")
    figure.savefig(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
