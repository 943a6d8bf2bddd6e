"""Questions on chapter 6."""

from random import Random

from exercises.questions import Choice, InParts, Number, Part

CHAPTER = 6


def last_self(random: Random) -> Number:
    p = random.choice([0.4, 0.6, 0.75])
    loading = random.choice([0.1, 0.15, 0.2, 0.3])
    aversion = random.choice([2, 3, 4])
    kept = loading / (aversion * (1 - p))
    return Number(
        "A dynamic swap has reached its last year, and its one member is alive. He will be paid 1 "
        f"if he survives the year, which has probability {p}. This year's loading is "
        rf"{loading:.0%}, and the buyer has $\gamma_b = {aversion}$. What hedge ratio does she now "
        "choose?",
        1 - kept,
        f"A full hedge has the fee $c = {loading * p:g}$, and the pension has the variance "
        f"$v = {p * (1 - p):g}$. The past no longer matters. So she minimises "
        r"$c u + \gamma_b v (1 - u)^2 / 2$, and takes $u = 1 - c / (\gamma_b v) = "
        f"{1 - kept:.4g}$.",
        {
            "The loading is charged on the expected pension, and not on 1.": 1 - kept / p,
            "That is the share that she keeps.": kept,
        },
    )


def cost_of_a_survivor(random: Random) -> Number:
    p = random.choice([0.5, 0.6, 0.8])
    loading = random.choice([0.2, 0.25, 0.4])
    first = random.choice([0.6, 0.7, 0.9])
    second = random.choice([0.4, 0.5, 0.8])
    fee = second * loading * p
    answer = 1 - first + p + fee
    return Number(
        "One member is paid 1 at the end of each of two years, if alive. If he survives the first "
        f"year, he survives the second with probability {p}. The buyer of a dynamic swap hedges "
        f"{first:.0%} in the first year. If he lives, she will hedge {second:.0%} in the second, "
        f"at a loading of {loading:.0%}. There is no interest. How much higher is her expected "
        "total spending if he survives the first year than if he does not?",
        answer,
        f"She bears {1 - first:g} of the first pension. He also brings an expected second pension "
        f"of {p}, and a fee of {second} × {loading} × {p} = {fee:g}. The total is {answer:.4g}.",
        {
            "The second year's fee is paid only if he survives the first.": answer - fee,
            "The second year's swap does not repay the expected pension.": answer - second * p,
            "The first year's swap repays part of the first pension.": answer + first,
        },
    )


def which_buyer(random: Random) -> Choice:
    planned = random.choice([0, 0.1])
    later = random.choice([0.2, 0.3, 0.4])
    first = random.choice([0.6, 0.7, 0.8])
    hedges = {
        "The committed buyer": (first, planned),
        "The naive buyer": (first, later),
        "The equilibrium buyer": (first + 0.2 * (later - planned), later),
    }
    habits = {
        "The committed buyer": "The committed buyer carries out today's best plan in both years.",
        "The naive buyer": "The naive buyer starts on today's best plan, and then leaves it.",
        "The equilibrium buyer": "The equilibrium buyer foresees next year's choice, and departs "
        "from today's best plan at once, in reply to it.",
    }
    answer = random.choice(list(hedges))
    today, tomorrow = hedges[answer]
    return Choice(
        f"In a dynamic swap for two years, today's best plan is to hedge {first:.0%} and then "
        f"{planned:.0%}. When the second year comes, the best hedge as judged at that time is "
        f"{later:.0%}. One buyer in fact hedges {today:.0%} and then {tomorrow:.0%}. Which is she?",
        answer,
        habits[answer],
        habits,
    )


def the_two_year_tree(random: Random) -> InParts:
    aversion, loading = random.choice(
        [(1, 0.32), (1, 0.34), (1, 0.36), (0.5, 0.16), (0.5, 0.17), (0.8, 0.26), (0.8, 0.28)]
    )
    fee = loading / 2
    bracket = 4 * fee / aversion
    later = 1 - bracket
    planned = 1 - bracket * (1 + 2 * fee)
    return InParts(
        "One member survives each of two years with probability 0.5. A dynamic swap has a loading "
        rf"of {loading:.0%} in both years, and the buyer has $\gamma_b = {aversion}$. She hedges "
        "$u_0$ in the first year, and $u_1$ in the second if the member is alive. Write $c$ for "
        "the fee, above the expected pension, for one year's full hedge.",
        [
            Part(
                "Find the $u_1$ that she chooses when the second year comes.",
                {
                    f"The fee is $c = {fee:g}$, and the year's variance is 1/4.": 1,
                    r"She minimises $c u_1 + \gamma_b (1 - u_1)^2 / 8$.": 2,
                    rf"So $u_1 = 1 - 4c / \gamma_b = {later:.4g}$.": 1,
                },
            ),
            Part(
                "Show that, seen from today, her total spending has the variance "
                "$(1.5 - u_0 + c u_1)^2 / 4 + (1 - u_1)^2 / 8$.",
                {
                    "Surviving the first year costs $1 - u_0$, then 0.5 and the fee $c u_1$.": 2,
                    "Surviving the second costs $1 - u_1$, and that year is reached half the "
                    "time.": 2,
                    "The two surprises are uncorrelated, and each has the variance 1/4.": 1,
                },
            ),
            Part(
                "Find the equilibrium buyer's $u_0$.",
                {
                    r"She takes $u_1$ as given, and sets $1.5 - u_0 + c u_1 = 4c / \gamma_b$.": 2,
                    f"So $u_0 = {1.5 - bracket + fee * later:.4g}$.": 1,
                },
            ),
            Part(
                "Another buyer can commit to both hedges today. Write down her expected fees, and "
                "find her $u_1$.",
                {
                    "The expected fees are $c u_0 + c u_1 / 2$, and $u_0$ obeys the same rule.": 2,
                    r"The derivative in $u_1$ gives $c / 2 + c^2 = \gamma_b (1 - u_1) / 8$.": 2,
                    f"So $u_1 = {planned:.4g}$.": 1,
                },
            ),
            Part(
                "Explain why the two values of $u_1$ differ.",
                {
                    "The later fee falls in the dear outcome, so it adds to today's risk.": 2,
                    "A year later that risk is over, and the buyer no longer counts it.": 1,
                },
            ),
        ],
    )
