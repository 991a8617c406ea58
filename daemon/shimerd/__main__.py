"""`python -m shimerd` is the `shimer` command."""

from .cli import main

main()
