"""`coolsite app`: studies in a browser. It shows and edits what the engine reads and writes."""
