"""Writes the SIMULATED spreadsheet of the manual's first walk, as a Brazilian Excel would save it."""

from pathlib import Path

import numpy as np
from plain_fishery import River, Truth

SPREADSHEET = Path(__file__).resolve().parents[1] / "docs" / "walks" / "simulated_catfish.csv"
TRUTH = Truth(
    l_inf=100, k=0.22, t0=-0.3, cv=0.08, b=3, maturity=58, M=0.3, F=0.4, sl50=40, gear_width=8,
    steepness=0.75, heritability=0.2, year_classes=0.2,
)  # fmt: skip


def as_text() -> str:
    fish = River(TRUTH, np.random.default_rng(1)).monthly_catches(50)
    rows = [
        f"{date:%d/%m/%Y};{10 * length:.0f};{weight / 1000:.2f};{age:.0f};{'sim' if mature else 'não'}"
        for date, age, length, weight, mature in fish.itertuples(index=False)
    ]
    head = ["Bagre imaginário: dados simulados (simulated data)", "", "Data;CT (mm);Peso (kg);Idade;Maduro"]
    return "\n".join([*head, *rows, ""]).replace(".", ",")


if __name__ == "__main__":
    SPREADSHEET.write_text(as_text(), encoding="utf-8")
