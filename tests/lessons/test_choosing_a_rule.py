import re

import numpy as np
import pytest
from lesson_kit import every_number_of

from workbench import management


@pytest.mark.slow
def test_the_numbers():
    with every_number_of("choosing_a_rule") as lesson:
        fish, advice, changes = lesson["fish"], lesson["advice"], lesson["opinion"].table
        lesson.given("10 26 40 50 60 70 80 95 100 300 400 500 0.2 0.3 0.6 1.2 20 25 0.05")
        lesson.says(f"about {fish.l_inf:.0f} cm, and half are mature at {fish.maturity_length:.0f} cm")
        lesson.says(f"M as {lesson['M']:.2f}", f"After {advice.years} years", f"try {len(advice.rules)} rules")

        S, young = lesson["S"], lesson["mean_of_young"]
        lesson.says(f"{60 + S:.0f} - 60 = {S:.0f} cm", f"= {young - 60:.1f} cm", f"average {young:.1f} cm")
        parents = np.average([50, 70], weights=[100, 400])
        response = 0.3 * (parents - 60)
        lesson.says(f"= {parents:.0f} cm", f"= {response:.1f} cm, and the young average {60 + response:.1f} cm")

        def after_a_century(rule, **more):
            return management.project(fish, rule, M=lesson["M"], **more).series.loc[100]

        law, slot = (lesson["three_rules"][name] for name in ("From 60 cm", "40 to 60 cm"))
        loss = 1 - after_a_century(law).catch / after_a_century(law, heritability=0).catch
        lesson.says(f"from {fish.l_inf} to {after_a_century(law).l_inf:.1f} cm", f"ends {loss:.0%} below")
        lesson.says(f"rises, to {after_a_century(slot).l_inf:.1f} cm")
        assert f"{after_a_century(slot).l_inf:.1f} cm" in lesson.panel("one_stock", "Slot").message

        law, slot = (changes.loc[name, "maturity_length"] for name in ("From 60 cm", "40 to 60 cm"))
        lesson.says(f"falls by {-law.two_parents:.1%} with two parents, and by {-law.clones:.1%} among clones")
        lesson.says(f"rises by {slot.clones:.1%} among clones, but falls by {-slot.two_parents:.1%}")
        assert (law.disagreement, slot.disagreement) == ("", "direction")

        assert changes.disagreement["From 40 cm", "maturity_length"] == "size"
        spawners = changes.xs("spawning_biomass", level="quantity")
        assert (spawners.clones > spawners.two_parents).all()

        def shares(preset, **moves):
            return re.findall(r"\d+%", lesson.panel("many_stocks", preset, **moves).message)

        chance, warm, catch = shares("The law")
        lesson.says(f"in {chance} of the draws, and in only {warm} with warming")
        safer, safer_warm, less = shares("The law, half the effort")
        lesson.says(f"in {safer} of the draws, and in {safer_warm} with warming", f"from {catch} to {less} of today's")
        same, _, evolved = shares("The law", heritability=0.6)
        lesson.says(f"from {catch} to {evolved} of today's", f"stays at {same}")
        assert same == chance

        studied = lesson.answer(5)["after_study"]
        for one in (advice, studied):
            assert one.rule.effort == 0.5
            lesson.says(f"a minimum of {one.rule.min_length:.0f} cm with half")
        before, after = (one.rules.catch[one.best] for one in (advice, studied))
        lesson.says(f"gives {before:.0%} of today's catch", f"{after:.0%} of today's instead of {before:.0%}")
        assert (advice.matters_most, studied.matters_most) == ("M", "Z")
