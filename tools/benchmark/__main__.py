"""Print the figures of docs/accuracy-and-speed.md."""

from argparse import ArgumentParser
from importlib import import_module
from time import perf_counter

# Each is a module with a function of the same name.
PARTS = ("race", "searches", "cost", "home", "conditions", "waits", "picture", "voice", "lamps")

parser = ArgumentParser(prog="scripts/benchmark", description=__doc__)
parser.add_argument("parts", nargs="*", choices=PARTS, help="by default, all")
for part in parser.parse_args().parts or PARTS:
    start_s = perf_counter()
    getattr(import_module(f".{part}", __package__), part)()
    print(f"({part}: {perf_counter() - start_s:.0f} s)\n", flush=True)
