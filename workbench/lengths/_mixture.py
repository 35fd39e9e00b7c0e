"""The expected length frequencies of a row of cohorts on one growth curve (after Fournier et al. 1990).

Each cohort is a bell curve. Its mean follows seasonal von Bertalanffy growth, and its variance comes from differences
among its fish in L∞, in birthday and in k. The gear's logistic curve thins the small fish. The bell may be skewed, and
fishing starts sooner on the faster growers: without these two refinements L∞ comes out too low.
"""

import math

import numpy as np

from workbench._base.jit import compiled
from workbench.biology import Floats

# Places in the vector of parameters. Those of the first line are logarithms.
L_INF, K, CV, SPAWNING_SPREAD, CV_K, M_OVER_K, F_OVER_K, GEAR_SPREAD, SECOND_SIZE = range(9)
GEAR_LENGTH, ANCHOR, SEASON_COS, SEASON_SIN, SECOND_DELAY, YOUNG_SKEW, OLD_SKEW = range(9, 16)
SHARED = 16
# Each cohort's own departures follow: in strength alone, or in strength, birthday and L∞.

_STRAYS = 0.0005  # the share of fish that belong to no cohort, so that one odd length cannot steer the fit
_HATCHING = 0.02  # years over which a new cohort fades in, which keeps the likelihood smooth
_ONSET = 0.05  # the same for the start of fishing, in units of k·years
_TURN = 2 * math.pi


@compiled(fastmath=True)
def log_catch(
    x: Floats, times: Floats, mids: Floats, pulses: int, first_year: int, years: int
) -> tuple[Floats, Floats]:
    """The logarithm of the relative catch by sample and class, and its slope along each parameter.

    There are ``pulses`` cohorts a year. Those of ``years`` years from ``first_year`` have parameters of their own.
    """
    catch = np.zeros((len(times), len(mids)))
    slopes = np.zeros((len(times), len(mids), len(x)))
    own = (len(x) - SHARED) // (pulses * years)
    k, z_over_k = math.exp(x[K]), math.exp(x[M_OVER_K]) + math.exp(x[F_OVER_K])
    oldest = min(5.0, _entry(x[GEAR_LENGTH], math.exp(x[L_INF]))[1] + k + 8 / z_over_k) / k
    for sample, time in enumerate(times):
        for pulse in range(pulses):
            anchor = x[ANCHOR] + pulse * x[SECOND_DELAY]
            youngest = math.floor(time - anchor + 12 * _HATCHING)
            for year in range(youngest, youngest - 50, -1):
                age = time - year - anchor
                place = -1
                if first_year <= year < first_year + years:
                    place = SHARED + own * (pulse * years + year - first_year)
                # Cohorts that have stopped growing, or nearly died out, are lumped in the last.
                is_last = age > oldest or year == youngest - 49
                _add_cohort(catch[sample], slopes[sample], x, mids, time, year + anchor, pulse, place, own, is_last)
                if is_last:
                    break
        _pass_through_gear(catch[sample], slopes[sample], x, mids)
    return np.log(catch), slopes


