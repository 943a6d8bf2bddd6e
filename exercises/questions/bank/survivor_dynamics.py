"""Questions on chapter 2."""

from math import sqrt
from random import Random

from exercises.questions import InParts, Number, Part

CHAPTER = 2


def covariance(random: Random) -> Number:
    lives = random.choice([100, 200, 500, 1000])
    p0 = random.choice([0.7, 0.8, 0.9])
    p1 = random.choice([0.4, 0.5, 0.6])
    answer = lives * p0 * p1 * (1 - p0)
    return Number(
        f"A cohort has {lives} independent members. Each survives the first year with probability "
        f"{p0} and, if still alive, the second with probability {p1}. What is the covariance of "
        "the numbers alive at the ends of the two years?",
        answer,
        f"The chances of being alive are $S_1 = {p0}$ and $S_2 = {p0 * p1:g}$. Anyone alive at the "
        "later date was alive at the earlier, so the covariance is "
        f"$l_0 S_2 (1 - S_1) = {answer:.4g}$.",
        {
            "The two dates are the wrong way round.": lives * p0 * (1 - p0 * p1),
            "To be alive at the later date, one must survive both years.": lives * p1 * (1 - p0),
            "That is the variance at the later date.": lives * p0 * p1 * (1 - p0 * p1),
        },
    )


def stake(random: Random) -> Number:
    p0 = random.choice([0.8, 0.9])
    p1 = random.choice([0.6, 0.7, 0.75])
    p2 = random.choice([0.3, 0.4, 0.5])
    rate = random.choice([0.05, 0.1, 0.2])
    growth = 1 + rate
    answer = growth**2 + p1 * growth + p1 * p2
    return Number(
        "A plan pays 1 to each survivor at the end of each of three years. The chances of "
        f"surviving those years, for someone alive at the start of each, are {p0}, {p1} and {p2}. "
        f"Interest is {rate:.0%}. One more member than expected survives the first year. What is "
        "the expected cost of that member's pensions, in money of the end of the third year?",
        answer,
        f"The first pension is now certain, and grows to {growth**2:g}. The second grows to "
        f"{growth:g}, and is paid with the chance {p1}. The third is paid with the chance "
        f"{p1 * p2:g}. So the stake is {growth**2:g} + {p1 * growth:g} + {p1 * p2:g} = "
        f"{answer:.4g}.",
        {
            "This member has already survived the first year.": p0 * answer,
            "Carry each payment forward with interest.": 1 + p1 + p1 * p2,
            "The survivor may draw later pensions too.": growth**2,
        },
    )


def pooling(random: Random) -> Number:
    mean = random.choice([20, 25, 40])
    deviation = random.choice([8, 10, 12, 15])
    target = random.choice([0.01, 0.02, 0.04])
    ratio = deviation / mean / target
    return Number(
        f"One member's liability has a mean of {mean} and a standard deviation of {deviation}. The "
        "life table is known, and members are independent. At what number of members is the "
        f"standard deviation of the plan's liability {target:.0%} of its mean? Do not round it to "
        "a whole number.",
        ratio**2,
        f"With $n$ members the mean is ${mean} n$ and the standard deviation is "
        rf"${deviation} \sqrt n$. So $\sqrt n = {ratio:.4g}$, and $n = {ratio**2:.6g}$.",
        {"Relative risk falls with the square root of the size.": ratio},
    )


def two_ways_to_a_variance(random: Random) -> InParts:
    p0 = random.choice([0.7, 0.8, 0.9])
    p1 = random.choice([0.4, 0.5, 0.6])
    lives = random.choice([100, 400, 900])
    both = p0 * p1
    first = p0 * (1 - p0) * (1 + p1) ** 2
    second = both * (1 - p1)
    variance = first + second
    relative = sqrt(variance / lives) / (p0 + both)
    return InParts(
        f"A plan lasts two years, with $p_0 = {p0}$ and $p_1 = {p1}$. It has {lives} members. "
        "Write $l_t$ for the number alive at date $t$, and $S_t$ for one member's chance of being "
        "alive.",
        [
            Part(
                r"Prove that $\mathrm{Cov}(l_i, l_j) = l_0 S_j (1 - S_i)$ for dates $i \le j$.",
                {
                    "Let $I_t$ be 1 if one member is alive at $t$, so that its mean is $S_t$.": 1,
                    "Anyone alive at $j$ was alive at $i$, so $I_i I_j = I_j$.": 2,
                    "The covariance is $S_j - S_i S_j$, and independent members' add up.": 2,
                },
            ),
            Part(
                "Use that result to find the variance of one member's total pension.",
                {
                    f"The two variances are {p0 * (1 - p0):.4g} and {both * (1 - both):.4g}.": 2,
                    f"The covariance is {both * (1 - p0):.4g}, and counts twice.": 2,
                    f"The total is {variance:.4g}.": 1,
                },
            ),
            Part(
                "Split that variance into the part that is due to each year's surprise, and say "
                "why the first year's surprise costs more than one pension.",
                {
                    "An unexpected survivor may draw the second pension too.": 1,
                    f"The stake is {1 + p1:g}, so the first year gives {first:.4g}.": 2,
                    f"The second year gives $p_0 p_1 (1 - p_1) = {second:.4g}$.": 2,
                },
            ),
            Part(
                "Find the standard deviation of the plan's liability as a share of its mean. A "
                "trustee says that a large enough plan has no longevity risk. Comment.",
                {
                    f"One member's mean is {p0 + both:g}, so the share is {relative:.4g}.": 2,
                    "This share falls with the square root of the number of members.": 1,
                    "But that assumes a known table. An error in it affects all members alike.": 2,
                },
            ),
        ],
    )
