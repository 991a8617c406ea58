"""Discop (Ding et al.), in its recursive form.

The candidates are the leaves of a Huffman tree. At each fork a random number, and the same number
turned by one half, each sample a branch. Where they disagree, a bit of the message picks between
them; where they agree, the fork carries nothing.
"""

from itertools import pairwise

from shimer.coder import Weights

from .bits import BitReceiver, BitSender
from .scheme import Generator

_HALF_TURN = 1 << Generator.BITS - 1


class _Tree:
    """Nodes are numbered: the candidates first, then the forks, with the root last."""

    def __init__(self, weights: Weights) -> None:
        self.leaves = count = len(weights)
        weight = self._weight = [high - low for low, high in pairwise(weights.edges)]
        self._forks: list[tuple[int, int]] = []
        # Forks are made in order of weight, so two queues build the tree in linear time.
        waiting = sorted(range(count), key=weight.__getitem__, reverse=True)
        fork = count
        for _ in range(count - 1):
            if waiting and (fork == len(weight) or weight[waiting[-1]] <= weight[fork]):
                first = waiting.pop()
            else:
                first, fork = fork, fork + 1
            if waiting and (fork == len(weight) or weight[waiting[-1]] <= weight[fork]):
                second = waiting.pop()
            else:
                second, fork = fork, fork + 1
            self._forks.append((first, second))
            weight.append(weight[first] + weight[second])
        self.root = len(weight) - 1

    def branches(self, node: int, number: int) -> tuple[int, int]:
        """Where a fork leads for the bit 0, and for the bit 1."""
        fork = self._forks[node - self.leaves]
        total, edge = self._weight[node], self._weight[fork[0]] << Generator.BITS
        return fork[number * total >= edge], fork[(number ^ _HALF_TURN) * total >= edge]

    def ancestry(self, leaf: int) -> set[int]:
        """A candidate, and every fork above it."""
        nodes = {leaf}
        for node, fork in enumerate(self._forks, self.leaves):
            if leaf in fork:
                nodes.add(leaf := node)
        return nodes


class DiscopSender(BitSender):
    def choose(self, weights: Weights) -> int:
        tree = _Tree(weights)
        node = tree.root
        while node >= tree.leaves:
            branches = tree.branches(node, self._generator.draw())
            node = branches[self._peek(1)]
            self._sent += branches[0] != branches[1]
        return node


class DiscopReceiver(BitReceiver):
    def take(self, weights: Weights, index: int) -> None:
        tree = _Tree(weights)
        node, path = tree.root, tree.ancestry(index)
        while node >= tree.leaves:
            branches = tree.branches(node, self._generator.draw())
            bit = branches[1] in path
            node = branches[bit]
            if branches[0] != branches[1]:
                self._gain(bit, 1)
