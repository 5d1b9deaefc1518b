"""Where codes and figures become sentences, for pages, documents and the terminal alike.

Each sentence is one whole entry of the gettext catalogue. `scripts/messages.py` lists them all.
"""
