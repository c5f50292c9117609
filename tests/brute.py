"""The model from its definition, in exact fractions and by trying every assignment.

It shares no code with the product.
"""

import itertools
import math
import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from fractions import Fraction

import polars as pl

import fogpat


@dataclass
class Case:
    """People are rows of levels. In a flag, level 0 is no goal set."""

    people: list
    kinds: list
    teams: int
    k: int = 2
    objective: str = "priority"
    sizes: list | None = None
    size_range: tuple | None = None
    weights: list | None = None
    least: int | None = None  # none_or_at_least, on the first attribute
    rules: list = field(default_factory=list)  # (rule, person, team or label)
    previous: list | None = None
    kept: dict | None = None
    max_moves: int = 0
    capacities: list | None = None  # each team's max_size
    groups: list | None = None  # each team's group
    quotas: list = field(default_factory=list)  # (people, teams, at_least, at_most, none_or)
    avoid: list = field(default_factory=list)  # (person, named)
    friends: list = field(default_factory=list)
    choices: dict = field(default_factory=dict)  # person: teams
    hours: list | None = None  # each person's levels of an alike attribute
    ages: list = field(default_factory=list)  # each alike number's values, with None for a blank
    tied: bool = False  # whether everyone's first two choices tie
    values: list | None = None  # a number; the last attribute says where it is not blank
    tolerance: float = 0.05
    ranking: tuple = ("singles", "avoid", "friends", "choices", "alike", "combinations", "averages")

    def solve(self, **options):
        columns = {f"a{i}": [p[i] for p in self.people] for i in range(len(self.kinds))}
        columns["id"] = [f"p{i}" for i in range(len(self.people))]
        attributes = {f"a{i}": {"kind": kind} for i, kind in enumerate(self.kinds)}
        for spec, weight in zip(attributes.values(), self.weights or (), strict=False):
            spec["weight"] = weight
        if self.least:
            attributes["a0"]["none_or_at_least"] = self.least
        teams = {"sizes": self.sizes} if self.sizes else {"count": self.teams}
        if self.size_range:
            teams |= dict(zip(("min_size", "max_size"), self.size_range, strict=True))
        if self.rules:
            rows = [(rule, f"p{person}", str(value + 1)) for rule, person, value in self.rules]
            options["rules"] = pl.DataFrame(rows, ["rule", "id", "value"], orient="row")
        if self.previous:
            columns["old"], options["previous"] = [team + 1 for team in self.previous], "old"
        if self.kept:
            rows = [(f"p{person}", team + 1) for person, team in self.kept.items()]
            options["keep"] = pl.DataFrame(rows, ["id", "team"], orient="row")
            options["max_moves"] = self.max_moves
        return fogpat.solve(
            pl.DataFrame(columns),
            id="id",
            teams=teams,
            attributes=attributes,
            k=self.k,
            objective=self.objective,
            **options,
        )

    def goal_sets(self):
        sets = defaultdict(list)
        for person, row in enumerate(self.people):
            held = [(i, v) for i, v in enumerate(row) if v or self.kinds[i] == "category"]
            for order in range(1, self.k + 1):
                for goal in itertools.combinations(held, order):
                    sets[goal].append(person)
        return dict(sets)

    def shares(self):
        sizes = self.sizes or self.capacities or [1] * self.teams
        return [Fraction(size, sum(sizes)) for size in sizes]

    def spread_cost(self, counts):
        return sum(abs(n - sum(counts) * s) for n, s in zip(counts, self.shares(), strict=True))

    def floor(self):
        def spreads(total):
            every = itertools.product(range(total + 1), repeat=self.teams)
            return (counts for counts in every if sum(counts) == total)

        return sum(min(map(self.spread_cost, spreads(len(m)))) for m in self.goal_sets().values())

    def deviations(self, team, weighted=False):
        by_order = [0] * self.k
        for goal, members in self.goal_sets().items():
            counts = [sum(team[p] == t for p in members) for t in range(self.teams)]
            weights = [Fraction(str(self.weights[i])) if weighted else 1 for i, _ in goal]
            by_order[len(goal) - 1] += self.spread_cost(counts) * sum(weights) / len(goal)
        return by_order

    def grouping_deviations(self, team, weighted=False):
        """Groups are measured as if they were teams."""
        sizes = self.sizes or self.capacities or [1] * self.teams
        merged = [0] * (max(self.groups) + 1)
        for size, group in zip(sizes, self.groups, strict=True):
            merged[group] += size
        as_teams = replace(self, teams=len(merged), sizes=merged)
        return as_teams.deviations([self.groups[t] for t in team], weighted)

    def wish_costs(self, team):
        avoided = sum(team[person] == team[named] for person, named in self.avoid)
        naming = {person for person, _ in self.friends}
        happy = {person for person, named in self.friends if team[person] == team[named]}
        ranks = [self.choice_cost(listed, team[person]) for person, listed in self.choices.items()]
        return [avoided, len(naming - happy), sum(ranks)]

    def choice_cost(self, listed, team):
        if team not in listed:
            return len(listed)
        return 0 if self.tied and team in listed[:2] else listed.index(team)

    def spans(self, team):
        total = 0
        for ages, t in itertools.product(self.ages, range(self.teams)):
            held = [age for p, age in enumerate(ages) if age is not None and team[p] == t]
            total += max(held) - min(held) if held else 0
        return total

    def misses(self, team):
        total = 0
        for t in range(self.teams):
            held = [levels for p, levels in enumerate(self.hours or ()) if levels and team[p] == t]
            total += len(held) - max(Counter(itertools.chain(*held)).values(), default=0)
        return total

    def overshoot(self, team):
        known = {p: value for p, value in enumerate(self.values or ()) if value is not None}
        by_team = [[v for p, v in known.items() if team[p] == t] for t in range(self.teams)]
        means = [Fraction(sum(values), len(values)) for values in by_team if values]
        spread = statistics.pstdev(known.values()) if known else 0
        span = (max(means) - min(means)) / spread if spread else 0
        return round(max(span - self.tolerance, 0), 6)

    def size_limits(self):
        if self.capacities:
            return [(1, most) for most in self.capacities]
        fair = [len(self.people) * share for share in self.shares()]
        return [self.size_range or (math.floor(size), math.ceil(size)) for size in fair]

    def size_gaps(self, team):
        gaps = []
        for t, (low, high) in enumerate(self.size_limits()):
            gaps.append(max(low - team.count(t), team.count(t) - high, 0))
        return gaps

    def keeps_rules(self, team):
        if not self.kept and any(self.size_gaps(team)):
            return False
        groups = defaultdict(set)
        for rule, person, value in self.rules:
            if rule in ("pin", "forbid") and (team[person] == value) != (rule == "pin"):
                return False
            groups[(rule, person) if rule == "allow" else (rule, value)].add(
                value if rule == "allow" else person
            )
        for (rule, key), members in groups.items():
            if rule == "allow" and team[key] not in members:
                return False
            if rule in ("together", "apart"):
                wanted = 1 if rule == "together" else len(members)
                if len({team[p] for p in members}) != wanted:
                    return False
        if any(old == new for old, new in zip(self.previous or (), team, strict=False)):
            return False
        for people, teams, at_least, at_most, none_or in self.quotas:
            for count in (sum(team[p] == t for p in people) for t in teams):
                if not at_least <= count <= at_most or 0 < count < none_or:
                    return False
        levels = Counter(
            (row[0], t)
            for row, t in zip(self.people, team, strict=True)
            if row[0] or self.kinds[0] == "category"
        )
        return all(count >= (self.least or 0) for count in levels.values())

    def moves(self, team):
        return sum(team[person] != old for person, old in (self.kept or {}).items())

    def priorities(self, team):
        """What is minimised, most important first, down to the number of moves."""
        former = Counter(zip(self.previous or (), team, strict=False))
        levels = [self.deviations(team, bool(self.weights))]
        levels += [self.grouping_deviations(team, bool(self.weights))] if self.groups else []
        by_order = list(zip(*levels, strict=True))
        costs = {
            "singles": by_order[0],
            "combinations": itertools.chain(*by_order[1:]),
            **dict(zip(("avoid", "friends", "choices"), zip(self.wish_costs(team)), strict=True)),
            "alike": [self.misses(team), self.spans(team)],
            "averages": [self.overshoot(team)] if self.ranking[-1] != "averages" else [],
        }
        if self.objective == "sum":
            first, second = (name for name in self.ranking if name in ("singles", "combinations"))
            costs |= {first: map(sum, levels), second: []}
        return (
            sum(gap * (gap + 1) // 2 for gap in self.size_gaps(team)),
            sum(math.comb(n, 2) for n in former.values()),
            *itertools.chain(*(costs[name] for name in self.ranking)),
            self.moves(team),
        )

    def valid_assignments(self):
        every = itertools.product(range(self.teams), repeat=len(self.people))
        valid = [team for team in every if self.keeps_rules(team)]
        budget = max(self.max_moves, min(map(self.moves, valid), default=0))
        return [team for team in valid if self.moves(team) <= budget]


def team_indexes(result):
    return tuple(int(team) - 1 for team in result.teams["team"])
