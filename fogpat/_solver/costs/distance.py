"""Within-team distance: the sum of Euclidean distances between teammates' levels."""

import numpy as np

from fogpat._solver.problem import NONE, Floats, Ints

_SHARED = 1500  # profiles up to which one table of their distances serves every team
_SAMPLE = 2000  # profiles in one team past which its distance is estimated

# Rounded to a binary fraction so that sums of them are exact in any order.
_ROOTS = np.round(np.sqrt(np.arange(4096.0)) * 2**30) / 2**30


def level_matrix(levels: Ints) -> Floats:
    """Padded lists of levels as rows of ones and zeros, over the levels that occur."""
    row, column = np.nonzero(levels != NONE)
    present, level = np.unique(levels[row, column], return_inverse=True)
    matrix = np.zeros((len(levels), len(present)), np.float32)
    matrix[row, level] = 1
    return matrix


def distances(first: Floats, second: Floats) -> Floats:
    """Distances from each row of ones and zeros to each other; stacks of rows work too."""
    differ = first.sum(axis=-1)[..., :, None] + second.sum(axis=-1)[..., None, :]
    differ -= 2 * first @ second.swapaxes(-1, -2)
    roots: Floats = _ROOTS.take(differ.astype(np.intp), mode="clip")
    return roots


class TeamDistance:
    """Measures many assignments of one roster, by profile and never person by person."""

    def __init__(self, profile: Ints, levels: Ints, teams: int) -> None:
        self.profile, self.levels, self.teams = profile, levels, teams
        self.estimated = False
        """Whether any team so far was too varied to measure in full."""
        self._table = None
        if len(levels) <= _SHARED:
            vectors = level_matrix(levels)
            self._table = distances(vectors, vectors)

    def of(self, team: Ints) -> Floats:
        """Each team's distance."""
        if self._table is not None and self.teams * len(self._table) <= 20 * len(team):
            cells = np.bincount(
                team * len(self._table) + self.profile, minlength=self.teams * len(self._table)
            )
            counts = cells.reshape(self.teams, -1).astype(np.float64)
            distance: Floats = ((counts @ self._table) * counts).sum(axis=1) / 2
            return distance
        ends = np.cumsum(np.bincount(team, minlength=self.teams))
        profiles = np.split(self.profile[np.argsort(team, kind="stable")], ends[:-1])
        return np.array([self._of_members(members) for members in profiles])

    def _of_members(self, members: Ints) -> float:
        profiles, counts = np.unique(members, return_counts=True)
        scale = 1.0
        if len(profiles) > _SAMPLE:  # people come in seeded order, so the first are a fair sample
            self.estimated = True
            scale = len(members) * (len(members) - 1) / (_SAMPLE * (_SAMPLE - 1))
            profiles, counts = np.unique(members[:_SAMPLE], return_counts=True)
        if self._table is None:
            vectors = level_matrix(self.levels[profiles])
            table = distances(vectors, vectors)
        else:
            table = self._table[profiles][:, profiles]
        return float(counts @ table @ counts) * scale / 2
