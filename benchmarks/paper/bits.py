"""The bookkeeping of both baselines, in which each token carries a whole number of bits."""

from .scheme import Generator


class BitSender:
    def __init__(self, message: bytes, generator: Generator) -> None:
        self._generator = generator
        self._message = int.from_bytes(message)
        self._length = 8 * len(message)
        self._sent = 0

    @property
    def done(self) -> bool:
        return self._sent >= self._length

    def _peek(self, count: int) -> int:
        """The next bits to send. Past the message's end they are 0."""
        after = self._length - self._sent - count
        bits = self._message >> after if after >= 0 else self._message << -after
        return bits & (1 << count) - 1


class BitReceiver:
    def __init__(self, generator: Generator) -> None:
        self._generator = generator
        self._message = 0
        self.bits = 0

    @property
    def data(self) -> bytes:
        return (self._message >> self.bits % 8).to_bytes(self.bits // 8)

    def _gain(self, value: int, count: int) -> None:
        self._message = self._message << count | value
        self.bits += count