@compiled(fastmath=True)
def _add_cohort(
    catch: Floats,
    slopes: Floats,
    x: Floats,
    mids: Floats,
    time: float,
    born: float,
    pulse: int,
    place: int,
    own: int,
    is_last: bool,
) -> None:
    """Add one cohort's fish at this time. A name such as ``a_by_b`` is the slope of a along b."""
    l_inf, k, m_over_k, f_over_k = math.exp(x[L_INF]), math.exp(x[K]), math.exp(x[M_OVER_K]), math.exp(x[F_OVER_K])
    log_size = pulse * x[SECOND_SIZE] + (x[place] if place >= 0 else 0.0)
    has_own_curve = place >= 0 and own == 3
    if has_own_curve:
        born += x[place + 1]
        l_inf *= math.exp(x[place + 2])
    age, width = time - born, mids[1] - mids[0]

    # Its numbers before fishing.
    hatched, z = 1 / (1 + math.exp(-age / _HATCHING)), k * (m_over_k + f_over_k)
    size = hatched * math.exp(log_size - k * m_over_k * age) / (-math.expm1(-z) if is_last else 1.0)
    lump = -k / math.expm1(min(z, 50.0)) if is_last else 0.0
    size_by_m, size_by_f = m_over_k * (lump - k * age), f_over_k * lump
    size_by_born = k * m_over_k - (1 - hatched) / _HATCHING

    # Its mean length. Dividing by ``squeeze`` keeps the seasonal amplitude below 1, so that no fish shrinks.
    squeeze = math.sqrt(1 + x[SEASON_COS] ** 2 + x[SEASON_SIN] ** 2)
    cos_part, sin_part = x[SEASON_COS] / squeeze, x[SEASON_SIN] / squeeze
    cos_swing = (math.sin(_TURN * time) - math.sin(_TURN * born)) / _TURN
    sin_swing = (math.cos(_TURN * born) - math.cos(_TURN * time)) / _TURN
    swing = cos_part * cos_swing + sin_part * sin_swing
    grown = k * (age + swing)
    grown_by_born = -k * (1 + cos_part * math.cos(_TURN * born) + sin_part * math.sin(_TURN * born))
    grown_by_cos = k * (cos_swing - swing * cos_part) / squeeze
    grown_by_sin = k * (sin_swing - swing * sin_part) / squeeze
    left = l_inf * math.exp(-grown)
    mean, youth = l_inf - left, left / l_inf

    # The bell's width and skew.
    in_l_inf, in_birthday, in_k = math.exp(2 * x[CV]), k**2 * math.exp(2 * x[SPAWNING_SPREAD]), math.exp(2 * x[CV_K])
    from_l_inf, from_birthday, from_k = in_l_inf * mean**2, in_birthday * left**2, in_k * (grown * left) ** 2
    variance = from_l_inf + from_birthday + from_k + width**2 / 12
    variance_by_grown = 2 * (in_l_inf * mean * left - from_birthday - from_k + in_k * grown * left**2)
    deviation, skew = math.sqrt(variance), youth * x[YOUNG_SKEW] + (1 - youth) * x[OLD_SKEW]

    # ``lead`` is the covariance of a fish's length with how early it reached the gear.
    odds, entry, odds_by_gear = _entry(x[GEAR_LENGTH], l_inf)
    lead_l_inf, lead_birthday, lead_k = in_l_inf * mean * odds, in_birthday * left, in_k * entry * grown * left
    lead = lead_l_inf + lead_birthday + lead_k
    lead_by_grown = in_l_inf * left * odds - lead_birthday - lead_k + in_k * entry * left
    lead_by_odds = in_l_inf * mean + in_k * grown * left / (1 + odds)

    first = int(max(0.0, min((mean - 4.5 * deviation - mids[0]) / width, len(mids))))
    last = int(max(0.0, min((mean + 4.5 * deviation - mids[0]) / width + 2, len(mids))))
    for i in range(first, last):
        score = (mids[i] - mean) / deviation
        cubic = (score**3 - 3 * score) / 3
        lean = 1 / (1 + math.exp(min(-skew * cubic, 50.0)))  # skews the bell, and keeps its area
        past = grown - entry + lead * score / deviation  # k·years since a fish of this length reached the gear
        eased = math.sqrt(past**2 + 4 * _ONSET**2)
        fished = (past + eased) / 2
        fish = size / deviation * math.exp(-0.5 * score**2 - f_over_k * fished) * lean

        by_skew, by_past = fish * (1 - lean) * cubic, -fish * f_over_k * fished / eased
        by_lead = by_past * score / deviation
        by_score = fish * ((1 - lean) * skew * (score**2 - 1) - score) + by_past * lead / deviation
        by_mean, by_variance = -by_score / deviation, -(by_score * score + fish + by_lead * lead) / (2 * variance)
        by_gear = (by_lead * lead_by_odds - by_past / (1 + odds)) * odds_by_gear
        by_grown = by_mean * left + by_variance * variance_by_grown + by_lead * lead_by_grown + by_past
        by_grown += by_skew * (x[OLD_SKEW] - skew)
        by_birthdays = 2 * (by_variance * from_birthday + by_lead * lead_birthday)
        by_l_inf = by_mean * mean + 2 * by_variance * (from_l_inf + from_birthday + from_k) + by_lead * lead
        by_l_inf -= by_gear * x[GEAR_LENGTH]
        by_born = by_grown * grown_by_born + fish * size_by_born

        catch[i] += fish
        slopes[i, L_INF] += by_l_inf
        slopes[i, K] += by_grown * grown + by_birthdays + fish * (size_by_m + size_by_f)
        slopes[i, CV] += 2 * (by_variance * from_l_inf + by_lead * lead_l_inf)
        slopes[i, SPAWNING_SPREAD] += by_birthdays
        slopes[i, CV_K] += 2 * (by_variance * from_k + by_lead * lead_k)
        slopes[i, M_OVER_K] += fish * size_by_m
        slopes[i, F_OVER_K] += fish * (size_by_f - f_over_k * fished)
        slopes[i, SECOND_SIZE] += pulse * fish
        slopes[i, GEAR_LENGTH] += by_gear
        slopes[i, ANCHOR] += by_born
        slopes[i, SEASON_COS] += by_grown * grown_by_cos
        slopes[i, SEASON_SIN] += by_grown * grown_by_sin
        slopes[i, SECOND_DELAY] += pulse * by_born
        slopes[i, YOUNG_SKEW] += by_skew * youth
        slopes[i, OLD_SKEW] += by_skew * (1 - youth)
        if place >= 0:
            slopes[i, place] += fish
        if has_own_curve:
            slopes[i, place + 1] += by_born
            slopes[i, place + 2] += by_l_inf


@compiled()
def _entry(gear: float, l_inf: float) -> tuple[float, float, float]:
    """The gear's length over the growth then left; k times the age at that length; and the first's slope."""
    length = min(max(gear, 0.0), 0.85 * l_inf)
    odds = length / (l_inf - length)
    return odds, math.log1p(odds), (l_inf / (l_inf - length) ** 2 if length == gear else 0.0)


@compiled(fastmath=True)
def _pass_through_gear(catch: Floats, slopes: Floats, x: Floats, mids: Floats) -> None:
    """Apply selection and add the strays. The slopes become those of the catch's logarithm."""
    spread = math.exp(x[GEAR_SPREAD])
    strays, stray_slopes = 1e-200, np.zeros(len(x))
    for i in range(len(mids)):
        distance = (mids[i] - x[GEAR_LENGTH]) / spread
        kept = 1 / (1 + math.exp(min(-distance, 200.0)))
        slopes[i, GEAR_LENGTH] -= catch[i] * (1 - kept) / spread
        slopes[i, GEAR_SPREAD] = -catch[i] * (1 - kept) * distance
        catch[i] *= kept
        strays += _STRAYS / len(mids) * catch[i]
        for j in range(len(x)):
            slopes[i, j] *= kept
            stray_slopes[j] += _STRAYS / len(mids) * slopes[i, j]
    for i in range(len(mids)):
        catch[i] += strays
        for j in range(len(x)):
            slopes[i, j] = (slopes[i, j] + stray_slopes[j]) / catch[i]
