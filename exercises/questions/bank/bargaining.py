"""Questions on chapter 16."""

from random import Random

from exercises.questions import Choice, Number

CHAPTER = 16


def deadweight_loss(random: Random) -> Number:
    buyer = random.choice([0.04, 0.05, 0.1])
    seller = random.choice([0.01, 0.02, 0.03, 0.06])
    monopoly = buyer / (2 * buyer + seller)
    efficient = buyer / (buyer + seller)
    return Number(
        rf"A buyer has $\gamma_b = {buyer}$ and a seller has $\gamma_s = {seller}$. What share of "
        "the largest possible joint gain from a static swap is lost when he names the loading?",
        monopoly**2,
        f"He sells {monopoly:.4g}, where the efficient hedge is {efficient:.4g}. That falls short "
        f"by the share 1 − {monopoly:.4g} / {efficient:.4g} = {1 - monopoly / efficient:.4g}. The "
        f"joint gain is a parabola, so it loses the square of that share, {monopoly**2:.4g}.",
        {
            "That is the share of the hedge lost. The last slices are worth least.": monopoly,
            "That is the share that is kept.": 1 - monopoly**2,
        },
    )


def nash_bargain(random: Random) -> Number:
    variance = random.choice([200, 300, 400])
    buyer = random.choice([0.04, 0.05, 0.1])
    seller = random.choice([0.02, 0.03, 0.06])
    power = random.choice([0.25, 0.4, 0.6, 0.75])
    hedge = buyer / (buyer + seller)
    joint = buyer * variance * hedge / 2
    return Number(
        f"A liability has the variance $D = {variance}$ per life, and the risk aversions are "
        rf"$\gamma_b = {buyer}$ and $\gamma_s = {seller}$. The parties settle both the size and "
        "the price of a static swap by Nash bargaining, in which the buyer has the power "
        f"{power}. What does she gain per life?",
        power * joint,
        rf"They take the efficient hedge, $u = \gamma_b / (\gamma_b + \gamma_s) = {hedge:.4g}$. "
        rf"The joint gain is $\gamma_b D u / 2 = {joint:.4g}$, and she gets {power} of it, or "
        f"{power * joint:.4g}.",
        {"That is the joint gain.": joint, "That is the seller's share.": (1 - power) * joint},
    )


def which_instrument(random: Random) -> Choice:
    year = random.choice([10, 15, 20, 25])
    payoffs = {
        "An S-forward": f"At the end of year {year} alone, a plan receives the number of its "
        "survivors, and pays a fixed number.",
        "A q-forward": f"At the end of year {year} alone, a plan receives a fixed rate, and pays "
        "that year's national probability of death at one age.",
        "A survivor cap": f"A plan pays a premium today. For {year} years it receives any excess "
        "of its survivors over the forecast, and never pays more.",
        "A static swap": f"For {year} years a plan receives the number of its survivors, and pays "
        "numbers that were all fixed today.",
    }
    meanings = {
        "An S-forward": "An S-forward is one exchange of survivors for a fixed number.",
        "A q-forward": "A q-forward is one exchange on a death probability, and pays the plan when "
        "that is low.",
        "A survivor cap": "A cap is an option, so it removes the bad outcomes and keeps the good.",
        "A static swap": "A static swap is a strip of S-forwards, one for each date.",
    }
    answer = random.choice(list(payoffs))
    return Choice(f"{payoffs[answer]} What does it hold?", answer, meanings[answer], meanings)
