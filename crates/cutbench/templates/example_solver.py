"""A small exact solver that shows what cutbench expects. Put your own in its place."""

import json
import sys
from pathlib import Path


class Search:
    """Places the items one by one, longest first, in each bin with room or in a new one."""

    def __init__(self, capacity: int, lengths: list[int]) -> None:
        self.capacity = capacity
        self.lengths = sorted(lengths, reverse=True)
        self.bound = -(-sum(lengths) // capacity)
        self.best = [[length] for length in lengths]
        self.nodes = 0

    def place(self, item: int, bins: list[list[int]]) -> None:
        self.nodes += 1
        if max(len(bins), self.bound) >= len(self.best):
            return
        if item == len(self.lengths):
            self.best = [list(contents) for contents in bins]
            return
        length = self.lengths[item]
        for contents in bins:
            if sum(contents) + length <= self.capacity:
                contents.append(length)
                self.place(item + 1, bins)
                contents.pop()
        self.place(item + 1, [*bins, [length]])


def main() -> None:
    _count, capacity, *lengths = map(int, Path(sys.argv[1]).read_text().split())
    search = Search(capacity, lengths)
    search.place(0, [])
    print(json.dumps({"status": "optimal", "packing": search.best, "nodes": search.nodes}))


if __name__ == "__main__":
    main()
