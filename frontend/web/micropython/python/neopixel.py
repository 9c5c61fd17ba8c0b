"""A strip of LEDs that keeps its colours and shows nothing."""
from _idle_parts import nothing


class NeoPixel:
    def __init__(self, pin: object, n: int, bpp: int = 3, timing: object = 1) -> None:
        self.n, self.bpp = n, bpp
        self.fill((0,) * bpp)

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: int) -> "tuple[int, ...]":
        return self._colours[index]

    def __setitem__(self, index: int, colour: "tuple[int, ...]") -> None:
        self._colours[index] = tuple(colour)

    def fill(self, colour: "tuple[int, ...]") -> None:
        self._colours = [tuple(colour)] * self.n

    write = nothing
