"""The numbers and findings that the lessons on Anjos (2013) quote."""

import re
from math import exp

import numpy as np
import pytest
from lesson_kit import every_number_of

from workbench import published, santos, timeseries
from workbench.timeseries import Step


def line(panel, plot, name):
    data = panel.data
    return data[(data["plot"] == plot) & (data.series == name)].set_index("x").y


def test_time_series():
    with every_number_of("anjos2013_ch2_time_series") as lesson:
        lesson.given("80 85 0.5 0.05 95 0.8 20 30 0.9", "10 12 14 16")
        assert lesson["effect"] == pytest.approx(Step(2000, delta=0.5).response(range(2000, 2006), 2).iloc[-1])
        lesson.says(f"+ 2 = {Step(0, delta=0.5).response(range(3), 2)[2]}", f"is {1 / 6:.2f} cycles a year")
        dam = Step(0, delta=0.8).response(range(200), -3)
        lesson.says(f"= {dam[1]:.1f} tonnes", f"= {dam[199]:.0f} tonnes")

        reading = lesson.panel("reading")
        assert "a rising trend" in reading.message
        rises, p = re.search(r"T = (\d+), p = (\S+):", reading.message).groups()
        lesson.says(f"Of the {len(lesson['years']) // 2} pairs, {rises} rise", f"such as `{p}`")
        peaks = [
            lag
            for lag in range(2, 20)
            if np.all(np.diff(line(reading, 2, "ACF").iloc[lag - 2 : lag + 1]) * [1, -1] > 0)
        ]
        lesson.says("peaks at lags {}, {} and {}".format(*peaks))
        differenced = lesson.panel("reading", differences=1).message
        assert "no evidence of a trend" in differenced
        assert "a cycle of 6.0" in differenced
        assert lesson.panel("reading", "White noise").message.count("no evidence") == 2
        assert "consistent with white noise" in lesson.panel("reading", "White noise").message
        fooled = lesson["noise"](0.9, seed=1)
        lesson.says(f"a cycle of {timeseries.fisher(fooled).period:.0f} years")
        for finding in ("no evidence of a trend", "a cycle of 120.0", "not white noise"):
            assert finding in lesson.panel("reading", "Long memory").message

        def estimated(preset=None, **settings):
            words = lesson.panel("recovery", preset, **settings).message.replace("95%", "").split()
            return [float(word.rstrip(".")) for word in words if word[-1].isdigit() or word[-2:-1].isdigit()]

        true, found, low, high = estimated()
        lesson.says(f"effect is {true} t. The estimate is {found} t", f"from {low} to {high}")
        assert np.diff(estimated(memory=0.9)[2:]) > high - low
        for preset in ("Small effect, short memory", "Small effect, long memory"):
            true, _, low, high = estimated(preset)
            lesson.says(f"effect is {true} t", f"runs from {low} to {high}")

        answer = lesson.answer(5)
        effect = answer["analysis"].with_interventions.effects.iloc[0]
        lesson.says(f"{answer['gap']:.2f} t higher", f"from {effect.omega_low:.2f} to {effect.omega_high:.2f}")
        assert not answer["analysis"].best.interventions


def test_laws():
    with every_number_of("anjos2013_ch3_laws") as lesson:
        lesson.given("64 009 001 9096 9794 9893 9895", "80 85 90 102 115 70 0.3 0.5 28 36 34 149.7")
        stock, laws = santos.PINTADO, lesson["laws"]
        lesson.says(rf"{{s}}{{{stock.bits * stock.beta:.0f}}}", f"towards {stock.l_inf:.0f} cm", f"a + {-stock.t0}")
        lesson.says(f"room for {stock.capacity:,} fish", f"constant {exp(1):.3f}")

        def length(ones, age):
            return stock.l_inf * (1 - exp(-ones / stock.bits / stock.beta * (age - stock.t0)))

        slow, fast = length(28, 5), length(36, 5)
        assert lesson["length"] == pytest.approx(fast)
        lesson.says(f"| {28 / 256:.4f} | {36 / 256:.4f} |", f"| {slow:.1f} cm | {fast:.1f} cm |")
        lesson.says(f"| {150 * 28 / 64:.0f} cm | {150 * 36 / 64:.0f} cm |", f"{fast - 80:.1f} cm over")
        for law in ("80 cm", "85 cm"):
            lesson.says("| {:.3f} | {:.3f} |".format(*laws[law].capture_probability([slow, fast])))
        lesson.says(f"= {laws['80 cm'].capture_probability(90):.3f}", f"= {laws['90–102 cm'].capture_probability(90)}")
        lesson.says(f"{length(34, 7):.0f} cm long at age 7 and {length(34, 8):.0f} cm at age 8")

        change = lesson["histories"].differences
        two, three = change["scenario 2"], change["scenario 3"]
        lesson.says(f"gives up {-two.catch:.0f}% of the catch for {two.biomass:.0f}% more")
        lesson.says(f"gives up {-three.catch:.0f}% for {three.biomass:.0f}%")
        assert two.equals(change["scenario 5"])

        for preset, rises in (("Slot of 70 to 90 cm", True), ("70 cm, no maximum", False)):
            panel = lesson.panel("own_law", preset)
            lesson.says(panel.message.removesuffix("."))
            maturity = line(panel, 4, "your law")
            assert (maturity[2129] > maturity[2029]) == rises
            assert (line(panel, 2, "your law") < line(panel, 2, "scenario 5")).loc[2031:2090].all()
        catch = line(panel, 1, "your law")
        lesson.says(f"doubles to {catch[2030]:.1f} t in 2030", f"Ten years later it is {catch[2040]:.1f} t")
        assert catch[2030] / catch[2029] == pytest.approx(2, abs=0.15)

        answer = lesson.answer(5)
        gains = [answer[name].summary.biomass / answer["old"].summary.biomass - 1 for name in ("evolved", "frozen")]
        lesson.says("gains {:.1%} with evolution, and {:.1%} without".format(*gains))


