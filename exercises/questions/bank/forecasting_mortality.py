"""Questions on chapter 3."""

from math import exp
from random import Random

from exercises.questions import Choice, Number

CHAPTER = 3


def from_deaths_to_a_probability(random: Random) -> Number:
    deaths = random.choice([180, 240, 300, 360])
    exposure = random.choice([2000, 3000, 4000])
    years = random.choice([3, 4, 5])
    rate = deaths / exposure
    answer = 1 - exp(-rate * years)
    return Number(
        f"A study saw {deaths} deaths in {exposure} person-years. Take its death rate as a force "
        f"of mortality that stays constant. What is the probability of dying within {years} years?",
        answer,
        f"The rate is $m = {rate:.4g}$, and each year is survived with probability $e^{{-m}}$. So "
        f"the answer is $1 - e^{{-{years} m}} = {answer:.4g}$.",
        {
            "A rate times a time is not a probability: no one can die twice.": rate * years,
            "That is the probability of surviving.": 1 - answer,
            "That is for one year.": 1 - exp(-rate),
        },
    )


def apci_rate(random: Random) -> Number:
    level = random.choice([-1.5, -2.0, -2.5])
    slope = random.choice([-0.01, -0.015, -0.02])
    year = random.choice([2010, 2015, 2020])
    period = random.choice([0.05, 0.1, 0.15])
    cohort = random.choice([-0.04, -0.06, -0.08])
    log_rate = level + slope * (year - 1990) + period + cohort
    return Number(
        "An APCI model is fitted to data whose middle year is 1990. At one age the level is "
        f"${level}$ and the slope is ${slope}$. In {year} the period effect is ${period}$, and "
        f"people of that age have the cohort effect ${cohort}$. What is their death rate?",
        exp(log_rate),
        f"The slope applies for {year - 1990} years. So the log rate is "
        rf"${level} {slope} \times {year - 1990} + {period} {cohort} = {log_rate:.4g}$, and the "
        f"rate is {exp(log_rate):.4g}.",
        {
            "That is the logarithm of the rate.": log_rate,
            "The slope counts once for each year.": exp(level + slope + period + cohort),
        },
    )


def freedom(random: Random) -> Choice:
    size = random.choice([0.01, 0.02, 0.03, 0.05])
    changes = {
        f"Subtract {size} from every level": f"${size}$",
        f"Subtract {size} from every slope": rf"${size} (h - \bar h)$",
    }
    answer = random.choice(list(changes))
    levels, slopes = changes
    return Choice(
        r"In the APCI model, $h$ is the year and $\bar h$ the middle year. An actuary adds "
        rf"{changes[answer]} to every period effect $\kappa_h$. What else must she do to leave "
        "every death rate as it was?",
        answer,
        "The log rate is a sum, in which the level counts once and the slope is multiplied by "
        rf"$h - \bar h$. This change takes {changes[answer]} off it again. No data can tell the "
        "two versions apart, which is why the model needs constraints.",
        {
            levels: "That takes the same amount off every year, but she added a trend.",
            slopes: "That takes off a trend, but she added the same amount to every year.",
            f"Add {size} to every slope": "That adds a trend of its own, and cancels nothing.",
            "Nothing can undo it": "The period effect overlaps with the level and the slope.",
        },
    )
