"""Print the figures of docs/accuracy-and-speed.md."""

from .cost import cost
from .race import race

cost()
print()
race()
