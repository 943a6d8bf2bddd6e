"""Questions on chapter 7."""

from random import Random

from exercises.questions import InParts, Number, Part

CHAPTER = 7


def variance_of_the_forecast(random: Random) -> Number:
    p0 = random.choice([0.5, 0.6, 0.7, 0.8])
    p1 = random.choice([0.3, 0.4, 0.5, 0.6])
    answer = p0 * (1 - p0) * (1 + p1) ** 2
    remaining = p0 * p1 * (1 - p1)
    return Number(
        "A member is paid 1 at the end of each of two years, if alive. He survives the first with "
        f"probability {p0} and, if still alive, the second with probability {p1}. There is no "
        "interest. In a year's time you will forecast the total of both years' payments again. "
        "Seen from today, what is the variance of that forecast?",
        answer,
        f"The forecast will be {1 + p1:g} if he is alive, and 0 if not. Its variance is "
        f"{p0} × {1 - p0:g} × {1 + p1:g}² = {answer:.4g}.",
        {
            "That is the whole variance, some of which remains next year.": answer + remaining,
            "That is the mean of the variance that remains next year.": remaining,
            "Surviving the year also raises the forecast of the second payment.": p0 * (1 - p0),
        },
    )


def one_step_of_the_hedge(random: Random) -> Number:
    p = random.choice([0.8, 0.9])
    aversion = random.choice([0.1, 0.2, 0.25])
    later = random.choice([1, 2, 3])
    ratio = later + random.choice([0.2, 0.4, 0.6])
    fee = ratio * aversion * p * (1 - p)
    answer = 1 - ratio + later
    return Number(
        f"In one year of a dynamic swap, each member survives with probability {p}. A full hedge "
        f"has a fee of {fee:g} for each member now alive. A survivor's pensions and fees after "
        f"this year have an expected cost of {later}, so that $f_{{t+1}} = -{later}$. There is no "
        rf"interest, and $\gamma_b = {aversion}$. What hedge ratio does the equilibrium buyer "
        "choose?",
        answer,
        rf"The year's variance is $v = {p * (1 - p):g}$, so $c / (\gamma_b v) = {ratio:g}$. A "
        "survivor costs this year's pension and the later ones, so "
        rf"$u = 1 - c / (\gamma_b v) - f_{{t+1}} = {answer:.4g}$.",
        {
            "She would like to hedge the later costs too, so she does buy.": 0,
            "That leaves out the later costs, and the lower limit.": 1 - ratio,
            "The later costs raise her demand. Check the sign of $f$.": 1 - ratio - later,
        },
    )


def one_step_of_the_cost(random: Random) -> Number:
    p = random.choice([0.6, 0.7, 0.8])
    later = random.choice([1, 1.5, 2])
    hedge = random.choice([0.5, 0.6, 0.8])
    loading = random.choice([0.2, 0.25, 0.4])
    fee = hedge * loading * p
    answer = p * (1 + later) + fee
    return Number(
        f"A member who is alive now survives the year with probability {p}, and is then paid 1. A "
        f"survivor's pensions and fees after that have an expected cost of {later}. This year the "
        f"buyer of a dynamic swap hedges {hedge:.0%}, at a loading of {loading:.0%}. There is no "
        "interest. What is this member's expected cost to her from now on, which is $-f_t$?",
        answer,
        f"The fee is {hedge} × {loading} × {p} = {fee:g}, and is paid for certain. The pension and "
        f"the later costs come with probability {p}. So the cost is {fee:g} + {p} × {1 + later:g} "
        f"= {answer:.4g}.",
        {
            "The swap's fee is part of the cost.": answer - fee,
            "The later costs come only if he survives.": p + later + fee,
            "That is $f_t$. The cost is its opposite.": -answer,
        },
    )


def the_recursion(random: Random) -> InParts:
    p = random.choice([0.6, 0.75, 0.8])
    aversion = random.choice([0.4, 0.5, 1])
    later = random.choice([1, 2])
    kept = random.choice([0.2, 0.4, 0.6])
    fee = (later + kept) * aversion * p * (1 - p)
    cost = p * (1 + later) + (1 - kept) * fee
    return InParts(
        "A buyer holds a dynamic swap, and ends with the surplus $B_T$. At date $t$ her score is "
        "$V_t$, and her forecast of $B_T$ is $g_t$. She takes her later selves' hedges as given.",
        [
            Part(
                "State the law of total variance. Use it to show that $V_t$ is the mean of "
                r"$V_{t+1}$ less $\gamma_b / 2$ times the variance of $g_{t+1}$.",
                {
                    "Today's variance is the mean of next year's variance, plus the variance of "
                    "next year's mean.": 2,
                    "Today's mean is the mean of $g_{t+1}$.": 1,
                    "That mean and the first part of the variance make the mean of $V_{t+1}$.": 2,
                },
            ),
            Part(
                "Suppose that $g_{t+1} = b + f l$ and $V_{t+1} = b + F l$, where $b$ is the "
                "surplus and $l$ the survivors next year. This year each of the $l_t$ members "
                "now alive survives with probability $p$, and a full hedge has a fee of $c$ for "
                "each of them. Derive her hedge ratio $u$.",
                {
                    r"With the surprise $\varepsilon$, her surplus changes by "
                    r"$-(p + u c) l_t + (u - 1) \varepsilon$.": 2,
                    "So $g_{t+1}$ has the variance $(u - 1 + f)^2 l_t p (1 - p)$.": 2,
                    r"She minimises $u c + \gamma_b (u - 1 + f)^2 p (1 - p) / 2$.": 1,
                    r"So $u = 1 - f - c / (\gamma_b p (1 - p))$, kept between 0 and 1.": 2,
                },
            ),
            Part(
                rf"Let $p = {p}$, $c = {fee:g}$, $f = -{later}$ and $\gamma_b = {aversion}$. "
                "Calculate $u$, and the expected cost from now on of one member who is alive now.",
                {
                    f"The hedge ratio is {1 - kept:.4g}.": 2,
                    f"The cost is $p (1 - f) + u c = {cost:.4g}$.": 2,
                },
            ),
            Part(
                "Why does $u$ depend on neither her surplus nor $l_t$? Why might she want $u$ "
                "above 1?",
                {
                    "The surplus only adds a constant, and $l_t$ scales fee and variance alike.": 2,
                    "A survivor brings later costs, which only more of this year's cover "
                    "offsets.": 2,
                },
            ),
        ],
    )
