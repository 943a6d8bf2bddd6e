"""Questions on chapter 13."""

from math import exp, sqrt
from random import Random

from exercises.questions import Choice, Number

CHAPTER = 13


def lee_carter_forecast(random: Random) -> Number:
    last_year = random.choice([2014, 2015, 2016])
    fall = random.choice([6, 8, 10])
    sensitivity = random.choice([0.02, 0.025, 0.03])
    years = random.choice([10, 15, 20])
    steps = last_year - 2010
    change = -sensitivity * fall / steps * years
    return Number(
        f"A Lee–Carter model is fitted to the years 2010 to {last_year}. Its period effect is "
        f"lower by {fall} in the last year than in the first. One age has $b_x = {sensitivity}$. "
        f"Carry the period effect on at its estimated drift, with no shocks, for {years} more "
        "years. By what share does that age's death rate fall between the last year fitted and "
        "then?",
        1 - exp(change),
        f"There were {steps} steps, so the drift is ${-fall / steps:.4g}$. The log rate changes by "
        f"${change:.4g}$, and the rate falls by the share {1 - exp(change):.4g}.",
        {
            "Count the steps between the years, and not the years.": (
                1 - exp(change * steps / (steps + 1))
            ),
            "That is the fall in the logarithm of the rate.": -change,
            "That is the share that remains.": exp(change),
        },
    )


def estimated_drift(random: Random) -> Number:
    shock = random.choice([0.8, 1.2, 1.5, 2])
    past = random.choice([20, 30, 50])
    years = random.choice([10, 25, 40])
    process = shock**2 * years
    drift = shock**2 * years**2 / past
    return Number(
        f"A period effect is a random walk whose steps have a standard deviation of {shock}. Its "
        f"drift is estimated as the mean of {past} past steps. What is the standard deviation of "
        f"the error in a forecast {years} years ahead, if you allow for the error in the drift?",
        sqrt(process + drift),
        f"The future shocks have the variance {process:.4g}. The error in the drift is repeated "
        f"{years} times, and adds {drift:.4g}. The square root of the sum is "
        f"{sqrt(process + drift):.4g}.",
        {
            "That leaves out the error in the drift.": sqrt(process),
            "Add the variances, and not the standard deviations.": sqrt(process) + sqrt(drift),
            "That is the variance.": process + drift,
        },
    )


def kind_of_risk(random: Random) -> Choice:
    number = random.choice([20, 30, 40, 50])
    stories = {
        "Chance": f"The death rates turn out just as forecast, but {number} fewer of a plan's "
        "members die than those rates imply.",
        "Process risk": f"The model and its parameters are right, but the next {number} years' "
        "shocks to national death rates happen to be mostly downwards.",
        "Parameter risk": f"The model has the right form, but the {number} years to which it was "
        "fitted gave an estimate of the drift that is too slow.",
        "Model risk": f"An actuary fits a model with no cohort effect to {number} years of data, "
        "for a country in which some generations are much healthier than others.",
    }
    meanings = {
        "Chance": "Chance is who happens to die, given the death rates. Only it can be pooled.",
        "Process risk": "Process risk is the future shocks, given the model and its parameters.",
        "Parameter risk": "Parameter risk is the error in the estimates of a model that is right.",
        "Model risk": "Model risk is that the model has the wrong form. More data cannot help.",
    }
    answer = random.choice(list(stories))
    return Choice(
        f"{stories[answer]} Which kind of risk is that?", answer, meanings[answer], meanings
    )