@pytest.mark.slow
def test_interventions():
    with every_number_of("anjos2013_ch4_interventions") as lesson:
        lesson.given("80 85 90 102 320 20 160 21 0.9 0.1 0.05 95", "2.70 2.20 2.21 2.22 2.23 0.00 0.01")
        changes = lesson["changes"]
        recovery = 20 * changes[2001]
        lesson.says(f"is {changes[2000]:.2f} t", f"up to {recovery:.2f} t, which is {-recovery / changes[2000]:.0%}")

        truth = {name: lesson["truth"].true_effect(2, name) for name in ("catch", "biomass", "maturity_length")}
        slope = np.polyfit(truth["biomass"].loc[2020:].index, truth["biomass"].loc[2020:], 1)[0]
        lesson.says(f"only {slope:.3f} t a year", f"about {lesson['biomass'].diff().abs().mean():.2f} t")

        catch, maturity, biomass = (published.table(f"anjos2013-{n}").set_index("term").estimate for n in (8, 12, 16))
        gain = biomass.omega1 / (1 - biomass.delta1)
        lesson.says(f"at once, by {-catch.omega1:.2f} t", f"gradually, by {gain:.2f} t", f"It is {gain:.2f} t")
        lesson.says(f"by {maturity.omega1 / (1 - maturity.delta1):.2f} cm", f"would be {biomass.omega1 / 0.1:.1f} t")
        lesson.says(f"= {biomass.omega1} t", f"= {biomass.delta1}")

        true = {name: effect.tail(20).mean() for name, effect in truth.items()}
        found = {name: lesson["fit_one"](name, 2).effect.tail(20).mean() for name in truth}
        lesson.says(f"true loss is only {-true['catch']:.2f} t", f"reaches {true['biomass']:.2f} t")
        assert true["biomass"] > 2 * gain
        lesson.says(f"{found['biomass']:.2f} t against a true {true['biomass']:.2f} t")
        lesson.says(f"{found['maturity_length']:.2f} cm against a true {true['maturity_length']:.2f} cm")
        assert all(lesson["fit_one"]("catch", scenario).checks.p.iloc[0] < 0.05 for scenario in (1, 2, 3, 5))

        assert lesson["fit_one"]("catch", 5).effect.iloc[-1] == pytest.approx(
            lesson["fit_one"]("catch", 5).coefficients.estimate["omega3"]
        )  # each ω is measured from the first rule, and does not add to the others

        tests = lesson["tests"].set_index(["quantity", "scenario"])
        reversed_ = (tests.p < 0.05) != (tests.trend == "yes")
        assert reversed_.tolist() == [True] * 4 + [False] * 8
        assert reversed_["catch"].all()
        lesson.says(f"counts {tests.rises['biomass', 1]} rises")
        assert "no evidence of a trend" in lesson.panel("identification").message
        assert "a cycle of 6." in lesson.panel("identification", "Biomass, 85 cm").message

        short = lesson.answer(5)["short"]
        catch, maturity = (short[name].with_interventions.effects.iloc[0] for name in ("catch", "maturity_length"))
        lesson.says(f"= {catch.omega:.2f} t", f"from {maturity.omega_low:.2f} to {maturity.omega_high:.2f} cm")
        assert short["catch"].best.interventions
        assert not short["maturity_length"].best.interventions
