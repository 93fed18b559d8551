"""Run the command as `python -m lunation`."""

from .cli import main

main()
