"""Small random cases for ``brute``, and each as the arrays that the solver takes."""

import itertools
import random

import numpy as np
from brute import Case
from hypothesis import strategies as st

from fogpat._solver.problem import NONE, Aim, Problem, Quota, Reshuffle, Rule, Wishes

seeds = st.integers(0, 10**9).map(random.Random)


def plain_case(draw):
    teams = draw.choice([2, 2, 3])
    kinds = draw.choices(["flag", "category"], k=draw.randint(2, 4))
    people = [
        tuple(draw.randrange(2 if kind == "flag" else 3) for kind in kinds)
        for _ in range(draw.randint(4, 9 if teams == 2 else 7))
    ]
    objective = draw.choice(["priority", "priority", "sum"])
    return Case(people, kinds, teams, k=draw.randint(1, len(kinds)), objective=objective)


def ruled_case(draw, most_rules=4):
    case = plain_case(draw)
    people, teams = len(case.people), case.teams
    if draw.random() < 0.25:
        cuts = [0, *sorted(draw.sample(range(1, people), teams - 1)), people]
        case.sizes = [high - low for low, high in itertools.pairwise(cuts)]
    elif draw.random() < 0.25:
        case.size_range = (draw.randint(1, people // teams), -(-people // teams) + 1)
    if draw.random() < 0.25:
        case.weights = draw.choices([0.5, 1, 3], k=len(case.kinds))
    if draw.random() < 0.25:
        case.least = draw.choice([2, 2, 3])
    if draw.random() < 0.2:
        case.previous = [draw.randrange(teams + 3) for _ in range(people)]
    for label in range(draw.randint(0, most_rules)):
        rule = draw.choice(["pin", "allow", "forbid", "together", "apart"])
        if rule in ("together", "apart"):
            case.rules += [
                (rule, p, label) for p in draw.sample(range(people), draw.choice([2, 2, 3]))
            ]
        else:
            person = draw.randrange(people)
            case.rules += [
                (rule, person, t) for t in draw.sample(range(teams), 1 + (rule == "allow"))
            ]
    return case


def wishful_case(draw):
    """Any mix of everything."""
    case = ruled_case(draw, most_rules=2)
    everyone, teams = range(len(case.people)), range(case.teams)

    def sometimes():
        return draw.random() < 0.35

    def some(items, fewest=1):
        return draw.sample(items, draw.randint(fewest, len(items)))

    def pairs():
        return sorted({tuple(draw.sample(everyone, 2)) for _ in some(everyone)})

    if sometimes() and not case.sizes and not case.size_range:
        case.capacities = [len(everyone) // case.teams + draw.randint(1, 3) for _ in teams]
    if sometimes() and case.teams > 2:
        case.groups = draw.sample([0, 0, 1], 3)
    while sometimes():
        limits = draw.choice([(1, 99, 0), (2, 99, 0), (0, 0, 0), (0, 1, 0), (1, 2, 0), (0, 99, 2)])
        case.quotas.append((sorted(some(everyone, 2)), sorted(some(teams)), *limits))
    case.avoid = pairs() if sometimes() else []
    case.friends = pairs() if sometimes() else []
    case.choices = {person: some(teams) for person in some(everyone)} if sometimes() else {}
    case.tied = sometimes()
    while sometimes() and len(case.ages) < 2:
        scale = draw.choice([[None, 7, 8, 9, 12], range(9), [0.25, 0.7, 1.3, 2.05, 31]])
        case.ages.append([draw.choice(scale) for _ in everyone])
    case.hours = [some(range(3), 0)[:2] for _ in everyone] if sometimes() else None
    if sometimes():
        case.values = [draw.choice([None, *range(12)]) for _ in everyone]
        case.tolerance = draw.choice([0.05, 0.4])
        case.kinds = [*case.kinds, "category"]
        case.people = [
            (*row, int(v is None)) for row, v in zip(case.people, case.values, strict=True)
        ]
        case.weights = case.weights and [*case.weights, 1]
    if draw.random() < 0.7:
        case.ranking = tuple(draw.sample(case.ranking, len(case.ranking)))
    if sometimes():
        case.kept = {person: draw.choice(teams) for person in some(everyone, len(everyone) - 2)}
        case.max_moves = draw.choice([0, 1, 2, 9])
    return case


def padded(rows):
    table = np.full((len(rows), max(map(len, rows), default=0)), NONE)
    for place, row in zip(table, rows, strict=True):
        place[: len(row)] = row
    return table


def as_problem(case):
    """Without the product's reading and audit, a solve takes a hundredth of the time."""
    sets, everyone = case.goal_sets(), range(len(case.people))
    goals = sorted(sets, key=len)
    held = [tuple(g for g, goal in enumerate(goals) if p in sets[goal]) for p in everyone]
    profiles = sorted(set(held))
    weights = case.weights or [1] * len(case.kinds)
    share = np.array(case.sizes or case.capacities or [1] * case.teams)
    rules = [
        Rule({"pin": "only"}.get(rule, rule), person, (value,))
        for rule, person, value in case.rules
        if rule != "allow"
    ]
    for person in sorted({person for rule, person, _ in case.rules if rule == "allow"}):
        allowed = [team for rule, p, team in case.rules if (rule, p) == ("allow", person)]
        rules.append(Rule("only", person, tuple(allowed)))
    rules += [Rule("forbid", p, (t,)) for p, t in enumerate(case.previous or ()) if t < case.teams]
    rules += [
        Rule("never_alone", g, (case.least,))
        for g, goal in enumerate(goals)
        if case.least and len(goal) == 1 and goal[0][0] == 0
    ]
    rules += [Rule("quota", index, ()) for index in range(len(case.quotas))]
    choices = [case.choices.get(person, []) for person in everyone]
    former = np.arange(case.teams + 3)
    return Problem(
        profile=np.array([profiles.index(row) for row in held]),
        goals=padded(profiles),
        goal_order=np.array([len(goal) for goal in goals], int),
        goal_weight=np.array([np.mean([weights[i] for i, _ in goal]) for goal in goals]),
        numbers=np.array([case.values] if case.values else [], float).reshape(-1, len(held)).T,
        share=share // np.gcd.reduce(share),
        min_size=np.array(case.size_limits())[:, 0],
        max_size=np.array(case.size_limits())[:, 1].clip(max=len(held)),
        rules=tuple(rules),
        reshuffle=case.previous
        and Reshuffle(np.array([case.previous]).T, np.where(former < case.teams, former, NONE)),
        kept=case.kept and np.array([case.kept.get(person, NONE) for person in everyone]),
        max_moves=case.max_moves,
        objective=case.objective,
        groupings=(np.array(case.groups),) if case.groups else (),
        quotas=tuple(Quota(np.array(p), np.array(t), *limits) for p, t, *limits in case.quotas),
        wishes=Wishes(
            avoid=np.array(case.avoid, int).reshape(-1, 2),
            friends=np.array(case.friends, int).reshape(-1, 2),
            choices=padded(choices),
            choice_costs=padded(
                [[case.choice_cost(listed, team) for team in listed] for listed in choices]
            ),
            unlisted_cost=np.array([len(listed) for listed in choices]),
        ),
        alike=(padded(case.hours),) if case.hours else (),
        alike_numbers=tuple(np.array(ages, float) for ages in case.ages),
        priorities=tuple(map(Aim, case.ranking)),
        tolerance=np.full(int(bool(case.values)), case.tolerance),
    )
