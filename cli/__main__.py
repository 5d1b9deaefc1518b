"""`python -m coolsite.cli`, for machines where the `coolsite` command is not on the path."""

from .main import main

main()
