"""Questions on chapter 17."""

from math import sqrt
from random import Random

from exercises.questions import Choice, Number

CHAPTER = 17


def break_even_fee(random: Random) -> Number:
    best_estimate = random.choice([200, 250, 400])
    shortfall = random.choice([30, 40, 50])
    pence = random.choice([30, 40, 50])
    set_up = random.choice([1, 2, 3])
    worth = shortfall * pence / 100
    answer = (worth - set_up) / best_estimate
    return Number(
        f"A scheme's best estimate is £{best_estimate} million, and its 1-in-200 shortfall is "
        f"£{shortfall} million. It has no other risk. Its board would pay {pence}p to pass on each "
        f"£1 of that shortfall. A full swap on the scheme's own forecast costs £{set_up} million "
        "to set up. What is the break-even fee, as a share of the best estimate?",
        answer,
        f"The cover is worth £{worth:g} million. After the set-up, £{worth - set_up:g} million is "
        f"left for the fee, which is the share {answer:.4g}.",
        {
            "The set-up cost comes out of the same worth.": worth / best_estimate,
            "The board would pay only part of each pound.": (shortfall - set_up) / best_estimate,
        },
    )


def relief_beside_other_risks(random: Random) -> Number:
    longevity = random.choice([40, 50, 60])
    other = random.choice([20, 30, 40])
    cover = random.choice([0.5, 0.6, 0.8])
    before = sqrt(longevity**2 + other**2)
    after = sqrt(((1 - cover) * longevity) ** 2 + other**2)
    return Number(
        f"A scheme has a 1-in-200 shortfall of {longevity} from longevity, and one of {other} from "
        "its investments. The two are independent, and add in squares. By how much does a swap "
        f"that covers {cover:.0%} of the pensions lower the combined shortfall? Ignore the fee.",
        before - after,
        f"Before, it is {before:.5g}. The swap leaves {(1 - cover) * longevity:g} from longevity, "
        f"which makes it {after:.5g}. The relief is {before - after:.4g}.",
        {
            "That would be the relief if there were no other risk.": cover * longevity,
            "That is the relief from full cover.": before - other,
            "That is the shortfall that is left.": after,
        },
    )


def fee_in_the_forecast(random: Random) -> Choice:
    fee = random.choice([0.04, 0.05, 0.06])
    cut, margin = random.choice([(0.01, 0.02), (0.02, 0.03), (0.02, 0.01), (0.03, 0.015)])
    rival = (1 + fee - cut) * (1 + margin)
    answer = "The first" if 1 + fee < rival else "The second"
    return Choice(
        f"Two sellers quote for a full swap. The first adds a fee of {fee:.0%} to the scheme's own "
        f"forecast of the pensions. The second adds {fee - cut:.0%} to a forecast of his own, "
        f"which is {margin:.1%} higher than the scheme's. Which quote is cheaper?",
        answer,
        "The floating legs are the same, so compare the fixed ones. As multiples of the scheme's "
        f"best estimate they are {1 + fee:g} and {rival:.4g}.",
        {
            "The first": "The second's margin is smaller than what he takes off the fee.",
            "The second": "A higher forecast costs the scheme just as a fee does.",
            "It depends on how long the members live": "Both pay the same actual pensions.",
        },
    )
