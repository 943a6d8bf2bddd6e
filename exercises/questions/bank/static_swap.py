"""Questions on chapter 4."""

from random import Random

from exercises.questions import Choice, Number

CHAPTER = 4


def revealed_aversion(random: Random) -> Number:
    mean = random.choice([4, 5, 10, 20])
    extra = mean * random.choice([0.1, 0.2, 0.3, 0.4])
    answer = 2 * extra / mean**2
    return Number(
        f"A bill will be 0 or {2 * mean}, with equal chances. A buyer with a mean–variance score "
        f"would pay at most {mean + extra:g} in all to have someone else settle it. What is her "
        r"risk aversion $\gamma$?",
        answer,
        f"The bill has mean {mean} and variance {mean**2}. She would give up {extra:g} on average, "
        rf"and that is her penalty, $\gamma / 2$ times the variance. So $\gamma = {answer:.4g}$.",
        {
            r"The penalty is $\gamma / 2$ times the variance.": answer / 2,
            "Use the variance, and not the standard deviation.": 2 * extra / mean,
            "Only what she pays above the mean is for the risk.": 2 * (mean + extra) / mean**2,
        },
    )


def demand(random: Random) -> Number:
    variance = random.choice([200, 250, 400])
    base = random.choice([40, 50, 60])
    aversion = random.choice([0.04, 0.05])
    loading = random.choice([0.02, 0.04, 0.05, 0.06])
    kept = loading * base / (aversion * variance)
    return Number(
        f"A plan's liability has the variance $D = {variance}$ per life. A full static swap at the "
        rf"loading $\eta$ has the expected cost $\eta A$ per life, where $A = {base}$. The buyer "
        rf"has $\gamma_b = {aversion}$. What hedge ratio does she choose at a loading of "
        f"{loading:.0%}?",
        1 - kept,
        rf"A full hedge has the expected cost $C = \eta A = {loading * base:g}$. One more slice of "
        rf"cover is worth $\gamma_b D (1 - u)$, where $\gamma_b D = {aversion * variance:g}$. The "
        f"two are equal at $u = {1 - kept:.4g}$.",
        {
            "That is the share that she keeps.": kept,
            "The half in the score goes when you differentiate the square.": 1 - 2 * kept,
        },
    )


def what_moves_demand(random: Random) -> Choice:
    loading = random.choice([1.2, 1.5, 1.8])
    aversion = random.choice([1.2, 1.5, 1.8])
    lives = random.choice([2, 5, 10])
    answer = "The same"
    if loading != aversion:
        answer = "Lower" if loading > aversion else "Higher"
    ratio = "Compare the two factors: only the loading over the risk aversion matters."
    return Choice(
        "The life table is known, and a buyer hedges 60% of her plan with a static swap. Another "
        f"plan has {lives} times as many members of the same kind. Its buyer has {aversion} times "
        f"the risk aversion, and is quoted {loading} times the loading. How does her hedge ratio "
        "compare with the first buyer's?",
        answer,
        r"The share that she keeps is $\eta A / (\gamma_b D)$, in which the number of lives does "
        f"not appear. It is multiplied by {loading} / {aversion}, so she hedges "
        f"{1 - 0.4 * loading / aversion:.0%}.",
        {
            "Higher": f"The number of lives plays no part. {ratio}",
            "The same": ratio,
            "Lower": f"The fee and the variance both grow with the number of lives. {ratio}",
        },
    )
