"""Questions on chapter 11."""

from math import sqrt
from random import Random

from exercises.questions import Number

CHAPTER = 11


def closing_gap(random: Random) -> Number:
    gap = random.choice([4, 5, 8, 10])
    gravity = random.choice([0.05, 0.08, 0.1])
    years = random.choice([6, 8, 9])
    answer = gap * (1 - gravity) ** years
    return Number(
        "In a gravity model, the two period effects have the same drift, and the gap between them "
        rf"is now {gap}. Gravity closes the share $\phi = {gravity}$ of it each year. What is the "
        f"expected gap in {years} years?",
        answer,
        "The drifts cancel, and the shocks have mean zero. Each year the gap is multiplied by "
        f"{1 - gravity:g}, so it becomes {answer:.4g}.",
        {
            "The pull weakens as the gap closes.": gap * (1 - gravity * years),
            "That is the part of the gap that has closed.": gap - answer,
        },
    )


def settled_gap(random: Random) -> Number:
    shock = random.choice([1.2, 1.5, 2, 2.5])
    gravity = random.choice([0.05, 0.1, 0.2, 0.25])
    variance = shock**2 / (1 - (1 - gravity) ** 2)
    return Number(
        "Each year the gap between two period effects closes by the share "
        rf"$\phi = {gravity}$, and then receives an independent shock with a standard deviation of "
        f"{shock}. At what value does the gap's standard deviation settle?",
        sqrt(variance),
        f"A settled variance $V$ obeys $V = {1 - gravity:g}^2 V + {shock}^2$. So "
        f"$V = {variance:.4g}$, and its square root is {sqrt(variance):.4g}.",
        {
            "That is the variance.": variance,
            r"Multiplying the gap by $1 - \phi$ multiplies its variance by the square.": (
                shock / sqrt(gravity)
            ),
        },
    )


def shared_shock(random: Random) -> Number:
    first = random.choice([1.4, 1.8, 2.2])
    shared = random.choice([1, 1.5, 2])
    own = random.choice([1.2, 1.6, 2.4])
    total = sqrt(shared**2 + own**2)
    return Number(
        rf"One country's period effect has the yearly shock ${first} \xi_1$. Another's has "
        rf"${shared} \xi_1 + {own} \xi_2$, where $\xi_1$ and $\xi_2$ are independent and standard "
        "normal. What is the correlation of the two countries' shocks?",
        shared / total,
        f"Their covariance is {first} × {shared}. Their standard deviations are {first} and "
        f"{total:.4g}. So the correlation is {shared / total:.4g}.",
        {
            "Independent shocks add in squares.": shared / (shared + own),
            "That is the square of the correlation.": (shared / total) ** 2,
        },
    )
