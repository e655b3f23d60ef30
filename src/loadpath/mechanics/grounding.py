"""Tells what holds a part up from what merely hangs on it."""

from collections.abc import Hashable, Iterable, Mapping

from loadpath.mechanics.bodies import Instance
from loadpath.mechanics.links import Link, Side


class Grounding:
    def __init__(self, links: Iterable[Link]) -> None:
        self._parts: dict[Hashable, set[Hashable]] = {}
        self._bodies: dict[Hashable, set[Hashable]] = {}
        self._reached: dict[Hashable, set[Hashable]] = {}
        for link in links:
            for near, far in ((link.a, link.b), (link.b, link.a)):
                self._bodies.setdefault(near.body, set()).add(far.body)
                for part in _ends(near):
                    self._parts.setdefault(part, set()).update(_ends(far))

    def carries(self, instance: Instance, link: Link, side: Side) -> bool:
        """Whether what lies across the link reaches the floor only through this part, or only through its body."""
        if not instance.structural:
            return False
        far = link.b if side is link.a else link.a
        if not link.internal and far.body not in self._standing_without(instance.body, self._bodies):
            return True
        return self._standing_without(instance, self._parts).isdisjoint(_ends(far))

    def _standing_without(self, removed: Hashable, neighbours: Mapping[Hashable, set[Hashable]]) -> set[Hashable]:
        if removed not in self._reached:
            reached: set[Hashable] = {None, removed}
            waiting: list[Hashable] = [None]
            while waiting:
                for each in neighbours.get(waiting.pop(), ()):
                    if each not in reached:
                        reached.add(each)
                        waiting.append(each)
            self._reached[removed] = reached - {removed}
        return self._reached[removed]


def _ends(side: Side) -> set[Hashable]:
    """The parts that take a side's load; None is the floor."""
    return {each.instance for each in side.touches if each.instance.structural} if side.body else {None}
