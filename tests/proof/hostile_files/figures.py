"""Lines and outlines with few points, on which geometry takes long."""

import numpy as np


def scribble(count, seed=0):
    """A closed line that crosses itself at every stroke."""
    points = (8, 47) + np.random.default_rng(seed).random((count, 2)).round(5) / 20
    return [*points.tolist(), points[0].tolist()]


def comb(teeth):
    steps = np.arange(2 * teeth)
    tips = np.column_stack([steps / len(steps), steps % 2])
    return (np.vstack([tips, [(1, -0.01), (0, -0.01), (0, 0)]]) / 10).round(7)


def crossed_combs(teeth):
    """Two sound outlines. Each tooth of one crosses every tooth of the other."""
    return [np.add(each, (8, 47)).tolist() for each in (comb(teeth), comb(teeth)[:, ::-1])]


def widening_zigzag(count):
    """Simplifying finds its farthest point at the very end, each time."""
    steps = np.arange(count)
    points = np.column_stack([8 + steps / count, 47 + (-1) ** steps * (1e-4 + steps / count / 999)])
    return points.round(8).tolist()


def star(spikes):
    angles = np.linspace(0, 2 * np.pi, 2 * spikes, endpoint=False)
    radii = np.resize([0.05, 0.001], len(angles))
    return np.column_stack([8 + radii * np.cos(angles), 47 + radii * np.sin(angles)]).tolist()


def speck(number, side=1e-5):
    x, y = round(8 + number % 400 / 1e3, 3), round(47 + number // 400 / 1e3, 3)
    return [[x, y], [round(x + side, 5), y], [x, round(y + side, 5)], [x, y]]
