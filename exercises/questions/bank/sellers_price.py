"""Questions on chapter 5."""

from random import Random

from exercises.questions import Choice, InParts, Number, Part

CHAPTER = 5


def equilibrium_hedge(random: Random) -> Number:
    buyer = random.choice([0.02, 0.04, 0.05, 0.1])
    seller = random.choice([0.01, 0.03, 0.06, 0.2])
    answer = buyer / (2 * buyer + seller)
    return Number(
        rf"A buyer has $\gamma_b = {buyer}$ and a seller has $\gamma_s = {seller}$. The life table "
        "is known. He names the loading of a static swap, and she then picks her hedge ratio. What "
        "is it in equilibrium?",
        answer,
        r"His marginal revenue is $\gamma_b D (1 - 2u)$ and his marginal cost is $\gamma_s D u$. "
        rf"They are equal at $u = \gamma_b / (2 \gamma_b + \gamma_s) = {answer:.4g}$.",
        {
            "To sell more he must cut his price on every slice.": buyer / (buyer + seller),
            "The two risk aversions are the wrong way round.": seller / (2 * seller + buyer),
        },
    )


def equilibrium_loading(random: Random) -> Number:
    choke = random.choice([0.1, 0.12, 0.16, 0.2])
    multiple = random.choice([0.5, 2, 3, 4])
    hedge = 1 / (2 + multiple)
    answer = choke * (1 - hedge)
    return Number(
        f"A buyer's demand for a static swap reaches zero at a loading of {choke:.0%}. The "
        f"seller's risk aversion is {multiple} times hers, and the life table is known. What "
        "loading does he name?",
        answer,
        rf"He sells $u = \gamma_b / (2 \gamma_b + \gamma_s) = {hedge:.4g}$. Her demand is a "
        "straight line, so the loading is $1 - u$ times the choke loading, which is "
        f"{answer:.4g}.",
        {
            "That is a risk-neutral seller's price.": choke / 2,
            "The loading falls as the hedge rises.": choke * hedge,
            "That is the hedge ratio.": hedge,
        },
    )


def riskier_cohort(random: Random) -> Choice:
    risk = random.choice([1.5, 2, 3])
    base = random.choice([1.5, 2, 3])
    outcomes = [
        f"The same hedge, at {price} loading" for price in ("a higher", "the same", "a lower")
    ]
    answer = outcomes[1]
    if risk != base:
        answer = outcomes[0] if risk > base else outcomes[2]
    options = dict.fromkeys(outcomes, "The loading is proportional to $D / A$.")
    options["A different hedge"] = "The equilibrium hedge depends only on the two risk aversions."
    return Choice(
        "A buyer and a seller have found their equilibrium for a static swap, with a known life "
        f"table. They now trade on another cohort, whose variance $D$ is {risk} times as large. "
        f"The sum on which the loading is charged, $A$, is {base} times as large. What is the new "
        "equilibrium?",
        answer,
        r"The hedge is $\gamma_b / (2 \gamma_b + \gamma_s)$ for any cohort. The loading is "
        f"proportional to $D / A$, so it is multiplied by {risk / base:.3g}.",
        options,
    )


def the_static_game(random: Random) -> InParts:
    variance = random.choice([200, 300, 400])
    base = random.choice([50, 60, 80])
    buyer = random.choice([0.02, 0.04, 0.05])
    seller = random.choice([0.01, 0.03, 0.1])
    hedge = buyer / (2 * buyer + seller)
    loading = buyer * variance * (1 - hedge) / base
    gain = buyer * variance * hedge / 2
    efficient = buyer / (buyer + seller)
    return InParts(
        f"A plan's liability has the variance $D = {variance}$ per life. A full static swap at the "
        rf"loading $\eta$ has the expected cost $\eta A$ per life, where $A = {base}$. The risk "
        rf"aversions are $\gamma_b = {buyer}$ and $\gamma_s = {seller}$. The seller names the "
        "loading, and the buyer then picks a hedge ratio $u$.",
        [
            Part(
                "Write down the buyer's gain per life, and derive her demand, in symbols.",
                {
                    r"She keeps the variance $(1 - u)^2 D$, and pays $u \eta A$ on average.": 2,
                    r"She gains $\gamma_b D (2u - u^2) / 2 - u \eta A$, which is concave.": 1,
                    r"So $u = 1 - \eta A / (\gamma_b D)$, kept between 0 and 1.": 2,
                },
            ),
            Part(
                "Derive the equilibrium hedge ratio, in symbols.",
                {
                    r"The seller gains $u \eta A - \gamma_s D u^2 / 2$.": 2,
                    r"To sell $u$ he must charge $\eta A = \gamma_b D (1 - u)$.": 1,
                    r"His gain then peaks at $u = \gamma_b / (2 \gamma_b + \gamma_s)$.": 2,
                },
            ),
            Part(
                "Calculate the equilibrium hedge ratio, the loading and each party's gain per "
                "life.",
                {
                    f"The hedge ratio is {hedge:.4g}.": 1,
                    f"The loading is {loading:.4g}.": 2,
                    f"The seller gains {gain:.4g}, and the buyer {gain * hedge:.4g}.": 2,
                },
            ),
            Part(
                "Calculate the hedge ratio that makes the sum of the two gains largest. Why does "
                "the seller sell less than that?",
                {
                    r"The fee cancels, and the sum peaks where $\gamma_b (1 - u) = \gamma_s u$.": 2,
                    f"That is at {efficient:.4g}.": 1,
                    "To sell more he must cut the price of all that she would have bought.": 2,
                },
            ),
        ],
    )
